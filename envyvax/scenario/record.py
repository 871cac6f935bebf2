"""A table of doses, given or planned, fitted to a scenario's groups, products and regions.

Such a table is a *record*. `given.file` becomes the history, and `strategy.file` the plan to score.
"""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.notes import note
from envyvax.config.tables import DosesKeys
from envyvax.inputs.tables.layout import Open
from envyvax.logistics.doses import NO_DOSES, Doses, History
from envyvax.model.scenario import Scenario
from envyvax.scenario import record_checks
from envyvax.scenario.reading import Reader
from envyvax.scenario.record_ages import BandSplitter
from envyvax.scenario.record_products import DosesByProduct, share_among_products
from envyvax.text import listing

if TYPE_CHECKING:
    from pandas import DataFrame

EPOCH = datetime.date(1970, 1, 1).toordinal()


@dataclass(frozen=True, eq=False)
class DoseRecord:
    """A record in the scenario's terms. With dates, the doses' days are the dates' ordinals.

    Attributes:
        first, second: the doses. `second` is None if the table does not record them.
        opens, last: the first and last dates of which the table speaks, or None without dates.
        by_region: whether the table names regions.
        names_products: whether the table does. If not, the doses' products are inferred.
        strays: each product's doses at ages that the population lacks.
        by_product: the table `given_by_vaccine`, if there is one.
    """

    first: Doses
    second: Doses | None
    opens: datetime.date | None
    last: datetime.date | None
    by_region: bool
    names_products: bool
    strays: Floats
    by_product: DosesByProduct | None

    def knows_products(self, scenario: Scenario) -> bool:
        """Whether each product's doses are on record, and not estimated from the deliveries."""
        return self.names_products or self.by_product is not None or len(scenario.products) == 1

    def used(self, history: History, products: int) -> Floats:
        """Each product's doses taken from the stock so far.

        Where no table records second doses, those that `history` has inferred count.
        """
        second = history.second if self.second is None else self.second
        if self.by_product is None:
            return _total_by_product(Doses.joined(self.first, second), products) + self.strays
        if self.by_product.holds_all:
            second = NO_DOSES
        elif self.by_product.second is not None:
            second = self.by_product.second
        return _total_by_product(Doses.joined(self.by_product.first, second), products)


def read_record(reader: Reader, key: str, table: DosesKeys, scenario: Scenario) -> DoseRecord:
    """Read the table of `key`, which is "given" or "strategy", and fit it to the scenario."""
    is_history = key == "given"
    regions = scenario.regions.names if scenario.regions and is_history else ()
    rows = reader.doses(key, table, regions)
    products = [product.name for product in scenario.products]
    lacks_products = len(products) > 1 and "vaccine" not in rows
    if lacks_products and not is_history:
        raise reader.ask(
            key,
            f"it does not say which product each dose is, and vaccines has {listing(products)}. "
            "Add a column of products.",
            lambda layout: layout.with_columns(vaccine=Open("the column of products")),
        )
    opens = last = None
    if "date" in rows:
        opens = rows["date"].min().date() if len(rows) else None
        last = _last_day(reader, key, table.until, has_rows=len(rows) > 0)

    labels = [str(label) for label in rows["group"].unique()]
    labelled = Doses(
        _days(rows, key, reader.config.T, scenario),
        _positions(rows, "vaccine", products),
        _positions(rows, "region", regions),
        _positions(rows, "group", labels),
        rows["doses"].to_numpy(float),
    )
    first, second = _by_dose(rows, labelled)
    record_checks.refuse_an_impossible_guess(reader, key, first, scenario.population)
    if is_history and second is not None and last is None:
        record_checks.check_second_doses(reader, first, second)
    with reader.matching_groups(key, scenario.population.groups):
        splitter = BandSplitter(
            f"{key}.file",
            labels,
            first,
            scenario,
            by_region="region" in rows,
            names_products=not lacks_products,
        )
    record_checks.note_finer_ages(f"{key}.file", labels, scenario)
    record_checks.note_strays(
        f"{key}.file", labels, labelled[np.isin(labelled.group, splitter.labels_outside)]
    )
    first = splitter.split(first)
    second = None if second is None else splitter.split(second)

    by_product = None
    if is_history and reader.config.given_by_vaccine:
        by_product = _read_by_product(reader, products, last)
        if not reader.states_doses("given_by_vaccine"):
            holds_all = record_checks.holds_all_doses(reader, first, second, by_product)
            by_product = by_product._replace(holds_all=holds_all)
            if holds_all:
                note(
                    "given_by_vaccine.file",
                    "given_by_vaccine.file is read as first and second doses together, since it "
                    "adds up to those of given.file.",
                )
        record_checks.note_other_totals(first, second, by_product)
    if lacks_products:
        first, second = _with_products(first, second, by_product, last, reader, scenario)

    outside = len(scenario.population.groups)  # the splitter's group for strays
    both = Doses.joined(first, second or NO_DOSES)
    return DoseRecord(
        first[first.group != outside],
        None if second is None else second[second.group != outside],
        opens,
        last,
        by_region="region" in rows,
        names_products="vaccine" in rows,
        strays=_total_by_product(both[both.group == outside], len(products)),
        by_product=by_product,
    )


def _last_day(
    reader: Reader, key: str, until: datetime.date | None, has_rows: bool
) -> datetime.date | None:
    """`until`, or else the record's own last day. No week's row can be cut in two."""
    last = reader.last_day(key) if has_rows else until
    if until is None or last is None or last <= until:
        return until or last
    if key == "given":
        note("given.until", f"given.until falls within a row of given.file, which runs to {last}.")
    return last


def _days(rows: "DataFrame", key: str, interval: int, scenario: Scenario) -> Integers:
    """Each row's date as an ordinal, or its day. Numbered batches come `interval` days apart."""
    if "date" in rows:
        return _ordinals(rows)
    if "day" in rows:
        return rows["day"].to_numpy(np.int64)
    if "batch" not in rows:
        return np.zeros(len(rows), np.int64)
    batches = rows["batch"].to_numpy(np.int64)
    days: Integers = (batches - batches.min(initial=1)) * interval
    if key == "strategy" and days.any() and (scenario.mixing or scenario.vaccines):
        note(
            "strategy.file",
            f"strategy.file numbers its batches, so they come T={interval} days apart. "
            "If they do not, give it dates, or score the run's schedule.csv.",
        )
    return days


def _ordinals(rows: "DataFrame") -> Integers:
    ordinals: Integers = rows["date"].to_numpy("datetime64[D]").astype(np.int64) + EPOCH
    return ordinals


def _positions(rows: "DataFrame", column: str, names: Sequence[str]) -> Integers:
    """Where each value of a column stands among `names`: 0 if there is no such column."""
    import pandas as pd

    if column not in rows:
        return np.zeros(len(rows), np.int64)
    return np.asarray(pd.Index(list(names)).get_indexer(pd.Index(rows[column])), np.int64)


def _by_dose(rows: "DataFrame", doses: Doses) -> tuple[Doses, Doses | None]:
    """The first doses, and the second or None. `doses` has a row for each of `rows`."""
    is_first = (rows["dose"] != 2).to_numpy(np.bool_)
    return doses[is_first], None if is_first.all() else doses[~is_first]


def _total_by_product(doses: Doses, products: int) -> Floats:
    return np.bincount(doses.product, doses.count, products).astype(np.float64)


def _read_by_product(
    reader: Reader, products: Sequence[str], last: datetime.date | None
) -> DosesByProduct:
    """The table `given_by_vaccine` up to `last`, the record's last date if it has dates."""
    rows = reader.doses_by_vaccine(last)
    is_dated = "date" in rows and last is not None
    nowhere = np.zeros(len(rows), np.int64)
    days = _ordinals(rows) if is_dated else nowhere
    counts = rows["doses"].to_numpy(float)
    doses = Doses(days, _positions(rows, "vaccine", products), nowhere, nowhere, counts)
    return DosesByProduct(*_by_dose(rows, doses), is_dated, bool((rows["dose"] == 0).any()))


def _with_products(
    first: Doses,
    second: Doses | None,
    table: DosesByProduct | None,
    last: datetime.date | None,
    reader: Reader,
    scenario: Scenario,
) -> tuple[Doses, Doses | None]:
    """Give products to the doses of a record that names none."""
    delivered = NO_DOSES
    if last and reader.config.supply:
        delivered = _dated_deliveries(reader)
    if last and table is None:
        note(
            "given.file",
            "given.file names no product, so its doses are shared in proportion to the courses "
            "delivered by each date. Each product's stock and second doses owed are estimates. "
            "For exact stocks, add doses by product in given_by_vaccine.file.",
        )
    anything = np.ones(len(scenario.products), np.bool_)  # may have gone to the strays
    open_to = np.column_stack([scenario.open_to, anything])
    return share_among_products(first, second, scenario.products, open_to, delivered, table)


def _dated_deliveries(reader: Reader) -> Doses:
    """The supply, with ordinals for days. Numbered batches say nothing of what came when."""
    rows = [
        (when.toordinal(), product, doses)
        for product, by_date in enumerate(reader.deliveries())
        for when, doses in by_date.items()
        if isinstance(when, datetime.date)
    ]
    days, products, doses = np.array(rows, np.float64).reshape(-1, 3).T
    nowhere = np.zeros(len(rows), np.int64)
    return Doses(days.astype(np.int64), products.astype(np.int64), nowhere, nowhere, doses)
