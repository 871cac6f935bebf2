"""Steps that the kinds of table with counts over time share.

A *series* is the counts that differ only in their time. A *return* is a count below zero.
"""

import calendar
import datetime
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from envyvax.basics.age_labels import parse_age
from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.limits import MAX_PEOPLE
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.cells.column import (
    CodedColumn,
    combinations,
    first_appearances,
    first_true,
)
from envyvax.inputs.tables.cells.names import GENERIC_PRODUCT, ProductNames
from envyvax.inputs.tables.cells.numbers import NIL
from envyvax.inputs.tables.cells.words import is_total, names_total
from envyvax.inputs.tables.layout import Open
from envyvax.inputs.tables.question import ask, ask_about
from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.running import count_rises, may_be_running
from envyvax.inputs.tables.tidy import Tidy
from envyvax.text import listing, suggestion

_BEGINNING = re.compile(r"start|begin|commenc", re.IGNORECASE)
_EPOCH = datetime.date(1970, 1, 1).toordinal()


def as_dates(ordinals: Integers) -> NDArray[np.datetime64]:
    return (ordinals - _EPOCH).astype("datetime64[D]").astype("datetime64[s]")


def begin_weeks(tidy: Tidy) -> bool:
    """Whether each date is the first day of a week: it is written as one, or titled so."""
    if tidy.period == "week":
        return True
    title = " ".join(tidy.layout.columns.get("date", ()))
    if not _BEGINNING.search(title):
        return False
    steps = np.diff(np.unique(tidy.frame["date"]))
    return bool(np.median(steps) % 7 == 0) if len(steps) else "week" in title.lower()


def last_day(tidy: Tidy) -> datetime.date:
    """The last day of which a table with dates speaks: the end of its last week or month."""
    last = datetime.date.fromordinal(tidy.frame["date"].max())
    if tidy.period == "month":
        return last.replace(day=calendar.monthrange(last.year, last.month)[1])
    return last + datetime.timedelta(6) if begin_weeks(tidy) else last


def without_role(tidy: Tidy, role: str) -> Tidy:
    """The same rows, which `netted` will then add up over that role."""
    return replace(tidy, frame=tidy.frame.drop(columns=role, errors="ignore"))


def note_gaps(tidy: Tidy) -> None:
    """Say which cells gave no count. A dash is plainly none, and a footnote has no cell to fill."""
    gaps = tidy.gaps[~tidy.gaps["cell"].isin(NIL)]
    if tidy.time_role is None:
        is_data = (gaps["cell"] != "") | gaps["row"].isin(tidy.frame["row"])
        if "group" in gaps:
            ages = [label for label in gaps["group"].unique() if parse_age(label)]
            is_data |= gaps["group"].isin(ages)
        gaps = gaps[is_data]
    if len(gaps):
        titles = listing(map(repr, gaps["title"].unique()), most=6)
        rows = listing(gaps["row"].unique())
        tidy.source.note(f"in these rows, the empty cells of {titles} are left out: {rows}.")


def with_known_products(tidy: Tidy, request: Request) -> Tidy:
    """Refuse doses of a product that the run lacks. A run that names none takes them all."""
    if "vaccine" not in tidy.frame:
        return tidy
    products, labels = ProductNames(request.products), tidy.held("vaccine")
    are_totals = all(is_total(label) and label not in products.names for label in labels)
    if not products.names or (labels and are_totals):
        return without_role(tidy, "vaccine")
    if products.names == [GENERIC_PRODUCT] and GENERIC_PRODUCT not in labels:
        if named := listing(filter(None, labels)):
            tidy.source.note(f"read as one product: {named}.")
        return without_role(tidy, "vaccine")
    is_known = tidy.frame["vaccine"].isin(products.names)
    unknown = replace(tidy, frame=tidy.frame[~is_known & (tidy.frame["count"] != 0)])
    if names := unknown.held("vaccine"):
        problem = f"{products.mismatch(names)} Or say here which it is."
        raise ask_about(unknown, "vaccine", names, problem, products.names)
    return replace(tidy, frame=tidy.frame[is_known])


def with_a_product_each(tidy: Tidy, request: Request) -> Tidy:
    """Every count with its `vaccine`. Only a run with one product or none needs no such column."""
    tidy = with_known_products(tidy, request)
    if "vaccine" in tidy.frame:
        return tidy
    names = list(request.products) or [""]
    if len(names) > 1:
        problem = f"no column names the products, which are {listing(names, 20)}. Add one."
        raise ask(tidy.source, problem, tidy.layout.with_columns(vaccine=Open(tidy.unused)))
    only = CodedColumn("vaccine", names, np.zeros(len(tidy.frame), np.int64))
    return replace(tidy, frame=tidy.frame.assign(vaccine=only.as_categories()))


def as_levels(tidy: Tidy, what: str) -> pd.DataFrame:
    """`doses`, which may be 0, beside the table's roles, in order of date. `what` names a count."""
    if tidy.frame.empty:
        raise tidy.source.error(f"gives no {what}. Give some rows, with 0 for none.")
    wrong = tidy.frame[~tidy.frame["count"].between(0, MAX_PEOPLE)]
    if len(wrong):
        doses = wrong["count"].iloc[0]
        remedy = "Check it, and give 0 for none" if doses < 0 else f"Give at most {MAX_PEOPLE:,}"
        problem = f"the {what} is {doses:,.0f}. {remedy}."
        raise tidy.source.error(problem, int(wrong["row"].iloc[0]))
    frame = _summed(tidy)[0].sort_values("row", kind="stable", ignore_index=True)
    frame = frame.drop(columns="row").rename(columns={"count": "doses"})
    frame = frame.astype({role: str for role in ("region", "vaccine") if role in frame})
    if "date" in frame:
        frame["date"] = as_dates(frame["date"].to_numpy())
        frame = frame.sort_values("date", kind="stable", ignore_index=True)
    return frame


def with_known_regions(tidy: Tidy, regions: Sequence[str]) -> Tidy:
    """Refuse a region that the population lacks. A table of totals alone names none."""
    if "region" not in tidy.frame:
        return tidy
    known, labels = set(regions), tidy.held("region")
    unknown = [label for label in labels if label not in known]
    if unknown == labels and all(map(names_total, labels)):
        return without_role(tidy, "region")
    if unknown:
        name, *others = unknown
        problem = f"the population has no region {name!r}. {suggestion(name, regions)}"
        if others:
            problem += f" Also unknown: {listing(others, 5)}."
        problem += " Use the same names in both tables, or say here which it is."
        raise ask_about(tidy, "region", unknown, problem, ["a region"])
    return tidy


def netted(tidy: Tidy) -> pd.DataFrame:
    """The sum for each time and set of labels, by time. A return comes off the counts before it.

    The counts 5, 3, -4, 2 become 4, 0, 0, 2.
    """
    frame, series = _summed(tidy)
    if (frame["count"] < 0).any():
        frame["count"] = _less_returns(tidy, frame, series)
    return frame


def keep_rising(tidy: Tidy, request: Request) -> bool:
    """Whether a user's layout seems to have forgotten `cumulative`. A guess has settled that."""
    if request.guessed or not tidy.time_role:
        return False
    frame, series = _summed(tidy)
    rises = count_rises(series, frame[tidy.time_role].to_numpy(), frame["count"].to_numpy())
    return rises >= tolerances.RISES_BEYOND_CHANCE


def note_rises(tidy: Tidy, request: Request) -> None:
    if keep_rising(tidy, request):
        tidy.source.note(may_be_running(tidy.source.key))


def _summed(tidy: Tidy) -> tuple[pd.DataFrame, Integers]:
    """The sums in order of time and then of series, and each one's series."""
    frame = tidy.frame
    roles = [name for name in frame.columns if name not in (tidy.time_role, "row", "count")]
    series = combinations(
        (CodedColumn.of_categories(frame[role]).codes for role in roles), len(frame)
    )
    times = frame[tidy.time_role].to_numpy() if tidy.time_role else np.zeros_like(series)
    keys = combinations([times, series], len(frame))
    firsts = first_appearances(keys)
    order = np.argsort(times[firsts] * len(frame) + series[firsts], kind="stable")
    summed = frame.iloc[firsts[order]].reset_index(drop=True)
    summed["count"] = np.bincount(keys, frame["count"].to_numpy())[order].astype(float, copy=False)
    return summed, series[firsts[order]]


def _less_returns(tidy: Tidy, frame: pd.DataFrame, series: Integers) -> Floats:
    counts, time_role = frame["count"], tidy.time_role

    def describe(index: int) -> str:
        roles = [role for role in ("vaccine", "group", "region") if role in frame]
        words = [str(frame[role].iloc[index]) for role in roles]
        if time_role == "date":
            words.insert(0, str(datetime.date.fromordinal(frame["date"].iloc[index])))
        elif time_role:
            words.insert(0, f"{time_role} {frame[time_role].iloc[index]}")
        return ", ".join(filter(None, words))

    so_far = counts.groupby(series).cumsum()
    index = first_true(so_far.to_numpy() < -1e-6)
    if index is not None:
        problem = "a count is below zero"
        if time_role:
            problem = f"by {describe(index)}, more doses are returned than were counted before"
        raise tidy.source.error(f"{problem}. Check the signs.", int(frame["row"].iloc[index]))
    returns = np.flatnonzero(counts < 0).tolist()
    shown = [f"{-counts.iloc[index]:,.0f} ({describe(index)})" for index in returns[:5]]
    listed = listing([*shown, *returns[5:]], most=5)
    tidy.source.note(f"returns are taken off the latest earlier doses: {listed}.")
    # What stays of each running total is the least that it ever falls back to.
    staying = so_far[::-1].groupby(series[::-1]).cummin()[::-1]
    return np.asarray(staying.groupby(series).diff().fillna(staying).clip(lower=0), float)
