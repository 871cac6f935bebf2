"""A table of doses, given or planned, fitted to a scenario's groups, products and regions.

Such a table is a *record*. `given.file` becomes the history, and `strategy.file` the plan to score.
"""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from envyvax.config.tables import DosesKeys
from envyvax.logistics.doses import NO_DOSES, Doses, History
from envyvax.model.age_labels import parse_age
from envyvax.model.arrays import Floats, Integers
from envyvax.model.errors import InputError
from envyvax.model.notes import alert, note
from envyvax.model.population import Population
from envyvax.model.scenario import Scenario
from envyvax.scenario.reading import Reader
from envyvax.scenario.record_ages import BandSplitter
from envyvax.scenario.record_products import DosesByProduct, share_among_products
from envyvax.text import listing

if TYPE_CHECKING:
    from pandas import DataFrame

EPOCH = datetime.date(1970, 1, 1).toordinal()
MOST_FIRST_DOSES_A_PERSON = 2
MOST_DISAGREEMENT = 0.02  # of the doses; publishers' tables by age and by product differ by 1%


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

    def used(self, history: History, products: int) -> Floats:
        """Each product's doses taken from the stock so far.

        Where no table records second doses, those that `history` has inferred count.
        """
        second = history.second if self.second is None else self.second
        if self.by_product is None:
            return _total_by_product(Doses.joined(self.first, second), products) + self.strays
        if self.by_product.second is not None:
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
        raise InputError(
            f"{key}.file does not say which product each dose is, and vaccines has "
            f"{listing(products)}. Add a column of products."
        )
    opens = last = None
    if "date" in rows:
        opens = rows["date"].min().date() if len(rows) else None
        last = table.until or rows["date"].max().date()

    labels = [str(label) for label in rows["group"].unique()]
    labelled = Doses(
        _days(rows, key, reader.config.T, scenario),
        _positions(rows, "vaccine", products),
        _positions(rows, "region", regions),
        _positions(rows, "group", labels),
        rows["doses"].to_numpy(float),
    )
    first, second = _by_dose(rows, labelled)
    _refuse_an_impossible_guess(reader, key, first, scenario.population)
    if is_history and second is not None and last is None:
        _check_second_doses(reader, first, second)
    splitter = BandSplitter(
        f"{key}.file",
        labels,
        first,
        scenario,
        by_region="region" in rows,
        names_products=not lacks_products,
    )
    _note_finer_ages(f"{key}.file", labels, scenario)
    _note_strays(f"{key}.file", labels, labelled[np.isin(labelled.group, splitter.labels_outside)])
    first = splitter.split(first)
    second = None if second is None else splitter.split(second)

    by_product = None
    if is_history and reader.config.given_by_vaccine:
        by_product = _read_by_product(reader, products, last)
        _note_other_totals(first, second, by_product)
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


def _refuse_an_impossible_guess(
    reader: Reader, key: str, first: Doses, population: Population
) -> None:
    """Two tables may disagree a little. Beyond that, a guessed layout has the wrong counts."""
    doses = first.count.sum()
    if doses > MOST_FIRST_DOSES_A_PERSON * population.total and reader.was_guessed(key):
        raise reader.ask(
            key,
            f"it gives {doses:,.0f} first doses for {population.total:,.0f} people",
        )


def _check_second_doses(reader: Reader, first: Doses, second: Doses) -> None:
    """A table without dates counts the whole campaign, in which nobody has only a second dose."""
    firsts, seconds = first.count.sum(), second.count.sum()
    if seconds <= firsts * (1 + MOST_DISAGREEMENT):
        return
    cause = (
        f"{seconds:,.0f} second doses and only {firsts:,.0f} first. If those are the people with "
        "one dose alone, name the column of second doses under `first` too"
    )
    if reader.was_guessed("given"):
        raise reader.ask("given", f"it gives {cause}")
    note("given.file", f"given.file has {cause}.")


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
    is_first = (rows["dose"] == 1).to_numpy(np.bool_)
    return doses[is_first], None if is_first.all() else doses[~is_first]


def _total_by_product(doses: Doses, products: int) -> Floats:
    return np.bincount(doses.product, doses.count, products).astype(np.float64)


def _read_by_product(
    reader: Reader, products: Sequence[str], last: datetime.date | None
) -> DosesByProduct:
    """The table `given_by_vaccine` up to `last`, the record's last date if it has dates."""
    rows = reader.doses_by_vaccine()
    is_dated = "date" in rows and last is not None
    nowhere = np.zeros(len(rows), np.int64)
    days = _ordinals(rows) if is_dated else nowhere
    counts = rows["doses"].to_numpy(float)
    if is_dated and last:
        counts = counts * (days <= last.toordinal())
    doses = Doses(days, _positions(rows, "vaccine", products), nowhere, nowhere, counts)
    return DosesByProduct(*_by_dose(rows, doses), is_dated)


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


def _note_other_totals(first: Doses, second: Doses | None, table: DosesByProduct) -> None:
    """Give both totals if the tables differ, with an alert if that moves the stock by much."""
    differences = []
    compared = surplus = 0.0  # the doses by age, and how many more they are than those by product
    for name, by_age, by_product in ("first", first, table.first), ("second", second, table.second):
        if by_age is None or by_product is None:
            continue
        compared += by_age.count.sum()
        surplus += by_age.count.sum() - by_product.count.sum()
        if abs(by_age.count.sum() - by_product.count.sum()) >= 1:
            differences.append(
                f"{by_age.count.sum():,.0f} and {by_product.count.sum():,.0f} {name} doses"
            )
    if not differences:
        return
    text = (
        f"given.file and given_by_vaccine.file differ: {'; '.join(differences)}. "
        "The one decides who has been dosed, and the other the stock."
    )
    if abs(surplus) <= MOST_DISAGREEMENT * compared:
        note("given_by_vaccine.file", text)
        return
    text += f" So the stock may be {abs(surplus):,.0f} too {'high' if surplus > 0 else 'low'}."
    if table.is_dated and surplus > 0:
        ends = [_last_date(*doses) for doses in ((first, second), (table.first, table.second))]
        if ends[1] < ends[0]:
            text += f" The table by product stops on {ends[1]}: bring it up to {ends[0]}."
    alert("given_by_vaccine.file", text)


def _last_date(first: Doses, second: Doses | None) -> datetime.date:
    both = Doses.joined(first, second or NO_DOSES)
    return datetime.date.fromordinal(both.day[both.count > 0].max(initial=1))


def _note_strays(key: str, labels: Sequence[str], strays: Doses) -> None:
    strays = strays[strays.count > 0]
    if len(strays):
        note(
            key,
            f"{key} has {strays.count.sum():,.0f} doses for "
            f"{listing(labels[label] for label in np.unique(strays.group))}, whom the population "
            "lacks. They go to no group.",
        )


def _note_finer_ages(key: str, labels: Sequence[str], scenario: Scenario) -> None:
    if scenario.mixing and (groups := _groups_with_a_band_inside(labels, scenario.population)):
        note(
            key,
            f"{key} has finer ages than the groups {listing(groups, 6)}, "
            "and the epidemic spreads its doses over each whole group. Use finer scores.",
        )


def _groups_with_a_band_inside(labels: Sequence[str], population: Population) -> list[str]:
    """The groups within which a band starts, as far as the population's own ages can tell."""
    oldest_known = max(population.census).start
    starts = [band.start for band in map(parse_age, labels) if band and band.start <= oldest_known]
    return [
        group
        for group, ages in zip(population.groups, population.ages or (), strict=True)
        if any(ages.start < start < ages.stop for start in starts)
    ]
