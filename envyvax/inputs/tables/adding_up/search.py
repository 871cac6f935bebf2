"""Search one matrix of counts for totals. `sums` defines the terms, and weighs the searches."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import adds_up, rounding_error, rounding_step

MAX_SERIES_FOR_SUBSETS = 26  # up to here every subset is tried, in 2 × 2**13 steps
MAX_SERIES_FOR_SOLVING = 120  # up to here, parts are also looked for by least squares

_OBSERVATIONS_IN_OUTLINE = 4
_LARGEST_SEARCHED_FAR = (100, 3000)  # how many of the largest series, in a first and a second pass
_MAX_SUBSETS_CHECKED = 3

Parts = dict[int, Integers]  # for each total's row, the rows of its parts


def pooled(counts: Floats, max_observations: int) -> Floats:
    """Neighbouring observations added together. Sums still hold, and fewer are quicker."""
    if counts.shape[1] <= max_observations:
        return counts
    edges = np.linspace(0, counts.shape[1], max_observations, endpoint=False).astype(int)
    return np.add.reduceat(counts, edges, axis=1)


class Search:
    """One search for totals. It goes from the smallest series up, so that all parts are leaves.

    A series' *size* is the sum of its observations, and its *outline* the same pooled into a few
    numbers. Sizes and outlines pick the candidates cheaply, and `holds` then checks them in full.
    """

    def __init__(
        self, counts: Floats, orders: Sequence[Integers], named: Flags, is_strict: bool
    ) -> None:
        self.counts = counts
        self.named = named
        self.is_strict = is_strict
        self.sizes = abs(counts.sum(axis=1))
        self.outlines = pooled(counts, _OBSERVATIONS_IN_OUTLINE)
        self.step = rounding_step(counts)
        self.is_leaf = ~named & (self.sizes > 0)
        distinct = {order.tobytes(): order for order in (np.arange(len(counts)), *orders)}
        self.orders = [(order, np.argsort(order)) for order in distinct.values()]
        # By order, the running sums of the leaves' outlines and sizes, until a total is found.
        self._running_sums: list[tuple[Floats, Floats]] = []

    def run(self, set_aside: Collection[int]) -> Parts:
        """The totals among all rows but those `set_aside`. It leaves `is_leaf` up to date."""
        self.is_leaf[list(set_aside)] = False
        leaves_at_start = self.is_leaf
        by_size = np.lexsort((self.named, self.sizes)).tolist()
        by_size = [row for row in by_size if row not in set_aside and self.sizes[row]]
        # Looking everywhere is slow among thousands, and is needless if the largest are no totals.
        for how_many in _LARGEST_SEARCHED_FAR:
            self.is_leaf = leaves_at_start.copy()
            totals = self._one_pass(by_size, searched_far=set(by_size[-how_many:]))
            found_unnamed = totals.keys() - set(np.flatnonzero(self.named))
            if how_many >= len(by_size) or not found_unnamed:
                break
        return totals

    def _one_pass(self, by_size: list[int], searched_far: set[int]) -> Parts:
        self._running_sums = []
        totals = {}
        for row in by_size:
            for parts, bits_tried in self._candidates(row, looks_far=row in searched_far):
                if self.holds(row, parts, bits_tried):
                    totals[row] = parts
                    self.is_leaf[row] = False
                    self._running_sums = []
                    break
        return totals

    def holds(self, row: int, parts: Integers, bits_tried: float) -> bool:
        """Whether to believe that `row` is the total of `parts`.

        `bits_tried` is the logarithm, to base 2, of how many sums were tried to find this one.
        """
        total = self.counts[row]
        if self.named[row]:
            return adds_up(total, self.counts[parts])
        miss = abs(self.counts[parts].sum(axis=0) - total)
        if len(parts) < 2 or (miss > rounding_error(total, self.step, len(parts))).any():
            return False
        if not self.is_strict:
            return self._is_exact(miss)
        return self._bits_of_evidence(row, parts, miss) > bits_tried + tolerances.BITS_BEYOND_CHANCE

    def _is_exact(self, miss: Floats) -> bool:
        return bool(miss.max() < self.step / 1000)

    def _bits_of_evidence(self, row: int, parts: Integers, miss: Floats) -> float:
        """How unlikely it is, in bits, that unrelated parts come this near to the total.

        Unrelated parts would miss each observation by about their `spread` around the total's
        shape, and its size by about their own size. These come within a `grain` of both.
        """
        total, pieces, sizes = self.counts[row], self.counts[parts], self.sizes[parts]
        if self._is_exact(miss):
            grain = self._common_divisor(pieces)
            size_grain = self._common_divisor(sizes)
        else:
            grain = 2 * max(self.step, miss.max())
            size_grain = grain * math.sqrt(len(total))
        in_totals_shape = np.outer(sizes, total / self.sizes[row])
        spread = np.sqrt(((pieces - in_totals_shape) ** 2).sum(axis=0))
        # The size and the other observations imply the last one, so it is no evidence.
        bits_of_shape = np.log2(np.maximum(np.sort(spread)[:-1] / grain, 1)).sum()
        return float(bits_of_shape + math.log2(sizes.mean() / size_grain))

    def _common_divisor(self, values: Floats) -> float:
        steps = np.rint(np.minimum(abs(values) / self.step, 2**62)).astype(np.int64)
        return self.step * max(int(np.gcd.reduce(steps.ravel())), 1)

    def _candidates(self, row: int, looks_far: bool) -> Iterator[tuple[Integers, float]]:
        """Sets of leaves that may add up to `row`, likeliest first, each with its `bits_tried`."""
        size = self.sizes[row]
        bits_of_a_pair = 2 * math.log2(len(self.sizes))  # a run of rows has two ends
        slack = size * (tolerances.SLIP if self.named[row] else tolerances.ROUNDING)
        runs = ((parts, bits_of_a_pair) for parts in self._runs(row, slack, looks_far))
        if not looks_far:
            yield from runs
            return

        smaller = np.flatnonzero(self.is_leaf & (self.sizes <= size + slack))
        smaller = smaller[smaller != row]
        surplus = self.sizes[smaller].sum() - size
        margin = slack + self.step * self.counts.shape[1]
        if surplus < -margin or not len(smaller):
            return
        if surplus <= margin:
            yield smaller, 0
        if not self.is_strict:
            yield from runs
            return

        # All the smaller ones but one.
        misses = abs(self.sizes[smaller] - surplus)
        if misses.min() <= slack:
            yield np.delete(smaller, misses.argmin()), bits_of_a_pair
        # The largest with one other, as a country with a small neighbour.
        largest = smaller[self.sizes[smaller].argmax()]
        other = smaller[abs(self.sizes[smaller] + self.sizes[largest] - size).argmin()]
        yield np.array(list({largest, other})), bits_of_a_pair
        yield from runs
        if len(smaller) <= MAX_SERIES_FOR_SUBSETS:
            for parts in self._subsets(row, smaller):
                yield parts, len(smaller) + bits_of_a_pair / 2
        elif len(smaller) <= min(MAX_SERIES_FOR_SOLVING, self.counts.shape[1]):
            weights = np.linalg.lstsq(self.counts[smaller].T, self.counts[row])[0]
            yield smaller[weights > 0.5], len(smaller)

    def _runs(self, row: int, slack: float, looks_far: bool) -> Iterator[Integers]:
        """In each order, the run of neighbouring leaves that comes nearest to the row.

        Unless the search `looks_far`, the run must touch the row.
        """
        if not self._running_sums:
            for order, _ in self.orders:
                of_leaves = np.where(self.is_leaf[order, None], self.outlines[order], 0)
                outlines = np.vstack([np.zeros(of_leaves.shape[1]), of_leaves]).cumsum(axis=0)
                self._running_sums.append((outlines, outlines.sum(axis=1)))
        size = self.sizes[row]
        for (order, ranks), (outlines, sizes) in zip(self.orders, self._running_sums, strict=True):
            at = int(ranks[row])
            if looks_far:
                starts = np.arange(len(order))
            else:
                before = int(sizes.searchsorted(sizes[at] - size))
                starts = np.array([max(before - 1, 0), min(before, at), at + 1])
            stops = np.minimum(sizes.searchsorted(sizes[starts] + size), len(order))
            is_shorter_nearer = (sizes[stops] + sizes[stops - 1]) / 2 - sizes[starts] > size
            stops = np.where(is_shorter_nearer, stops - 1, stops)
            is_near = abs(sizes[stops] - sizes[starts] - size) <= slack
            if not self.named[row]:
                is_near &= (starts > at) | (stops <= at)  # no run goes across its own total
            if not is_near.any():
                continue
            starts, stops = starts[is_near], stops[is_near]
            misses = abs(outlines[stops] - outlines[starts] - self.outlines[row]).sum(axis=1)
            distances = np.minimum(abs(starts - at), abs(stops - at))
            best = np.lexsort((distances, misses.round(6)))[0]
            run = order[starts[best] : stops[best]]
            yield run[self.is_leaf[run]]

    def _subsets(self, row: int, pool: Integers) -> Iterator[Integers]:
        """Subsets of `pool` with the row's exact sum, found by meeting in the middle.

        Each series is hashed to one integer by a random linear map, so that hashes add up as the
        series do (they overflow alike). The subset sums of one half of the pool are then looked
        up among those of the other half.
        """
        weights = np.random.default_rng(0).integers(2**63, size=self.counts.shape[1])
        steps = np.rint(self.counts[[*pool, row]] / self.step).clip(-(2**62), 2**62)
        *hashes, target = steps.astype(np.int64) @ weights
        half = len(pool) // 2
        lower, upper = _subset_sums(hashes[:half]), _subset_sums(hashes[half:])
        _, lows, highs = np.intersect1d(lower, target - upper, return_indices=True)
        for low, high in list(zip(lows.tolist(), highs.tolist(), strict=True))[
            :_MAX_SUBSETS_CHECKED
        ]:
            members = low | high << half  # bit n is set if pool[n] belongs
            is_member = (members >> np.arange(len(pool))) & 1 == 1
            yield pool[is_member]


def _subset_sums(numbers: Sequence[np.int64]) -> Integers:
    """The sum of every subset. The bits of an index say which numbers it holds."""
    sums = np.zeros(1, np.int64)
    for number in numbers:
        sums = np.concatenate([sums, sums + number])
    return sums
