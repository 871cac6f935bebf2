"""Run an epidemic day by day, with a campaign's doses."""

import copy
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.epidemic import seir
from envyvax.epidemic.outbreak import COMPARTMENTS, Course, Deaths, Outbreak
from envyvax.epidemic.reproduction import reproduction_number
from envyvax.epidemic.setting import Setting
from envyvax.epidemic.system import ENDED, FIRST_OUTCOME, ROWS, WAITING, Work
from envyvax.epidemic.timetable import Timetable, start_date
from envyvax.logistics.doses import Doses
from envyvax.model.outcomes import OTHER_CONTACTS, OtherContacts
from envyvax.model.scenario import Scenario


class Epidemic:
    """A running epidemic. A `taped` one keeps the state before every step, for the reverse pass.

    The plan's `second_doses` are needed only if they are not all given on their due days.

    Attributes:
        day, state: where it has got to.
        rows: the doses that the timetable's entries name.
        doses: `[batch, group]`, the plan's part of `rows`. The caller fills in each batch before
            the day on which it takes effect.
        totals, pools, tape: what `seir.run` has recorded so far.
    """

    def __init__(
        self, scenario: Scenario, *, second_doses: Doses | None = None, taped: bool = False
    ) -> None:
        self.scenario = scenario
        self.setting = Setting(scenario)
        self.timetable = Timetable(scenario, second_doses)
        self.horizon = self.setting.disease.horizon
        self._make_arrays(taped=taped)
        self.restart()

    def _make_arrays(self, *, taped: bool) -> None:
        """All that a run writes to, with no doses in the plan."""
        system, entries = self.setting.system, self.timetable.entries
        self.rows = self.timetable.rows.copy()
        self.doses = self.rows[: self.timetable.plan_rows]
        self.totals = np.empty((self.horizon + 1, FIRST_OUTCOME + len(system.burden)))
        self.pools = np.empty((len(entries.day), ENDED, len(system.band_of)))
        self.tape = np.empty((self.setting.steps if taped else 0, ROWS, len(system.survival)))
        self.work = Work.sized_for(system)

    def restart(self) -> None:
        """Go back to the first day. `doses` stay as they are."""
        system = self.setting.system
        self.state = self.setting.first_state.copy()
        self.day = system.first_day
        self._next_entry = 0
        if self.day == 0:
            seir.seed(system, self.state)
            seir.tally(system, self.state, self.totals[0])
        self._state_on_day_0 = self.state.copy()

    def advance_to(self, day: int, entries: int | None = None) -> None:
        """Go on to the start of `day`, or of the horizon if that comes first.

        That day's own doses are not yet given, unless they are among the first `entries` entries.
        """
        if self.day < 0 <= day:
            self._run(0)
            self._state_on_day_0 = self.state.copy()
        self._run(min(day, self.horizon), entries)

    def _run(self, day: int, stop_entry: int | None = None) -> None:
        timetable = self.timetable
        if stop_entry is None:
            before_day = int(np.searchsorted(timetable.entries.day, day))
            stop_entry = max(before_day, self._next_entry)
        seir.run(
            self.setting.system,
            timetable.entries,
            self.rows,
            self.state,
            (self.day, day),
            (self._next_entry, stop_entry),
            self.totals,
            self.pools,
            self.tape,
            self.work,
        )
        self.day = day
        self._next_entry = stop_entry

    def finish(self) -> Course:
        """Run on to the horizon, and return the whole course."""
        self.advance_to(self.horizon)
        names = (*COMPARTMENTS, *self.setting.outcomes)
        return Course(dict(zip(names, self.totals.T.copy(), strict=True)))

    def without_plan(self) -> Course:
        """The course with the history and the second doses owed from it, and no other dose."""
        return self._again(self.setting, with_plan=False)

    def other_contacts(self) -> dict[OtherContacts, Deaths]:
        """If the epidemic is fitted: its deaths with the same `doses`, and other contacts."""
        return {
            other: Deaths(self._again(setting, with_plan=True).outcomes["deaths"], without_plan)
            for other, (setting, without_plan) in self._other_settings.items()
        }

    @cached_property
    def _other_settings(self) -> dict[OtherContacts, tuple[Setting, float]]:
        """Each with its deaths without the plan, which serve for every plan."""
        settings = {}
        for other in OTHER_CONTACTS if self.scenario.fit else ():
            setting = self.setting.with_contacts_times(other.factor)
            settings[other] = setting, self._again(setting, with_plan=False).outcomes["deaths"]
        return settings

    def _again(self, setting: Setting, *, with_plan: bool) -> Course:
        """A whole course from the first day, which leaves this epidemic where it is."""
        again = copy.copy(self)  # it shares the timetable, which never changes
        again.setting = setting
        again._make_arrays(taped=False)
        if with_plan:
            again.doses[:] = self.doses
        else:
            again.rows[self.timetable.booked_rows] = 0.0
        again.restart()
        return again.finish()

    def outbreak(self) -> Outbreak:
        """Run on to the horizon, and set the result beside the epidemic without the plan."""
        setting, disease = self.setting, self.setting.disease
        with_plan = self.finish()
        placed, unused = self._first_doses()
        on_day_0 = reproduction_number(setting, self._state_on_day_0, day=0)
        efficacy = None if self.scenario.vaccines else disease.efficacy
        return Outbreak(
            disease=disease.name,
            reproduction_number=disease.reproduction_number,
            starting_reproduction_number=on_day_0,
            efficacy=None if isinstance(efficacy, Mapping) else efficacy,
            start=start_date(self.scenario),
            plan_day=setting.plan_day,
            vaccinated=with_plan,
            unvaccinated=self.without_plan(),
            doses=placed,
            unused_doses=unused,
            contact_level=setting.system.contact_level,
            other_contacts=self.other_contacts(),
        )

    def _first_doses(self) -> tuple[Floats, Floats]:
        """The plan's first doses that took effect on each day, and those that found nobody."""
        entries = self.timetable.entries
        of_plan = entries.row < self.timetable.plan_rows
        counted = of_plan & (entries.source == WAITING) & (entries.day >= 0)
        doses = self.doses[entries.row[counted]] * entries.share[counted, None]
        pools_by_stratum = self.pools[counted].sum(axis=1)
        pools = np.add.reduceat(pools_by_stratum, self.setting.system.strata_from[:-1], axis=1)
        unused = np.maximum(doses - pools, 0.0).sum(axis=1)

        def by_day(by_entry: Floats) -> Floats:
            sums = np.bincount(entries.day[counted], by_entry, self.horizon + 1)
            return sums.astype(np.float64)

        return by_day(doses.sum(axis=1) - unused), by_day(unused)
