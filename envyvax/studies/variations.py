"""One scenario under other values of its epidemic's and its vaccines' keys.

The *central* scenario has the run's own values. A *variation* of it has the same people, history
and batches, and differs in how the disease spreads or the doses protect.
"""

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
from envyvax.model.vaccines import Product
from envyvax.scenario.reading import Reader

SECTIONS = ("epidemic", "vaccines")


class Variations:
    """Makes the variations of one scenario.

    Attributes:
        central: the scenario with the run's own values.
        entries: every value and table of its `epidemic` and `vaccines`, by dotted key.
    """

    def __init__(self, config: Config, scenario: Scenario) -> None:
        self.central = scenario
        self._sections = {name: config.document[name] for name in SECTIONS if config.document[name]}
        self.entries = dict(dotted.entries(self._sections))
        with collecting_notes([]):  # the central scenario has these notes already
            self._contacts = Reader(config).contacts()

    def scenario(self, values: Mapping[str, float]) -> Scenario:
        """The variation with these values, by dotted key. They pass the checks of a single run."""
        keys = _with_values("epidemic", self._sections["epidemic"], values)
        disease = EpidemicKeys.checked(keys, "epidemic").disease
        vaccines = self._vaccines(values)
        with collecting_notes([]):
            mixing = mix(disease, self._contacts, self.central.population.census)
        return replace(self.central, mixing=mixing, vaccines=vaccines)

    def _vaccines(self, values: Mapping[str, float]) -> tuple[Product, ...]:
        if not self.central.vaccines:
            return ()
        keys = _with_values("vaccines", self._sections["vaccines"], values)
        products = Vaccines.checked(keys, "vaccines").as_products
        # The central products' groups have already been matched to the population's spelling.
        return tuple(
            replace(product, groups=central.groups)
            for product, central in zip(products, self.central.vaccines, strict=True)
        )


def _with_values(key: str, entry: Any, values: Mapping[str, float]) -> Any:
    """A copy of `entry`, the config under the dotted `key`, with the `values` that belong in it."""
    if not isinstance(entry, Mapping):
        return entry
    table = {str(name): _with_values(f"{key}.{name}", item, values) for name, item in entry.items()}
    for varied_key, value in values.items():
        parent, _, name = varied_key.rpartition(".")
        if parent == key:
            table[name] = value
    return table
