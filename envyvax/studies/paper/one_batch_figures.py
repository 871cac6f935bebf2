"""The paper's Figures 1 and S1, drawn from the tables of `one_batch.py`.

The symbols are the paper's: p* is the cut, λ a pick, s a part that remains, and ζ that part once
it is re-scaled.
"""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from envyvax.report.style import INK, MUTED, counselor_colour, strategy_colour
from envyvax.studies.layout import Margins, titled_figure

BAR_HEIGHT = 0.3
PALE = "#dddddd"
CENTRED = {"ha": "center", "va": "center"}
MIN_LENGTH_FOR_A_NAME = 0.035  # as a share of the line
MARGINS = Margins(left=1.15, top=0.6, bottom=0.1)
DECIDE, REMOVE, RESCALE = 2, 1, 0  # the heights of the three steps in Figure S1


class Part(NamedTuple):
    """A named interval of the line."""

    name: str
    start: float
    stop: float

    @property
    def length(self) -> float:
        return self.stop - self.start

    @property
    def middle(self) -> float:
        return (self.start + self.stop) / 2


def draw_labelled_points(points: pd.DataFrame, place: str) -> Figure:
    """Figure 1, from the table of `labelled_points`."""
    steps = len(points) - 1
    details = place, "default utility", f"first batch, d = {steps}"
    figure = titled_figure(7.2, 2.5, MARGINS, "Which side each point's owner prefers", *details)
    axes = figure.add_subplot(xlim=(-0.03, 1.03), ylim=(-2.3, 1.9))
    axes.set_axis_off()
    axes.plot([0, 1], [0, 0], color=INK, linewidth=1)
    for height, heading in (1.2, "Preferred side"), (0.6, "Owner"), (-0.6, "Position"):
        axes.text(-0.045, height, heading, ha="right", va="center", color=MUTED)
    for index, point in enumerate(points.to_dict("records")):
        position = point["position"]
        owner = index % 2
        colour = counselor_colour(owner)
        axes.plot(position, 0, ("o", "s")[owner], color=colour, markersize=7, zorder=3)
        axes.text(position, 0.6, point["owner"], CENTRED, color=colour)
        axes.text(position, 1.2, point["preferred_side"], CENTRED, color=colour, weight="bold")
        is_end = index in (0, steps)
        axes.text(position, -0.6, f"{position:g}" if is_end else f"{index}/{steps}", CENTRED)
        if point["opens_a_pair"]:
            _mark_pair(axes, position, 1 / steps, point["pair_is_chosen"])
    caption = "Shaded: neighbours who prefer opposite sides. Side I is left of the point, II right."
    axes.text(0.5, -2, caption, CENTRED, color=MUTED, size=8)
    return figure


def _mark_pair(axes: Axes, start: float, width: float, is_chosen: bool) -> None:
    """Shade the step between two points, and mark the cut in its middle."""
    if is_chosen:
        opacity, dashes, label = 0.35, "-", "p* (chosen)"
    else:
        opacity, dashes, label = 0.15, ":", "p*"
    colour = strategy_colour("envy_free")
    middle = start + width / 2
    axes.barh(0, width, 0.5, start, color=colour, alpha=opacity, linewidth=0)
    axes.plot([middle, middle], [-1, 0.25], color=colour, linewidth=1, linestyle=dashes)
    axes.text(middle, -1.3, label, CENTRED, color=colour)


def draw_batch_steps(steps: pd.DataFrame, place: str) -> Figure:
    """Figure S1, from the table of `batch_steps`."""
    parts: dict[str, list[Part]] = {}
    for row in steps.to_dict("records"):
        parts.setdefault(row["kind"], []).append(Part(row["name"], row["start"], row["stop"]))
    fraction = sum(pick.length for pick in parts["pick"])
    details = place, "default utility", f"a first batch for {fraction:.0%} of the line"
    figure = titled_figure(7.2, 3.6, MARGINS, "One batch, step by step", *details)
    axes = figure.add_subplot(xlim=(-0.01, 1.01), ylim=(-0.5, 2.85))
    axes.set_axis_off()
    headings = {RESCALE: "(3) Re-scale", REMOVE: "(2) Remove", DECIDE: "(1) Decide"}
    for height, heading in headings.items():
        axes.text(-0.19, height, heading, va="center")

    owners = sorted(side.name for side in parts["side"])
    colours = {name: counselor_colour(index) for index, name in enumerate(owners)}
    _draw_division(axes, parts["group"], parts["side"], colours)
    _draw_picks(axes, parts["pick"], colours)
    _draw_rescaling(axes, parts["remaining"], parts["rescaled"])
    caption = f"Each part is stretched by r = 1 / (1 − v) = {1 / (1 - fraction):.3g}"
    for position, text in (0, "0"), (0.5, caption), (1, "1"):
        axes.text(position, -0.33, text, CENTRED, color=MUTED, size=8)
    return figure


def _draw_division(
    axes: Axes, groups: list[Part], sides: list[Part], colours: Mapping[str, str]
) -> None:
    """The line by age group, with the cut and the owner of each side above it."""
    for group in groups:
        _draw_bar(axes, DECIDE, group, PALE)
        if group.length > 2 * MIN_LENGTH_FOR_A_NAME:
            axes.text(group.middle, 1.72, group.name, CENTRED, color=MUTED, size=8)
    for numeral, side in zip(("I", "II"), sides, strict=True):
        colour = colours[side.name]
        axes.plot([side.start, side.stop], [2.27, 2.27], color=colour, solid_capstyle="butt")
        axes.text(side.middle, 2.42, f"{numeral}: {side.name}", CENTRED, color=colour)
    cut = sides[0].stop
    axes.plot([cut, cut], [1.82, 2.58], color=INK, linewidth=1)
    axes.text(cut, 2.7, "p*", CENTRED)


def _draw_picks(axes: Axes, picks: list[Part], colours: Mapping[str, str]) -> None:
    """Each pick: filled where it is decided, and as an outline where it is removed."""
    for number, pick in enumerate(picks, start=1):
        colour = colours[pick.name]
        _draw_bar(axes, DECIDE, pick, colour)
        axes.barh(
            REMOVE,
            pick.length,
            BAR_HEIGHT,
            pick.start,
            fill=False,
            edgecolor=colour,
            linestyle="--",
            zorder=2,
        )
        axes.text(pick.middle, 1.3, f"λ{number}", CENTRED, color=colour)


def _draw_rescaling(axes: Axes, remaining: list[Part], rescaled: list[Part]) -> None:
    """Each part that remains, before and after, with dotted lines between their ends."""
    heights = [REMOVE - BAR_HEIGHT / 2, RESCALE + BAR_HEIGHT / 2]
    for before, after in zip(remaining, rescaled, strict=True):
        _draw_bar(axes, REMOVE, before, PALE, f"s{before.name}")
        _draw_bar(axes, RESCALE, after, PALE, f"ζ{after.name}")
        for ends in [before.start, after.start], [before.stop, after.stop]:
            axes.plot(ends, heights, ":", color=MUTED, linewidth=0.7)


def _draw_bar(axes: Axes, height: float, part: Part, colour: str, label: str = "") -> None:
    axes.barh(
        height, part.length, BAR_HEIGHT, part.start, color=colour, edgecolor="white", linewidth=1
    )
    if label and part.length > MIN_LENGTH_FOR_A_NAME:
        axes.text(part.middle, height, label, CENTRED)
