"""The division for any number of counselors: the best of many descents.

An envy-free division always exists, but a descent can stall short of one. So descents start from
the last batch's cuts and from random ones, and then from harder-won cuts until no envy is left.
"""

import functools
import itertools

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import SolverError
from envyvax.model.line import Line
from envyvax.strategies.divisions.improvement import undominated_among
from envyvax.strategies.divisions.pieces import ENVY, LineArrays
from envyvax.strategies.divisions.starts import Found, Starts, better, descend_from

BALANCING_STEPS = 12
MAX_RESTARTS = 3000


class DivisionSearch:
    """Divides the batches of one campaign. Each batch's search begins on a grid of `grid` steps."""

    def __init__(self, counselors: int, grid: float, only_undominated: bool = False) -> None:
        self._orders = np.array(list(itertools.permutations(range(counselors))))
        self._grid = float(grid)
        self._only_undominated = only_undominated
        self._starts = Starts(grid)
        self._unbalanced_starts = Starts(grid, seed=1)
        self._previous: tuple[Floats, Floats] | None = None

    def divide(self, line: Line) -> tuple[Floats, Integers]:
        """The cuts, and the owners of the pieces from left to right."""
        arrays = self._arrays_of(line)
        self._starts.grid = self._grid
        found = self._starts.random_descents(arrays, BALANCING_STEPS)
        best = functools.reduce(better, found)
        if self._previous:
            # Each of the last batch's cuts keeps its place within its group.
            cuts, boundaries = self._previous
            carried = np.sort(np.interp(cuts, boundaries, arrays.boundaries))
            found.append(descend_from(arrays, carried, BALANCING_STEPS))
            best = better(found[-1], best)
        best = self._restart_until_envy_free(arrays, best)
        if not best.is_envy_free:
            raise SolverError(
                f"No envy-free division was found in batch {line.batch}: the best leaves an envy "
                f"of {best.grade[ENVY]:.1e}. Merge the smallest batches or groups, or run "
                "strategy=balanced."
            )
        if self._only_undominated:
            # Descents that stop as soon as there is no envy have levelled nobody down.
            found += self._unbalanced_starts.random_descents(arrays, balancing_steps=0)
            best = undominated_among(arrays, [best, *found])
        self._previous = best.cuts, arrays.boundaries
        return best.cuts, best.owners.copy()

    def _restart_until_envy_free(self, arrays: LineArrays, best: Found) -> Found:
        """Try the harder kinds of start in turn, each on a finer grid, up to MAX_RESTARTS."""
        starts = self._starts
        kinds = starts.crowd_one_boundary, starts.bisect, starts.shrink_batch, starts.reweigh_envies
        for find_start in itertools.islice(itertools.cycle(kinds), MAX_RESTARTS):
            if best.is_envy_free:
                break
            starts.grid *= 2
            best = better(best, descend_from(arrays, find_start(arrays), BALANCING_STEPS))
        return best

    def _arrays_of(self, line: Line) -> LineArrays:
        places = np.empty_like(line.rankings)
        for row, ranking in zip(places, line.rankings, strict=True):
            row[ranking] = np.arange(len(ranking))
        first_cells = line.cell_group.searchsorted(np.arange(len(line.groups) + 1))
        boundaries = line.edges[first_cells]
        return LineArrays(
            line.rankings, places, line.edges, line.density, line.fraction, boundaries, self._orders
        )
