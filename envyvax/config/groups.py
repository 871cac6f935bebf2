"""The keys of a country and of a utility."""

import functools
from typing import Annotated, Any

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.config.fields import Section, Text, checked
from envyvax.inputs.countries import country_code
from envyvax.inputs.presets import load_preset
from envyvax.model.counselors import ScoreTable, score_table

COARSE_BELOW = 100  # a total of fewer units of rounding than this is worth a word to the user
FROM_EPIDEMIC = "epidemic"


def _people(key: str, value: object) -> dict[str, float]:
    table = checks.mapping(key, value, "{0-4: 19164000, ...}")
    return {band: checks.non_negative(f"{key}.{band}", people) for band, people in table.items()}


class Country(Section):
    """`people` by group or, where no total is known, the `percent` in four broad groups."""

    code: Text = "custom"
    name: Text | None = None
    aliases: Any = None
    source: Any = None
    rounded_to: Annotated[float, checked(checks.non_negative)] = 0
    people: Annotated[dict[str, float], checked(_people)] = {}
    percent: Annotated[dict[str, float], checked(_people)] = {}

    def check_together(self, key: str) -> None:
        if not self.table:
            raise InputError(f"{key}.people is missing. Give it as in {{0-4: 400, ...}}.")

    @property
    def table(self) -> dict[str, float]:
        """Its people or its percentages, by label."""
        return self.percent or self.people

    @property
    def title(self) -> str:
        return self.name or self.code

    @property
    def caveat(self) -> str | None:
        """A warning that its figures are coarse, if they are."""
        if self.percent:
            return (
                f"{self.title} is known only in whole percentages of four age groups, "
                "with no total."
            )
        if (total := sum(self.people.values())) < COARSE_BELOW * self.rounded_to:
            return (
                f"{self.title} has only {total:,.0f} people, counted to the nearest "
                f"{self.rounded_to:,.0f} in each band, so its age shares are coarse."
            )
        return None


@functools.cache
def load_country(typed: str) -> Country:
    """The bundled country of this code or name."""
    return Country.checked(load_preset("country", country_code(typed)), "country")


def _scores(_: str, value: object) -> ScoreTable | None:
    return None if isinstance(value, str) and value == FROM_EPIDEMIC else score_table(value)


def _guidelines(key: str, value: object) -> dict[str, str]:
    table = checks.mapping(key, value, "{A: severity}") if value else {}
    return {name: str(text) for name, text in table.items()}


class Utility(Section):
    """Who the counselors are. `scores` is None where they score from the epidemic."""

    name: Text
    scores: Annotated[ScoreTable | None, checked(_scores)]
    guidelines: Annotated[dict[str, str], checked(_guidelines)] = {}
    source: Any = None
    caveat: Text | None = None

    def check_together(self, key: str) -> None:
        checks.only_keys(f"{key}.guidelines", self.guidelines, self.scores or ("A", "B"))
