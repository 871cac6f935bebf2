"""A scenario's epidemic as arrays: all of it that no plan can change."""

import copy
import math
from typing import NamedTuple

import numpy as np

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats, Integers
from envyvax.epidemic.by_year import PeopleByYear
from envyvax.epidemic.system import (
    ENDED,
    FIRST_DOSED,
    ROWS,
    UNPROTECTED,
    WAITING,
    E,
    I,
    R,
    S,
    System,
)
from envyvax.epidemic.timetable import DoseKind, contact_levels, dose_kinds, plan_day
from envyvax.logistics.doses import Doses
from envyvax.logistics.products import ByAge
from envyvax.model.outcomes import OUTCOMES, Outcome
from envyvax.model.scenario import Scenario

MAX_STEP_TIMES_RATE = 0.5  # RK4 keeps every compartment positive up to 1


class Track(NamedTuple):
    """By stratum, what a dose multiplies each risk by, and the share of doses that fail.

    `severity` multiplies the severe outcomes of an infection that happens despite the dose.
    """

    susceptibility: Floats
    infectiousness: Floats
    severity: Floats
    failure: Floats


class Setting:
    """The equations of a scenario's epidemic, and the state from which they start.

    Attributes:
        outcomes: the names of the rows of `system.burden`.
        group_of, band_of: by stratum.
        kinds: the doses, each of which has a track.
        tracks: the effect of being on each.
        last_track: by product, the track of those who have had its whole course.
        system: what the kernels read.
        steps: of RK4, from the first day to the horizon.
        first_state: the state on `system.first_day`, before anyone is infected.
    """

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.mixing is not None
        self.mixing = scenario.mixing
        self.disease = scenario.mixing.disease
        self.outcomes = self.disease.outcomes
        self.plan_day = plan_day(scenario)
        self._people = PeopleByYear(scenario.population.census, self.mixing.bands)
        strata, self.group_of, self.band_of = _strata(scenario)

        self.kinds = kinds = dose_kinds(scenario.products)
        ones, zeros = np.ones(len(strata)), np.zeros(len(strata))
        undosed = Track(susceptibility=ones, infectiousness=ones, severity=ones, failure=zeros)
        self.tracks = [undosed] * FIRST_DOSED
        for kind in kinds:
            if scenario.vaccines:
                self.tracks.append(self._track_of_product(scenario, kind, undosed))
            else:
                self.tracks.append(self._track_of_single_dose(undosed))
        self.last_track = {kind.product: kind.target for kind in kinds}

        self.system = self._system(scenario)
        self.steps = (self.disease.horizon - self.system.first_day) * self.system.steps_a_day
        self.first_state = self._first_state(scenario, self._people.aged(strata))

    @property
    def cell_steps(self) -> int:
        """The size of one epidemic: its cells times its steps."""
        return self.steps * len(self.system.survival)

    def with_contacts_times(self, factor: float) -> "Setting":
        """The same, with all contacts from the plan's first day on multiplied by `factor`.

        It keeps the length of a step, which leaves room for a factor of up to 2.
        """
        levels = self.system.contact_level.copy()
        levels[max(self.plan_day, 0) :] *= factor
        setting = copy.copy(self)
        setting.system = self.system._replace(contact_level=levels)
        return setting

    def _by_stratum(self, *factors: ByAge) -> Floats:
        """For each stratum, the mean of the product of `factors` over the people of its band."""
        return self._people.means(*factors)[self.band_of]

    def _by_cell(self, by_stratum: Floats) -> Floats:
        return np.concatenate([by_stratum] * len(self.tracks))

    def _track_of_single_dose(self, undosed: Track) -> Track:
        """The dose of a run without `vaccines`, which protects from infection alone."""
        missed = 1 - self._by_stratum(self.disease.efficacy)
        if self.disease.leaky:
            return undosed._replace(susceptibility=missed)
        return undosed._replace(susceptibility=np.zeros(len(missed)), failure=missed)

    def _track_of_product(self, scenario: Scenario, kind: DoseKind, undosed: Track) -> Track:
        protection = scenario.vaccines[kind.product].protection[kind.number - 1]

        def risk_left(efficacy: ByAge) -> Floats:
            return np.maximum(1 - self._by_stratum(efficacy), 0.0)

        susceptibility = risk_left(protection.infection)
        # Trials report efficacy against severe disease overall, with the infections prevented.
        severity = risk_left(protection.severe) / np.where(
            susceptibility > 0, susceptibility, np.inf
        )
        return Track(susceptibility, risk_left(protection.transmission), severity, undosed.failure)

    def _burden(self, outcome: Outcome, severity: Floats) -> Floats:
        """By cell, what one infection adds to an outcome.

        The tables are multiplied age by age, before the mean over a band is taken. Those who die
        in a band are older than its mean, for one, and have less life to lose.
        """
        tables = [self.disease.tables[table.key] for table in outcome.tables]
        burden = self._by_cell(self._by_stratum(*tables))
        return severity * burden if outcome.is_severe else burden

    def _seeds(self) -> Floats:
        """`[row, cell]`: the shares into which each cell is split on day 0."""
        seeds = np.zeros((ENDED, len(self.tracks) * len(self.band_of)))
        seeds[E] = self._by_cell(self._by_stratum(self.disease.seed_exposed))
        seeds[I] = self._by_cell(self._by_stratum(self.disease.seed_infectious))
        seeds[R] = self._by_cell(self._by_stratum(self.disease.immune))
        seeds[S] = np.maximum(1 - seeds.sum(axis=0), 0.0)
        return seeds

    def _system(self, scenario: Scenario) -> System:
        transmission = np.array(self.mixing.transmission, order="C")
        levels = contact_levels(scenario)
        susceptibility, infectiousness, severity, failure = np.hstack(self.tracks)
        burdens = {name: self._burden(OUTCOMES[name], severity) for name in self.outcomes}

        waning = np.zeros(len(self.tracks))
        for kind in self.kinds:
            if kind.is_last and (days := scenario.products[kind.product].waning_days):
                waning[kind.target] = 1 / days

        onset = 1 / self.disease.latent_days
        recovery = 1 / self.disease.infectious_days
        greatest_risk = levels.max() * transmission.sum(axis=1).max()
        fastest_rate = max(onset, recovery, greatest_risk + waning.max())

        first_dose = scenario.history.first.day.min(initial=0) if scenario.history else 0
        groups = len(scenario.population.groups)
        return System(
            first_day=min(self.plan_day + int(first_dose), 0),
            steps_a_day=math.ceil(fastest_rate / MAX_STEP_TIMES_RATE),
            onset=onset,
            recovery=recovery,
            transmission=transmission,
            contact_level=levels,
            band_of=self.band_of,
            strata_from=np.searchsorted(self.group_of, np.arange(groups + 1)),
            waning=waning,
            susceptibility=susceptibility,
            infectiousness=infectiousness,
            survival=1 - burdens["deaths"],
            failure=failure,
            seeds=self._seeds(),
            burden=np.array([burdens[name] for name in self.outcomes]),
        )

    def _first_state(self, scenario: Scenario, people: Floats) -> Floats:
        """Put each stratum's `people` on their tracks, all of them susceptible.

        Those who were dosed on unknown dates have had the whole course of their product.
        """
        population, history = scenario.population, scenario.history
        willing = np.minimum(population.uptake, 1.0)[self.group_of] * people
        state = np.zeros((ROWS, len(self.tracks), len(people)))
        state[S, WAITING] = willing
        state[S, UNPROTECTED] = people - willing
        if history and not history.dated:
            coverage = scenario.dosed.sum(axis=0) / np.maximum(population.people, 1e-300)
            dosed = np.minimum(coverage[self.group_of] * people, willing)
            state[S, WAITING] -= dosed
            shares = _shares_by_product(history.first, len(scenario.products), len(coverage))
            for product, track in self.last_track.items():
                on_product = dosed * shares[product, self.group_of]
                failed = on_product * self.tracks[track].failure
                state[S, track] = on_product - failed
                state[S, UNPROTECTED] += failed
        return state.reshape(ROWS, -1)


def _shares_by_product(doses: Doses, products: int, groups: int) -> Floats:
    """`[product, group]`: each product's share of a group's doses."""
    counts = np.zeros((products, groups))
    np.add.at(counts, (doses.product, doses.group), doses.count)
    shares: Floats = counts / np.maximum(counts.sum(axis=0), 1e-300)
    return shares


def _strata(scenario: Scenario) -> tuple[list[AgeRange], Integers, Integers]:
    """The ages, the group and the band of each stratum.

    Groups are split where bands meet, so that each dose stays in its group.
    """
    assert scenario.mixing is not None and scenario.population.ages is not None
    band_starts = [band.start for band in scenario.mixing.bands]
    strata, groups = [], []
    for group, ages in enumerate(scenario.population.ages):
        for stratum in ages.split_at(band_starts):
            strata.append(stratum)
            groups.append(group)
    bands = np.searchsorted(band_starts, [ages.start for ages in strata], side="right") - 1
    return strata, np.array(groups), np.maximum(bands, 0)
