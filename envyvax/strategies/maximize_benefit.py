"""Serve those whom the counselors value most on average."""

from envyvax.model.line import Line
from envyvax.model.strategy import Pick, Strategy


class MaximizeBenefit(Strategy):
    def decide(self, line: Line) -> Pick:
        return line.pick_highest(line.joint_value)
