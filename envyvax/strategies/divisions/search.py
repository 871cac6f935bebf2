"""The division for any number of counselors: the best of many descents.

An envy-free division always exists, but a descent can stall short of one. So descents start from
the last batch's cuts and from random ones, and then from harder-won cuts until no envy is left.
"""

import functools
import itertools

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.errors import SolverError
from envyvax.model.line import Line
from envyvax.strategies.divisions.improvement import undominated_among
from envyvax.strategies.divisions.pieces import Terrain
from envyvax.strategies.divisions.starts import Starts, better, descend_from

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
        terrain, starts = self._survey(line), self._starts
        starts.grid = self._grid
        found = starts.scatter_all(terrain, BALANCING_STEPS)
        best = functools.reduce(better, found)
        if self._previous:
            cuts, boundaries = self._previous
            carried = np.sort(np.interp(cuts, boundaries, terrain.boundaries))
            found.append(descend_from(terrain, carried, BALANCING_STEPS))
            best = better(found[-1], best)
        restarts = starts.huddle, starts.bisect, starts.shrink_batch, starts.reweigh
        for restart in itertools.islice(itertools.cycle(restarts), MAX_RESTARTS):
            if best.is_envy_free:
                break
            starts.grid *= 2
            best = better(best, descend_from(terrain, restart(terrain), BALANCING_STEPS))
        if not best.is_envy_free:
            raise SolverError(
                f"No envy-free division was found in batch {line.batch}: the best leaves an envy "
                f"of {best.grade[0]:.1e}. Merge the smallest batches or groups, or run "
                "strategy=balanced."
            )
        if self._only_undominated:
            found += self._unbalanced_starts.scatter_all(terrain, 0)
            best = undominated_among(terrain, [best, *found])
        self._previous = best.cuts, terrain.boundaries
        return best.cuts, best.owners.copy()

    def _survey(self, line: Line) -> Terrain:
        places = np.empty_like(line.rankings)
        for row, ranking in zip(places, line.rankings, strict=True):
            row[ranking] = np.arange(len(ranking))
        boundaries = line.edges[line.cell_group.searchsorted(np.arange(len(line.groups) + 1))]
        return Terrain(
            line.rankings, places, line.edges, line.density, line.fraction, boundaries, self._orders
        )
