"""Serve those whom the counselors value least on average: the floor of efficiency."""

from envyvax.model.line import Line
from envyvax.model.strategy import Pick, Strategy


class MinimizeBenefit(Strategy):
    def decide(self, line: Line) -> Pick:
        return line.pick_highest(-line.joint_value)
