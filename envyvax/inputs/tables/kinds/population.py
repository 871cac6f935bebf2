"""A population: how many people each age band or named group holds, in all or in each region."""

import math
import re
from dataclasses import replace

import pandas as pd

from envyvax.basics.age_labels import parse_age
from envyvax.basics.limits import MAX_PEOPLE, MAX_REGIONS
from envyvax.inputs.tables.cells.ages import cover_all_ages
from envyvax.inputs.tables.cells.bands import Ages, check_contiguous, read_ages
from envyvax.inputs.tables.cells.numbers import NIL
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.layout import WHICH_NUMBER
from envyvax.inputs.tables.question import ask, ask_about
from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.tidy import Tidy
from envyvax.inputs.tables.values import what_is_wrong
from envyvax.text import listing

MOST_CELLS_PER_COUNT = 100  # regions that share their groups fill far more of the table


def people(tidy: Tidy, request: Request) -> pd.DataFrame:
    """People with a row for each region, in the file's order, or with the one row "".

    The columns are age bands, youngest first, or else named groups in the file's order.
    """
    source = tidy.source
    if tidy.frame.empty:
        raise source.error("the chosen rows hold no counts of people. Choose others.")
    _check_labelled(tidy)
    tidy = _with_dashes_as_nobody(tidy)
    labels = tidy.held("group")
    ages = read_ages(source, labels)
    _check_gaps(tidy, ages, refuses_empty_cells=request.guessed)
    if len(ages) == len(labels):
        check_contiguous(source, set(ages.values()))
        names = {label: ages[label].label for label in sorted(ages, key=ages.__getitem__)}
    else:
        names = {label: label for label in labels}
        if cover_all_ages(ages.values()):
            others = listing(label for label in labels if label not in ages)
            source.note(f"the ages cover everyone, so check that they leave out those in {others}.")
    table = _by_region_and_group(tidy, names)
    _check_size(tidy, table, is_unit_known=request.unit is not None)
    return table.round(6)


def _check_labelled(tidy: Tidy) -> None:
    for role in ("group", "region"):
        if role in tidy.frame and "" in tidy.held(role):
            problem = (
                f"a count has no {role}. Name the {role}, or delete the row. For merged cells, "
                f"add {tidy.source.key}.layout.fill_down."
            )
            raise ask_about(tidy, role, [""], problem, [f"its {role}"])


def _with_dashes_as_nobody(tidy: Tidy) -> Tidy:
    """A dash is 0 in a place that has counts, and under a group that is an age or has counts."""
    is_dash = tidy.gaps["cell"].isin(NIL)
    groups = [label for label in tidy.gaps["group"][is_dash].unique() if parse_age(label)]
    is_nobody = is_dash & tidy.gaps["group"].isin([*groups, *tidy.held("group")])
    if "region" in tidy.frame:
        is_nobody &= tidy.gaps["region"].isin(tidy.held("region"))
    if not is_nobody.any():
        return tidy
    dashes = tidy.gaps[is_nobody]
    tidy.source.remark(f"a dash is read as nobody, for {listing(dashes['group'].unique())}.")
    zeros = dashes.assign(count=0.0)[tidy.frame.columns]
    frame = pd.concat([tidy.frame, zeros], ignore_index=True).sort_values("row", kind="stable")
    return replace(tidy, frame=frame, gaps=tidy.gaps[~is_nobody])


def _check_gaps(tidy: Tidy, ages: Ages, refuses_empty_cells: bool) -> None:
    """A cell without a number would leave people out, unless a wider band counts them."""
    gaps, counted = tidy.gaps, tidy.held("group")
    if "region" in gaps:
        is_counted = gaps["region"].isin(tidy.held("region"))
        is_group = gaps["group"].isin(counted)
        if blank := listing(filter(None, gaps["region"][~is_counted & is_group].unique())):
            tidy.source.note(f"left out the places that have no counts: {blank}.")
        gaps = gaps[is_counted]
    uncounted_ages = [
        label
        for label in gaps["group"].unique()
        if label not in counted and (age := parse_age(label))
        if not any(band.shared_years(age) for band in ages.values())
    ]
    is_uncounted_age = gaps["group"].isin(uncounted_ages)
    is_needed = is_uncounted_age | gaps["group"].isin(counted)
    is_marked = (gaps["cell"] != "") & (is_needed | (not ages))
    refused = gaps[is_marked | (is_needed if refuses_empty_cells else is_uncounted_age)]
    if len(refused):
        title, cell, row = refused[["title", "cell", "row"]].iloc[0]
        nearest = tidy.layout.with_labels("count", {cell: WHICH_NUMBER})
        raise ask(
            tidy.source, f"{what_is_wrong(title, cell)} Or say what it means.", nearest, int(row)
        )
    if is_needed.any():
        rows = listing(gaps["row"][is_needed].unique())
        tidy.source.note(f"in these rows, an empty cell is read as nobody: {rows}.")


def _by_region_and_group(tidy: Tidy, names: dict[str, str]) -> pd.DataFrame:
    """`names` gives each label's group, in the order of the columns."""
    frame, source = tidy.frame, tidy.source
    groups = list(dict.fromkeys(names.values()))
    regions = tidy.held("region") if "region" in frame else [""]
    if len(regions) > MAX_REGIONS:
        raise source.error(too_many_regions(len(regions)))
    if len(regions) * len(groups) > MOST_CELLS_PER_COUNT * len(frame):
        raise source.error("the places do not share their groups. Give each the same ones.")
    region = frame.get("region", pd.Series("", frame.index))
    sums = frame["count"].groupby([region, frame["group"].map(names)], observed=True).sum()
    table = pd.DataFrame(sums.unstack().loc[regions, groups].to_numpy(), regions, groups)
    if lacking := listing(table.columns[table.isna().any()]):
        source.note(f"a row that a region lacks is read as nobody, for {lacking}.")
    return table.fillna(0)


def too_many_regions(count: int) -> str:
    limit = f"the limit is {MAX_REGIONS:,}"
    return f"has {count:,} regions, and {limit}. Use larger regions, or choose some."


def _check_size(tidy: Tidy, table: pd.DataFrame, is_unit_known: bool) -> None:
    source, key = tidy.source, tidy.source.key
    if len(table.columns) == 1 and re.search("[1-9]", only := table.columns[0]):
        raise source.error(f"{only!r} is one band, not a whole population. Give every age.")
    total = math.fsum(table.sum())
    if not 0 < total <= MAX_PEOPLE:
        raise source.error(
            f"counts {total:,.0f} people, and there must be from 1 to {MAX_PEOPLE:,}. "
            f"Check the column and {key}.unit."
        )
    if not is_unit_known and (total == 100 or (table.to_numpy() % 1).any()):
        source.note(
            f"the counts add up to {total:,.10g} and may not be single people. If they are "
            f"thousands or shares, say what 1 stands for, as in {key}.unit=1000"
        )


POPULATION = Declaration(
    "the header age,people and rows such as 0-14,52000 and 65+,18000",
    people,
    roles=("region", "group"),
    needs="group",
    counted="people",
)
