"""Clinics' capacity: the most doses a day. It is a level, so different dates never add up."""

import re

import pandas as pd

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import stated_unit
from envyvax.inputs.tables.kinds import series
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.question import ask_about
from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.tidy import Tidy

_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?", re.IGNORECASE)
_OTHER_PERIOD = re.compile(r"(?<![a-z])(week|month|hour)(ly|s)?(?![a-z])", re.IGNORECASE)


def levels(tidy: Tidy, request: Request) -> pd.DataFrame:
    """`doses` a day, which may be 0, with `date` and `region` where the table has them, by date.

    In a run without regions, the table's own names stay.
    """
    source = tidy.source
    series.note_gaps(tidy)
    if "region" in tidy.frame and _are_weekdays(tidy.held("region")):
        raise source.error("it goes by day of the week. Give a row for each date that differs.")
    titles = tidy.layout.columns.get("count", ())
    if request.unit or stated_unit(list(titles)):
        raise source.error("it states a unit. Give the doses a day in full.")
    for title in titles:
        if _OTHER_PERIOD.search(title) and not re.search("day|daily", title, re.IGNORECASE):
            raise source.error(
                f"{title!r} seems to hold doses for another period than a day. Give doses a day, "
                "under a title that says so."
            )
    if "date" in tidy.frame and tidy.adds_rows:
        source.alert("rows of one date are added up, so each date must list even those that stay.")
    if "region" in tidy.frame and "" in tidy.held("region"):
        raise ask_about(tidy, "region", [""], "a capacity has no region.", request.regions[:6])
    if request.regions:
        tidy = series.with_known_regions(tidy, request.regions)
    return series.as_levels(tidy, "capacity")


def _are_weekdays(labels: list[str]) -> bool:
    return len(labels) > 1 and all(_WEEKDAY.fullmatch(label) for label in labels)


CAPACITY = Declaration(
    "the header date,region,doses, with or without the date or the region",
    levels,
    roles=("date", "region"),
    counted="doses a day",
    count_words=frozenset({"capacity"}),
    label_words=vocabulary.SURE_PLACE | vocabulary.PRODUCT | {"capacity"},
    is_level=True,
)
