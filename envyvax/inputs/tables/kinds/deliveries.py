"""Deliveries: how many doses of each product arrive on each date, or in each numbered batch."""

import datetime
from typing import Any

import pandas as pd

from envyvax.basics.limits import MAX_BATCHES, MAX_PEOPLE
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.kinds import series
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.layout import TIME_ROLES
from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.tidy import Tidy

Deliveries = dict[datetime.date, float] | dict[int, float]


def by_product(tidy: Tidy, request: Request) -> dict[str, Deliveries]:
    """Whole doses in order of time, for each product; under "" for a run that has no products.

    Only the table's earliest date may have no doses, so that the run can say why it starts later.
    """
    source, names = tidy.source, list(request.products) or [""]
    time_role = str(tidy.time_role)
    if not request.cumulative:
        series.note_gaps(tidy)
    if tidy.frame.empty:
        up_to = f" up to {request.until}" if request.until else ""
        raise source.error(f"gives 0 doses{up_to}. Give some.")
    fractions = tidy.frame[tidy.frame["count"] % 1 != 0]
    if len(fractions):
        problem = f"{fractions['count'].iloc[0]:.15g} is not a whole number of doses. Correct it."
        raise source.error(problem, int(fractions["row"].iloc[0]))
    earliest = int(pd.concat([tidy.frame[time_role], tidy.gaps[time_role]]).min())

    tidy = series.with_a_product_each(tidy, request)
    if not request.cumulative:
        series.note_rises(tidy, request)
    batches = series.netted(tidy)
    batches = batches[batches["count"] > 0]
    total = batches["count"].sum()
    if not 0 < len(batches) <= MAX_BATCHES or total > MAX_PEOPLE:
        raise source.error(
            f"gives {total:,.0f} doses in {len(batches):,} batches. "
            f"Give from 1 to {MAX_BATCHES:,} batches, and at most {MAX_PEOPLE:,} doses."
        )

    deliveries: dict[str, Any] = {name: {} for name in names}
    times = batches[time_role].tolist()
    if time_role == "date":
        if earliest < times[0]:
            deliveries[names[0]][datetime.date.fromordinal(earliest)] = 0.0
        times = [datetime.date.fromordinal(time) for time in times]
    for name, time, doses in zip(batches["vaccine"], times, batches["count"].tolist(), strict=True):
        deliveries[name][time] = doses
    return deliveries


DELIVERIES = Declaration(
    "the header date,doses and rows such as 2021-03-25,12000, or batch,doses and 1,12000",
    by_product,
    roles=(*TIME_ROLES, "vaccine"),
    added=("region", "group"),
    needs="date",
    counted="doses delivered",
    count_words=vocabulary.DELIVERED,
    date_words=vocabulary.DOSES | words("delivery arrival arrived eta lieferdatum livraison"),
    has_repeats=True,
)
