"""A count of stock: the doses of each product that the store and each region hold."""

import datetime
import re
from dataclasses import replace

import pandas as pd

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import CodedColumn
from envyvax.inputs.tables.kinds import series
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.tidy import Tidy
from envyvax.text import listing

STORE = "Central store"  # a row with no region is the store's too


def latest_count(tidy: Tidy, request: Request) -> pd.DataFrame:
    """The `doses` on the table's latest day, with its `date`, `vaccine` and `region`, if any.

    The store's region is "". In a run without regions, the table's own names stay.
    """
    if "region" in tidy.frame:
        places = CodedColumn.of_categories(tidy.frame["region"])
        places = places.with_labels(label or STORE for label in places.labels)
        tidy = replace(tidy, frame=tidy.frame.assign(region=places.as_categories()))
    if request.regions:
        tidy = series.with_known_regions(tidy, [*request.regions, STORE])
    if "date" in tidy.frame and len(tidy.frame):
        _check_not_expiry(tidy, request)
        tidy = _on_latest_day(tidy)
    series.note_gaps(tidy)
    names_products = "vaccine" in tidy.frame and request.products
    tidy = series.with_a_product_each(tidy, request)
    if not names_products:
        tidy = series.without_role(tidy, "vaccine")
    count = series.as_levels(tidy, "stock")
    return count if STORE in request.regions else count.replace({"region": {STORE: ""}})


def _check_not_expiry(tidy: Tidy, request: Request) -> None:
    """Stock is often listed by lot, and only the lots that expire last would then be read."""
    title = " ".join(tidy.layout.columns.get("date", ()))
    if request.guessed and re.search(r"(?i)\bexp|use.by", title):
        columns = {role: names for role, names in tidy.layout.columns.items() if role != "date"}
        problem = f"{title!r} does not seem to be the day of the count. To read every row:"
        raise ask(tidy.source, problem, replace(tidy.layout, columns=columns))


def _on_latest_day(tidy: Tidy) -> Tidy:
    """A place that was not counted on that day would seem to hold nothing, and is refused."""
    day = tidy.frame["date"].max()
    latest = replace(
        tidy,
        frame=tidy.frame[tidy.frame["date"] == day],
        gaps=tidy.gaps[tidy.gaps["date"] >= day],
    )
    if "region" in tidy.frame:
        counted = set(latest.held("region"))
        if missing := [place for place in tidy.held("region") if place not in counted]:
            raise tidy.source.error(
                f"{listing(missing)} has earlier rows, but no count on "
                f"{datetime.date.fromordinal(day)}, the latest day. Add one, with 0 for none.",
                tidy.first_row("region", missing[0]),
            )
    return latest


STOCK = Declaration(
    "the header date,region,vaccine,doses, with or without any of the first three",
    latest_count,
    roles=("date", "region", "vaccine"),
    counted="doses in stock",
    count_words=vocabulary.STOCK,
    label_words=vocabulary.SURE_PLACE | vocabulary.PRODUCT | vocabulary.STOCK,
    is_level=True,
    own_places=(STORE, ""),
)
