"""Decide which places of a table are totals of others, whether or not they are named so.

    area    0-64   65+
    Land    1600   500      a total, although its name does not say so
    North    900   300
    South    700   200

`adding_up.sums` finds what adds up. This module weighs that, for people and for doses alike, and
asks where a place may just as well be a real one.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import adds_up, agrees, rounding_step
from envyvax.inputs.tables.adding_up.search import MAX_SERIES_FOR_SUBSETS, Parts
from envyvax.inputs.tables.adding_up.sums import find_totals, near_total
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.doubts import Doubt, Offer
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.openings import open_rows
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.guess.where import ask_which, where_with
from envyvax.text import listing

_ROUND_DENOMINATORS = (4, 5, 6)  # shares such as 1:1:2, 2:3:5 and 1:2:3
_MAX_LEVELS = 4  # under the whole country


@dataclass(frozen=True)
class Series:
    """The counts of each label of one key.

    Attributes:
        labels: those of `key` that `long` holds.
        counts: a row for each label, and a column for each age, date or other observation.
        named: for each label, whether it reads like a total.
    """

    long: Long
    key: Dimension
    labels: list[str]
    counts: Floats
    named: Flags


def weigh(
    table: Table,
    label: str,
    stated: float,
    parts: Sequence[float],
    must_fit: bool,
    row: int | None = None,
) -> None:
    """Note a miss of a total by more than rounding. If it `must_fit`, a wide one asks."""
    if agrees(stated, parts):
        return
    added = math.fsum(parts)
    problem = f"{label!r} is {stated:,.12g}, but its parts add up to {added:,.12g}."
    if must_fit and abs(stated - added) > tolerances.SLIP * stated:
        raise table.ask(f"{problem} Correct or delete such rows.", row=row)
    table.note(f"{problem} Read the parts.", row)


def sums_of_others(
    series: Series, orders: Sequence[Integers], max_miss: float, places: Collection[str] = ()
) -> Parts:
    """The labels that are sums of others, at any depth, with a note on those not named so.

    Parts are also looked for in each of `orders`. A sum that is off by over `max_miss` of itself is
    a question. `places` are known to be no totals.
    """
    labels, counts, table = series.labels, series.counts, series.long.table
    found = _with_whole_levels(series, find_totals(counts, orders, series.named))
    near = near_total(counts, series.named, found)
    totals = {row: parts for row, parts in (found | near).items() if labels[row] not in places}
    unnamed = [row for row in sorted(totals) if not series.named[row]]
    for row in totals.keys() & near.keys():
        if not adds_up(counts[row], counts[near[row]], max_miss):
            raise ask_if_total(series, row)
    if unnamed:
        table.note(
            f"left out what are always sums of others: {listing(labels[row] for row in unnamed)}. "
            f"To choose otherwise, list those to read in {table.key}.where."
        )
    return totals


def ask_if_total(series: Series, row: int) -> Doubt:
    long, key, label = series.long, series.key, series.labels[row]
    problem = (
        f"{label!r} is the sum of other rows of {key.name!r}, or nearly, so adding them may count "
        f"twice. List those to add in {long.table.key}.where."
    )
    return ask_which(long, key, problem, [label])


def _with_whole_levels(series: Series, totals: Parts) -> Parts:
    """The totals that the search has missed, where all rows add up to the largest several times.

    That is a country, its regions and their districts in no order. Which district lies in which
    region is then unknown, but size may still part the levels. Each total is its own only part.
    """
    counts = series.counts
    if len(counts) <= MAX_SERIES_FOR_SUBSETS:
        return totals
    by_size = np.argsort(-counts.sum(axis=1), kind="stable")
    whole, running = counts[by_size[0]], counts[by_size].cumsum(axis=0)
    is_explained = np.delete(counts, list(totals), axis=0).sum() <= whole.sum()
    if is_explained or np.count_nonzero(whole) < 2:
        return totals
    for levels in range(2, _MAX_LEVELS + 1):
        if (running[-1] != (levels + 1) * whole).any():
            continue
        above_lowest_level = np.flatnonzero((running == levels * whole).all(axis=1))
        if len(above_lowest_level):
            return {row: np.array([row]) for row in by_size[: above_lowest_level[0] + 1].tolist()}
        country = series.labels[by_size[0]]
        problem = (
            f"the other places add up to {levels} times {country!r}, so some are totals too. "
            f"List the rest in {series.long.table.key}.where."
        )
        raise ask_which(series.long, series.key, problem, [country])
    return totals


def check_beyond_chance(series: Series, totals: Parts) -> None:
    """Among few places, ask about an unnamed total that may be a real place.

    A   10   30                                  Capital   10010   9020
    B   10   30    round shares add up at        North      6000   5000    a miss that rounding
    C   20   60    every age and date            South      4000   4000    does not explain
    """
    if len(series.labels) > tolerances.FEW_PLACES or not all(series.labels):
        return
    for row, parts in totals.items():
        if len(parts) < 2 or series.named[row]:
            continue
        total, pieces = series.counts[row], series.counts[parts]
        listed = listing(series.labels[part] for part in parts)
        if _have_round_shares(total, pieces):
            doubt = f"is the sum of {listed}, but with such round shares that may be chance"
            raise _total_or_place(series, row, doubt)
        if not _is_within_rounding(total, pieces):
            raise _total_or_place(series, row, f"is nearly the sum of {listed}, but not quite")


def _have_round_shares(total: Floats, pieces: Floats) -> bool:
    shares = pieces.sum(axis=1) / total.sum()
    is_round = any(np.allclose(shares * n, np.rint(shares * n)) for n in _ROUND_DENOMINATORS)
    return is_round and np.allclose(np.outer(shares, total), pieces)


def _is_within_rounding(total: Floats, pieces: Floats) -> bool:
    """A publisher rounds a total and its parts alike."""
    miss = abs(pieces.sum(axis=0) - total).max()
    step = rounding_step(total)
    is_rounded_alike = step == rounding_step(pieces)
    return bool(
        miss < tolerances.EXACT or (is_rounded_alike and miss <= step * (len(pieces) + 1) / 2)
    )


def _total_or_place(series: Series, row: int, doubt: str) -> Doubt:
    long, key, labels = series.long, series.key, series.labels
    rest = [label for label in labels if label != labels[row]]
    offers = [
        Offer("If it is no total, add", [{"where": where_with(long, {key: labels})}]),
        Offer("If it is,", [{"where": where_with(long, {key: rest})}]),
    ]
    return long.table.doubt(f"{labels[row]!r} {doubt}.", offers, None, open_rows(long, [key]))
