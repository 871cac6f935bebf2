"""The people still waiting, laid on [0, 1], and the ways to pick a batch from them."""

from collections.abc import Mapping

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import InputError
from envyvax.model.mesh import Mesh, lay_cells
from envyvax.model.pick import Pick
from envyvax.model.picks import rank_cells, take_best, take_pieces
from envyvax.model.supply import ROUNDING
from envyvax.text import suggestion


class Line:
    """One batch's view of the campaign.

    `batch` counts from 1, `doses` is its size and `fraction` the share of the line it covers.
    The line is cut into cells: cell i runs from `edges[i]` to `edges[i + 1]` and lies in group
    `cell_group[i]`. `density[c, i]` is counselor c's score there, scaled to a mean of 1 over the
    line: the paper's u. The line holds only the waiting people whom the batch's product is open
    to. `Strategy.decide` receives it, and returns one of its `pick_` methods' results.

    Example:
        >>> def decide(self, line):
        ...     return line.pick_highest(line.density[0])
    """

    # The loop sets these: the batch's day in the plan, and the index of its product.
    day: int = 0
    product: int = 0

    def __init__(
        self,
        groups: tuple[str, ...],
        people: Floats,
        scores: Floats,
        mesh: Mesh,
        batch: int,
        doses: float,
    ) -> None:
        self.groups, self.people, self.scores = groups, people, scores
        self.batch, self.doses = batch, doses
        self._mesh = mesh
        edges, cell_group, density, divisor, people_left = lay_cells(people, scores, mesh)
        self.edges, self.cell_group, self.density = edges, cell_group, density
        self._divisor = divisor  # of each counselor's scores, so that their density integrates to 1
        self.people_left = people_left
        self.fraction = min(doses / self.people_left, 1.0)
        self._rankings: Integers | None = None

    @property
    def waiting(self) -> dict[str, float]:
        """The willing people not yet vaccinated, by group."""
        return dict(zip(self.groups, self.people.tolist(), strict=True))

    @property
    def rankings(self) -> Integers:
        """For each counselor, the cells from the most to the least wanted."""
        if self._rankings is None:
            self._rankings = rank_cells(self.density)
        return self._rankings

    @property
    def joint_value(self) -> Floats:
        """The sum of the counselors' densities in each cell, on the scale of the first batch."""
        return np.dot(self._divisor, self.density)  # type: ignore[no-any-return]

    def ignoring_groups_under(self, least_people: float) -> "Line":
        """The same cells, but each group of fewer people has the scores of a larger neighbour."""
        if not least_people:
            return self
        is_large = self.people >= least_people
        if not is_large.any() or is_large[self.cell_group].all():
            return self
        large = np.flatnonzero(is_large)
        # The next large group to the right, or else the last one.
        stand_ins = large.take(large.searchsorted(np.arange(len(self.people))), mode="clip")
        scores = np.ascontiguousarray(self.scores[:, stand_ins])
        line = Line(self.groups, self.people, scores, self._mesh, self.batch, self.doses)
        line.fraction = self.fraction
        return line

    def pick_interval(self, start: float) -> Pick:
        """The people from `start` to `start + fraction`."""
        reached = np.minimum(np.maximum(self.edges - start, 0.0), self.fraction)
        return Pick(reached[1:] - reached[:-1])

    def pick_highest(self, priority: Floats) -> Pick:
        """The people in the cells of highest `priority`, which has one value per cell."""
        priority = np.ascontiguousarray(priority, dtype=np.float64)
        if priority.shape != self.cell_group.shape:
            raise InputError(
                "pick_highest takes one priority for each cell. "
                "Index a priority for each group with line.cell_group."
            )
        lengths = np.zeros(len(priority))
        ranking = rank_cells(priority[None])[0]
        take_best(ranking, self.edges, 0.0, 1.0, self.fraction, lengths)
        return Pick(lengths)

    def pick_groups(self, doses: Mapping[str, float]) -> Pick:
        """So many doses for each group, by label, spread evenly over the group."""
        if unknown := doses.keys() - set(self.groups):
            label = unknown.pop()
            raise InputError(f"There is no group {label}. {suggestion(label, self.groups)}")
        given = np.array([doses.get(group, 0.0) for group in self.groups], dtype=np.float64)
        shares = given[self.cell_group] / self.people[self.cell_group]
        return Pick(np.diff(self.edges) * shares)

    def pick_planned(self, planned: Floats) -> Pick:
        """A solver's doses by group, mended so that they use the batch up and overdraw no group.

        Too many are scaled down. What is missing goes to those left waiting, in proportion.
        """
        doses = np.minimum(planned, self.people)
        total = float(doses.sum())
        if total >= self.doses * (1 - ROUNDING):
            doses *= min(self.doses / total, 1.0)
        else:
            room = self.people - doses
            missing = self.doses - total
            doses += room * (missing / max(float(room.sum()), missing))
        return self.pick_groups(dict(zip(self.groups, doses.tolist(), strict=True)))

    def divide(self, cuts: Floats, owners: Integers) -> Pick:
        """Cut the line, and let each piece's owner take their best pick in it."""
        lengths = np.zeros(len(self.cell_group))
        take_pieces(self.rankings, self.edges, cuts, owners, self.fraction, lengths)
        return Pick(lengths, (cuts, owners))
