"""The keys of an epidemic. docs/epidemic.md says what each means."""

import datetime
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import create_model

from envyvax.basics import checks
from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError
from envyvax.config.fields import (
    Date,
    Section,
    ShareByAge,
    Text,
    age_table,
    as_date,
    checked,
    one_of,
    within,
)
from envyvax.logistics.products import ByAge
from envyvax.model.disease import ContactLevels, Disease
from envyvax.model.outcomes import FATALITY, OUTCOMES

MAX_HORIZON = 3650
MIN_R0 = 0.01
MAX_R0 = 100
MAX_CONTACT_LEVEL = 10  # low enough to catch a percentage

AmountsByAge = Annotated[Mapping[AgeRange, float], checked(age_table, checks.non_negative)]
SharesByAge = Annotated[Mapping[AgeRange, float], checked(age_table, checks.share)]


def _seed_share(key: str, value: object) -> float:
    return checks.number(key, value, lambda share: 0 <= share <= 0.5, "a number from 0 to 0.5")


def _seeds_by_age(key: str, value: object) -> ByAge:
    is_table = hasattr(value, "items")
    return age_table(key, value, _seed_share) if is_table else _seed_share(key, value)


SeedsByAge = Annotated[Any, checked(_seeds_by_age)]


def _at_age(shares: ByAge, age: int) -> float:
    if not isinstance(shares, Mapping):
        return shares
    return next(share for ages, share in shares.items() if ages.start <= age < ages.stop)


def _fields_of_outcomes() -> dict[str, Any]:
    """A kind and a default for each table that an outcome needs. Only fatality is required."""
    fields: dict[str, Any] = {}
    for outcome in OUTCOMES.values():
        for table in outcome.tables:
            kind: Any = SharesByAge if table.is_share else AmountsByAge
            fields[table.key] = (kind, ...) if table == FATALITY else (kind | None, None)
    return fields


if TYPE_CHECKING:  # mypy cannot follow a base class that is made at run time
    OutcomeTableKeys = Section
else:
    OutcomeTableKeys = create_model("OutcomeTableKeys", __base__=Section, **_fields_of_outcomes())


def _contact_levels(key: str, value: object) -> ContactLevels:
    """Factors by date or by day, from a mapping whose keys may be the text of either."""
    if not hasattr(value, "items"):
        raise InputError(
            f"{key}={value} is not allowed. Give a factor from each date or day on, as in "
            f'"{key}={{2021-03-15:0.7,2021-05-01:0.9}}" or "{key}={{0:0.7}}".'
        )
    wanted = f"a factor from 0 to {MAX_CONTACT_LEVEL}, such as 0.7 for 30% fewer contacts"
    levels: dict[datetime.date | int, float] = {}
    for label, level in value.items():
        when = as_date(label) or _day(key, label)
        if when in levels:
            raise InputError(f"{key} gives {when} twice. Leave one out.")
        levels[when] = checks.number(
            f"{key}.{label}", level, lambda x: 0 <= x <= MAX_CONTACT_LEVEL, wanted
        )
    return levels


def _day(key: str, label: object) -> int:
    try:
        return checks.whole(key, label, -MAX_HORIZON, MAX_HORIZON)
    except InputError:
        raise InputError(
            f"{key}: {label} is neither a date nor a day. Give a date such as 2021-03-15, or a "
            f"whole number of days from day 0, up to {MAX_HORIZON:,}."
        ) from None


class EpidemicKeys(OutcomeTableKeys):
    """The keys below, and the outcomes' tables by age, such as `fatality` and `admissions`.

    `fitted_until` is written by a run with `observed`. It marks the values that the fit set as
    results, so that repeating the stored run does not take them for a user's overrides.
    """

    name: Text = "custom"
    source: Any = None
    caveat: Text | None = None
    R0: Annotated[float, within(MIN_R0, MAX_R0)]
    efficacy: ShareByAge
    vaccine: Annotated[str, one_of("all_or_nothing", "leaky")]
    latent_days: Annotated[float, within(0.1, MAX_HORIZON)]
    infectious_days: Annotated[float, within(0.1, MAX_HORIZON)]
    seed_exposed: SeedsByAge
    seed_infectious: SeedsByAge
    horizon_days: Annotated[int, checked(checks.whole, 1, MAX_HORIZON)]
    susceptibility: AmountsByAge
    contacts: Text | None = None
    contact_level: Annotated[ContactLevels, checked(_contact_levels)] | None = None
    immune: ShareByAge = 0.0
    start: Date | None = None
    fitted_until: Date | None = None

    def check_together(self, key: str) -> None:
        self._require_first_cases()
        self._limit_the_spread()

    def _require_first_cases(self) -> None:
        shares = self.immune, self.seed_exposed, self.seed_infectious
        tables = [table for table in shares if isinstance(table, Mapping)]
        ages = sorted({0, *(band.start for table in tables for band in table)})
        seeds_by_age = {
            age: _at_age(self.seed_exposed, age) + _at_age(self.seed_infectious, age)
            for age in ages
        }
        if not any(seeds_by_age.values()):
            raise InputError(
                "The epidemic has no first cases. Give epidemic.seed_infectious above 0."
            )
        for age, seeds in seeds_by_age.items():
            immune = _at_age(self.immune, age)
            if immune + seeds > 1 + 1e-12:
                whom = f"those aged {age}" if tables else "every band"
                raise InputError(
                    f"epidemic.immune={immune:g} leaves no room for the first cases, who are "
                    f"{seeds:g} of {whom}. Give at most {1 - seeds:g}."
                )

    def _limit_the_spread(self) -> None:
        if self.R0 * self.highest_contact_level > MAX_R0:
            raise InputError(
                f"epidemic.R0={self.R0:g} times epidemic.contact_level "
                f"{self.highest_contact_level:g} is over the limit of {MAX_R0}. Lower either."
            )

    @property
    def highest_contact_level(self) -> float:
        """At least 1, which is the level before the first entry."""
        return max([1.0, *(self.contact_level or {}).values()])

    @property
    def disease(self) -> Disease:
        tables = {key: getattr(self, key) for key in OutcomeTableKeys.model_fields}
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
            tables={key: table for key, table in tables.items() if table},
            contacts=self.contacts,
            immune=self.immune,
            start=self.start,
            contact_level=self.contact_level or {},
        )
