"""Find the series that are sums of others, from their numbers alone.

A *series* is one row of a matrix of counts, such as one place, and an *observation* is one of its
columns, such as one age or one date. A *total* is a series that other series, its *parts*, add up
to. A *leaf* is a series that is no total.

    North   10   30
    South   25    5
    Land    35   35      a total, whose parts are the leaves North and South

A sum can hold by chance, above all among many series of one shape. So it is believed only if
chance would seldom give it (the *strict* search), or if the sums found account for every other
series (the *lenient* search). This module knows no words and no tables.
"""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.inputs.tables import tolerances

MAX_SERIES_FOR_SUBSETS = 26  # up to here every subset is tried, in 2 × 2**13 steps

_ROUNDING_STEPS = (1000, 100, 10, 1, 0.1, 0.01)
_FINEST_STEP = 0.001
_MAX_OBSERVATIONS = 256  # more are pooled
_OBSERVATIONS_IN_OUTLINE = 4
_MAX_SERIES_FOR_SOLVING = 120  # up to here, parts are also looked for by least squares
_LARGEST_SEARCHED_FAR = (100, 3000)  # how many of the largest series, in a first and a second pass
_MAX_SUBSETS_CHECKED = 3
_MIN_PARTS_OF_A_NEAR_TOTAL = 3

Parts = dict[int, Integers]  # for each total's row, the rows of its parts


def agrees(total: float, parts: Collection[float]) -> bool:
    """Whether the parts add up to the total, but for the rounding that their digits show."""
    step = rounding_step(np.array([total, *parts]))
    allowed = _rounding_error(np.array(total), step, len(parts))
    return bool(abs(total - math.fsum(parts)) <= allowed)


def is_sum_of_rest(counts: Floats, index: int, is_expected: bool) -> bool:
    """Whether one of some single counts is the sum of all the others.

    Unless a total `is_expected` there, the sum must be unlikely by chance.
    """
    rest = np.delete(np.arange(len(counts)), index)
    if len(rest) < 2 or not counts[rest].any():
        return False
    nothing_named = np.zeros(len(counts), bool)
    search = _Search(counts[:, None], [], nothing_named, is_strict=not is_expected)
    return search.holds(index, rest, bits_tried=0)


def find_totals(
    counts: Floats, orders: Sequence[Integers] = (), named: Flags | None = None
) -> Parts:
    """For each row of `counts` that is a total, the rows that it adds up.

    Parts are looked for side by side, as the rows stand and in each of `orders`, and among few
    rows anywhere. Rows that are `named` as totals are no parts, and may be slightly off.
    """
    if named is None:
        named = np.zeros(len(counts), bool)
    if len(counts) < 3 and not named.any():
        return {}
    counts = _pooled(counts, _MAX_OBSERVATIONS)
    twins = _twins(counts, named)
    strictnesses = [True]
    if len(counts) <= _MAX_SERIES_FOR_SOLVING and counts.shape[1] > 1:
        strictnesses.append(False)
    twin_choices = [{}, twins] if twins else [{}]

    strict_findings = []
    for is_strict in strictnesses:
        for set_aside in twin_choices:
            search = _Search(counts, orders, named, is_strict)
            totals = search.run(set_aside)
            is_part = are_parts(totals, len(counts))
            for twin, original in set_aside.items():
                if is_part[original]:
                    totals[twin] = np.array([original])
            explains_all = (is_part | ~search.is_leaf).all()
            if totals and explains_all and totals.keys() >= set(np.flatnonzero(named)):
                return totals
            if is_strict:
                strict_findings.append(totals)
    return max(strict_findings, key=lambda totals: len(totals.keys() - twins.keys()))


def totals_among(counts: Floats, orders: Sequence[Integers], named: Flags) -> Parts:
    """As `find_totals`, but a row that is `named` as a total may turn out to be a part."""
    totals = find_totals(counts, orders, named)
    # A town may be called Sum. While it is taken for a total, its province does not add up.
    sizes = counts.sum(axis=1)
    suspects = [
        row
        for row in np.flatnonzero(named).tolist()
        if sizes[row] < sizes.max() and not _is_exact_sum(counts, row, totals.get(row))
    ]
    if suspects:
        as_places = find_totals(counts, orders, named & ~np.isin(range(len(named)), suspects))
        are_exact = all(_is_exact_sum(counts, *total) for total in as_places.items())
        if are_exact and are_parts(as_places, len(sizes))[suspects].all():
            return as_places
    return totals


def _is_exact_sum(counts: Floats, row: int, parts: Integers | None) -> bool:
    return parts is not None and np.allclose(counts[parts].sum(axis=0), counts[row], rtol=1e-12)


def near_total(counts: Floats, named: Flags, totals: Parts, max_miss: float) -> Parts:
    """Where `totals` leave rows unexplained: the largest, if it is all but the sum of the others.

    `max_miss` is a share of that row.
    """
    rows = np.setdiff1d(np.flatnonzero(~named), list(totals))
    if len(rows) <= _MIN_PARTS_OF_A_NEAR_TOTAL or counts.shape[1] < 2:
        return {}
    if are_parts(totals, len(counts))[rows].all():
        return {}
    largest = int(rows[counts[rows].sum(axis=1).argmax()])
    others = rows[rows != largest]
    return {largest: others} if adds_up(counts[largest], counts[others], max_miss) else {}


def adds_up(total: Floats, parts: Floats, max_miss: float = tolerances.SLIP) -> bool:
    """Whether some series come to another, observation by observation, but for a share of it."""
    return bool(abs(parts.sum(axis=0) - total).sum() <= max_miss * abs(total.sum()))


def as_series(members: Integers, observations: Integers, values: Floats) -> Floats:
    """The matrix of some counts, given each one's series and observation, both numbered from 0.

    A country's series may begin before those of its regions. Column 0 takes all the observations
    that most series lack, and the search leaves it out.
    """
    present = np.bincount(observations)
    is_full = (present >= present.max() / 2)[observations]
    columns = np.where(is_full, observations % _MAX_OBSERVATIONS + 1, 0)
    height, width = int(members.max()) + 1, int(columns.max()) + 1
    sums = np.bincount(members * width + columns, values, height * width)
    return sums.astype(float, copy=False).reshape(height, width)


def are_parts(totals: Parts, rows: int) -> Flags:
    """For each of so many rows, whether it is a part of some total."""
    return np.isin(np.arange(rows), np.concatenate([[], *totals.values()]))


def rounding_step(values: Floats) -> float:
    """The coarsest power of ten of which all values are multiples."""
    for step in _ROUNDING_STEPS:
        if (abs(values / step - np.rint(values / step)) < 1e-6).all():
            return step
    return _FINEST_STEP


def _rounding_error(totals: Floats, step: float, parts: int) -> Floats:
    """How far totals may be from the sums of their parts, if all were rounded to `step`."""
    worst_case = step * (parts + 1) / 2
    # Round hundreds are more often invented than rounded, so they get no whole step of grace.
    always_allowed = step if step <= 1 else 0
    plausible = np.maximum(always_allowed, tolerances.ROUNDING * abs(totals))
    return np.minimum(worst_case, plausible) * (1 + 1e-9)


def _pooled(counts: Floats, max_observations: int) -> Floats:
    """Neighbouring observations added together. Sums still hold, and fewer are quicker."""
    if counts.shape[1] <= max_observations:
        return counts
    edges = np.linspace(0, counts.shape[1], max_observations, endpoint=False).astype(int)
    return np.add.reduceat(counts, edges, axis=1)


def _twins(counts: Floats, named: Flags) -> dict[int, int]:
    """Each row that repeats another, as a region repeats its only district, and that other.

    Of two equal rows, the region is the one that stands on the same side as the largest row.
    """
    rows = np.flatnonzero(counts.any(axis=1) & ~named).tolist()
    totals_come_first = counts.sum(axis=1).argmax() < len(counts) / 2
    if totals_come_first:
        rows.reverse()
    originals: dict[bytes, int] = {}
    twins = {}
    for row in rows:
        original = originals.setdefault(counts[row].tobytes(), row)
        if original != row:
            twins[row] = original
    return twins


class _Search:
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
        self.outlines = _pooled(counts, _OBSERVATIONS_IN_OUTLINE)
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
        if len(parts) < 2 or (miss > _rounding_error(total, self.step, len(parts))).any():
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
        elif len(smaller) <= min(_MAX_SERIES_FOR_SOLVING, self.counts.shape[1]):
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
