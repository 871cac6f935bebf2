"""The fit of an epidemic to reported deaths or admissions, as a scenario holds it."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from envyvax.basics.arrays import Floats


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
