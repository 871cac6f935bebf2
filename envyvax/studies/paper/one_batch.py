"""A campaign's first batch in detail: the data of the paper's Figures 1 and S1.

Positions are on the line of waiting people, from 0 to 1. A cut divides it into side I, to its
left, and side II. Each of the two counselors owns one side, and picks their best people in it.
"""

import itertools

import numpy as np
import pandas as pd

from envyvax.model.line import Line
from envyvax.model.loop import first_line
from envyvax.model.picks import take_best
from envyvax.model.scenario import Scenario
from envyvax.strategies.divisions.arrangements import OWNERS
from envyvax.strategies.divisions.grid import divide_on_grid, grid_preferences
from envyvax.studies.world.campaigns import papers_strategy

TOUCHING = 1e-12  # intervals that are closer than this have nothing between them

Interval = tuple[float, float]


def labelled_points(scenario: Scenario, steps: int) -> pd.DataFrame:
    """The table of Figure 1: a row for each point of a grid of so many steps.

    The counselors own the points in turn, and each says which side of their point they prefer.
    A point `opens_a_pair` if its owner and the next point's prefer opposite sides, so that a cut
    between them would suit both. `pair_is_chosen` marks the pair that envy_free cuts.
    """
    line = _first_line(scenario)
    arrangements = grid_preferences(line, steps).tolist()
    cuts, _ = divide_on_grid(line, steps)
    chosen_point = int(cuts[0] * steps)
    rows = []
    for point, arrangement in enumerate(arrangements):
        owner = point % 2
        owner_of_side_one = OWNERS[arrangement][0]
        rows.append(
            {
                "position": point / steps,
                "owner": scenario.counselors.names[owner],
                "preferred_side": "I" if owner_of_side_one == owner else "II",
                "opens_a_pair": point < steps and arrangements[point + 1] == arrangement,
                "pair_is_chosen": point == chosen_point,
            }
        )
    return pd.DataFrame(rows)


def batch_steps(scenario: Scenario) -> pd.DataFrame:
    """The table of Figure S1: intervals of the line, as envy_free gives out the first batch.

    An interval's `kind` is a counselor's `side`, a `pick` within it, an age `group`, a part that
    is `remaining` once the picks are removed, or such a part `rescaled` to fill the line again.
    """
    line = _first_line(scenario)
    strategy = papers_strategy("envy_free")
    strategy.prepare(scenario)
    division = strategy.decide(line).division
    assert division is not None
    cuts, owners = division

    rows: list[tuple[str, str, float, float]] = []
    all_picks = []
    for side, owner in zip(itertools.pairwise([0.0, *cuts, 1.0]), owners, strict=True):
        name = scenario.counselors.names[owner]
        picks = _best_pick(line, owner, *side)
        rows.append(("side", name, *side))
        rows += [("pick", name, *pick) for pick in picks]
        all_picks += picks

    group_edges = np.cumsum([0, *line.people]) / line.people_left
    for group, interval in zip(line.groups, itertools.pairwise(group_edges), strict=True):
        rows.append(("group", group, *interval))
    remaining = _outside(all_picks)
    for number, interval in enumerate(remaining, start=1):
        rows.append(("remaining", str(number), *interval))
    lengths = [stop - start for start, stop in remaining]
    rescaled_edges = np.cumsum([0, *lengths]) / (1 - line.fraction)
    for number, interval in enumerate(itertools.pairwise(rescaled_edges), start=1):
        rows.append(("rescaled", str(number), *interval))
    return pd.DataFrame(rows, columns=["kind", "name", "start", "stop"])


def _first_line(scenario: Scenario) -> Line:
    assert scenario.counselors.scores is not None
    return first_line(scenario, scenario.counselors.scores)


def _best_pick(line: Line, owner: int, start: float, stop: float) -> list[Interval]:
    """The intervals, from left to right, that a counselor picks between `start` and `stop`.

    The model says only how much of each cell is taken. A cell that is taken in part is drawn as
    taken next to the pick on its left, or else at its older end.
    """
    taken = np.zeros(len(line.cell_group))
    take_best(line.rankings[owner], line.edges, start, stop, line.fraction, taken)
    edges = np.clip(line.edges, start, stop)
    intervals = []
    for cell in np.flatnonzero(taken):
        if cell > 0 and taken[cell - 1] > 0:
            intervals.append((edges[cell], edges[cell] + taken[cell]))
        else:
            intervals.append((edges[cell + 1] - taken[cell], edges[cell + 1]))
    return _joined(intervals)


def _joined(intervals: list[Interval]) -> list[Interval]:
    """Intervals in order, with those that touch made one."""
    joined: list[Interval] = []
    for start, stop in intervals:
        if joined and start - joined[-1][1] < TOUCHING:
            joined[-1] = (joined[-1][0], stop)
        else:
            joined.append((start, stop))
    return joined


def _outside(intervals: list[Interval]) -> list[Interval]:
    """The parts of the line that lie outside these intervals, which are in order."""
    starts = [0.0, *(stop for _, stop in intervals)]
    stops = [*(start for start, _ in intervals), 1.0]
    return [
        (start, stop) for start, stop in zip(starts, stops, strict=True) if stop - start > TOUCHING
    ]
