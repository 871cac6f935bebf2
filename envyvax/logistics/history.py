"""What follows from the doses given before the plan: the second doses that are still owed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from envyvax.logistics.doses import NO_DOSES, Doses, History
from envyvax.logistics.products import Product
from envyvax.model.notes import note


def dated_history(first: Doses, second: Doses | None, products: Sequence[Product]) -> History:
    """The history of these doses, whose days count from the plan's first and so are negative.

    With no record of `second` doses, those that fell due before the plan are taken as given.
    """
    intervals = np.array([product.interval or 0 for product in products])
    started = first[intervals[first.product] > 0]
    due = replace(started, day=started.day + intervals[started.product])
    if second is None:
        return History(first, dated=True, second=due[due.day < 0], owed=due[due.day >= 0])
    second = second[intervals[second.product] > 0]
    owed = _still_owed(due, second)
    overdue = owed.count[owed.day < 0].sum()
    if overdue >= 1:
        note(
            "given.file",
            f"{overdue:,.0f} second doses are overdue when the plan starts. They fall due on its "
            "first day, and count as late only if they must wait beyond it.",
        )
    owed = replace(owed, day=np.maximum(owed.day, 0)).summed()
    return History(first, dated=True, second=second, owed=owed)


def _still_owed(due: Doses, given: Doses) -> Doses:
    """The second doses `due`, less those `given`, which went to the people due first.

    People are told apart by product, region and group. Each such combination is a *cell*.
    """
    if not len(due):
        return NO_DOSES
    both = Doses.joined(due, given)
    columns = both.product, both.region, both.group
    cell = np.ravel_multi_index(columns, [column.max() + 1 for column in columns])
    due_cell, given_cell = cell[: len(due)], cell[len(due) :]
    given_in_cell = np.bincount(given_cell, given.count, cell.max() + 1)
    left = np.minimum(due.running_total(due_cell) - given_in_cell[due_cell], due.count)
    return replace(due, count=left)[left > 1e-6]
