"""Where to start a descent: at random, and four ways past the places where descents stall."""

import functools
from typing import NamedTuple

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.strategies.divisions.descent import descend
from envyvax.strategies.divisions.pieces import (
    ENVY_FREE,
    Grade,
    Terrain,
    favourite_pieces,
    outranks,
)

STARTS_PER_COUNSELOR = 3
FINEST_GRID = 2.0**52
WEIGHT_RANGE = 1e4
BISECTIONS = 45
TIGHTEST_HUDDLE = 1e-6
EASY_FRACTION = 0.3
FRACTION_RATIO = 0.4
TRIES = 10
SETBACK = 1.5  # a try is kept unless it multiplies the envy by more than this


class Found(NamedTuple):
    cuts: Floats
    owners: Integers
    grade: Grade

    @property
    def is_envy_free(self) -> bool:
        return self.grade[0] <= ENVY_FREE


def descend_from(terrain: Terrain, cuts: Floats, balancing_steps: int) -> Found:
    return Found(*descend(terrain, cuts, balancing_steps))


def better(found: Found, rival: Found) -> Found:
    return rival if outranks(rival.grade, found.grade) else found


class Starts:
    """Draws from a fixed seed, so that a campaign always repeats. `grid` spaces the plain draws."""

    def __init__(self, grid: float, seed: int = 0) -> None:
        self.grid = grid
        self._generator = np.random.default_rng(seed)

    def _draw_cuts(self, terrain: Terrain, starts: int) -> Floats:
        """Rows of unsorted cuts: on the grid, within a group, or beside a group's or cell's end."""
        counselors, steps = len(terrain.density), min(self.grid, FINEST_GRID)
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

    def scatter(self, terrain: Terrain, balancing_steps: int) -> Found:
        """The best of `scatter_all`."""
        return functools.reduce(better, self.scatter_all(terrain, balancing_steps))

    def scatter_all(self, terrain: Terrain, balancing_steps: int) -> list[Found]:
        """Descents from random starts, each of which keeps some of the best cuts so far."""
        drawn = self._draw_cuts(terrain, STARTS_PER_COUNSELOR * len(terrain.density))
        keeps = self._generator.random(drawn.shape) < 0.5
        keeps[keeps.all(axis=1)] = False
        best = descend_from(terrain, np.sort(drawn[0]), balancing_steps)
        descents = [best]
        for cuts, keep in zip(drawn[1:], keeps[1:], strict=True):
            np.copyto(cuts, best.cuts, where=keep)
            cuts.sort()
            descents.append(descend_from(terrain, cuts, balancing_steps))
            best = better(best, descents[-1])
        return descents

    def reweigh(self, terrain: Terrain) -> Floats:
        """Cuts found with each counselor's envy weighted at random.

        Weights keep the envy-free divisions where they are, but move the places where a descent
        stalls. Without them, the slight envy of a nearly indifferent counselor can go unheard.
        """
        weights = WEIGHT_RANGE ** self._generator.uniform(-0.5, 0.5, (len(terrain.density), 1))
        return self.scatter(terrain._replace(density=terrain.density * weights), 0).cuts

    def bisect(self, terrain: Terrain) -> Floats:
        """Cuts found by moving one at a time to where some counselor's favourite piece changes.

        A tiny group leaves a narrow slope between two plateaus. Only bisection can find it.
        """
        found = self.scatter(terrain, 0)
        for drawn in self._draw_cuts(terrain, TRIES):
            if found.is_envy_free:
                break
            near, far = found.cuts, found.cuts.copy()
            far[self._generator.integers(len(far))] = drawn[0]
            far.sort()
            favourites = favourite_pieces(terrain, near)
            for _ in range(BISECTIONS):
                middle = (near + far) / 2
                same = favourite_pieces(terrain, middle) == favourites
                near, far = (middle, far) if same else (near, middle)
            found = _retry(terrain, found, far)
        return found.cuts

    def huddle(self, terrain: Terrain) -> Floats:
        """Cuts found from starts that all crowd one boundary, where counselors disagree most."""
        descents = []
        for boundary in self._generator.choice(np.unique(terrain.boundaries), TRIES):
            spread = TIGHTEST_HUDDLE ** self._generator.random()
            offsets = self._generator.uniform(-spread, spread, len(terrain.density) - 1)
            descents.append(descend_from(terrain, np.sort(boundary + offsets).clip(0.0, 1.0), 0))
        return functools.reduce(better, descents).cuts

    def shrink_batch(self, terrain: Terrain) -> Floats:
        """Cuts found for a large batch, and followed while it shrinks to the true size.

        A small pick lies in a single cell, so its value is a staircase in the cuts, on which a
        descent stalls. A large one spans many cells, and its value is smooth.
        """
        eased = terrain._replace(fraction=max(EASY_FRACTION, terrain.fraction))
        found = self._shake(eased, np.sort(self._draw_cuts(eased, 1)[0]))
        while eased.fraction > terrain.fraction:
            fraction = max(eased.fraction * FRACTION_RATIO, terrain.fraction)
            cuts = _cuts_for_smaller_batch(eased, found.cuts, fraction)
            eased = terrain._replace(fraction=fraction)
            found = self._shake(eased, cuts)
        return found.cuts

    def _shake(self, terrain: Terrain, cuts: Floats) -> Found:
        """Descend and, while envy is left, throw some cuts onto the nearby stairs and try again."""
        found = descend_from(terrain, cuts, 0)
        for _ in range(TRIES):
            if found.is_envy_free:
                break
            moves, hop, side = self._generator.uniform(-1, 1, (3, len(cuts)))
            nearby = terrain.edges.searchsorted(found.cuts) + np.floor(2 * hop).astype(int)
            thrown = terrain.edges.take(nearby, mode="clip")
            thrown += side * _stair_widths(found.cuts, side, terrain.fraction)
            start = np.sort(np.where(moves > 0, thrown, found.cuts).clip(0.0, 1.0))
            found = _retry(terrain, found, start)
        return found


def _retry(terrain: Terrain, found: Found, cuts: Floats) -> Found:
    tried = descend_from(terrain, cuts, 0)
    return tried if tried.grade[0] < SETBACK * found.grade[0] else found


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
