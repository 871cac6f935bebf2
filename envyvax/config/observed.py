"""The keys of the deaths or admissions from which an epidemic starts."""

from typing import Annotated

from envyvax.config.fields import Texts, checked, one_of, within
from envyvax.config.tables import DosesKeys
from envyvax.model import checks


class ObservedKeys(DosesKeys):
    """A table of counts by date, and how the epidemic is fitted to it. None is the default."""

    outcome: Annotated[str, one_of("deaths", "admissions")] | None = None
    weeks: Annotated[int, checked(checks.whole, 1, 52)] | None = None
    lag_days: Annotated[int, checked(checks.whole, 0, 365)] | None = None
    share: Annotated[float, within(1e-6, 1)] | None = None
    fit: Texts | None = None
