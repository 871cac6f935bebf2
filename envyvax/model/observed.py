"""Reported deaths or admissions, and the fit of an epidemic to them."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from envyvax.model.arrays import Floats
from envyvax.model.outbreak import Course

WEEK = 7


class Reports(NamedTuple):
    """Counts as they were published, with any gaps and corrections.

    Attributes:
        counts: by the last day that each covers. A day without a count is absent, and never 0.
        cumulative: whether they are running totals.
        period_days: the days that one count covers, 1 or 7.
    """

    counts: Mapping[datetime.date, float]
    cumulative: bool
    period_days: int


@dataclass(frozen=True, eq=False)
class Fit:
    """How an epidemic was started from what was observed.

    Attributes:
        outcome: the name of what was reported.
        week_ends: the last date of each fitted week, oldest first.
        observed, modelled: the reports in each of those weeks, and what the fit expects of them.
        start: the date of the epidemic's day 0.
        lag_days, share: an outcome is reported so many days later, and only this share of them.
        fitted: which of "R0", "seeds" and "immune" were set from the reports.
        keys: the values that the fit gave to keys of the epidemic, by name.
        reproduction_number: R0.
        interval: the 95% range of R0 that noise in the counts leaves, if R0 was fitted.
        r0_without_last_week: R0 from the other weeks, if it differs by more than chance allows.
        seeds: the share of all people that is exposed or infectious on day 0.
        immune: the share of them that has recovered by day 0, if that was fitted.
        is_poor: whether the curve misses the weeks by more than chance would.
        assumptions: what the fit takes for granted, in sentences.
    """

    outcome: str
    week_ends: tuple[datetime.date, ...]
    observed: Floats
    modelled: Floats
    start: datetime.date
    lag_days: int
    share: float
    fitted: tuple[str, ...]
    keys: Mapping[str, object]
    reproduction_number: float
    interval: tuple[float, float] | None
    r0_without_last_week: float | None
    seeds: float
    immune: float | None
    is_poor: bool
    assumptions: tuple[str, ...]

    @property
    def until(self) -> datetime.date:
        """The last date that was used."""
        return self.week_ends[-1]

    def reports(self, course: Course, week_ends: Sequence[datetime.date]) -> Floats:
        """The reports that a course of this epidemic implies, in the weeks to these dates."""
        last_days = np.array([(date - self.start).days - self.lag_days for date in week_ends])
        return self.share * weekly_outcome(course, self.outcome, last_days.tolist())


def weekly_outcome(course: Course, outcome: str, last_days: Sequence[int]) -> Floats:
    """How much of an outcome falls in the week before each of these days, from day 7 on."""
    so_far, days = course.by_day[outcome], np.array(last_days)
    weekly: Floats = so_far[days] - so_far[days - WEEK]
    return weekly
