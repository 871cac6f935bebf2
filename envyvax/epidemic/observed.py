"""Deaths or admissions as they were reported, and the reports that an epidemic implies."""

import datetime
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.epidemic.outbreak import Course
from envyvax.model.fit import Fit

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


def implied_reports(fit: Fit, course: Course, week_ends: Sequence[datetime.date]) -> Floats:
    """The reports that a course of a fitted epidemic implies, in the weeks to these dates."""
    last_days = [(date - fit.start).days - fit.lag_days for date in week_ends]
    return fit.share * weekly_outcome(course, fit.outcome, last_days)


def weekly_outcome(course: Course, outcome: str, last_days: Sequence[int]) -> Floats:
    """How much of an outcome falls in the week before each of these days, from day 7 on."""
    so_far, days = course.by_day[outcome], np.array(last_days)
    weekly: Floats = so_far[days] - so_far[days - WEEK]
    return weekly
