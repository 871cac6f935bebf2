"""A chart as data, and its horizontal scale of batches or days.

A chart has *traces*, each a line or a filled area, over one *scale*. A *place* is a position on
that scale: a batch's number, or a day.
"""

import datetime
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.model.supply import Supply
from envyvax.report.words import format_percent_tick, format_tick

BEFORE_THE_PLAN = "Before the plan"
STRIP_DEPTH = 0.04  # of the chart's height


class Trace(NamedTuple):
    """A line or an area through the points `x` and `y`.

    `dashes` is the number of a line's dash pattern, where 0 is solid. With None the trace is an
    area, whose points must start and end at a height of zero.
    """

    label: str
    colour: str
    x: Floats | Integers
    y: Floats
    dashes: int | None = None


def bars(label: str, colour: str, edges: Floats | Integers, heights: Floats) -> Trace:
    """An area of bars that touch. Bar i runs from `edges[i]` to `edges[i + 1]`."""
    return Trace(
        label, colour, np.repeat(edges, 2).astype(np.float64), np.pad(np.repeat(heights, 2), 1)
    )


class Tag(NamedTuple):
    """A name written inside its area."""

    x: float
    y: float
    text: str
    colour: str


class Scale(NamedTuple):
    """A horizontal axis from `start` to `stop`.

    `ticks(most)` gives at most so many labels, by place. `wide` ones need twice the room of a
    number. The stretch up to the place `past` lies before the plan, and is shaded.
    """

    title: str
    start: float
    stop: float
    ticks: Callable[[int], dict[int, str]]
    wide: bool = False
    past: float | None = None


class Chart(NamedTuple):
    """Later traces lie on top. The vertical axis runs from zero to at least `reach`.

    The areas of the `strip`, of height 0 or 1, mark stretches of the scale along the top edge.
    """

    title: str
    scale: Scale
    traces: Sequence[Trace]
    percent: bool = False
    tags: Sequence[Tag] = ()
    reach: float = 0.0
    strip: Sequence[Trace] = ()

    @property
    def highest(self) -> float:
        """The height that the vertical axis must hold, or 1 for a chart that is all 0."""
        highest = max(self.reach, *(float(trace.y.max()) for trace in self.traces))
        return highest if highest > 1e-12 else 1.0

    def strip_under(self, top: float) -> list[Trace]:
        """The strip's areas, hanging from the `top` of the vertical axis."""
        return [trace._replace(y=top * (1 - STRIP_DEPTH * trace.y)) for trace in self.strip]

    def format_value(self, value: float) -> str:
        return format_percent_tick(value) if self.percent else format_tick(value)


def round_step(span: float, most: int) -> float:
    """The least of 1, 2, 5, 10, 20 ... (or their tenths) that crosses `span` in `most` steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(step * power for step in (1, 2, 5, 10) if step * power * most >= span * (1 - 1e-9))


def batch_scale(supply: Supply, start: float = 0.5, merged: int = 1) -> Scale:
    """Batches stand evenly spaced; where they have dates, each tick gives its date too.

    `merged` is how many batches each point stands for.
    """
    title = "Batch" if merged == 1 else f"Batch (means of {merged:,} at a time)"
    stop = len(supply.doses) + 0.5
    return Scale(title, start, stop, partial(_batch_ticks, supply), wide=bool(supply.start))


def day_scale(day_0: datetime.date | None, first: int, last: int) -> Scale:
    """From the day `first` to the day `last`, labelled with dates if `day_0` is known."""
    last = max(last, first + 1)
    if day_0 is None:
        return Scale("Day", first, last, partial(_day_ticks, first, last))
    return Scale("Date", first, last, partial(_date_ticks, day_0, first, last))


def date_labels(dates: Mapping[int, datetime.date], most: int) -> dict[int, str]:
    """Ticks for at `most` so many of these dates, which are by place. Each year is named once."""
    ticks, named_year = {}, None
    for place in list(dates)[:: math.ceil(len(dates) / most)]:
        date = dates[place]
        ticks[place] = f"{date.day} {date:%b}"
        if date.year != named_year:
            ticks[place] += f"\n{date.year}"
            named_year = date.year
    return ticks


def sample_days(first: int, last: int, most: int) -> Integers:
    """Every day, or as many as `most` with the two ends among them."""
    return np.linspace(first, last, min(last - first + 1, most)).round().astype(np.int64)


def _batch_ticks(supply: Supply, most: int) -> dict[int, str]:
    count = len(supply.doses)
    if dates := supply.dates:
        batches = range(1, count + 1, max(math.ceil((count - 1) / (most - 0.5)), 1))
        return {batch: f"{batch:,}\n{dates[batch - 1]}" for batch in batches}
    return {1: "1"} | _day_ticks(1, count, most)


def _day_ticks(first: int, last: int, most: int) -> dict[int, str]:
    step = max(int(round_step(last - first + 1, most)), 1)
    first_round_day = math.ceil(first / step) * step
    return {day: f"{day:,}" for day in range(first_round_day, last + 1, step)}


def _date_ticks(day_0: datetime.date, first: int, last: int, most: int) -> dict[int, str]:
    """The first days of months where two or more fall inside, and otherwise any days."""
    # A scale may reach a day beyond either end of the calendar.
    first = max(first, (datetime.date.min - day_0).days)
    last = min(last, (datetime.date.max - day_0).days)
    start, stop = day_0 + datetime.timedelta(first), day_0 + datetime.timedelta(last)
    dates = _firsts_of_months(start, stop)
    if len(dates) < 2:
        dates = [start + datetime.timedelta(day) for day in range(last - first + 1)]
    return date_labels({(date - day_0).days: date for date in dates}, most)


def _firsts_of_months(start: datetime.date, stop: datetime.date) -> list[datetime.date]:
    """Those from `start` to `stop`, both included."""
    years, months = range(start.year, stop.year + 1), range(1, 13)
    firsts = (datetime.date(year, month, 1) for year in years for month in months)
    return [date for date in firsts if start <= date <= stop]
