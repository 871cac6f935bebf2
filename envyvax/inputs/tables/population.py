"""Read how many people each age band or named group holds, in all or in each region."""

import math
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.age_dimension import has_ages
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.numbers import is_number, is_year
from envyvax.inputs.tables.cells.words import is_rate, stated_unit
from envyvax.inputs.tables.files.loading import read_table
from envyvax.inputs.tables.long import Long
from envyvax.inputs.tables.people.census import Census, take_census
from envyvax.inputs.tables.people.choice import everyone
from envyvax.inputs.tables.people.counting import count_people
from envyvax.inputs.tables.people.regions import find_places, without_totals
from envyvax.inputs.tables.table import Layout, Table
from envyvax.model.errors import InputError
from envyvax.model.limits import MAX_PEOPLE
from envyvax.text import listing

_LAYOUT = Layout("the header age,people and rows such as 0-14,52000 and 65+,18000", has_ages)
_MEASURE_TITLES = vocabulary.MEASURE | {"unit", "words"}


def read_population(
    choice: TableChoice, unit: float | None = None, ages: Sequence[str] | None = None
) -> dict[str, float]:
    """People by age band, youngest first, or by named group in the file's order.

    Counts are multiplied by `unit`, or if that is None by the unit that the file states. `ages`
    are the bands of a table that has no labels.
    """
    people = read_table(choice, _LAYOUT, _read, unit=unit, ages=ages or None, by=None)
    return {str(label): float(count) for label, count in people.iloc[0].items()}


def read_regions(
    choice: TableChoice, by: str, unit: float | None = None, ages: Sequence[str] | None = None
) -> pd.DataFrame:
    """People by region, in the file's order, and by group. `by` is a column's name or "header"."""
    return read_table(choice, _LAYOUT, _read, unit=unit, ages=ages or None, by=by)


def _read(
    table: Table, unit: float | None, ages: Sequence[str] | None, by: str | None
) -> pd.DataFrame:
    if unit is not None and not 0 < unit < math.inf:
        raise InputError(f"{table.key}.unit must be above zero, such as 1000 for thousands.")
    census, places = take_census(table, ages, by), None
    if by is not None:
        census, places = find_places(census, by)
    apart = [places.each] if places else []
    parts = everyone(census, apart)
    scale = _unit(census, parts[0], unit)
    cells = [cell for part in parts for cell in part.written()]
    if len(parts[0]) > 2 and len(set(cells)) == 1 and is_year(cells[0]):
        table.warn(f"every count is {cells[0]}, which looks like a year. Check the column.")
    decimal = table.decimal_mark(cells, "whole" if scale == 1 else "scaled")
    parts = [part.parsed(decimal) for part in parts]
    regions = {"": ""}
    if places:
        parts, regions = without_totals(census, parts, places)
    people, *others = (count_people(part, census.group, apart, len(parts) == 1) for part in parts)
    for other in others:
        if unmatched := {*people.columns} ^ {*other.columns} or {*people.index} ^ {*other.index}:
            raise table.error(
                f"only one sex has a count for {listing(sorted(unmatched))}. "
                "Give both the same groups, with 0 for nobody."
            )
        people += other
    people = people.loc[list(regions)].groupby(pd.Index(regions.values()), sort=False).sum()
    _check_size(table, people, scale, is_unit_known=unit is not None or scale != 1)
    return (people * scale).round(6)


def _check_size(table: Table, people: pd.DataFrame, scale: float, is_unit_known: bool) -> None:
    key = table.key
    if people.shape[1] == 1 and re.search("[1-9]", only := people.columns[0]):
        raise table.too_odd(f"{only!r} is one band, not a whole population")
    total = math.fsum(people.sum())
    if not 0 < total * scale <= MAX_PEOPLE:
        raise table.error(
            f"counts {total * scale:,.0f} people, and there must be from 1 to {MAX_PEOPLE:,}. "
            f"Check the column and {key}.unit."
        )
    if not is_unit_known and (total == 100 or (people.to_numpy() % 1).any()):
        table.warn(
            f"the counts add up to {total:,.10g} and may not be single people. If they are "
            f"thousands or shares, say what 1 stands for, as in {key}.unit=1000"
        )


def _unit(census: Census, long: Long, given: float | None) -> float:
    table, middle = long.table, len(long) // 2
    column, row = long.column(middle), long.row(middle)
    measures = [e.cell(row) for e in census.others if e.says(_MEASURE_TITLES)]
    if given is None and (shares := [column.name] * column.is_share + [*filter(is_rate, measures)]):
        raise table.error(
            f"{shares[0]!r} holds shares, not people. Give counts, or set "
            f"{table.key}.unit to the number of people that 1 stands for."
        )
    described = [each.cell(row) for each in census.others if not each.is_numeric]
    powers = [f"{each.name}={each.cell(row)}" for each in table.columns if each.says({"mult"})]
    texts = np.flatnonzero(~long.holding(is_number))[:200].tolist()
    asides = [f"{long.label(census.group, at)} {long.cell(at)}".strip() for at in texts]
    headers = [column.name, *table.columns[0].header]
    unit, text = stated_unit([*headers, *described, *powers, *asides, *table.notes]) or (1, "")
    if text and given is None:
        table.warn(
            f"the counts are multiplied by {unit:,.0f}, because the file says {text!r}. "
            f"If they are single people, add {table.key}.unit=1"
        )
    elif text and given not in (unit, 1):
        table.warn(f"the file says {text!r}, but the unit given, {given:g}, is used.")
    return given or unit
