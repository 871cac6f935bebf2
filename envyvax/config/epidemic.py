"""The keys of an epidemic."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import model_validator

from envyvax.config.fields import (
    Date,
    Section,
    ShareByAge,
    Text,
    age_table,
    checked,
    one_of,
    within,
)
from envyvax.model import checks
from envyvax.model.ages import AgeRange
from envyvax.model.disease import Disease
from envyvax.model.errors import InputError

MAX_HORIZON = 3650
MAX_R0 = 100

Amounts = Annotated[Mapping[AgeRange, float], checked(age_table, checks.non_negative)]
Ratios = Annotated[Mapping[AgeRange, float], checked(age_table, checks.share)]


class EpidemicKeys(Section):
    name: Text = "custom"
    source: Any = None
    caveat: Text | None = None
    R0: Annotated[float, within(0.01, MAX_R0)]
    efficacy: ShareByAge
    vaccine: Annotated[str, one_of("all_or_nothing", "leaky")]
    latent_days: Annotated[float, within(0.1, MAX_HORIZON)]
    infectious_days: Annotated[float, within(0.1, MAX_HORIZON)]
    seed_exposed: Annotated[float, within(0, 0.5)]
    seed_infectious: Annotated[float, within(0, 0.5)]
    horizon_days: Annotated[int, checked(checks.whole, 1, MAX_HORIZON)]
    susceptibility: Amounts
    fatality: Ratios
    contacts: Text | None = None
    immune: ShareByAge = 0.0
    start: Date | None = None
    admissions: Ratios | None = None
    remaining_life: Amounts | None = None

    @model_validator(mode="after")
    def _require_cases(self) -> Self:
        if not self.seed_exposed + self.seed_infectious:
            raise InputError(
                "The epidemic has no first cases. Give epidemic.seed_infectious above 0."
            )
        immune = max(self.immune.values()) if isinstance(self.immune, Mapping) else self.immune
        if immune + (seeds := self.seed_exposed + self.seed_infectious) > 1 + 1e-12:
            raise InputError(
                f"epidemic.immune={immune:g} leaves no room for the first cases, who are {seeds:g} "
                f"of every band. Give at most {1 - seeds:g}."
            )
        return self

    @property
    def disease(self) -> Disease:
        return Disease(
            name=self.name,
            reproduction_number=self.R0,
            efficacy=self.efficacy,
            leaky=self.vaccine == "leaky",
            latent_days=self.latent_days,
            infectious_days=self.infectious_days,
            seed_exposed=self.seed_exposed,
            seed_infectious=self.seed_infectious,
            horizon=self.horizon_days,
            susceptibility=self.susceptibility,
            fatality=self.fatality,
            contacts=self.contacts,
            immune=self.immune,
            start=self.start,
            admissions=self.admissions,
            remaining_life=self.remaining_life,
        )
