"""The values of the keys that name days of the week."""

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.config.fields import texts
from envyvax.logistics.weekdays import WEEKDAYS

MAX_FACTOR = 10  # far more is a percentage, or a number of doses


def weekday(key: str, value: str) -> str:
    """The short name of a weekday that is given in full or in short, in any case."""
    for short, name in WEEKDAYS.items():
        if value.strip().casefold() in (short.casefold(), name.casefold()):
            return short
    raise InputError(f"{key}: {value} is not a weekday. Give {', '.join(WEEKDAYS)}, or in full.")


def weekdays(key: str, value: object) -> tuple[str, ...]:
    """One weekday or several, in the order of the week."""
    named = {weekday(key, name) for text in texts(key, value) for name in text.split(",")}
    if not named:
        raise InputError(f"{key} names no weekday. Give one, as in {key}=Mon, or leave it out.")
    return tuple(day for day in WEEKDAYS if day in named)


def factors_by_weekday(key: str, value: object) -> dict[str, float]:
    """A factor for each weekday that is named."""
    wanted = f"a factor from 0 to {MAX_FACTOR}, such as 0.5 for half"
    factors: dict[str, float] = {}
    for name, factor in checks.mapping(key, value, "{Sat: 0.5, Sun: 0}").items():
        day = weekday(key, name)
        if day in factors:
            raise InputError(f"{key} names {WEEKDAYS[day]} twice. Leave one out.")
        factors[day] = checks.number(
            f"{key}.{name}", factor, lambda x: 0 <= x <= MAX_FACTOR, wanted
        )
    return factors
