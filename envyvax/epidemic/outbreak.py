"""How an epidemic went, with a plan's doses and without them."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.model.outcomes import DEATHS_AVERTED, OUTCOMES, OtherContacts

if TYPE_CHECKING:
    import pandas as pd

COMPARTMENTS = ("susceptible", "exposed", "infectious")
IN_EVERY_RUN = (*COMPARTMENTS, "infections", "deaths")


@dataclass(frozen=True, eq=False)
class Course:
    """One epidemic, on each day from 0 to the horizon, before that day's doses.

    `by_day` has a series for each of the COMPARTMENTS, and then one for each outcome that the
    disease counts. An outcome's is a running total over the infections that have ended.
    """

    by_day: Mapping[str, Floats]

    @property
    def outcomes(self) -> dict[str, float]:
        """The totals at the horizon."""
        return {name: float(days[-1]) for name, days in self.by_day.items() if name in OUTCOMES}


class Deaths(NamedTuple):
    """At the horizon."""

    with_plan: float
    without_plan: float

    @property
    def averted(self) -> float:
        return self.without_plan - self.with_plan


def outcome_metrics(
    with_plan: Mapping[str, float],
    without_plan: Mapping[str, float],
    other_contacts: Mapping[OtherContacts, Deaths],
) -> dict[str, float]:
    """Each outcome with the plan, and then how much of each the plan averts."""
    metrics = dict(with_plan)
    for name in with_plan:
        metrics[f"{name}_averted"] = without_plan[name] - with_plan[name]
        if name == "deaths":
            for other, deaths in other_contacts.items():
                metrics[other.name_of(DEATHS_AVERTED)] = deaths.averted
    return metrics


@dataclass(frozen=True, eq=False)
class Outbreak:
    """The epidemic with a plan, beside the same epidemic without it.

    Attributes:
        disease: its name.
        reproduction_number: R0.
        starting_reproduction_number: that of day 0, which allows for those who are immune or
            protected by then, and for that day's level of contacts.
        efficacy: of the vaccine, or None where no single number gives it.
        start: the date of day 0, if the run has dates.
        plan_day: the day on which the plan starts, which may be negative.
        vaccinated: the course with the plan.
        unvaccinated: the course without it. The history and its owed second doses stay.
        doses: the plan's first doses that took effect on each day.
        unused_doses: those that found nobody who could take them.
        contact_level: the factor on every force of infection, on each day.
        other_contacts: the deaths if contacts fall or rise. Empty unless the epidemic is fitted.
    """

    disease: str
    reproduction_number: float
    starting_reproduction_number: float
    efficacy: float | None
    start: datetime.date | None
    plan_day: int
    vaccinated: Course
    unvaccinated: Course
    doses: Floats
    unused_doses: Floats
    contact_level: Floats
    other_contacts: Mapping[OtherContacts, Deaths]

    @property
    def metrics(self) -> dict[str, float]:
        """As in summary.json."""
        return outcome_metrics(
            self.vaccinated.outcomes, self.unvaccinated.outcomes, self.other_contacts
        )

    def table(self) -> "pd.DataFrame":
        """A row for each day, as in epidemic.csv. Columns that not every run has come last."""
        import pandas as pd

        days = np.arange(len(self.doses))
        columns: dict[str, object] = {
            "day": days,
            "doses": self.doses,
            "unused_doses": self.unused_doses,
        }
        optional = [name for name in self.vaccinated.by_day if name not in IN_EVERY_RUN]
        for names in (IN_EVERY_RUN, optional):
            for name in names:
                columns[name] = self.vaccinated.by_day[name]
            for name in names:
                columns[f"{name}_no_vaccine"] = self.unvaccinated.by_day[name]
        if self.start:
            columns["date"] = [self.start + datetime.timedelta(day) for day in days.tolist()]
        return pd.DataFrame(columns)
