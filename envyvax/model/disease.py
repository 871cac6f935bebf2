"""A disease, and how it spreads in one population."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats
from envyvax.logistics.products import ByAge
from envyvax.model.outcomes import FATALITY, OUTCOMES

ContactLevels = Mapping[datetime.date | int, float]
"""From each date, or day from day 0, the factor on every force of infection."""


@dataclass(frozen=True)
class Disease:
    """The checked keys of an epidemic, which docs/epidemic.md describes.

    Attributes:
        reproduction_number: R0, with everyone susceptible and contacts at level 1.
        efficacy, leaky: the one dose of a run without `vaccines`.
        horizon: the days that the epidemic runs for.
        tables: those of the outcomes' tables that it has, by key. Fatality is always one.
        start: the date of day 0, or None for the plan's first day.
    """

    name: str
    reproduction_number: float
    efficacy: ByAge
    leaky: bool
    latent_days: float
    infectious_days: float
    seed_exposed: ByAge
    seed_infectious: ByAge
    horizon: int
    susceptibility: Mapping[AgeRange, float]
    tables: Mapping[str, Mapping[AgeRange, float]]
    contacts: str | None
    immune: ByAge = 0.0
    start: datetime.date | None = None
    contact_level: ContactLevels = field(default_factory=dict)

    @property
    def fatality(self) -> Mapping[AgeRange, float]:
        """Deaths per infection."""
        return self.tables[FATALITY.key]

    @property
    def outcomes(self) -> tuple[str, ...]:
        """The names of the outcomes whose tables it has."""
        return tuple(
            name
            for name, outcome in OUTCOMES.items()
            if all(table.key in self.tables for table in outcome.tables)
        )


@dataclass(frozen=True, eq=False)
class Mixing:
    """A disease in one population, on the age bands of its contact matrix.

    Attributes:
        exposure: `[i, j]` is the daily contacts that a person of band i has with band j, times
            that person's relative susceptibility.
        unscaled_r0: what R0 would be if each such exposure to an infectious person infected.
        fatality: deaths per infection in each band.
    """

    disease: Disease
    bands: tuple[AgeRange, ...]
    exposure: Floats
    unscaled_r0: float
    fatality: Floats

    @cached_property
    def transmission(self) -> Floats:
        """`[i, j]` times the infectious share of band j is the daily risk in band i, at level 1."""
        return self.exposure * self.disease.reproduction_number / self.unscaled_r0
