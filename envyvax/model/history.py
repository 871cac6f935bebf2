"""What follows from the doses given before the plan: the second doses owed, and the stock."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from envyvax.model.doses import NO_DOSES, Doses, History
from envyvax.model.notes import warn
from envyvax.model.vaccines import Product


def dated_history(first: Doses, second: Doses | None, products: Sequence[Product]) -> History:
    """With no record of `second` doses, those that fell due before the plan were given."""
    intervals = np.array([product.interval or 0 for product in products])
    started = first[intervals[first.product] > 0]
    due = replace(started, day=started.day + intervals[started.product])
    if second is None:
        return History(first, True, due[due.day < 0], due[due.day >= 0])
    second = second[intervals[second.product] > 0]
    owed = _less_earliest(due, second)
    if (overdue := owed.count[owed.day < 0].sum()) >= 1:
        warn(
            f"{overdue:,.0f} second doses are overdue when the plan starts. They fall due on its "
            "first day, and count as late only if they must wait beyond it."
        )
    return History(first, True, second, replace(owed, day=np.maximum(owed.day, 0)).summed())


def _less_earliest(due: Doses, given: Doses) -> Doses:
    """In each product, region and group, the doses given went to those due first."""
    if not len(due):
        return NO_DOSES
    both = Doses.joined(due, given)
    cells = both.product, both.region, both.group
    cell = np.ravel_multi_index(cells, [column.max() + 1 for column in cells])
    totals = np.bincount(cell[len(due) :], given.count, cell.max() + 1)
    order = np.lexsort((due.day, cell[: len(due)]))
    due, cell = due[order], cell[order]
    running = np.cumsum(due.count)
    within_cell = running - (running - due.count)[cell.searchsorted(cell)]
    left = np.minimum(within_cell - totals[cell], due.count)
    return replace(due, count=left)[left > 1e-6]
