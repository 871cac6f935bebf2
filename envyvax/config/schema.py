"""Every key, with its kind and its limits. The defaults are in conf/."""

import datetime
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import SkipValidation

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.limits import MAX_GRID, MAX_INTERVAL, MAX_PEOPLE
from envyvax.config.capacity import CapacityKeys
from envyvax.config.epidemic import EpidemicKeys
from envyvax.config.fields import Flag, Section, Texts, as_date, checked, one_of, section
from envyvax.config.groups import Country, Utility
from envyvax.config.observed import ObservedKeys
from envyvax.config.presets import DATA_GROUPS, naming_key
from envyvax.config.tables import ContactsKeys, DosesKeys, PopulationKeys, StockKeys, TableKeys
from envyvax.config.vaccines import Vaccines
from envyvax.config.weekdays import weekdays
from envyvax.model.mode import Mode
from envyvax.model.rules import CURRENT_RULES, FIRST_RULES
from envyvax.text import printable

# Marks a key that most runs have no use for, so that they do not record it as a parameter.
ONLY_WHEN_SET = "recorded only when it is set"

Batches = float | Mapping[datetime.date, float] | Mapping[int, float]


def _size(key: str, value: object) -> float | Literal["all"]:
    if isinstance(value, str) and value.lower() == "all":
        return "all"
    wanted = f"a number of people above 0 and up to {MAX_PEOPLE:.0e}, or all"
    return checks.number(key, value, lambda x: 0 < x <= MAX_PEOPLE, wanted)


def _batches(key: str, value: Any) -> Batches:
    """One size, a list of sizes, or sizes by date or by batch number."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return checks.positive(key, value)
    pairs = list(value.items() if isinstance(value, Mapping) else enumerate(value, start=1))
    dated = any(as_date(when) for when, _ in pairs)
    sizes: dict[Any, float] = {}
    for when, size in pairs:
        if dated and not as_date(when):
            raise InputError(f"{key}: {when} is not a date. Give dates such as 2021-02-28.")
        moment = as_date(when) or checks.whole(f"{key}'s batch", when, 0, 10**9)
        sizes[moment] = sizes.get(moment, 0.0) + checks.non_negative(f"{key}[{when}]", size)
    return sizes


def _grid(key: str, value: object) -> float:
    wanted = f"a whole number from 1 to {MAX_GRID:,}, or inf for the exact division"
    return checks.number(
        key, value, lambda x: x == math.inf or (1 <= x <= MAX_GRID and x.is_integer()), wanted
    )


def _reserve(key: str, value: object) -> float:
    wanted = f"a whole number from 0 to {MAX_INTERVAL:,}, or inf to set each second dose aside"
    return checks.number(
        key, value, lambda x: x == math.inf or (0 <= x <= MAX_INTERVAL and x.is_integer()), wanted
    )


def _slope(key: str, value: object) -> float:
    return checks.number(key, value, lambda x: x > 0, "a number above 0, or inf for plain steps")


def _table_in_text(text: str) -> dict[str, str]:
    """The entries of a text such as "{0-14: 0.8, '65+': 0.9}"."""
    table = {}
    for entry in text.removeprefix("{").removesuffix("}").split(","):
        label, _, value = entry.rpartition(":")
        table[label.strip().strip("'\"")] = value.strip()
    return table


def _uptake(key: str, value: object) -> float | dict[str, float]:
    """One share for everyone, or a share for each group by label."""
    if isinstance(value, str) and value.startswith("{"):  # labels that Hydra's grammar cannot hold
        value = _table_in_text(value)
    if not hasattr(value, "items") and not isinstance(value, list | tuple):
        return checks.share(key, value)
    table = checks.mapping(key, value, 'uptake="{0-14:0.8, ...}"')
    return {group: checks.share(f"{key}.{group}", share) for group, share in table.items()}


class Keys(Section):
    """The keys of a run. A strategy's and a study's own are their constructors' arguments."""

    country: Annotated[Country, section(Country)]
    utility: Annotated[Utility, section(Utility)]
    strategy: dict[str, Any]
    epidemic: Annotated[EpidemicKeys, section(EpidemicKeys)] | None
    vaccines: Annotated[Vaccines, section(Vaccines)] | None
    study: dict[str, Any] | None

    N: Annotated[float | Literal["all"], checked(_size)]
    V: Annotated[Batches, checked(_batches)] | None
    T: Annotated[int, checked(checks.whole, 1, MAX_INTERVAL)]
    d: Annotated[float, checked(_grid)]
    B: Annotated[float, checked(_slope)]
    seed: Annotated[int, checked(checks.whole, 0, 2**53)]
    uptake: Annotated[float | dict[str, float], checked(_uptake)]
    second_doses: Annotated[str, one_of("from_deliveries", "reserved"), ONLY_WHEN_SET]
    reserve_days: Annotated[float, checked(_reserve)] | None
    ship_every: Annotated[int, checked(checks.whole, 1, MAX_INTERVAL), ONLY_WHEN_SET]
    ship_on: Annotated[tuple[str, ...], checked(weekdays)] | None

    population: Annotated[PopulationKeys, section(PopulationKeys)]
    scores: Annotated[TableKeys, section(TableKeys)]
    supply: Annotated[DosesKeys, section(DosesKeys)]
    given: Annotated[DosesKeys, section(DosesKeys)]
    given_by_vaccine: Annotated[DosesKeys, section(DosesKeys)]
    stock: Annotated[StockKeys, section(StockKeys)]
    capacity: Annotated[CapacityKeys, section(CapacityKeys)]
    contacts: Annotated[ContactsKeys, section(ContactsKeys)]
    observed: Annotated[ObservedKeys, section(ObservedKeys)]

    compare: Texts | None
    figures: Annotated[Flag, ONLY_WHEN_SET]


# The keys that choose a user's table.
TABLES = tuple(
    key
    for key, field in Keys.model_fields.items()
    if isinstance(field.annotation, type) and issubclass(field.annotation, TableKeys)
)


class Config(Keys):
    """What was asked: every key, checked, and where the values came from.

    Attributes:
        document: the same keys as plain data, as a run stores them.
        asked: the top-level keys that a user set.
        names_country: whether a country was given, if only the default one.
        changes: by dotted key, the values in which a group differs from its bundled preset.
        plan: the table of strategy=from_file. Under another strategy it has no file.
        mode: whether this is the paper's campaign or a real one.
        rules_version: the current one, unless a stored run has another (model/rules.py).
    """

    document: SkipValidation[Mapping[str, Any]]
    asked: SkipValidation[frozenset[str]]
    names_country: bool
    changes: SkipValidation[Mapping[str, object]]
    plan: SkipValidation[DosesKeys]
    mode: SkipValidation[Mode]
    rules_version: Annotated[int, checked(checks.whole, FIRST_RULES, CURRENT_RULES)]

    def choice(self, group: str) -> str:
        """The name of the option chosen for a group, such as "default" for "utility"."""
        return str(self.document[group][naming_key(group)])

    @property
    def days_in_reserve(self) -> float:
        """`reserve_days`, or else what `second_doses` amounts to."""
        return math.inf if self.second_doses == "reserved" else self.reserve_days or 0

    @property
    def has_only_stock(self) -> bool:
        """Whether the doses are those of a count, with nothing said of any to come."""
        return bool(self.stock) and not self.supply and self.V is None

    def batch_size(self, people: float) -> float | None:
        """V for a population of so many people, or None if the batches have sizes of their own."""
        if self.supply or self.plan or isinstance(self.V, Mapping) or self.has_only_stock:
            return None
        simulated = people if self.N == "all" else self.N
        return self.V or float(max(math.ceil(round(simulated / 100, 6)), 1))

    def title(self, group: str) -> str:
        """A group's option, or the name of the table that replaces it."""
        table = {"country": self.population, "utility": self.scores}.get(group)
        if not table:
            return self._marked(group, self.choice(group))
        if isinstance(table.file, Path):
            name = printable(table.file.stem)
        else:
            name = "your own population" if group == "country" else "your own scores"
        return f"{name} ({table.sheet})" if table.sheet else name

    @property
    def place(self) -> str:
        """Whose people these are: the country's name, or that of the population's table."""
        if self.population:
            return self.title("country")
        return self._marked("country", self.country.title)

    def _marked(self, group: str, name: str) -> str:
        """A preset's name, with a mark if its figures are no longer the preset's."""
        is_changed = any(key.startswith(f"{group}.") for key in self.changes)
        return f"{name} (changed)" if is_changed and group in DATA_GROUPS else name
