"""What follows from the doses given before the plan: the second doses that are still owed.

People are told apart by product, region and group, and each such combination is a *cell*. With a
drop-out, only a cell's *returners* are expected back. The record's second doses went first to the
returners who were due, earliest first; then to the other people who were due; and only then to
returners who were not yet due.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.notes import note
from envyvax.logistics.doses import NO_DOSES, Doses, History
from envyvax.logistics.products import Product
from envyvax.logistics.rounding import LEEWAY

DAYS_TO_COME_BACK = 14  # whoever has been due for fewer may only be late
FEWEST_TO_JUDGE = 100  # first doses; among fewer, a drop-out of 5 points is a handful of people


def dated_history(first: Doses, second: Doses | None, products: Sequence[Product]) -> History:
    """The history of these doses, whose days count from the plan's first and so are negative.

    With no record of `second` doses, the returners who fell due before the plan have had theirs.
    """
    intervals = np.array([product.interval or 0 for product in products])
    started = first[intervals[first.product] > 0]
    given = NO_DOSES if second is None else second[intervals[second.product] > 0]
    if not len(started):
        return History(first, dated=True, second=given)
    cell, given_by_cell = _cells(started, given)
    due_days = started.day + intervals[started.product]
    returners = replace(started, day=due_days, count=_returning(started, cell, products))
    others = replace(started, count=started.count - returners.count)
    was_due = due_days < 0
    if second is None:
        gone = others[others.count > 0]
        given, owed = returners[was_due], returners[~was_due]
        return History(first, dated=True, second=given, owed=owed, gone=gone)

    returners_due, others_due = (
        np.bincount(cell, people.count * was_due, len(given_by_cell))
        for people in (returners, others)
    )
    came_anyway = np.clip(given_by_cell - returners_due, 0, others_due)
    owed = _unserved(returners, cell, given_by_cell - came_anyway)
    gone = _unserved(others, cell, came_anyway)
    return History(first, dated=True, second=given, owed=_none_late_yet(owed, products), gone=gone)


def _cells(started: Doses, given: Doses) -> tuple[Integers, Floats]:
    """The cell of each row of `started`, and the doses `given` in each cell."""
    both = Doses.joined(started, given)
    columns = both.product, both.region, both.group
    cell = np.ravel_multi_index(columns, [column.max() + 1 for column in columns])
    given_by_cell = np.bincount(cell[len(started) :], given.count, cell.max() + 1)
    return cell[: len(started)], given_by_cell.astype(np.float64)


def _returning(started: Doses, cell: Integers, products: Sequence[Product]) -> Floats:
    """The returners of each row: whole people, unless the record has had to be split."""
    dropouts = np.array([product.dropout for product in products])
    count: Floats = started.count * (1 - dropouts[started.product])
    if not dropouts.any() or (started.count % 1).any():
        return count
    people = started.count.astype(np.int64)
    before = started.running_total(cell).astype(np.int64) - people
    for index, product in enumerate(products):
        own = started.product == index
        count[own] = product.returning(people[own], before[own])
    return count


def _unserved(people: Doses, cell: Integers, doses_by_cell: Floats) -> Doses:
    """The `people` who are left, once each cell's doses have gone to its earliest."""
    left = np.minimum(people.running_total(cell) - doses_by_cell[cell], people.count)
    return replace(people, count=left)[left > LEEWAY]


def _none_late_yet(owed: Doses, products: Sequence[Product]) -> Doses:
    """Move the doses that are overdue to the day whose grace ends on the plan's first."""
    earliest = -np.array([product.grace_days for product in products])[owed.product]
    overdue = owed.count[owed.day < earliest].sum()
    if overdue >= 1:
        note(
            "given.file",
            f"{overdue:,.0f} second doses are overdue when the plan starts. They fall due on its "
            "first day, and count as late only if they must wait beyond it.",
        )
    return replace(owed, day=np.maximum(owed.day, earliest)).summed()


def dropout_on_record(first: Doses, second: Doses, product: Product) -> float | None:
    """The share who have not come back, of those due long enough ago. None if they are too few.

    `first` and `second` are of one product. A record does not say whose second doses it holds, and
    to come late is not to drop out. So the usual delay is taken to be that at which the doses due
    look most like those given. After it, the drop-out is the least share that was outstanding on
    any of the last days, which a passing backlog does not raise.
    """
    if product.interval is None:
        return None
    patience = max(DAYS_TO_COME_BACK, product.grace_days + 1)
    due = first.later_by(product.interval)
    if due.count[due.day <= -patience].sum() < FEWEST_TO_JUDGE:
        return None
    days = np.arange(due.day.min(), 0)
    given = _so_far(second, days)
    due_by_delay = np.array([_so_far(due, days - delay) for delay in range(patience)])
    likeness = due_by_delay @ given / np.linalg.norm(due_by_delay, axis=1)
    delay = int(likeness.argmax())
    recent = days - delay >= -patience
    came_back = (given[recent] / due_by_delay[delay, recent]).max()
    return max(1 - float(came_back), 0.0)


def _so_far(doses: Doses, days: Integers) -> Floats:
    """The running total at the end of each of these days, which must be in order."""
    first_counted_on = days.searchsorted(doses.day)
    return np.cumsum(np.bincount(first_counted_on, doses.count, len(days) + 1)[:-1], dtype=float)
