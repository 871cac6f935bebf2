"""Where to start a descent: at random, and four ways past the places where descents stall.

A small pick lies in a single cell, so its worth is a staircase in the cuts: flat, but for a narrow
*stair* beside each cell's edge. A descent stalls where it is flat.
"""

import functools
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.strategies.divisions.descent import descend
from envyvax.strategies.divisions.pieces import (
    ENVY,
    ENVY_FREE,
    Grade,
    LineArrays,
    favourite_pieces,
    outranks,
)

STARTS_PER_COUNSELOR = 3
FINEST_GRID = 2.0**52
WEIGHT_RANGE = 1e4  # the most by which one counselor's envy is made to outweigh another's
BISECTIONS = 45
LEAST_SPREAD = 1e-6
LARGE_FRACTION = 0.3  # of the line: a batch whose picks span many cells
FRACTION_RATIO = 0.4  # by which that batch shrinks at a time
TRIES = 10
MAX_ENVY_GROWTH = 1.5  # a try is kept unless it multiplies the envy by more than this


class Found(NamedTuple):
    """A division that a descent ended at. `owners` hold the pieces from left to right."""

    cuts: Floats
    owners: Integers
    grade: Grade

    @property
    def is_envy_free(self) -> bool:
        return self.grade[ENVY] <= ENVY_FREE


def descend_from(line: LineArrays, cuts: Floats, balancing_steps: int) -> Found:
    return Found(*descend(line, cuts, balancing_steps))


def better(found: Found, rival: Found) -> Found:
    """The one of the better grade, and `found` if they tie."""
    return rival if outranks(rival.grade, found.grade) else found


class Starts:
    """Draws from a fixed seed, so that a campaign always repeats. `grid` spaces the plain draws."""

    def __init__(self, grid: float, seed: int = 0) -> None:
        self.grid = grid
        self._generator = np.random.default_rng(seed)

    def _draw_cuts(self, line: LineArrays, starts: int) -> Floats:
        """Rows of unsorted cuts: on the grid, within a group, or beside a group's or cell's end."""
        counselors, steps = len(line.density), min(self.grid, FINEST_GRID)
        shape = starts, counselors - 1
        kind = self._generator.random(shape)  # which of the four kinds a cut is
        along = self._generator.random(shape)  # how far along the line, its groups or its cells
        direction = self._generator.uniform(-1, 1, shape)  # negative is left of an end
        distance = self._generator.random(shape)  # times that, so that most cuts lie close to it
        edges, boundaries = line.edges, np.unique(line.boundaries)
        offset = direction * distance * 2 * line.fraction / counselors
        on_grid = np.rint(along * steps) / steps
        in_group = np.interp(along * (len(boundaries) - 1), np.arange(len(boundaries)), boundaries)
        beside_group = boundaries[(along * len(boundaries)).astype(int)] + offset
        beside_cell = edges[(along * len(edges)).astype(int)] + offset
        kinds = [on_grid, in_group, beside_group, beside_cell]
        cuts: Floats = np.choose((kind * len(kinds)).astype(int), kinds).clip(0.0, 1.0)
        return cuts

    def best_random_descent(self, line: LineArrays, balancing_steps: int) -> Found:
        """The best of `random_descents`."""
        return functools.reduce(better, self.random_descents(line, balancing_steps))

    def random_descents(self, line: LineArrays, balancing_steps: int) -> list[Found]:
        """Descents from random starts, each of which keeps some of the best cuts so far."""
        drawn = self._draw_cuts(line, STARTS_PER_COUNSELOR * len(line.density))
        keeps = self._generator.random(drawn.shape) < 0.5
        keeps[keeps.all(axis=1)] = False  # to keep all would repeat a descent
        best = descend_from(line, np.sort(drawn[0]), balancing_steps)
        descents = [best]
        for cuts, keep in zip(drawn[1:], keeps[1:], strict=True):
            np.copyto(cuts, best.cuts, where=keep)
            cuts.sort()
            descents.append(descend_from(line, cuts, balancing_steps))
            best = better(best, descents[-1])
        return descents

    def reweigh_envies(self, line: LineArrays) -> Floats:
        """Cuts found with each counselor's envy weighted at random.

        Weights keep the envy-free divisions where they are, but move the places where a descent
        stalls. Without them, the slight envy of a nearly indifferent counselor can go unheard.
        """
        weights = WEIGHT_RANGE ** self._generator.uniform(-0.5, 0.5, (len(line.density), 1))
        weighted = line._replace(density=line.density * weights)
        return self.best_random_descent(weighted, balancing_steps=0).cuts

    def bisect(self, line: LineArrays) -> Floats:
        """Cuts found by moving one at a time to where some counselor's favourite piece changes.

        A tiny group leaves a narrow slope between two plateaus. Only bisection can find it.
        """
        found = self.best_random_descent(line, balancing_steps=0)
        for drawn in self._draw_cuts(line, TRIES):
            if found.is_envy_free:
                break
            near, far = found.cuts, found.cuts.copy()
            far[self._generator.integers(len(far))] = drawn[0]
            far.sort()
            favourites = favourite_pieces(line, near)
            for _ in range(BISECTIONS):
                middle = (near + far) / 2
                if favourite_pieces(line, middle) == favourites:
                    near = middle
                else:
                    far = middle
            found = _retry(line, found, far)
        return found.cuts

    def crowd_one_boundary(self, line: LineArrays) -> Floats:
        """Cuts found from starts that all crowd one boundary, where counselors disagree most."""
        descents = []
        for boundary in self._generator.choice(np.unique(line.boundaries), TRIES):
            spread = LEAST_SPREAD ** self._generator.random()
            offsets = self._generator.uniform(-spread, spread, len(line.density) - 1)
            start = np.sort(boundary + offsets).clip(0.0, 1.0)
            descents.append(descend_from(line, start, balancing_steps=0))
        return functools.reduce(better, descents).cuts

    def shrink_batch(self, line: LineArrays) -> Floats:
        """Cuts found for a large batch, and followed while it shrinks to the true size.

        A large pick spans many cells, so its worth is smooth and has no stairs.
        """
        enlarged = line._replace(fraction=max(LARGE_FRACTION, line.fraction))
        found = self._descend_with_jumps(enlarged, np.sort(self._draw_cuts(enlarged, 1)[0]))
        while enlarged.fraction > line.fraction:
            fraction = max(enlarged.fraction * FRACTION_RATIO, line.fraction)
            cuts = _cuts_for_smaller_batch(enlarged, found.cuts, fraction)
            enlarged = line._replace(fraction=fraction)
            found = self._descend_with_jumps(enlarged, cuts)
        return found.cuts

    def _descend_with_jumps(self, line: LineArrays, cuts: Floats) -> Found:
        """Descend and, while envy is left, throw some cuts onto the nearby stairs and try again."""
        found = descend_from(line, cuts, balancing_steps=0)
        for _ in range(TRIES):
            if found.is_envy_free:
                break
            is_thrown = self._generator.random(len(cuts)) > 0.5
            edges_away = np.floor(self._generator.uniform(-2, 2, len(cuts))).astype(int)
            along_stair = self._generator.uniform(-1, 1, len(cuts))  # negative is left of the edge
            edge = line.edges.take(line.edges.searchsorted(found.cuts) + edges_away, mode="clip")
            thrown = edge + along_stair * _stair_widths(found.cuts, along_stair, line.fraction)
            start = np.sort(np.where(is_thrown, thrown, found.cuts).clip(0.0, 1.0))
            found = _retry(line, found, start)
        return found


def _retry(line: LineArrays, found: Found, cuts: Floats) -> Found:
    """The descent from `cuts` unless it is much worse than `found`, so that a search can roam."""
    tried = descend_from(line, cuts, balancing_steps=0)
    return tried if tried.grade[ENVY] < MAX_ENVY_GROWTH * found.grade[ENVY] else found


def _stair_widths(cuts: Floats, side: Floats, fraction: float) -> Floats:
    """How far right (side > 0) or left of a cell's edge a cut must go to fit a pick in between."""
    lengths = np.diff(cuts, prepend=0.0, append=1.0)
    return fraction * np.where(side > 0, lengths[:-1], lengths[1:])


def _cuts_for_smaller_batch(line: LineArrays, cuts: Floats, fraction: float) -> Floats:
    """A cut on a stair keeps its place on it, as the stair narrows with the batch."""
    edges = line.edges
    cell = edges[1:-1].searchsorted(cuts, side="right")
    start, stop = edges[cell], edges[cell + 1]
    offset = np.where(cuts - start < stop - cuts, cuts - start, cuts - stop)  # from the nearer edge
    width = np.minimum(_stair_widths(cuts, offset, line.fraction), (stop - start) / 4)
    drawn_in = cuts - offset * (1 - fraction / line.fraction)
    return np.sort(np.where(np.abs(offset) < width, drawn_in, cuts))
