"""The config's schema: from a composed config to checked, typed settings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from envyvax.epidemic.disease import Disease, disease_from
from envyvax.inputs.countries import Country, country_from
from envyvax.inputs.presets import load_preset
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.utilities import Utility, utility_from
from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.parameters import Parameters, check_parameters

DEFAULT_SIZE = 10_000
DEFAULT_CHOICES = {"country": "USA", "utility": "default", "strategy": "envy_free"}
GROUPS = (*DEFAULT_CHOICES, "epidemic", "study")
TABLE_FOR = {"country": "population", "utility": "scores"}
TABLES = ("population", "scores", "supply")
LETTERS = ("N", "V", "T", "d", "B", "seed", "uptake")


@dataclass(frozen=True)
class Settings:
    """`config` is the whole resolved config, and `given` its top-level keys that the user set."""

    config: Mapping[str, Any]
    given: frozenset[str]
    country: Country
    utility: Utility
    disease: Disease | None
    parameters: Parameters
    tables: Mapping[str, TableChoice]
    unit: float | None
    cumulative: bool
    day_first: bool | None
    figures: bool

    def choice(self, group: str) -> str:
        """The name of the option chosen for a group, such as "default" for "utility"."""
        return str(self.config[group]["code" if group == "country" else "name"])

    def title(self, group: str) -> str:
        """A group's option, or the name of the file that replaces it."""
        table = self.tables.get(TABLE_FOR.get(group, ""))
        return table.file.stem if table else self.choice(group)

    @property
    def place(self) -> str:
        return self.title("country") if "population" in self.tables else self.country.name


def default_config() -> dict[str, Any]:
    """Keys that a stored or hand-made primary config lacks take these values."""
    base = {key: value for key, value in load_preset("", "base").items() if key != "hydra"}
    return {
        **{group: dict(load_preset(group, name)) for group, name in DEFAULT_CHOICES.items()},
        "epidemic": None,
        "study": None,
        **load_preset("campaign", "default"),
        **load_preset("numerics", "default"),
        **base,
    }


def check_settings(
    composed: Mapping[str, Any], choices: Mapping[str, str | None], overridden: Iterable[str]
) -> Settings:
    """`choices` are the options that Hydra took, and `overridden` the command line's keys."""
    defaults = default_config()
    checks.only_keys("", composed, defaults)
    config = defaults | dict(composed)
    for key in TABLES:
        if not isinstance(config[key], Mapping):
            raise InputError(f"{key}={config[key]} is not allowed. Give {key}.file={config[key]}.")
        checks.only_keys(key, config[key], defaults[key])
        config[key] = defaults[key] | config[key]
    for group in GROUPS:
        if config[group] is not None or group in DEFAULT_CHOICES:
            config[group] = _named(group, config[group], choices.get(group))
    changed = {key for key in (*LETTERS, *TABLES, "epidemic") if config[key] != defaults[key]}

    tables = {key: table for key in TABLES if (table := _table(key, config[key], defaults[key]))}
    letters = {key: config[key] for key in LETTERS} | {"uptake": _uptake(config["uptake"])}
    if letters["N"] is None:
        letters["N"] = "all" if tables.keys() & {"population", "supply"} else DEFAULT_SIZE
    unit, day_first = config["population"]["unit"], config["supply"]["day_first"]
    settings = Settings(
        config=config,
        given=frozenset(changed | {key.partition(".")[0] for key in overridden}),
        parameters=check_parameters(**letters),
        country=country_from(config["country"]),
        utility=utility_from(config["utility"]),
        disease=disease_from(config["epidemic"]) if config["epidemic"] else None,
        tables=tables,
        unit=None if unit is None else checks.positive("population.unit", unit),
        cumulative=checks.flag("supply.cumulative", config["supply"]["cumulative"]),
        day_first=None if day_first is None else checks.flag("supply.day_first", day_first),
        figures=checks.flag("figures", config["figures"]),
    )
    _refuse_rivals(settings)
    return settings


def _named(group: str, section: object, choice: str | None) -> dict[str, Any]:
    """A group's config with the name that labels its results. A stored config has its own."""
    if not isinstance(section, Mapping):
        raise InputError(
            f"{group}: {section} does not choose a {group}. In a YAML file, write "
            f"`- override {group}: {section}` under `defaults`."
        )
    naming = "code" if group == "country" else "name"
    named = {naming: choice or DEFAULT_CHOICES.get(group, group)} | dict(section)
    if group in ("strategy", "study") and choice and named[naming] != choice:
        raise InputError(f"{group}.name is only a label. Choose with {group}={named[naming]}.")
    return named


def _table(key: str, section: Mapping[str, Any], defaults: Mapping[str, Any]) -> TableChoice | None:
    if section["file"] is None:
        for name, value in section.items():
            if value != defaults[name]:
                raise InputError(f"{key}.{name} applies to a file. Add {key}.file=your_table.csv.")
        return None

    def texts(value: object) -> tuple[str, ...]:
        return tuple(
            map(str, value if isinstance(value, list) else [] if value is None else [value])
        )

    sheet, column = (",".join(texts(section[name])) or None for name in ("sheet", "column"))
    file = Path(str(section["file"])).expanduser()
    return TableChoice(key, file, sheet, column, texts(section["where"]))


def _uptake(value: object) -> object:
    """Labels that Hydra's grammar cannot hold arrive as the text of a mapping."""
    if not (isinstance(value, str) and value.startswith("{")):
        return value
    pairs = (pair.rpartition(":") for pair in value[1:].removesuffix("}").split(","))
    return {label.strip().strip("'\""): share.strip() for label, _, share in pairs}


def _refuse_rivals(settings: Settings) -> None:
    """A table replaces a key. Giving both would leave one of them ignored."""
    lends_contacts = settings.disease is not None
    for table, key in ("population", "country"), ("scores", "utility"), ("supply", "V"):
        chosen = key in DEFAULT_CHOICES and settings.choice(key) != DEFAULT_CHOICES[key]
        chosen = (
            chosen and not settings.config["study"]
        )  # a study's preset is not the user's choice
        rivals = table in settings.tables and (chosen or key in settings.given)
        if rivals and not (key == "country" and lends_contacts):
            raise InputError(f"{table}.file replaces {key}, and both were given. Leave one out.")
