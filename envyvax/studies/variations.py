"""One campaign under other values of its epidemic's and its vaccines' keys."""

import functools
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from envyvax.config import dotted
from envyvax.config.epidemic import EpidemicKeys
from envyvax.config.schema import Config
from envyvax.config.vaccines import Vaccines
from envyvax.epidemic.mixing import mix
from envyvax.model.notes import collecting_notes
from envyvax.model.scenario import Scenario
from envyvax.scenario.reading import Reader

SECTIONS = ("epidemic", "vaccines")


class Variations:
    """`values` are by dotted key, and pass the checks of a single run. People and batches stay."""

    def __init__(self, config: Config, scenario: Scenario) -> None:
        self.central = scenario
        self.document = {key: config.document[key] for key in SECTIONS if config.document[key]}
        with collecting_notes([]):  # the central scenario has them already
            self._contacts = Reader(config).contacts()

    def sections(self, values: Mapping[str, float]) -> dict[str, Any]:
        """The checked `epidemic` and `vaccines`, with these values."""
        schemas: dict[str, type[EpidemicKeys | Vaccines]] = {
            "epidemic": EpidemicKeys,
            "vaccines": Vaccines,
        }
        return {
            name: schemas[name].checked(_with_values(name, keys, values), name)
            for name, keys in self.document.items()
        }

    def scenario(self, values: Mapping[str, float]) -> Scenario:
        sections, central = self.sections(values), self.central
        with collecting_notes([]):
            mixing = mix(sections["epidemic"].disease, self._contacts, central.population.census)
        products = sections["vaccines"].as_products if central.vaccines else ()
        vaccines = tuple(
            replace(product, groups=own.groups)  # which are spelt as the population's
            for product, own in zip(products, central.vaccines, strict=True)
        )
        return replace(central, mixing=mixing, vaccines=vaccines)

    @functools.cached_property
    def entries(self) -> dict[str, Any]:
        """Every value and table that the two sections give, by dotted key."""
        return dict(dotted.entries(self.document))


def _with_values(key: str, entry: Any, values: Mapping[str, float]) -> Any:
    if not isinstance(entry, Mapping):
        return entry
    table = {str(name): _with_values(f"{key}.{name}", item, values) for name, item in entry.items()}
    for whole_key, value in values.items():
        parent, _, name = whole_key.rpartition(".")
        if parent == key:
            table[name] = value
    return table
