"""A table of doses, given or planned, fitted to a scenario's groups, products and regions."""

import datetime
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.config.tables import DosesKeys
from envyvax.model.age_labels import parse_age
from envyvax.model.arrays import Floats, Integers
from envyvax.model.doses import Doses, History
from envyvax.model.errors import InputError
from envyvax.model.history import dated_history
from envyvax.model.notes import warn
from envyvax.model.population import Population
from envyvax.model.scenario import Scenario
from envyvax.scenario.reading import Reader
from envyvax.text import listing

if TYPE_CHECKING:
    from pandas import DataFrame

EPOCH = datetime.date(1970, 1, 1).toordinal()


@dataclass(frozen=True, eq=False)
class DoseRecord:
    """`first` and `second` doses, the latter None if the table does not record them.

    With dates, days are their ordinals, and the table speaks of the days `opens` to `last`.
    `strays` are each product's doses at ages that the population lacks.
    """

    first: Doses
    second: Doses | None
    last: datetime.date | None
    by_region: bool
    strays: Floats
    opens: datetime.date | None

    def history(self, scenario: Scenario) -> History:
        """For a plan that starts on the day after `last`."""
        products = scenario.products
        if self.last is None:
            if len(products) > 1:
                warn(
                    "given.file has no dates, so its people count as having had the whole course "
                    f"of {products[0].name}."
                )
            firsts = self.first.count.sum()
            if (
                products[0].interval
                and self.second is not None
                and self.second.count.sum() <= firsts - 1
            ):
                warn(
                    f"given.file has {firsts - self.second.count.sum():,.0f} fewer second doses "
                    "than first. Without dates all count as given, and none is planned. Add dates."
                )
            zeros = np.zeros(len(self.first), np.int64)
            history = History(replace(self.first, day=zeros - 1, product=zeros).summed())
        else:
            start = self.last.toordinal() + 1
            second = None if self.second is None else self.second.later_by(-start)
            history = dated_history(self.first.later_by(-start), second, products)
            if second and (idle := second.count.sum() - history.second.count.sum()) >= 1:
                remedy = "" if scenario.vaccines else " To plan second doses, choose `vaccines`."
                warn(
                    f"given.file has {idle:,.0f} second doses of a vaccine that takes one dose in "
                    f"this run. They count only against the stock.{remedy}"
                )
        if not scenario.regions or self.by_region:
            return history
        warn("given.file names no region, so its doses are spread in proportion to people.")
        return replace(history, owed=history.owed.spread(scenario.regions.shares), national=True)

    def used(self, history: History, products: int) -> Floats:
        """Each product's doses so far, with the second doses that are inferred."""
        given = Doses.joined(self.first, history.second if self.second is None else self.second)
        return np.bincount(given.product, given.count, products) + self.strays


def read_record(reader: Reader, key: str, table: DosesKeys, scenario: Scenario) -> DoseRecord:
    """Regions matter only to a history."""
    regions = scenario.regions.names if scenario.regions and key == "given" else ()
    rows = reader.doses(key, table, regions)
    names = [product.name for product in scenario.products]
    opens = last = None
    if "date" in rows:
        opens = rows["date"].min().date() if len(rows) else None
        last = table.until or rows["date"].max().date()
        days = rows["date"].to_numpy("datetime64[D]").astype(np.int64) + EPOCH
    elif "day" in rows or "batch" not in rows:
        days = rows["day"].to_numpy(np.int64) if "day" in rows else np.zeros(len(rows), np.int64)
    else:
        batches = rows["batch"].to_numpy(np.int64)
        days = (batches - batches.min(initial=1)) * reader.config.T
        if key == "strategy" and days.any() and (scenario.mixing or scenario.vaccines):
            warn(
                f"strategy.file numbers its batches, so they come T={reader.config.T} days apart. "
                "If they do not, give it dates, or score the run's schedule.csv."
            )
    if len(names) > 1 and "vaccine" not in rows and (last or key != "given"):
        raise InputError(
            f"{key}.file does not say which product each dose is, and vaccines has "
            f"{listing(names)}. Add a column of products."
        )
    labels = [str(label) for label in rows["group"].unique()]
    shares = scenario.population.shares_of(f"{key}.file", labels)
    if scenario.mixing and (merged := _finer_than_groups(labels, scenario.population)):
        warn(
            f"{key}.file has finer ages than the groups {listing(merged, 6)}, "
            "and the epidemic spreads its doses over each whole group. Use finer scores."
        )
    columns = _codes(rows, "vaccine", names), _codes(rows, "region", regions)
    labelled = Doses(days, *columns, _codes(rows, "group", labels), rows["doses"].to_numpy(float))
    strays = labelled[(shares.sum(axis=1) == 0)[labelled.group] & (labelled.count > 0)]
    if len(strays):
        warn(
            f"{key}.file has {strays.count.sum():,.0f} doses for "
            f"{listing(labels[label] for label in np.unique(strays.group))}, whom the population "
            "lacks. They go to no group."
        )
    is_first = (rows["dose"] == 1).to_numpy(np.bool_)
    first, second = (labelled[dose].regrouped(shares) for dose in (is_first, ~is_first))
    lost = np.bincount(strays.product, strays.count, len(names)).astype(float)
    return DoseRecord(
        first, None if is_first.all() else second, last, "region" in rows, lost, opens
    )


def _finer_than_groups(labels: list[str], population: Population) -> list[str]:
    """The groups within which a band starts, as far as the population's own ages can tell."""
    starts = {band.start for band in map(parse_age, labels) if band}
    return [
        group
        for group, ages in zip(population.groups, population.ages or (), strict=True)
        if any(
            ages.start < age < min(ages.stop, max(population.census).start + 1) for age in starts
        )
    ]


def _codes(rows: "DataFrame", column: str, names: list[str] | tuple[str, ...]) -> Integers:
    import pandas as pd

    if column not in rows:
        return np.zeros(len(rows), np.int64)
    return np.asarray(pd.Index(names).get_indexer(pd.Index(rows[column])), np.int64)
