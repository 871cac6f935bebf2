"""The plans that the campaign's rules allow, and steps from one to another."""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.jit import kernel
from envyvax.model.scenario import Scenario

STEEPEST = 50.0  # the most by which one step may lower the logarithm of a dose
SWEEPS = 300  # the most rounds of scaling in one step
TOLERANCE = 1e-4


class Plans:
    """A plan is `doses[batch, group]`, for the first `batches` of a scenario.

    Attributes:
        is_open: whether each batch may go to each group.
        even: the plan that shares every batch in proportion to the people waiting.
    """

    def __init__(self, scenario: Scenario, batches: int) -> None:
        supply = scenario.supply
        self._sizes = np.array(supply.doses[:batches])
        self._waiting = np.array(scenario.waiting)
        self.is_open = scenario.open_to[supply.products[:batches]] | (supply.record is not None)
        self._room = self.is_open * self._waiting
        self.even = self.fitted(np.zeros(self._room.shape))

    def fitted(self, wishes: Floats) -> Floats:
        """The plan nearest to `wishes` that leaves no dose unused while someone can take it."""
        plan = wishes * self.is_open
        _fit(plan, self._sizes, self._room, self._waiting.copy())
        return plan

    def in_order(self, worth: Floats) -> Floats:
        """The plan that gives each batch to the groups of greatest `worth[batch, group]`."""
        plan, waiting = np.zeros(self._room.shape), self._waiting.copy()
        for doses, size, is_open, row in zip(plan, self._sizes, self.is_open, worth, strict=True):
            order = np.argsort(-row, kind="stable")
            reached = np.minimum(np.cumsum((waiting * is_open)[order]), size)
            doses[order] = np.diff(reached, prepend=0.0)
            waiting = np.maximum(waiting - doses, 0.0)
        return plan

    def without_small_shares(self, plan: Floats, share: float) -> Floats:
        """Drop the doses that are less than this share both of their batch and of their group."""
        whole = np.minimum(plan.sum(axis=1, keepdims=True), self._waiting)
        return self.fitted(plan * (plan > share * whole))

    def stepped(self, plan: Floats, step: Floats, floor: float) -> Floats:
        """Mirror ascent: multiply by exp(`step`), and scale back onto the supply and the people.

        First the share `floor` of each batch is spread over its groups, since a 0 could not grow.
        """
        # A batch that is cut may be cut less or more, so its unused doses are one more column.
        unused = self._sizes - plan.sum(axis=1)
        unused[unused <= TOLERANCE * self._sizes] = 0.0
        least = (self._room > 0) * (floor / plan.shape[1] * self._sizes[:, None])
        wishes = np.column_stack([np.maximum(plan, least), unused])
        step = np.column_stack([step, np.zeros(len(step))])
        # Only differences within a batch matter, so its greatest becomes 0 and none overflows.
        step -= np.where(wishes > 0, step, -1e300).max(axis=1, keepdims=True)
        wishes *= np.exp(np.clip(step, -STEEPEST, 0.0))
        _balance(wishes, self._sizes, np.append(self._waiting, np.inf))
        return self.fitted(wishes[:, :-1])


@kernel
def _fit(plan: Floats, sizes: Floats, room: Floats, waiting: Floats) -> None:
    """Batch by batch, cut what overdraws a group, and pass it on to those who can take it.

    It goes to the groups with room in proportion to their doses or, if they have none, to their
    people. `plan` is changed in place, and `waiting` is used up.
    """
    groups = len(waiting)
    for batch in range(len(plan)):
        doses = plan[batch]
        for _ in range(groups + 1):
            given = doses_with_room = spare = 0.0
            for group in range(groups):
                doses[group] = min(doses[group], waiting[group])
                given += doses[group]
                if room[batch, group] > 0 and doses[group] < waiting[group]:
                    doses_with_room += doses[group]
                    spare += waiting[group] - doses[group]
            short = sizes[batch] - given
            if abs(short) <= 1e-13 * sizes[batch] or (short > 0 and spare == 0):
                break
            for group in range(groups):
                if short < 0:
                    doses[group] *= sizes[batch] / given
                elif room[batch, group] > 0 and doses[group] < waiting[group]:
                    if doses_with_room > 0:
                        share = doses[group] / doses_with_room
                    else:
                        share = (waiting[group] - doses[group]) / spare
                    doses[group] += short * share
        for group in range(groups):
            doses[group] = min(doses[group], waiting[group])
            waiting[group] -= doses[group]


@kernel
def _balance(wishes: Floats, sizes: Floats, limits: Floats) -> None:
    """Sinkhorn's scaling: each row to its size, and each column down to at most its limit."""
    batches, columns = wishes.shape
    scales, totals = np.ones(columns), np.zeros(columns)
    for _ in range(SWEEPS):
        for batch in range(batches):
            total = 0.0
            for column in range(columns):
                total += wishes[batch, column] * scales[column]
            if total > 0:
                factor = sizes[batch] / total
                for column in range(columns):
                    totals[column] += wishes[batch, column] * factor
        change = 0.0
        for column in range(columns):
            scale = limits[column] / totals[column] if totals[column] > limits[column] else 1.0
            change = max(change, abs(scale / scales[column] - 1))
            scales[column], totals[column] = scale, 0.0
        if change < TOLERANCE:
            break
    for batch in range(batches):
        total = 1e-300
        for column in range(columns):
            wishes[batch, column] *= scales[column]
            total += wishes[batch, column]
        for column in range(columns):
            wishes[batch, column] = wishes[batch, column] / total * sizes[batch]
