"""Which product each dose of a record was, where the record does not say.

Most public records give doses by age in one table, and by product in another. Each row of the
record by age is *shared* between the products: `shares[row, product]` sums to 1 in every row.

    a first guess     first doses follow the courses delivered so far, and second doses follow
                      the first doses that fell due earliest
    with a table      iterative proportional fitting then scales the guess, date by date, until
    by product        the products have the table's proportions and each row keeps its doses

A table of all doses together is fitted to both kinds of row at once. That moves the first doses,
and so the second that fall due, and is therefore done several times.

No product gets a share of a group that it is not open to, while another will do.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.logistics.doses import Doses
from envyvax.logistics.products import Product

MAX_FITTING_ROUNDS = 300
FITTED_WITHIN = 1e-9  # the change in a share at which fitting stops
# Fitting only multiplies, so a product that the first guess rules out could never come back.
LEAST_GUESS = 0.01
ROUNDS_WITH_ALL_DOSES = 10


class DosesByProduct(NamedTuple):
    """The table by product. Its doses have no group or region, and days only if it `is_dated`.

    If it `holds_all`, its `first` are first and second doses together.
    """

    first: Doses
    second: Doses | None
    is_dated: bool
    holds_all: bool = False


def share_among_products(
    first: Doses,
    second: Doses | None,
    products: Sequence[Product],
    open_to: Flags,
    delivered: Doses,
    table: DosesByProduct | None,
) -> tuple[Doses, Doses | None]:
    """A record's first and second doses, each with a product.

    Args:
        first, second: the record, with one row for each day, region and group.
        products: the run's.
        open_to: by product and group.
        delivered: the deliveries, on the record's days. Empty if either has no dates.
        table: the doses by product, if the user gave them.
    """
    is_open = open_to.T[first.group]
    shares = _by_courses_delivered(first, is_open, products, delivered)
    if table:
        # On one date the table alone says which products were in use.
        guess = is_open.astype(np.float64)
        if not table.is_dated:
            guess = shares + LEAST_GUESS * guess
        shares = _fitted(first, guess, table.first, table.is_dated, otherwise=shares)
    if second is None:
        return _with_products(first, shares), None

    takes_two = np.array([product.interval is not None for product in products])
    may_be_second = open_to.T[second.group] & takes_two

    def of_second(first_shares: Floats) -> tuple[Floats, Floats]:
        """The second doses' shares that follow from those of the first, and a guess to fit."""
        placed = _with_products(first, first_shares)
        due = _by_first_doses_due(second, placed, may_be_second, products)
        mix = _mix_of_first_doses(second, placed, products)
        return due, due + LEAST_GUESS * may_be_second * mix

    second_shares, second_guess = of_second(shares)
    if table and table.second is not None:
        second_shares = _fitted(second, second_guess, table.second, table.is_dated, second_shares)
    elif table and table.holds_all:
        both = Doses.joined(first, second)
        for _ in range(ROUNDS_WITH_ALL_DOSES):
            guesses = np.vstack([shares + LEAST_GUESS * is_open, second_guess])
            fitted = _fitted(
                both, guesses, table.first, table.is_dated, np.vstack([shares, second_shares])
            )
            shares, second_shares = fitted[: len(first)], fitted[len(first) :]
            second_guess = of_second(shares)[1]
    return _with_products(first, shares), _with_products(second, second_shares)


def _by_courses_delivered(
    rows: Doses, is_open: Flags, products: Sequence[Product], delivered: Doses
) -> Floats:
    """Shares in proportion to each open product's courses delivered by the row's day."""
    courses = np.zeros(is_open.shape)
    for index, product in enumerate(products):
        own = delivered[delivered.product == index].summed()
        so_far = np.concatenate([[0.0], np.cumsum(own.count)])
        courses[:, index] = so_far[own.day.searchsorted(rows.day, side="right")] / product.course
    return _normalised(courses * is_open, otherwise=_first_of(is_open))


def _by_first_doses_due(
    second: Doses, first: Doses, may_be_second: Flags, products: Sequence[Product]
) -> Floats:
    """Shares as if, in each region and group, those who fell due earliest came back first.

    The first doses of a region and group stand in a queue by due day. A row of second doses takes
    the next stretch of that queue, and has the products that it finds there.
    """
    intervals = np.array([product.interval or 0 for product in products])
    first = first[intervals[first.product] > 0]
    queue_cell, second_cell, cells = _cells(first, second)
    order = np.lexsort((first.day + intervals[first.product], queue_cell))
    queue = first[order]
    # The cells' queues stand end to end, so that one running total serves them all.
    position = np.concatenate([[0.0], np.cumsum(queue.count)])
    edges = position[queue_cell[order].searchsorted(np.arange(cells + 1))]
    start, end = edges[second_cell], edges[second_cell + 1]
    taken = second.running_total(second_cell)
    stretch_start = np.minimum(start + taken - second.count, end)
    stretch_end = np.minimum(start + taken, end)

    found = np.zeros(may_be_second.shape)
    for index in range(len(products)):
        own = np.concatenate([[0.0], np.cumsum(queue.count * (queue.product == index))])
        found[:, index] = np.interp(stretch_end, position, own)
        found[:, index] -= np.interp(stretch_start, position, own)
    found[found < 1e-6] = 0.0  # what rounding leaves of a neighbouring queue
    return _normalised(found, otherwise=_first_of(may_be_second))


def _mix_of_first_doses(rows: Doses, first: Doses, products: Sequence[Product]) -> Floats:
    """For each row, the products' shares of all the first doses in its region and group."""
    first_cell, row_cell, cells = _cells(first, rows)
    totals = np.zeros((cells, len(products)))
    np.add.at(totals, (first_cell, first.product), first.count)
    return _normalised(totals, otherwise=np.ones(totals.shape))[row_cell]


def _cells(one: Doses, other: Doses) -> tuple[Integers, Integers, int]:
    """A number for each row's region and group, in both tables, and how many such there are."""
    groups = int(max(one.group.max(initial=0), other.group.max(initial=0))) + 1
    regions = int(max(one.region.max(initial=0), other.region.max(initial=0))) + 1
    return one.region * groups + one.group, other.region * groups + other.group, regions * groups


def _fitted(rows: Doses, guess: Floats, table: Doses, is_dated: bool, otherwise: Floats) -> Floats:
    """`guess`, scaled by row and by product until each date has the table's proportions.

    A row keeps the shares `otherwise` if none of its date's products will do for it.
    """
    table = table.summed()
    if not len(rows) or not len(table):
        return otherwise
    products = guess.shape[1]
    if is_dated:
        days, period = np.unique(rows.day, return_inverse=True)
        mix = _mix_on(days, np.bincount(period, rows.count).astype(np.float64), table, products)
    else:
        period = np.zeros(len(rows), np.int64)
        mix = np.bincount(table.product, table.count, products)[None].astype(np.float64)
    doses_in_period = np.bincount(period, rows.count)[:, None]
    wanted = doses_in_period * mix / mix.sum(axis=1, keepdims=True)

    shares = _normalised(guess * (wanted[period] > 0), otherwise)
    for _ in range(MAX_FITTING_ROUNDS):
        placed = np.column_stack([np.bincount(period, rows.count * column) for column in shares.T])
        factors = np.divide(wanted, placed, out=np.zeros(wanted.shape), where=placed > 1e-200)
        earlier, shares = shares, _normalised(shares * factors[period], otherwise)
        if np.abs(shares - earlier).max() < FITTED_WITHIN:
            break
    return shares


def _mix_on(days: Integers, doses: Floats, table: Doses, products: int) -> Floats:
    """The products' shares on each of the record's `days`, which have so many `doses`.

    One table may be daily and the other weekly, and a week may be dated by its last day or by its
    first. Of the ways to match their dates, the one taken comes nearest to the table's totals.
    """
    dates, date_of_row = np.unique(table.day, return_inverse=True)
    by_date = np.zeros((len(dates), products))
    np.add.at(by_date, (date_of_row, table.product), table.count)
    overall = by_date.sum(axis=0) / by_date.sum()
    mixes = []
    for match in _nearest, _next, _latest:
        mix = np.zeros((len(days), products))
        np.add.at(mix, match(dates, days), by_date)
        is_empty = ~mix.any(axis=1)
        mix[is_empty] = by_date[match(days[is_empty], dates)]
        mixes.append(mix / mix.sum(axis=1, keepdims=True))
    errors = [np.abs(doses @ mix / doses.sum() - overall).sum() for mix in mixes]
    best: Floats = mixes[int(np.argmin(np.round(errors, 9)))]
    return best


def _nearest(days: Integers, among: Integers) -> Integers:
    """For each day, the position of the nearest in the sorted days `among`."""
    midpoints = (among[:-1] + among[1:]) / 2
    return midpoints.searchsorted(days)


def _next(days: Integers, among: Integers) -> Integers:
    """The position of the first on or after each day, or else of the last."""
    return np.minimum(among.searchsorted(days), len(among) - 1)


def _latest(days: Integers, among: Integers) -> Integers:
    """The position of the last on or before each day, or else of the first."""
    return np.maximum(among.searchsorted(days, side="right") - 1, 0)


def _first_of(is_allowed: Flags) -> Floats:
    """Shares that give each row to its first allowed product, or to the very first if none is."""
    shares: Floats = np.eye(is_allowed.shape[1])[is_allowed.argmax(axis=1)]
    return shares


def _normalised(weights: Floats, otherwise: Floats) -> Floats:
    """Each row as shares of its sum. A row of zeros is taken from `otherwise`."""
    sums = weights.sum(axis=1, keepdims=True)
    return np.where(sums > 0, weights / np.maximum(sums, 1e-300), otherwise)


def _with_products(rows: Doses, shares: Floats) -> Doses:
    parts = [
        replace(rows, product=np.full(len(rows), product), count=rows.count * share)
        for product, share in enumerate(shares.T)
    ]
    return Doses.joined(*parts).summed()
