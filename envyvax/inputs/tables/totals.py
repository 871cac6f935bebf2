"""Find the series that are sums of others, at any depth and under any name.

A sum can hold by chance, above all among many series of one shape. So it is believed only if
chance would seldom give it, or if the sums found account for every other series.
"""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from envyvax.inputs.tables.columns import Dimension
from envyvax.inputs.tables.long import Long
from envyvax.model.arrays import Flags, Floats, Integers
from envyvax.text import listing

LARGEST_SLIP = 0.01  # of a total; a larger difference means that the table is misread or wrong
_STEPS = (1000, 100, 10, 1, 0.1, 0.01)
_SURE_BITS = 7
_MOST_OBSERVATIONS = 256
_MOST_FOR_SHARES = 6
_MOST_FOR_SUBSETS = 26
_MOST_FOR_SOLVING = 120
_LARGEST_TRIED = (100, 3000)

Parts = dict[int, Integers]


def agrees(total: float, parts: Collection[float]) -> bool:
    """Whether the parts add up to the total, but for the rounding that their digits show."""
    allowed = _rounding(np.array(total), _step(np.array([total, *parts])), len(parts))
    return bool(abs(total - math.fsum(parts)) <= allowed)


def _step(values: Floats) -> float:
    fits = (step for step in _STEPS if (abs(values / step - np.rint(values / step)) < 1e-6).all())
    return next(fits, 0.001)


def _rounding(totals: Floats, step: float, parts: int) -> Floats:
    least = step if step <= 1 else 0
    return np.minimum(step * (parts + 1) / 2, np.maximum(least, 0.002 * abs(totals))) * (1 + 1e-9)


def is_sum_of_rest(counts: Floats, index: int, is_expected: bool) -> bool:
    """Whether one of some single counts is the sum of the others: beyond chance, if unexpected."""
    search = _Search(counts[:, None], [], np.zeros(len(counts), bool), not is_expected)
    rest = np.delete(np.arange(len(counts)), index)
    return len(rest) > 1 and bool(counts[rest].any()) and search.holds(index, rest, 0)


def near_total(counts: Floats, totals: Parts, named: Flags, slip: float) -> Parts:
    """Where totals leave rows unexplained: any that is all but the sum of three or more others."""
    rows = np.setdiff1d(np.flatnonzero(~named), list(totals))
    if len(rows) < 4 or counts.shape[1] < 2 or _covered(totals, len(counts))[rows].all():
        return {}
    largest = int(rows[counts[rows].sum(axis=1).argmax()])
    miss = abs(counts[rows].sum(axis=0) - 2 * counts[largest]).sum()
    return {largest: rows[rows != largest]} if miss < slip * counts[largest].sum() else {}


def whole_levels(long: Long, key: Dimension, counts: Floats, totals: Parts) -> Parts:
    """The totals that the search has missed, where all rows add up to the largest several times.

    Which district lies in which region is then unknown, but size may still part the levels.
    """
    order = np.argsort(-counts.sum(axis=1), kind="stable")
    whole, running = counts[order[0]], counts[order].cumsum(axis=0)
    ends = [np.flatnonzero((running == times * whole).all(axis=1)) for times in range(1, 6)]
    depth = next((at for at, end in enumerate(ends) if len(counts) - 1 in end), 0)
    is_done = np.delete(counts, list(totals), axis=0).sum() <= whole.sum()
    if is_done or depth < 2 or len(counts) <= _MOST_FOR_SUBSETS or np.count_nonzero(whole) < 2:
        return totals
    if not len(ends[depth - 1]):
        label = long.held(key)[order[0]]
        problem = f"the other places add up to {depth} times {label!r}, so some are totals too."
        raise long.ask(key, f"{problem} List the rest in {long.table.key}.where.", [label])
    return {row: np.array([row]) for row in order[: ends[depth - 1][0] + 1].tolist()}


def check_beyond_chance(long: Long, key: Dimension, counts: Floats, totals: Parts) -> None:
    """Shares such as 1:1:2 or 1:2:3 add up at every age and date, so only the user can tell."""
    labels = long.held(key)
    for row, parts in totals.items() if len(labels) <= _MOST_FOR_SHARES and all(labels) else ():
        shares = counts[parts].sum(axis=1) / counts[row].sum()
        is_round = any(np.allclose(shares * n, np.rint(shares * n)) for n in (4, 5, 6))
        is_steady = np.allclose(np.outer(shares, counts[row]), counts[parts])
        if is_round and is_steady and len(parts) > 1:
            rest = [label for label in labels if label != labels[row]]
            raise long.table.undecided(
                f"{labels[row]!r} is the sum of {listing(labels[at] for at in parts)}, but with "
                "such round shares that may be chance.",
                {
                    "If it is no total, add": [{"where": long.narrowed({key: labels})}],
                    "If it is,": [{"where": long.narrowed({key: rest})}],
                },
            )


def _covered(totals: Parts, rows: int) -> Flags:
    return np.isin(np.arange(rows), np.concatenate([[], *totals.values()]))


def find_totals(
    counts: Floats, orders: Sequence[Integers] = (), named: Flags | None = None
) -> Parts:
    """For each row that is a total, the rows that it adds up.

    Parts are looked for side by side, as the rows stand and in each of `orders`, and among few
    rows anywhere. Rows that are `named` as totals are no parts, and may be slightly off.
    """
    named = np.zeros(len(counts), bool) if named is None else named
    if len(counts) < 3 and not named.any():
        return {}
    counts = _folded(counts, _MOST_OBSERVATIONS)
    twins = _twins(counts, named)
    may_guess = len(counts) <= _MOST_FOR_SOLVING and counts.shape[1] > 1
    believed: list[Parts] = []
    for is_strict in (True, False) if may_guess else (True,):
        for repeated in ({}, twins) if twins else ({},):
            search = _Search(counts, orders, named, is_strict)
            search.is_leaf[list(repeated)] = False
            found = search.run(skipping=repeated)
            covered = _covered(found, len(counts))
            found |= {twin: np.array([of]) for twin, of in repeated.items() if covered[of]}
            is_whole = (covered | ~search.is_leaf).all()
            if found and is_whole and found.keys() >= {*np.flatnonzero(named)}:
                return found
            believed += [found] * is_strict
    return max(believed, key=lambda found: len(found.keys() - twins.keys()))


def _folded(counts: Floats, most: int) -> Floats:
    """Sums still hold when observations are added together, and fewer are quicker."""
    if counts.shape[1] <= most:
        return counts
    edges = np.linspace(0, counts.shape[1], most, endpoint=False).astype(int)
    return np.add.reduceat(counts, edges, axis=1)


def _twins(counts: Floats, named: Flags) -> dict[int, int]:
    """A region with one district repeats it. The region stands on the side where totals do."""
    rows = np.flatnonzero(counts.any(axis=1) & ~named).tolist()
    if counts.sum(axis=1).argmax() < len(counts) / 2:
        rows.reverse()
    seen: dict[bytes, int] = {}
    pairs = ((row, seen.setdefault(counts[row].tobytes(), row)) for row in rows)
    return {row: first for row, first in pairs if row != first}


class _Search:
    """Goes from the smallest row up, so that every total is a sum of rows that are no totals."""

    def __init__(
        self, counts: Floats, orders: Sequence[Integers], named: Flags, is_strict: bool
    ) -> None:
        self.counts, self.named, self.is_strict = counts, named, is_strict
        self.sizes = abs(counts.sum(axis=1))
        self.outlines = _folded(counts, 4)
        self.step = _step(counts)
        self.is_leaf = ~named & (self.sizes > 0)
        distinct = {order.tobytes(): order for order in (np.arange(len(counts)), *orders)}
        self.orders = [(order, np.argsort(order)) for order in distinct.values()]
        self._running: list[tuple[Floats, Floats]] = []

    def run(self, skipping: Collection[int]) -> Parts:
        rising = np.lexsort((self.named, self.sizes)).tolist()
        rising = [row for row in rising if row not in skipping and self.sizes[row]]
        is_leaf = self.is_leaf
        # Looking everywhere is slow among thousands, and is needless if the largest are no totals.
        for most in _LARGEST_TRIED:
            self.is_leaf, self._running, found = is_leaf.copy(), [], {}
            largest = set(rising[-most:])
            for row in rising:
                for parts, tries in self._candidates(row, looks_far=row in largest):
                    if self.holds(row, parts, tries):
                        found[row], self.is_leaf[row], self._running = parts, False, []
                        break
            if most >= len(rising) or found.keys() <= {*np.flatnonzero(self.named)}:
                break
        return found

    def holds(self, row: int, parts: Integers, tries: float) -> bool:
        """`tries` is the logarithm, in bits, of how many sums were tried to find this one."""
        total, pieces = self.counts[row], self.counts[parts]
        miss = abs(pieces.sum(axis=0) - total)
        if self.named[row]:
            return bool(miss.sum() <= LARGEST_SLIP * self.sizes[row])
        if len(parts) < 2 or (miss > _rounding(total, self.step, len(parts))).any():
            return False
        is_exact = miss.max() < self.step / 1000
        if not self.is_strict:
            return bool(is_exact)
        sizes = self.sizes[parts]
        if is_exact:
            grain, size_grain = self._grain(pieces), self._grain(sizes)
        else:
            grain = 2 * max(self.step, miss.max())
            size_grain = grain * math.sqrt(len(total))
        # Were the parts unrelated to the total, their sum would miss its shape by about this much.
        spread = np.sqrt(((pieces - np.outer(sizes, total / self.sizes[row])) ** 2).sum(axis=0))
        bits = np.log2(np.maximum(np.sort(spread)[:-1] / grain, 1)).sum()
        return bool(bits + math.log2(sizes.mean() / size_grain) > tries + _SURE_BITS)

    def _grain(self, values: Floats) -> float:
        steps = np.rint(np.minimum(abs(values) / self.step, 2**62)).astype(np.int64)
        return self.step * max(int(np.gcd.reduce(steps.ravel())), 1)

    def _candidates(self, row: int, looks_far: bool) -> Iterator[tuple[Integers, float]]:
        size, tries = self.sizes[row], 2 * math.log2(len(self.sizes))
        slack = size * (LARGEST_SLIP if self.named[row] else 0.002)
        runs = ((parts, tries) for parts in self._runs(row, slack, looks_far))
        if not looks_far:
            yield from runs
            return
        pool = np.flatnonzero(self.is_leaf & (self.sizes <= size + slack))
        pool = pool[pool != row]
        surplus, margin = self.sizes[pool].sum() - size, slack + self.step * self.counts.shape[1]
        if surplus < -margin or not len(pool):
            return
        if surplus <= margin:
            yield pool, 0
        if self.is_strict:  # all but one, and a country with a small neighbour
            if (misses := abs(self.sizes[pool] - surplus)).min() <= slack:
                yield np.delete(pool, misses.argmin()), tries
            largest = pool[self.sizes[pool].argmax()]
            other = pool[abs(self.sizes[pool] + self.sizes[largest] - size).argmin()]
            yield np.array([*{largest, other}]), tries
        yield from runs
        if self.is_strict and len(pool) <= _MOST_FOR_SUBSETS:
            yield from ((parts, len(pool) + tries / 2) for parts in self._subset(row, pool))
        elif self.is_strict and len(pool) <= min(_MOST_FOR_SOLVING, self.counts.shape[1]):
            weights = np.linalg.lstsq(self.counts[pool].T, self.counts[row])[0]
            yield pool[weights > 0.5], len(pool)

    def _runs(self, row: int, slack: float, looks_far: bool) -> Iterator[Integers]:
        """In each order, the run of neighbours that comes nearest to the row."""
        if not self._running:
            for order, _ in self.orders:
                kept = np.where(self.is_leaf[order, None], self.outlines[order], 0)
                running = np.vstack([np.zeros(kept.shape[1]), kept]).cumsum(axis=0)
                self._running.append((running, running.sum(axis=1)))
        for (order, places), (running, sizes) in zip(self.orders, self._running, strict=True):
            at, size = int(places[row]), self.sizes[row]
            if looks_far:
                starts = np.arange(len(order))
            else:
                before = int(sizes.searchsorted(sizes[at] - size))
                starts = np.array([max(before - 1, 0), min(before, at), at + 1])
            stops = np.minimum(sizes.searchsorted(sizes[starts] + size), len(order))
            stops -= (sizes[stops] + sizes[stops - 1]) / 2 - sizes[starts] > size
            near = abs(sizes[stops] - sizes[starts] - size) <= slack
            near &= (starts > at) | (stops <= at) | self.named[row]
            if near.any():
                starts, stops = starts[near], stops[near]
                misses = abs(running[stops] - running[starts] - self.outlines[row]).sum(axis=1)
                distances = np.minimum(abs(starts - at), abs(stops - at))
                best = np.lexsort((distances, misses.round(6)))[0]
                run = order[starts[best] : stops[best]]
                yield run[self.is_leaf[run]]

    def _subset(self, row: int, pool: Integers) -> Iterator[Integers]:
        """A subset with the row's exact sum: the sums of one half are looked up in the other's."""
        weights = np.random.default_rng(0).integers(2**63, size=self.counts.shape[1])
        steps = np.rint(self.counts[[*pool, row]] / self.step).clip(-(2**62), 2**62)
        *marks, target = steps.astype(np.int64) @ weights  # these overflow alike
        half = len(pool) // 2
        sums = [np.zeros(1, np.int64), np.zeros(1, np.int64)]
        for index, mark in enumerate(marks):
            sums[index >= half] = np.concatenate([sums[index >= half], sums[index >= half] + mark])
        _, lows, highs = np.intersect1d(sums[0], target - sums[1], return_indices=True)
        for low, high in zip(lows[:3].tolist(), highs[:3].tolist(), strict=True):
            yield pool[(low | high << half) >> np.arange(len(pool)) & 1 == 1]
