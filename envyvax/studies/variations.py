"""One scenario under other values of its epidemic's and its vaccines' keys.

The *central* scenario has the run's own values. A *variation* of it has the same people, history
and batches, and differs in how the disease spreads or the doses protect.

Where the epidemic was fitted to observed counts, the central values are the fitted ones, and
nothing is fitted again. Another R0 would contradict the counts if it acted from the epidemic's
start, so it acts from the day after them.
"""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from envyvax.basics.notes import collecting_notes, note
from envyvax.config import dotted
from envyvax.config.epidemic import EpidemicKeys
from envyvax.config.fields import as_date
from envyvax.config.schema import Config
from envyvax.config.vaccines import Vaccines
from envyvax.epidemic.by_year import mean_of_everyone
from envyvax.epidemic.mixing import mix
from envyvax.epidemic.timetable import disease_of
from envyvax.logistics.products import Product
from envyvax.model.disease import Disease
from envyvax.model.fit import Fit
from envyvax.model.scenario import Scenario
from envyvax.scenario.fitting import with_fitted_keys
from envyvax.scenario.reading import Reader
from envyvax.text import listing

SECTIONS = ("epidemic", "vaccines")
CONTACT_LEVEL = "epidemic.contact_level"


class Variations:
    """Makes the variations of one scenario.

    Attributes:
        central: the scenario with the run's own values.
        entries: every value and table of its `epidemic` and `vaccines`, by dotted key.
    """

    def __init__(self, config: Config, scenario: Scenario) -> None:
        self.central = scenario
        config = with_fitted_keys(config, scenario)
        self._sections = {name: config.document[name] for name in SECTIONS if config.document[name]}
        self.entries = dict(dotted.entries(self._sections)) | _fitted_shares(scenario)
        with collecting_notes([]):  # the central scenario has these notes already
            self._contacts = Reader(config).contacts()

    def scenario(self, values: Mapping[str, float]) -> Scenario:
        """The variation with these values, by dotted key. They pass the checks of a single run."""
        keys = _with_values("epidemic", self._sections["epidemic"], values)
        disease = EpidemicKeys.checked(keys, "epidemic").disease
        if self.central.fit:
            disease = _with_fitted_past(disease, self.central.fit)
        vaccines = self._vaccines(values)
        with collecting_notes([]):
            mixing = mix(disease, self._contacts, self.central.population.census)
        return replace(self.central, mixing=mixing, vaccines=vaccines)

    def note_effect_on_fit(self, study_key: str, varied: Collection[str]) -> None:
        """Say how the `varied` keys bear on a fit, if there is one. `study_key` named them."""
        fit = self.central.fit
        if fit is None:
            return
        if "epidemic.R0" in varied:
            note(
                study_key,
                f"R0 stays at {fit.reproduction_number:g} up to {fit.until}, where the observed "
                "counts end. Each other R0 acts from the next day.",
            )
        if in_the_past := [key for key in varied if self._acts_by(fit.until, key)]:
            note(
                study_key,
                f"The epidemic is not fitted again for other values of {listing(in_the_past, 3)}, "
                "so those draws may miss the observed counts.",
            )

    def _acts_by(self, until: datetime.date, key: str) -> bool:
        """Whether varying this key can change a fitted epidemic up to its last observed date."""
        parent, _, name = key.rpartition(".")
        if parent == CONTACT_LEVEL and (date := as_date(name)):
            return date <= until
        if key.startswith(("vaccines.", "epidemic.efficacy")):
            plan_start = self.central.supply.start
            return bool(self.central.history or (plan_start and plan_start <= until))
        return key not in ("epidemic.R0", "epidemic.horizon_days")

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


def _fitted_shares(scenario: Scenario) -> dict[str, float]:
    """Each table that a fit set, as one share of all people, so that it can vary as a whole."""
    keys = scenario.fit.keys if scenario.fit else {}
    return {
        f"epidemic.{key}": mean_of_everyone(
            scenario.population.census, getattr(disease_of(scenario), key)
        )
        for key, value in keys.items()
        if isinstance(value, Mapping)
    }


def _with_fitted_past(disease: Disease, fit: Fit) -> Disease:
    """The disease with contact levels that cancel its change of R0 until the counts end.

    With a fitted R0 of 1.2 and no levels, an R0 of 1.5 gets the level 0.8 from the start, and the
    level 1 from the day after `fit.until`.
    """
    factor = fit.reproduction_number / disease.reproduction_number
    if factor == 1:
        return disease
    # A fit has refused levels by day, so each has a date.
    own = {
        when: level for when, level in disease.contact_level.items() if not isinstance(when, int)
    }
    levels: dict[datetime.date | int, float] = {}
    level = 1.0
    for date in sorted({*own, fit.start, fit.until + datetime.timedelta(1)}):
        level = own.get(date, level)
        levels[date] = level * factor if date <= fit.until else level
    return replace(disease, contact_level=levels)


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
