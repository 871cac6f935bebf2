"""The division for any number of counselors: the best of many descents.

An envy-free division always exists, but a descent can stall short of one, so it is started from
the last batch's cuts and from random ones. The seed is fixed: a campaign always repeats.
"""

import itertools
from typing import NamedTuple

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.errors import SolverError
from envyvax.model.line import Line
from envyvax.strategies.divisions.descent import descend
from envyvax.strategies.divisions.pieces import ENVY_FREE, Grade, Terrain, outranks

STARTS_PER_COUNSELOR = 3
BALANCING_STEPS = 12
MAX_ROUNDS = 400
FINEST_GRID = 2.0**52
EASY_FRACTION = 0.3
FRACTION_RATIO = 0.4
SHAKES = 10
SHAKE_SETBACK = 1.5  # a shake is kept unless it multiplies the envy by more than this


class Found(NamedTuple):
    cuts: Floats
    owners: Integers
    grade: Grade

    @property
    def is_envy_free(self) -> bool:
        return self.grade[0] <= ENVY_FREE


class DivisionSearch:
    """Divides the batches of one campaign. `grid` spaces the cuts that a search starts from."""

    def __init__(self, counselors: int, grid: float) -> None:
        self._orders = np.array(list(itertools.permutations(range(counselors))))
        self._grid = grid
        self._generator = np.random.default_rng(0)
        self._previous: tuple[Floats, Floats] | None = None

    def divide(self, line: Line) -> tuple[Floats, Integers]:
        """The cuts, and the owners of the pieces from left to right."""
        terrain = self._survey(line)
        best = self._scatter(terrain, self._grid)
        if self._previous:
            cuts, boundaries = self._previous
            carried = np.sort(np.interp(cuts, boundaries, terrain.boundaries))
            best = _better(_descend(terrain, carried, BALANCING_STEPS), best)
        rounds = 0
        while not best.is_envy_free:
            if rounds == MAX_ROUNDS:
                raise SolverError(
                    f"No envy-free division was found in batch {line.batch}: the best leaves an "
                    f"envy of {best.grade[0]:.1e}. Give larger batches, use B=inf, or run "
                    "strategy=balanced."
                )
            rounds += 1
            grid = self._grid * 2.0**rounds
            best = _better(best, self._scatter(terrain, grid))
            if not best.is_envy_free:
                best = _better(best, self._shrink_batch(terrain, grid))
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

    def _draw_cuts(self, terrain: Terrain, grid: float, starts: int) -> Floats:
        """Rows of unsorted cuts: on the grid, within a group, or beside a group's or cell's end."""
        counselors, steps = len(terrain.density), min(grid, FINEST_GRID)
        kind, along, side, size = self._generator.random((4, starts, counselors - 1))
        edges, boundaries = terrain.edges, np.unique(terrain.boundaries)
        offset = (2 * side - 1) * size * 2 * terrain.fraction / counselors
        kinds = [
            np.rint(along * steps) / steps,
            np.interp(along * (len(boundaries) - 1), np.arange(len(boundaries)), boundaries),
            boundaries[(along * len(boundaries)).astype(int)] + offset,
            edges[(along * len(edges)).astype(int)] + offset,
        ]
        cuts: Floats = np.choose((kind * len(kinds)).astype(int), kinds).clip(0.0, 1.0)
        return cuts

    def _scatter(self, terrain: Terrain, grid: float) -> Found:
        """The best descent from random starts, each of which keeps some of the best cuts so far."""
        drawn = self._draw_cuts(terrain, grid, STARTS_PER_COUNSELOR * len(terrain.density))
        keeps = self._generator.random(drawn.shape) < 0.5
        keeps[keeps.all(axis=1)] = False
        best = _descend(terrain, np.sort(drawn[0]), BALANCING_STEPS)
        for cuts, keep in zip(drawn[1:], keeps[1:], strict=True):
            np.copyto(cuts, best.cuts, where=keep)
            cuts.sort()
            best = _better(best, _descend(terrain, cuts, BALANCING_STEPS))
        return best

    def _shrink_batch(self, terrain: Terrain, grid: float) -> Found:
        """Divide a large batch, and follow its division while it shrinks to the true size.

        A small pick lies in a single cell, so its value is a staircase in the cuts, on which a
        descent stalls. A large one spans many cells, and its value is smooth.
        """
        eased = terrain._replace(fraction=max(EASY_FRACTION, terrain.fraction))
        found = self._shake(eased, np.sort(self._draw_cuts(eased, grid, 1)[0]))
        while eased.fraction > terrain.fraction:
            fraction = max(eased.fraction * FRACTION_RATIO, terrain.fraction)
            cuts = _cuts_for_smaller_batch(eased, found.cuts, fraction)
            eased = terrain._replace(fraction=fraction)
            found = self._shake(eased, cuts)
        return _descend(terrain, found.cuts, BALANCING_STEPS)

    def _shake(self, terrain: Terrain, cuts: Floats) -> Found:
        """Descend and, while envy is left, throw some cuts onto the nearby stairs and try again."""
        found = _descend(terrain, cuts, 0)
        for _ in range(SHAKES):
            if found.is_envy_free:
                break
            moves, hop, side = self._generator.uniform(-1, 1, (3, len(cuts)))
            nearby = terrain.edges.searchsorted(found.cuts) + np.floor(2 * hop).astype(int)
            thrown = terrain.edges.take(nearby, mode="clip")
            thrown += side * _stair_widths(found.cuts, side, terrain.fraction)
            start = np.sort(np.where(moves > 0, thrown, found.cuts).clip(0.0, 1.0))
            shaken = _descend(terrain, start, 0)
            if shaken.grade[0] < SHAKE_SETBACK * found.grade[0]:
                found = shaken
        return found


def _descend(terrain: Terrain, cuts: Floats, balancing_steps: int) -> Found:
    return Found(*descend(terrain, cuts, balancing_steps))


def _better(found: Found, rival: Found) -> Found:
    return rival if outranks(rival.grade, found.grade) else found


def _stair_widths(cuts: Floats, side: Floats, fraction: float) -> Floats:
    """How far right (side > 0) or left of a cell's edge a cut must go to fit a pick in between."""
    lengths = np.diff(cuts, prepend=0.0, append=1.0)
    return fraction * np.where(side > 0, lengths[:-1], lengths[1:])


def _cuts_for_smaller_batch(terrain: Terrain, cuts: Floats, fraction: float) -> Floats:
    """A cut on a stair keeps its place on it, as the stair narrows with the batch."""
    edges = terrain.edges
    cell = edges[1:-1].searchsorted(cuts, side="right")
    start, stop = edges[cell], edges[cell + 1]
    offset = np.where(cuts - start < stop - cuts, cuts - start, cuts - stop)
    width = np.minimum(_stair_widths(cuts, offset, terrain.fraction), (stop - start) / 4)
    drawn_in = cuts - offset * (1 - fraction / terrain.fraction)
    return np.sort(np.where(np.abs(offset) < width, drawn_in, cuts))
