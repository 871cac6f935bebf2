"""Doses that were given, or that a plan made elsewhere gives: by group, or by product alone."""

from dataclasses import replace

import numpy as np
import pandas as pd

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.bands import read_ages
from envyvax.inputs.tables.cells.column import CodedColumn, combinations
from envyvax.inputs.tables.cells.dose_numbers import SECOND, dose_number
from envyvax.inputs.tables.cells.names import unescaped
from envyvax.inputs.tables.cells.numbers import is_missing
from envyvax.inputs.tables.cells.words import is_total, words
from envyvax.inputs.tables.kinds import series
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.layout import LABEL_ROLES
from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.tidy import Tidy
from envyvax.model.ages import AgeRange
from envyvax.model.limits import MAX_PEOPLE
from envyvax.text import listing

_COLUMNS = ("date", "day", "batch", "vaccine", "dose", "region", "group", "doses")


def by_group(tidy: Tidy, request: Request) -> pd.DataFrame:
    """The `doses`, which may be 0, of each `group` and `dose` (1 or 2), in order of time.

    Where the table has them, there are also `date` (or else `day` or `batch`), and `vaccine` and
    `region` if the run has such.
    """
    tidy = series.with_known_products(tidy, request)
    if request.regions:
        tidy = series.with_known_regions(tidy, request.regions)
    _refuse_heading_of_second_doses(tidy)
    if len(tidy.frame):  # while the regions are apart, since each may have bands of its own
        tidy = _with_usual_groups(tidy, checks_overlaps=not request.guessed)
    if not request.regions:
        tidy = series.without_role(tidy, "region")
    return _in_order(tidy, request)


def by_vaccine(tidy: Tidy, request: Request) -> pd.DataFrame:
    """The `doses` of each `vaccine` and `dose` (1 or 2), and `date` where the table has one."""
    tidy = series.with_a_product_each(tidy, request)
    return _in_order(series.without_role(series.without_role(tidy, "region"), "group"), request)


def _refuse_heading_of_second_doses(tidy: Tidy) -> None:
    """A row that says only "Second doses" heads a block, which must not pass for first doses."""
    if "dose" in tidy.frame or "group" not in tidy.gaps:
        return
    for row, label in zip(tidy.gaps["row"], tidy.gaps["group"], strict=True):
        # Rows that repeat earlier groups have been added to those, and have their row numbers.
        may_head_rows = tidy.adds_rows or (tidy.frame["row"] > row).any()
        if may_head_rows and dose_number(str(label)) == SECOND:
            raise tidy.source.error(
                f"{label!r} heads rows that would be read as first doses. Put them in a column of "
                "their own, or give each row its dose.",
                int(row),
            )


def is_unknown_group(label: str) -> bool:
    return is_missing(label) or label == "u" or bool(words(label) & vocabulary.UNKNOWN)


def _in_order(tidy: Tidy, request: Request) -> pd.DataFrame:
    if not request.cumulative:
        series.note_gaps(tidy)
    if not request.guessed and request.cumulative is None:
        series.note_rises(tidy)
    if tidy.frame.empty and request.until is None:
        raise tidy.source.error("the chosen rows hold no doses. Choose others.")
    frame = series.netted(tidy).rename(columns={"count": "doses"})
    if frame["doses"].sum() > 2 * MAX_PEOPLE:
        raise tidy.source.error(f"gives more than {2 * MAX_PEOPLE:,} doses. Check the column.")
    records_seconds = "dose" in frame and "2" in frame["dose"].cat.categories
    frame["dose"] = np.where(frame["dose"] == "2", 2, 1) if "dose" in frame else 1
    if records_seconds and frame["dose"].max() == 1:
        # A row of none still shows that second doses are recorded, and so are not to be inferred.
        frame = pd.concat([frame[:1].assign(dose=2, doses=0.0), frame], ignore_index=True)
    if "date" in frame:
        frame["date"] = series.as_dates(frame["date"].to_numpy())
    for role in {"vaccine", "region", "group"}.intersection(frame.columns):
        labels = pd.Index(list(frame[role].cat.categories))
        frame[role] = labels.take(frame[role].cat.codes.to_numpy())
    return frame[[name for name in _COLUMNS if name in frame]]


def _with_usual_groups(tidy: Tidy, checks_overlaps: bool) -> Tidy:
    """Ages get their usual labels. Among names, every label stays as written."""
    groups = CodedColumn.of_categories(tidy.frame["group"])
    groups = groups.with_labels(map(unescaped, groups.labels))
    held = groups.held()
    known = [label for label in held if not is_total(label) and not is_unknown_group(label)]
    if not known:
        raise tidy.source.error("found no ages and no names of groups. Give doses by group.")
    ages = read_ages(tidy.source, known)
    if len(ages) < len(known):
        known = [label for label in held if label and not is_total(label)]
        ages = {}
    is_known = groups.among(known)
    if lost := tidy.frame["count"][~is_known].sum():
        others = listing(repr(label) for label in held if label not in known)
        tidy.source.note(f"left out {lost:,.0f} doses whose group is not known: {others}.")
    if checks_overlaps:
        _check_overlaps(tidy, groups, ages)
    groups = groups.with_labels(
        ages[each].label if each in ages else each for each in groups.labels
    )
    return replace(tidy, frame=tidy.frame.assign(group=groups.as_categories())[is_known])


def _check_overlaps(tidy: Tidy, groups: CodedColumn, ages: dict[str, AgeRange]) -> None:
    """Bands may change with time, place or product, but a band beside its parts counts twice."""
    frame = tidy.frame
    roles = [name for name in frame.columns if name not in ("group", "row", "count")]
    has_doses = (frame["count"] != 0).to_numpy()
    for wide, wide_age in ages.items():
        inner = [label for label, age in ages.items() if age != wide_age and wide_age.contains(age)]
        if not inner:
            continue
        keys = combinations((pd.factorize(frame[role])[0] for role in roles), len(frame))
        of_wide, of_inner = (keys[groups.among(side) & has_doses] for side in ([wide], inner))
        if np.isin(of_wide, of_inner).any():
            problem = f"the ages {wide} and {inner[0]} overlap, so doses would count twice."
            nearest = tidy.layout.with_labels("group", {wide: None})
            raise tidy.ask(
                f"{problem} If they are of different places, give that column the role region. "
                "If not, leave out one of them, as below.",
                nearest,
                "",
            )


BY_GROUP = Declaration(
    "the header group,doses and rows such as 65+,18000, or date,vaccine,group,dose,doses",
    by_group,
    roles=LABEL_ROLES,
    needs="group",
    counted="doses given",
    count_words=vocabulary.USED,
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
)
