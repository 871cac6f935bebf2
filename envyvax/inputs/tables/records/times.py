"""Find when each count of doses falls: on a date, or on a numbered day or batch."""

import datetime
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dates import (
    StoredDate,
    from_serial,
    is_date,
    parse_date,
    parse_period,
)
from envyvax.inputs.tables.cells.numbers import is_number, is_year
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.files.header import has_dates_across
from envyvax.inputs.tables.long import header_rows
from envyvax.inputs.tables.remedies import Undecided, either, override
from envyvax.inputs.tables.table import Table
from envyvax.model.arrays import Integers
from envyvax.text import listing

NEVER = -1
_NUMBERED = vocabulary.LINK | {"no", "nr", "n", "number", "id"}
_CYCLES = frozenset({"week", "semaine", "semana", "woche", "kw", "month"})
_NEW_YEAR = {(12, 1), (51, 1), (52, 1), (53, 1), (52, 2), (53, 2)}
_DATE_WITHIN = re.compile(r"(\D*)(\d{1,4}[./-]\d\d?[./-]\d{2,4})(\D*)")
_LONGEST_PAUSE = datetime.timedelta(days=300)
_ARRIVAL = vocabulary.DOSES | words("delivery arrival arrived eta lieferdatum livraison")
_OTHER_DATES = {
    parse_period: "the first day of its week or month",
    from_serial: "a spreadsheet's day number",
}


@dataclass(frozen=True)
class Times:
    written: Dimension
    whens: Integers  # for each of its cells: a date's ordinal or a number, or NEVER
    unit: str  # "date", "day" or "batch"

    def name(self, when: int) -> str:
        is_date = self.unit == "date"
        return str(datetime.date.fromordinal(when)) if is_date else f"{self.unit} {when}"


def has_dates(table: Table) -> bool:
    return bool(_date_columns(table) or _dates_across(table))


def find_times(table: Table, day_first: bool | None) -> Times | None:
    """The dates, down a column or across the header, or else a column titled as batches or days."""
    if written := _dates_across(table) or _best_dates(table):
        day_first = _is_day_first(table, written, day_first)
        return Times(written, _days(table, written, day_first), "date")
    for each in table.columns:
        if each.says(vocabulary.DATE) and each.mostly(re.compile(r"20\d{4}").fullmatch):
            raise table.error(f"{each.sample[0]} is no date. Write it like 2021-W01 or 2021-01.")
    in_parts = [each for each in table.columns if each.is_titled(vocabulary.TIME | {"day"})]
    if len(in_parts) > 1 or any(len(set(filter(is_year, each.distinct))) > 1 for each in in_parts):
        raise table.too_odd("a date must be whole and in one column")
    titled = [each for each in table.columns if each.is_titled(vocabulary.BATCH, _NUMBERED)]
    for column in titled if len(table.columns) > 1 else ():
        if column.mostly(lambda cell: batch_number(cell) is not None):
            return _numbered(table, column, column.name)
    for row in header_rows(table) if not table.choice.column else ():
        batches = [e for e in row.distinct if batch_number(e) and words(e) & vocabulary.BATCH]
        if len(batches) > 1:
            return _numbered(table, row, batches[0])
    return None


def in_order(table: Table) -> Times:
    """The batches of a table with no titled times: its first column, or else its rows."""
    first = table.columns[0]
    if len(table.columns) == 1:
        is_batch = first.passing(is_number)
        whens = np.maximum(is_batch.cumsum(), 1)
        whens[-1] = whens[-1] if is_batch[-1] else NEVER
        return Times(Dimension.of_cells("batch", [*map(str, whens)]), whens, "batch")
    numbers = set(map(batch_number, first.distinct))
    if not first.mostly(lambda cell: batch_number(cell) is not None) or not numbers & {0, 1}:
        titles = [each.name for each in table.columns if each.is_numeric]
        if sum(bool(batch_number(name) or is_date(f"{name} 2021")) for name in titles) > 1:
            raise table.too_odd("the dates run across the header, but are not whole, with a year")
        example = listing(map(repr, first.sample[:2]))
        raise table.too_odd(f"found no dates with a year, and no batch numbers, in {example}")
    return _numbered(table, first, first.name)


def _dates_across(table: Table) -> Dimension | None:
    """A row of the header that holds dates, alone or each within the same words."""
    for row in header_rows(table):
        within = {label: found for label in row.labels if (found := _DATE_WITHIN.fullmatch(label))}
        is_alike = len({(found[1], found[3]) for found in within.values()}) == 1
        labels = [within[each][2] if is_alike and each in within else each for each in row.labels]
        dates = row.recoded(row.codes, labels)
        if has_dates_across(dates.cells):
            return dates
    return None


def _date_columns(table: Table) -> list[Column]:
    def holds_dates(column: Column) -> bool:
        dated = column.says(vocabulary.DATE)
        if column.is_numeric and not dated and column.position > 0:
            return False
        cells = [cell for cell in column.sample if any(map(str.isdigit, cell))]
        dates = sum(is_date(cell) or bool(dated and from_serial(cell)) for cell in cells)
        is_count = column.is_numeric and (len(table.columns) == 1 or column.says(vocabulary.DOSES))
        return dates > 0 and dates >= len(cells) / 2 and not is_count

    return list(filter(holds_dates, table.columns))


def _best_dates(table: Table) -> Column | None:
    dated = _date_columns(table)
    if chosen := [column for column in dated if column in table.chosen_columns()]:
        return chosen[0]
    wanted = _ARRIVAL if table.key == "supply" else vocabulary.USED | {"vaccination"}
    best = max(dated, key=lambda each: (each.says(wanted), each.passing(bool).sum()), default=None)
    if best and (others := [column.name for column in dated if column is not best]):
        table.warn(
            f"the dates are those of {best.name!r}, not of {listing(others)}. "
            f"To change that, name the other column too in {table.key}.column."
        )
    return best


def _numbered(table: Table, written: Dimension, title: str) -> Times:
    numbers = [batch_number(cell) for cell in written.labels]
    if words(title) & _CYCLES:
        if any(pair in _NEW_YEAR for pair in pairwise(numbers)):
            raise table.too_odd(f"{title!r} starts again at a new year")
        table.warn(
            f"{title!r} is read as batch numbers, T days apart. An epidemic needs T=7 for weeks, "
            "or T=30 for months."
        )
    whens = np.array([NEVER if number is None else number for number in numbers])
    return Times(written, whens[written.codes], "day" if "day" in words(title) else "batch")


def batch_number(cell: str) -> int | None:
    match = re.fullmatch(r"([^\W\d]*)[ #_-]*?(?<!^-)(\d{1,9})(?:\.0*)?", cell)
    return int(match[2]) if match and words(match[1]) <= vocabulary.BATCH | _NUMBERED else None


def _is_day_first(table: Table, column: Dimension, day_first: bool | None) -> bool:
    """One order of day and month holds for all the dates."""
    readings = {cell: (parse_date(cell, True), parse_date(cell, False)) for cell in column.distinct}
    day_only = [cell for cell, (one, other) in readings.items() if one and not other]
    month_only = [cell for cell, (one, other) in readings.items() if other and not one]
    doubtful = [cell for cell, (one, other) in readings.items() if one and other and one != other]

    def refuse(cell: str, problem: str) -> Exception:
        return table.error(f"{cell} {problem}", None if column.across else column.cells.index(cell))

    if day_only and month_only:
        problem = f"has the month first, but {day_only[0]} has the day first."
        raise refuse(month_only[0], f"{problem} Write dates as 2021-03-25.")
    if day_first is not None and (contrary := month_only if day_first else day_only):
        setting = override(f"{table.key}.day_first", day_first)
        raise refuse(contrary[0], f"is no date with {setting}. Remove that.")
    if day_first is None and doubtful and not day_only and not month_only:
        one, other = readings[doubtful[0]]
        problem = str(refuse(doubtful[0], f"may be {one:%d %B} or {other:%d %B}."))
        raise Undecided(problem, either("day_first", "For the first, add", "For the second,"))
    stored = [readings[cell][0] for cell in readings if isinstance(cell, StoredDate)]
    swappable = [date for date in stored if date and date.day <= 12]
    if (day_only or month_only) and not doubtful and stored and len(swappable) == len(stored):
        raise refuse(
            (day_only or month_only)[0],
            "is text among real dates, so the spreadsheet may have swapped day and month in those. "
            "Check them, and write all as 2021-03-25.",
        )
    short = [match for cell in readings if (match := re.match(r"(\d\d)\D\d\d\D(\d\d)\b", cell))]
    if len({match[1] for match in short}) < len({match[2] for match in short}):
        raise refuse(short[0].string, "may begin or end with the year. Write dates as 2021-03-25.")
    return bool(day_first or day_only)


def _days(table: Table, written: Dimension, day_first: bool) -> Integers:
    """The ordinal of each cell's date."""
    dates = {cell: parse_date(cell, day_first) for cell in written.labels}
    for parse, meaning in _OTHER_DATES.items():
        found = {cell: date for cell in dates if not dates[cell] and (date := parse(cell))}
        for cell in [*found][:1]:
            table.warn(f"{cell} is read as {found[cell]}, {meaning}, and others like it likewise.")
        dates |= found
    for before, after in pairwise(sorted(filter(None, dates.values()))):
        if after - before > _LONGEST_PAUSE:
            table.warn(f"no row is dated between {before} and {after}. Check the years.")
    return np.array([date.toordinal() if date else NEVER for date in dates.values()])[written.codes]
