"""The kinds of value that keys take, and one short message for a value of the wrong kind.

Pydantic holds the keys, and our own checks word the refusals. A message must name its key in full,
as in `vaccines.products.Pfizer.ages`, so each section hands its key down to its fields.
"""

import datetime
import math
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, ValidationInfo

from envyvax.basics import checks
from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError
from envyvax.basics.labels import ordered_ages
from envyvax.logistics.products import ByAge

Check = Callable[[str, Any], Any]


class Section(BaseModel):
    """Keys that belong together. Any other key is refused, with the nearest known one."""

    model_config = ConfigDict(frozen=True, defer_build=True, coerce_numbers_to_str=True)

    @classmethod
    def checked(cls, keys: object, key: str = "") -> Self:
        """The section that `keys` give, or InputError. `key` is its own dotted key, if any."""
        if isinstance(keys, cls):
            return keys
        if not isinstance(keys, Mapping):
            first = next(iter(cls.model_fields))
            raise InputError(f"{key}={keys} is not allowed. Give {key}.{first}={keys}.")
        checks.only_keys(key, keys, cls.model_fields)
        try:
            made = cls.model_validate(keys, context=key)
        except ValidationError as refusal:
            raise _plain_error(key, refusal) from None
        made.check_together(key)
        return made

    def check_together(self, key: str) -> None:
        """Raise InputError for values that are allowed one by one, and not side by side."""


def _plain_error(parent: str, refusal: ValidationError) -> InputError:
    """Pydantic's first complaint, as one sentence with its key."""
    error = refusal.errors()[0]
    if error["type"] == "value_error":  # one of our checks, which has named the key itself
        return InputError(str(error["ctx"]["error"]))
    key = _joined(parent, *error["loc"])
    if error["type"] == "missing":
        return InputError(f"{key} is missing. Add it, as in the bundled files of its kind.")
    return InputError(f"{key}={error['input']} is not allowed. {error['msg']}.")


def _joined(*names: object) -> str:
    return ".".join(str(name) for name in names if name)


def checked(check: Callable[..., Any], *limits: object) -> PlainValidator:
    """A field's validator, from a function of its whole dotted key, its value and any limits."""

    def validate(value: object, info: ValidationInfo) -> Any:
        return check(_joined(info.context, info.field_name), value, *limits)

    return PlainValidator(validate)


def section(kind: type[Section]) -> PlainValidator:
    """The validator of a field that is itself a section."""
    return checked(lambda key, value: kind.checked(value, key))


def within(least: float, most: float) -> PlainValidator:
    wanted = f"a number from {least:g} to {most:g}"
    return checked(checks.number, lambda x: least <= x <= most, wanted)


def one_of(*options: str) -> PlainValidator:
    def check(key: str, value: object) -> object:
        if value not in options:
            raise InputError(f"{key}={value} is not allowed. Give {' or '.join(options)}.")
        return value

    return checked(check)


def texts(key: str, value: object) -> tuple[str, ...]:
    """A list, or one value in place of it."""
    if value is None:
        return ()
    if isinstance(value, list | tuple):
        return tuple(map(str, value))
    return (str(value),)


def as_date(value: object) -> datetime.date | None:
    """A date, or the ISO text of one."""
    if isinstance(value, str) and value[4:5] in ("-", "/"):
        try:
            value = datetime.datetime.fromisoformat(value.replace("/", "-"))
        except ValueError:
            return None
    if not isinstance(value, datetime.date) or value != value:  # pandas' NaT is a date too
        return None
    return datetime.date(value.year, value.month, value.day)


def date(key: str, value: object) -> datetime.date:
    if (day := as_date(value)) is None:
        raise InputError(f"{key}={value} is not allowed. Give a date such as 2021-02-28.")
    return day


def age_table(key: str, value: object, check: Check) -> dict[AgeRange, float]:
    """Numbers by band of age, which must cover every age once. `check` is for each number."""
    example = "{0-9: 0.4, ..., 80+: 0.7}"
    table = checks.mapping(key, value, example)
    ages = ordered_ages(key, table) or {}
    starts = [band.start for band in ages.values()]
    stops = [band.stop for band in ages.values()]
    if [*starts, math.inf] != [0, *stops]:  # each band must start where the one before stops
        raise InputError(f"{key} must cover every age once, as in {example}.")
    return {band: check(f"{key}.{label}", table[label]) for label, band in ages.items()}


def share_by_age(key: str, value: object) -> ByAge:
    """One share for all ages, or a table of shares by age."""
    is_table = hasattr(value, "items")
    return age_table(key, value, checks.share) if is_table else checks.share(key, value)


Flag = Annotated[bool, checked(checks.flag)]
Positive = Annotated[float, checked(checks.positive)]
Date = Annotated[datetime.date, checked(date)]
Text = Annotated[str, PlainValidator(lambda value: str(value))]
Texts = Annotated[tuple[str, ...], checked(texts)]
ShareByAge = Annotated[Any, checked(share_by_age)]
