"""Read how many doses arrive on each date, or in each numbered batch."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.files.loading import read_table
from envyvax.inputs.tables.long import first
from envyvax.inputs.tables.records import running
from envyvax.inputs.tables.records.names import Products
from envyvax.inputs.tables.records.parts import parts_alone
from envyvax.inputs.tables.records.record import (
    Dimensions,
    describing,
    netted,
    read_record,
    with_numbers,
)
from envyvax.inputs.tables.records.times import NEVER, Times, find_times, has_dates, in_order
from envyvax.inputs.tables.records.titles import Titles
from envyvax.inputs.tables.table import Layout, Table
from envyvax.model.limits import MAX_BATCHES, MAX_PEOPLE
from envyvax.text import listing

Deliveries = dict[datetime.date, float] | dict[int, float]

_LAYOUT = Layout(
    "the header date,doses and rows such as 2021-03-25,12000, or batch,doses and 1,12000",
    has_dates,
    vocabulary.DATE | vocabulary.BATCH | vocabulary.DOSES,
    is_date,
)


def read_deliveries(
    choice: TableChoice,
    cumulative: bool = False,
    day_first: bool | None = None,
    until: datetime.date | None = None,
) -> Deliveries:
    """Whole doses, in order of date or of batch number. Products are added up.

    Only the table's earliest date may have none, so that the run can say why it starts later.
    """
    return read_product_deliveries(choice, {}, cumulative, day_first, until)[""]


def read_product_deliveries(
    choice: TableChoice,
    products: Mapping[str, Sequence[str]],
    cumulative: bool = False,
    day_first: bool | None = None,
    until: datetime.date | None = None,
) -> dict[str, Deliveries]:
    """The deliveries of each product, which may be none. `products` gives their other spellings."""
    options = {"cumulative": cumulative, "day_first": day_first, "until": until}
    return read_table(choice, _LAYOUT, _read, products=Products(products), **options)


def _read(
    table: Table,
    products: Products,
    cumulative: bool,
    day_first: bool | None,
    until: datetime.date | None,
) -> dict[str, Deliveries]:
    times = find_times(table, day_first) or in_order(table)
    record = read_record(table, _dimensions(table, times, products, cumulative), until)
    earliest = int(record.whens().min()) if len(record.long) else NEVER
    record = with_numbers(record, notes_gaps=not cumulative)
    if not len(record.long):
        raise table.error(f"gives 0 doses{f' up to {until}' if until else ''}. Give some.")
    if (at := first(record.long.values % 1 != 0)) is not None:
        problem = f"{record.long.cell(at)} is not a whole number of doses. Correct it."
        raise record.long.error(problem, at)
    record = products.checked(parts_alone(record, vocabulary.DELIVERED, cumulative, products.names))
    if "vaccine" not in record.named and len(products.names) > 1:
        raise table.error(
            f"no column names the products, which are {listing(products.names, 20)}. Add a column "
            "of their names, or give each its own column of doses."
        )
    if cumulative:
        record = running.differences(record)
    else:
        running.check_not_running(record)
    return _by_product(table, times, earliest, netted(record), products.names or [""])


def _dimensions(table: Table, times: Times, products: Products, cumulative: bool) -> Dimensions:
    others, titles = describing(table, times), Titles(table, times, [], vocabulary.DELIVERED)
    if not (written := products.find(others)):
        titles.find_products(products)
    counts, named = titles.counts(cumulative)
    named |= {"vaccine": products.named(written)} if written else {}
    return Dimensions(times, counts, named, [each for each in others if each is not written])


def _by_product(
    table: Table, times: Times, earliest: int, doses: pd.DataFrame, names: list[str]
) -> dict[str, Deliveries]:
    doses = doses[doses["doses"] > 0]
    total = doses["doses"].sum()
    if not 0 < len(doses) <= MAX_BATCHES or total > MAX_PEOPLE:
        raise table.error(
            f"gives {total:,.0f} doses in {len(doses):,} batches. "
            f"Give from 1 to {MAX_BATCHES:,} batches, and at most {MAX_PEOPLE:,} doses."
        )
    deliveries: dict[str, dict[Any, float]] = {name: {} for name in names}
    if times.unit == "date" and earliest < doses["when"].min():
        deliveries[names[0]][datetime.date.fromordinal(earliest)] = 0.0
    owners = doses["vaccine"].tolist() if "vaccine" in doses else names * len(doses)
    for name, when, count in zip(owners, doses["when"], doses["doses"], strict=True):
        deliveries[name][datetime.date.fromordinal(when) if times.unit == "date" else when] = count
    return {**deliveries}
