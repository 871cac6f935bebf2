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

from collections.abc import Sequence

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import adds_up
from envyvax.inputs.tables.adding_up.search import MAX_SERIES_FOR_SOLVING, Parts, Search, pooled

_MAX_OBSERVATIONS = 256  # more are pooled
_MIN_PARTS_OF_A_NEAR_TOTAL = 3


def is_sum_of_rest(counts: Floats, index: int, is_expected: bool) -> bool:
    """Whether one of some single counts is the sum of all the others.

    Unless a total `is_expected` there, the sum must be unlikely by chance.
    """
    rest = np.delete(np.arange(len(counts)), index)
    if len(rest) < 2 or not counts[rest].any():
        return False
    nothing_named = np.zeros(len(counts), bool)
    search = Search(counts[:, None], [], nothing_named, is_strict=not is_expected)
    return search.holds(index, rest, bits_tried=0)


def _totals_as_named(counts: Floats, orders: Sequence[Integers], named: Flags) -> Parts:
    """As `find_totals`, but no row that is `named` as a total is a part."""
    if len(counts) < 3 and not named.any():
        return {}
    counts = pooled(counts, _MAX_OBSERVATIONS)
    twins = _twins(counts, named)
    strictnesses = [True]
    if len(counts) <= MAX_SERIES_FOR_SOLVING and counts.shape[1] > 1:
        strictnesses.append(False)
    twin_choices = [{}, twins] if twins else [{}]

    strict_findings = []
    for is_strict in strictnesses:
        for set_aside in twin_choices:
            search = Search(counts, orders, named, is_strict)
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


def find_totals(
    counts: Floats, orders: Sequence[Integers] = (), named: Flags | None = None
) -> Parts:
    """For each row of `counts` that is a total, the rows that it adds up.

    Parts are looked for side by side, as the rows stand and in each of `orders`, and among few
    rows anywhere. Rows that are `named` as totals may be slightly off.
    """
    if named is None:
        named = np.zeros(len(counts), bool)
    totals = _totals_as_named(counts, orders, named)
    # A town may be called Sum. While it is taken for a total, its province does not add up.
    sizes = counts.sum(axis=1)
    suspects = [
        row
        for row in np.flatnonzero(named).tolist()
        if sizes[row] < sizes.max() and not _is_exact_sum(counts, row, totals.get(row))
    ]
    if suspects:
        as_places = _totals_as_named(counts, orders, named & ~np.isin(range(len(named)), suspects))
        are_exact = all(_is_exact_sum(counts, *total) for total in as_places.items())
        if are_exact and are_parts(as_places, len(sizes))[suspects].all():
            return as_places
    return totals


def _is_exact_sum(counts: Floats, row: int, parts: Integers | None) -> bool:
    return parts is not None and np.allclose(counts[parts].sum(axis=0), counts[row], rtol=1e-12)


def near_total(counts: Floats, named: Flags, totals: Parts) -> Parts:
    """Where `totals` leave rows unexplained: the largest, if it is nearly the sum of the others."""
    rows = np.setdiff1d(np.flatnonzero(~named), list(totals))
    if len(rows) <= _MIN_PARTS_OF_A_NEAR_TOTAL or counts.shape[1] < 2:
        return {}
    if are_parts(totals, len(counts))[rows].all():
        return {}
    largest = int(rows[counts[rows].sum(axis=1).argmax()])
    others = rows[rows != largest]
    return {largest: others} if adds_up(counts[largest], counts[others], tolerances.NEAR) else {}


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
