"""The keys of the clinics' capacity."""

from typing import Annotated, ClassVar

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.config.fields import Flag, checked
from envyvax.config.tables import TableKeys
from envyvax.config.weekdays import factors_by_weekday


class CapacityKeys(TableKeys):
    """The most doses a day: one number in `daily`, or a `file` by date, by region or both."""

    NEED_NO_FILE: ClassVar[tuple[str, ...]] = ("daily", "weekdays")

    daily: Annotated[float, checked(checks.non_negative)] | None = None
    weekdays: Annotated[dict[str, float], checked(factors_by_weekday)] | None = None
    day_first: Flag | None = None

    def check_together(self, key: str) -> None:
        super().check_together(key)
        if self.daily is not None and self.file is not None:
            raise InputError(
                "capacity.file replaces capacity.daily, and both were given. Leave one out."
            )
        if self.weekdays and self.daily is None and self.file is None:
            raise InputError(
                "capacity.weekdays scales a capacity, and there is none. Add capacity.daily or "
                "capacity.file."
            )
