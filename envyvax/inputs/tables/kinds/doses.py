"""Doses that were given, or that a plan made elsewhere gives: by group, or by product alone."""

from dataclasses import replace

import numpy as np
import pandas as pd

from envyvax.basics.limits import MAX_PEOPLE
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.bands import read_ages
from envyvax.inputs.tables.cells.column import CodedColumn
from envyvax.inputs.tables.cells.dose_numbers import (
    FIRST,
    SECOND,
    dose_number,
    speaks_of_second_doses,
    stated_dose,
)
from envyvax.inputs.tables.cells.names import unescaped
from envyvax.inputs.tables.cells.words import is_total, is_unknown
from envyvax.inputs.tables.kinds import series
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.layout import ALL_DOSES, LABEL_ROLES, Open
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.tidy import Tidy
from envyvax.text import listing

_COLUMNS = ("date", "day", "batch", "vaccine", "dose", "region", "group", "doses")


def by_group(tidy: Tidy, request: Request) -> pd.DataFrame:
    """The `doses`, which may be 0, of each `group` and `dose` (1 or 2), in order of time.

    Where the table has them, there are also `date` (or else `day` or `batch`), and `vaccine` and
    `region` if the run has such.
    """
    if "dose" in tidy.frame and ALL_DOSES in tidy.held("dose"):
        problem = "only a table by product may hold all doses together. Give first and second."
        raise ask(tidy.source, problem, tidy.layout)
    tidy = series.with_known_products(tidy, request)
    if request.regions:
        tidy = series.with_known_regions(tidy, request.regions)
    _refuse_block_of_second_doses(tidy)
    if len(tidy.frame):
        tidy = _with_usual_groups(tidy)
    if not request.regions:
        tidy = series.without_role(tidy, "region")
    return _in_order(tidy, request)


def by_vaccine(tidy: Tidy, request: Request) -> pd.DataFrame:
    """The `doses` of each `vaccine` and `dose`, and `date` where the table has one.

    The dose is 1 or 2, or 0 for the two together.
    """
    if "dose" in tidy.frame and {ALL_DOSES} < set(tidy.held("dose")):
        problem = "all doses would be added to first or second ones. Give either all or those."
        raise ask(tidy.source, problem, tidy.layout)
    tidy = series.with_a_product_each(tidy, request)
    return _in_order(tidy, request)


def _refuse_block_of_second_doses(tidy: Tidy) -> None:
    """A row that says only "Second doses" heads a block, which must not pass for first doses."""
    if "dose" in tidy.frame or "group" not in tidy.gaps:
        return
    for row, label in zip(tidy.gaps["row"], tidy.gaps["group"], strict=True):
        # Rows that repeat earlier groups have been added to those, and have their row numbers.
        may_head_rows = tidy.adds_rows or (tidy.frame["row"] > row).any()
        if may_head_rows and dose_number(str(label)) == SECOND:
            problem = f"{label!r} heads rows that would be read as first doses. Give each its dose."
            blocks = {f"1-{row - 1}": FIRST, f"{row}-": SECOND}
            nearest = replace(tidy.layout, rows={**tidy.layout.rows, "dose": blocks})
            raise ask(tidy.source, problem, nearest, int(row))


def _check_not_second_doses(tidy: Tidy, request: Request) -> None:
    """Only a line above the header, or the sheet's name, may say that all are second doses."""
    layout = tidy.layout
    titles = (*layout.columns.get("count", ()), *layout.columns.get("first", ()))
    is_told = "dose" in tidy.frame and (
        not request.guessed or tidy.held("dose") != [FIRST] or any(map(stated_dose, titles))
    )
    headings = list(filter(speaks_of_second_doses, [*tidy.headings, tidy.source.sheet]))
    if is_told or not headings:
        return
    problem = f"it says {headings[0]!r}, but its counts are read as first doses."
    if request.guessed:
        which = Open("1, 2 or, in a table by product, all")
        raise ask(tidy.source, problem, layout.with_dose(which))
    tidy.source.note(f"{problem} If they are, name their column under first.")


def _in_order(tidy: Tidy, request: Request) -> pd.DataFrame:
    _check_not_second_doses(tidy, request)
    if not request.cumulative:
        series.note_gaps(tidy)
    if request.cumulative is None:
        series.note_rises(tidy, request)
    if tidy.frame.empty and request.until is None:
        raise tidy.source.error("the chosen rows hold no doses. Choose others.")
    frame = series.netted(tidy).rename(columns={"count": "doses"})
    if frame["doses"].sum() > 2 * MAX_PEOPLE:
        raise tidy.source.error(f"gives more than {2 * MAX_PEOPLE:,} doses. Check the column.")
    records_seconds = "dose" in frame and "2" in frame["dose"].cat.categories
    doses = frame.get("dose", FIRST)
    frame["dose"] = np.select([doses == SECOND, doses == ALL_DOSES], [2, 0], default=1)
    if records_seconds and frame["dose"].max() == 1:
        # A row of none still shows that second doses are recorded, and so are not to be inferred.
        frame = pd.concat([frame[:1].assign(dose=2, doses=0.0), frame], ignore_index=True)
    if "date" in frame:
        frame["date"] = series.as_dates(frame["date"].to_numpy())
    for role in {"vaccine", "region", "group"}.intersection(frame.columns):
        labels = pd.Index(list(frame[role].cat.categories))
        frame[role] = labels.take(frame[role].cat.codes.to_numpy())
    return frame[[name for name in _COLUMNS if name in frame]]


def _with_usual_groups(tidy: Tidy) -> Tidy:
    """Ages get their usual labels. Among names, every label stays as written."""
    groups = CodedColumn.of_categories(tidy.frame["group"])
    groups = groups.with_labels(map(unescaped, groups.labels))
    held = groups.held()
    known = [label for label in held if not is_total(label) and not is_unknown(label)]
    if not known:
        nearest = tidy.layout.with_columns(group=Open(tidy.unused))
        raise ask(tidy.source, "found no ages and no names of groups.", nearest)
    ages = read_ages(tidy.source, known)
    if len(ages) < len(known):
        known = [label for label in held if label and not is_total(label)]
        ages = {}
    is_known = groups.among(known)
    if lost := tidy.frame["count"][~is_known].sum():
        others = listing(repr(label) for label in held if label not in known)
        tidy.source.note(f"left out {lost:,.0f} doses whose group is not known: {others}.")
    groups = groups.with_labels(
        ages[each].label if each in ages else each for each in groups.labels
    )
    return replace(tidy, frame=tidy.frame.assign(group=groups.as_categories())[is_known])


BY_GROUP = Declaration(
    "the header group,doses and rows such as 65+,18000, or date,vaccine,group,dose,doses",
    by_group,
    roles=LABEL_ROLES,
    needs="group",
    counted="doses given",
    count_words=vocabulary.USED,
    label_words=vocabulary.AGE | vocabulary.GROUP,
    date_words=vocabulary.USED | {"vaccination"},
    has_repeats=True,
)
BY_VACCINE = replace(
    BY_GROUP,
    plain="the header date,vaccine,first doses,second doses",
    result=by_vaccine,
    roles=("date", "vaccine", "dose"),
    added=("region", "group"),
    needs=None,
    label_words=BY_GROUP.label_words | vocabulary.PRODUCT,
)
