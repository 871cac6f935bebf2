"""A chart as SVG paths on a square that the browser stretches to fit.

Text is placed by percentage outside the SVG, so that it keeps its size on any screen.
"""

import math
from typing import NamedTuple

import numpy as np

from envyvax.report.charts.chart import Chart, Trace, round_step

SIDE = 1000
OVERSHOOT = 0.01  # so far above the top tick is not worth another
DASHES = ("none", "7 3", "2 3", "9 3 2 3", "4 4")


class Drawing(NamedTuple):
    """`chart` on a vertical axis of `steps` steps of `step`."""

    chart: Chart
    step: float
    steps: int
    most_ticks: int

    def left(self, x: float) -> float:
        """A place on the scale, in percent of the chart's width."""
        scale = self.chart.scale
        return round(100 * (x - scale.start) / (scale.stop - scale.start), 2)

    def bottom(self, y: float) -> float:
        """A height, in percent of the chart's."""
        return round(100 * y / (self.step * self.steps), 2)

    @property
    def x_ticks(self) -> list[tuple[float, str]]:
        return [(self.left(x), text) for x, text in self.chart.scale.ticks(self.most_ticks).items()]

    @property
    def y_ticks(self) -> list[tuple[float, str]]:
        levels = [index * self.step for index in range(self.steps + 1)]
        return [(self.bottom(level), self.chart.format_value(level)) for level in levels]

    @property
    def traces(self) -> list[Trace]:
        """All that is drawn, from the back to the front."""
        return [*self.chart.strip_under(self.step * self.steps), *self.chart.traces]

    def path(self, trace: Trace) -> str:
        """The trace as the `d` of an SVG path, without the points inside a level stretch."""
        scale = self.chart.scale
        x = np.rint((trace.x - scale.start) / (scale.stop - scale.start) * SIDE).astype(int)
        y = np.rint((1 - trace.y / (self.step * self.steps)) * SIDE).astype(int)
        if len(x) == 1:  # a point alone would not show
            return f"M0 {y[0]} {SIDE} {y[0]}"
        needed = np.ones(len(x), bool)
        needed[1:-1] = (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:])
        return "M" + " ".join(map(str, np.column_stack([x, y])[needed].ravel().tolist()))

    @staticmethod
    def dashes(trace: Trace) -> str | None:
        return None if trace.dashes is None else DASHES[trace.dashes % len(DASHES)]


def drawing(chart: Chart, small: bool = False) -> Drawing:
    """A chart with its ticks chosen: as many as fit on a phone, and fewer if it is `small`."""
    top = chart.highest / (1 + OVERSHOOT)
    step = round_step(top, 2 if small else 5)
    most_ticks = 3 if small or chart.scale.wide else 5
    return Drawing(chart, step, math.ceil(top / step), most_ticks)
