"""The keys of the deaths or admissions from which an epidemic starts."""

from collections.abc import Collection
from typing import Annotated, Any, NamedTuple

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.config.fields import Date, checked, one_of, texts, within
from envyvax.config.tables import DosesKeys

# What can be observed, and the usual days from the end of an infection to its report. They are
# illustrative.
LAG_DAYS = {"deaths": 14, "admissions": 3}
# What `observed.fit` can name, and the keys of the epidemic that each stands for.
FITTED_KEYS = {"R0": ("R0",), "seeds": ("seed_exposed", "seed_infectious"), "immune": ("immune",)}
USUAL_WEEKS = 4


def _names_to_fit(key: str, value: object) -> tuple[str, ...]:
    names = texts(key, value)
    if not names or not set(names) <= FITTED_KEYS.keys():
        raise InputError(
            f"{key}=[{','.join(names)}] is not allowed. Give one or more of R0, seeds and immune, "
            f'as in "{key}=[R0,seeds]".'
        )
    return tuple(name for name in FITTED_KEYS if name in names)


class FitOptions(NamedTuple):
    """How to fit, with every default filled in. The fields are keys of `observed`."""

    outcome: str
    weeks: int
    lag_days: int
    share: float
    fit: tuple[str, ...]


class ObservedKeys(DosesKeys):
    """A table of counts by date, and how the epidemic is fitted to it. None is the default."""

    outcome: Annotated[str, one_of(*LAG_DAYS)] | None = None
    since: Date | None = None
    weeks: Annotated[int, checked(checks.whole, 1, 52)] | None = None
    lag_days: Annotated[int, checked(checks.whole, 0, 365)] | None = None
    share: Annotated[float, within(1e-6, 1)] | None = None
    fit: Annotated[Any, checked(_names_to_fit)] | None = None

    def check_together(self, key: str) -> None:
        super().check_together(key)
        if self.weeks == 1 and {"R0", "seeds"} <= set(self.options.fit):
            raise InputError(
                "observed.weeks=1 shows no trend, so R0 and the seeds cannot both be fitted. "
                "Give 2 weeks or more."
            )

    @property
    def options(self) -> FitOptions:
        outcome = self.outcome or "deaths"
        return FitOptions(
            outcome=outcome,
            weeks=self.weeks or USUAL_WEEKS,
            lag_days=LAG_DAYS[outcome] if self.lag_days is None else self.lag_days,
            share=self.share or 1.0,
            fit=self.fit or tuple(FITTED_KEYS),
        )

    def refuse_overrides(self, chosen: Collection[str]) -> None:
        """Refuse any of the dotted keys that the user has `chosen`, if the fit would replace it."""
        if not self:
            return
        # A row of a table, such as epidemic.immune.80+, counts as that table.
        chosen_keys = {key.split(".")[1] for key in chosen if key.startswith("epidemic.")}
        if "start" in chosen_keys:
            raise InputError(
                "observed.file sets epidemic.start, and both were given. Leave epidemic.start "
                "out: observed.until and observed.weeks move it."
            )
        names = self.options.fit
        for name in names:
            for key in sorted(chosen_keys.intersection(FITTED_KEYS[name])):
                others = ",".join(other for other in names if other != name)
                remedy = f'keep it with "observed.fit=[{others}]"' if others else "observed.file"
                raise InputError(
                    f"epidemic.{key} is fitted to observed.file, and was given too. "
                    f"Leave it out, or {remedy}."
                )
