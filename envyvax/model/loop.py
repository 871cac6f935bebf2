"""The campaign loop, as a state and a step.

Each step gives one batch: it lays the people who wait on a line, lets the strategy pick among
them, and removes those who were picked. A counselor's *gain* from a batch, the paper's b, is the
batch's share of the worth of all who still wait.
"""

import copy

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import InputError
from envyvax.logistics.capacity import MAX_DAYS
from envyvax.logistics.diary import Batch, Batches
from envyvax.model.allocation import NO_DIVISION, Allocation, Division
from envyvax.model.envy import measure_envy
from envyvax.model.line import Line
from envyvax.model.mesh import graded_mesh
from envyvax.model.pick import Pick
from envyvax.model.removal import remove_pick
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.model.supply import ROUNDING
from envyvax.text import listing

STEPS_TO_RANK = 40  # imagined batches, which tell apart any groups above a fortieth of the line


class Rollout:
    """A campaign under way.

    Attributes:
        waiting: the willing people without a dose, by group.
        index: how many batches have been given.
        batch: the one on offer next, or None once the supply or the people have run out.
    """

    def __init__(self, scenario: Scenario) -> None:
        supply = scenario.supply
        self.scenario = scenario
        self.waiting = scenario.waiting
        self.index = 0
        self._mesh = graded_mesh(scenario.slope)
        # A record of what was done is scored as it stands, whomever its products were meant for.
        self._restricted = scenario.is_restricted and supply.record is None
        self._negligible = ROUNDING * float(self.waiting.sum())
        fixed = scenario.counselors.scores
        self._fixed_scores = None if fixed is None else _on_common_scale(fixed, scenario)

        columns = supply.days.tolist(), supply.products.tolist(), supply.doses.tolist()
        self._listed = list(map(Batch, *columns))
        self._from_diary = None
        most_batches = len(self._listed)
        if scenario.batches_depend_on_plan:
            self._from_diary = Batches(scenario.diary)
            most_batches = MAX_DAYS * len(scenario.products)

        self._doses = np.zeros((most_batches, len(self.waiting)))
        self._gains = np.zeros((most_batches, len(scenario.counselors.names)))
        self._given: list[Batch] = []
        self._scores: list[Floats] = []
        self._divisions: list[Division] = []
        self.batch = self._next_batch()

    def step(self, strategy: Strategy, scores: Floats | None = None) -> Floats:
        """Give the next batch, and return its doses by group. `scores` stand in for fixed ones."""
        batch = self.batch
        assert batch is not None
        scaled = self._fixed_scores if scores is None else _on_common_scale(scores, self.scenario)
        assert scaled is not None
        doses: Floats = self._doses[self.index]
        line = self._line_for(batch, scaled)
        if line is None:
            batch = batch._replace(doses=0.0)
            self._divisions.append(NO_DIVISION)
        else:
            pick = _decision(strategy, line)
            self._remove(line, pick, doses, self._gains[self.index])
            if pick.division:
                divided = (
                    line.ignoring_groups_under(pick.least_people) if pick.least_people else line
                )
                self._divisions.append(_with_envy(divided, *pick.division))
            if self._restricted and line.doses < batch.doses * (1 - ROUNDING):
                batch = batch._replace(doses=line.doses)
        if self._from_diary:
            self._from_diary.book(batch)
        self._given.append(batch)
        self._scores.append(scaled)
        self.index += 1
        self.batch = self._next_batch()
        return doses

    def allocation(self) -> Allocation:
        """What has been done so far."""
        scenario = self.scenario
        if self._from_diary:
            supply = scenario.supply.with_batches(self._given, scenario.products)
        else:
            sizes = np.array([batch.doses for batch in self._given])
            supply = scenario.supply.cut_to(sizes, scenario.products)
        willing = scenario.population.willing
        opening = self._scores[0] @ (willing - scenario.waiting) / willing.sum()
        # A gain is a share of what was left, and a benefit a share of the whole campaign's worth.
        benefits = self._gains[: self.index].copy()
        benefits[1:] *= np.cumprod(1 - benefits[:-1], axis=0)
        always_divided = len(self._divisions) == self.index and supply.doses.any()
        return Allocation(
            doses=self._doses[: self.index],
            benefits=benefits * (1 - opening),
            divisions=tuple(self._divisions) if always_divided else (),
            scores=tuple(self._scores),
            supply=supply,
            opening=opening,
            weighted=scenario.mode.weighs_batches,
        )

    def next_in_line(self, strategy: Strategy) -> tuple[int, ...]:
        """The groups in the order in which the strategy would serve them, if doses never ran out.

        Those whom it has finished come first, and the oldest of any that tie. Call it last, since
        it uses up the people who wait.
        """
        groups, last = self.scenario.population.groups, self._given[-1]
        people = self.waiting
        size = float(people.sum()) / STEPS_TO_RANK
        steps_waited = np.zeros(len(groups))
        for _ in range(STEPS_TO_RANK - 1 if size > self._negligible else 0):
            # A strategy that has planned its batches knows no later one than the last.
            line = Line(groups, self.waiting, self._scores[-1], self._mesh, self.index, size)
            line.day, line.product = last.day, last.product
            steps_waited += self.waiting
            unrecorded = np.zeros(len(groups)), np.zeros(len(line.scores))
            self._remove(line, _decision(strategy, line), *unrecorded)
        mean_wait = np.round((steps_waited + self.waiting) / np.maximum(people, 1), 6)
        return tuple(np.lexsort((-np.arange(len(groups)), mean_wait)).tolist())

    def _next_batch(self) -> Batch | None:
        if self._from_diary:
            is_wanted = self.scenario.open_to @ self.waiting > self._negligible
            return self._from_diary.next_batch(is_wanted)
        if self.index == len(self._listed):
            return None
        if self._restricted and self.index and self.waiting.sum() <= self._negligible:
            return None
        return self._listed[self.index]

    def _line_for(self, batch: Batch, scores: Floats) -> Line | None:
        """Lay those whom the batch is open to on [0, 1]. None if it finds nobody."""
        if not batch.doses:
            return None
        if self._restricted:
            people = self.waiting * self.scenario.open_to[batch.product]
            total = float(people.sum())
            if total <= self._negligible:
                return None
            takes_all = batch.doses >= total * (1 - ROUNDING)
        else:
            people = self.waiting
            is_last = self.index == len(self._listed) - 1
            takes_all = is_last and self.scenario.supply.reaches_everyone
        groups = self.scenario.population.groups
        line = Line(groups, people, scores, self._mesh, self.index + 1, batch.doses)
        line.day, line.product = batch.day, batch.product
        if takes_all:
            line.doses, line.fraction = line.people_left, 1.0
        return line

    def _remove(self, line: Line, pick: Pick, doses: Floats, gains: Floats) -> None:
        """Take the picked people off the line, and fill in `doses` and the counselors' `gains`."""
        if not isinstance(pick, Pick):
            raise InputError(
                "strategy: decide must return what one of the line's pick_ methods gives."
            )
        left = np.zeros(len(doses))
        cells = line.edges, line.cell_group, line.density
        is_valid = remove_pick(
            pick.lengths, *cells, line.scores, line.people, line.fraction, doses, gains, left
        )
        if not is_valid:
            raise _bad_pick(line, pick)
        if self._restricted:  # a gain is a share of the worth of all who wait, on this line or not
            gains *= line.scores @ line.people / np.maximum(line.scores @ self.waiting, 1e-300)
            left += self.waiting - line.people
        self.waiting = left


def _decision(strategy: Strategy, line: Line) -> Pick:
    """A user's strategy gets a copy of the line, so that a slip cannot change how it is scored."""
    return strategy.decide(line if strategy.is_bundled else copy.deepcopy(line))


def first_line(scenario: Scenario, scores: Floats) -> Line:
    """The line as it stands before the first batch of a campaign without products."""
    groups, first_batch = scenario.population.groups, scenario.supply.doses[0]
    scaled = _on_common_scale(scores, scenario)
    return Line(groups, scenario.waiting, scaled, graded_mesh(scenario.slope), 1, first_batch)


def _on_common_scale(scores: Floats, scenario: Scenario) -> Floats:
    """Scores whose mean over all the willing is 1 for every counselor who has any."""
    willing = scenario.population.willing
    means = (scores @ (willing / willing.sum()))[:, None]
    scaled: Floats = np.divide(scores, means, out=np.zeros(scores.shape), where=means > 0)
    return scaled


def _with_envy(line: Line, cuts: Floats, owners: Integers) -> Division:
    """A division, with its envy measured apart from the search that found it."""
    verdict = measure_envy(line.rankings, line.edges, line.density, cuts, owners, line.fraction)
    return Division(cuts, owners, *verdict)


def _bad_pick(line: Line, pick: Pick) -> InputError:
    """The refusal of a pick that misses the batch's size, or overdraws a group."""
    picked = np.bincount(line.cell_group, pick.lengths, len(line.groups)) * line.people_left
    overdrawn = np.compress(picked > line.people * (1 + 1e-9), line.groups)
    fault = f"overdraws {listing(overdrawn)}" if overdrawn.size else f"gives {picked.sum():g}"
    return InputError(
        f"strategy: batch {line.batch} must give {line.doses:g} doses to people who are "
        f"waiting, and its pick {fault}. Use line.doses and line.waiting."
    )
