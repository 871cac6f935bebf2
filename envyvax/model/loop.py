"""The campaign loop, as a state and a step: re-scale, decide, remove."""

import copy

import numpy as np

from envyvax.model.allocation import NO_DIVISION, Allocation, Division
from envyvax.model.arrays import Floats, Integers
from envyvax.model.envy import measure_envy
from envyvax.model.errors import InputError
from envyvax.model.line import Line
from envyvax.model.mesh import graded_mesh
from envyvax.model.removal import remove_pick
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy
from envyvax.model.supply import ROUNDING
from envyvax.text import listing


class Rollout:
    """A campaign under way. `waiting` are the willing without a dose, before batch `index`."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.waiting, self.index = scenario, scenario.waiting, 0
        self._offered = scenario.supply.doses.tolist()
        self._mesh = graded_mesh(scenario.slope)
        # A record of what was done is scored as it stands, whomever its products were meant for.
        self._restricted = scenario.is_restricted and scenario.supply.record is None
        self._negligible = ROUNDING * float(self.waiting.sum())
        fixed = scenario.counselors.scores
        self._fixed = None if fixed is None else _on_common_scale(fixed, scenario)
        self._doses = np.zeros((len(self._offered), len(self.waiting)))
        self._gained = np.zeros((len(self._offered), len(scenario.counselors.names)))
        self._sizes: list[float] = []
        self._scores: list[Floats] = []
        self._divisions: list[Division] = []

    @property
    def finished(self) -> bool:
        """The plan ends with the supply, or with the last willing person."""
        if self._restricted and self.index and self.waiting.sum() <= self._negligible:
            return True
        return self.index == len(self._offered)

    def _next_line(self, scores: Floats | None) -> Line | None:
        """Re-scale: lay those whom the batch is open to on [0, 1]. None if it finds nobody."""
        people, size, supply = self.waiting, self._offered[self.index], self.scenario.supply
        takes_all = supply.reaches_everyone and self.index == len(self._offered) - 1
        if self._restricted:
            people = people * self.scenario.open_to[supply.products[self.index]]
            size = size if (left := float(people.sum())) > self._negligible else 0.0
            takes_all = size >= left * (1 - ROUNDING)
        if not size:
            return None
        groups = self.scenario.population.groups
        line = Line(groups, people, self._scaled(scores), self._mesh, self.index + 1, size)
        if takes_all:
            line.doses, line.fraction = line.people_left, 1.0
        return line

    def step(self, strategy: Strategy, scores: Floats | None = None) -> Floats:
        """Give the next batch, and return its doses by group. `scores` stand in for fixed ones."""
        line = self._next_line(scores)
        doses: Floats = self._doses[self.index]
        size = self._offered[self.index]
        if line is None:
            size = 0.0
            self._divisions.append(NO_DIVISION)
        else:
            # A user's strategy gets a copy, so that a slip cannot change how it is scored.
            pick = strategy.decide(line if strategy.is_bundled else copy.deepcopy(line))
            self._remove(line, pick, doses, self._gained[self.index])
            if pick.division:
                divided = line.ignoring_groups_under(pick.least_people)
                self._divisions.append(_checked(divided, *pick.division))
            if self._restricted and line.doses < size * (1 - ROUNDING):
                size = line.doses
        self._sizes.append(size)
        self._scores.append(line.scores if line else self._scaled(scores))
        self.index += 1
        return doses

    def allocation(self) -> Allocation:
        """What has been done so far."""
        scenario, sizes = self.scenario, np.array(self._sizes)
        willing, scores = scenario.population.willing, self._scores[0]
        opening = scores @ (willing - scenario.waiting) / willing.sum()
        # Each b is a share of what was left; U is a share of the whole campaign's worth.
        benefits = self._gained[: self.index].copy()
        benefits[1:] *= np.cumprod(1 - benefits[:-1], axis=0)
        always_cut = len(self._divisions) == self.index and sizes.any()
        return Allocation(
            self._doses[: self.index],
            benefits * (1 - opening),
            tuple(self._divisions) if always_cut else (),
            tuple(self._scores),
            sizes,
            opening,
            weighted=scenario.mode.weighs_batches,
        )

    def _scaled(self, scores: Floats | None) -> Floats:
        scaled = self._fixed if scores is None else _on_common_scale(scores, self.scenario)
        assert scaled is not None
        return scaled

    def _remove(self, line: Line, pick: Pick, doses: Floats, gained: Floats) -> None:
        if not isinstance(pick, Pick):
            raise InputError(
                "strategy: decide must return what one of the line's pick_ methods gives."
            )
        left = np.zeros(len(doses))
        cells = line.edges, line.cell_group, line.density
        if not remove_pick(
            pick.lengths, *cells, line.scores, line.people, line.fraction, doses, gained, left
        ):
            raise _bad_pick(line, pick)
        if self._restricted:  # b is a share of the worth of all who wait, on this line or not
            gained *= line.scores @ line.people / np.maximum(line.scores @ self.waiting, 1e-300)
            left += self.waiting - line.people
        self.waiting = left


def first_line(scenario: Scenario, scores: Floats) -> Line:
    """The line as it stands before the first batch of a campaign without products."""
    people = scenario.waiting
    scaled, mesh = _on_common_scale(scores, scenario), graded_mesh(scenario.slope)
    return Line(scenario.population.groups, people, scaled, mesh, 1, scenario.supply.doses[0])


def _on_common_scale(scores: Floats, scenario: Scenario) -> Floats:
    """Scores whose mean over all the willing is 1 for every counselor who has any."""
    willing = scenario.population.willing
    means = (scores @ (willing / willing.sum()))[:, None]
    scaled: Floats = np.divide(scores, means, out=np.zeros(scores.shape), where=means > 0)
    return scaled


def _checked(line: Line, cuts: Floats, owners: Integers) -> Division:
    verdict = measure_envy(line.rankings, line.edges, line.density, cuts, owners, line.fraction)
    return Division(cuts, owners, *verdict)


def _bad_pick(line: Line, pick: Pick) -> InputError:
    picked = np.bincount(line.cell_group, pick.lengths, len(line.groups)) * line.people_left
    overdrawn = np.compress(picked > line.people * (1 + 1e-9), line.groups)
    fault = f"overdraws {listing(overdrawn)}" if overdrawn.size else f"gives {picked.sum():g}"
    return InputError(
        f"strategy: batch {line.batch} must give {line.doses:g} doses to people who are "
        f"waiting, and its pick {fault}. Use line.doses and line.waiting."
    )
