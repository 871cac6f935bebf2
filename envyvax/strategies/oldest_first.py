"""Serve the end of the line: the oldest people, or the last of the named groups."""

from envyvax.model.line import Line
from envyvax.model.strategy import Pick, Strategy


class OldestFirst(Strategy):
    def decide(self, line: Line) -> Pick:
        return line.pick_interval(1 - line.fraction)
