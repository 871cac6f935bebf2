"""Find when each delivery arrives: on a date, or as a numbered batch."""

import datetime
import re
from itertools import pairwise

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.dates import from_serial, is_date, parse_date, parse_period
from envyvax.inputs.tables.numbers import is_year
from envyvax.inputs.tables.table import Column, Table
from envyvax.inputs.tables.words import is_only, words
from envyvax.inputs.tables.workbook import StoredDate
from envyvax.model.errors import listing

_NUMBERED = vocabulary.LINK | {"no", "nr", "n", "number", "id"}
_CYCLES = frozenset({"week", "semaine", "semana", "woche", "kw", "month"})
_NEW_YEAR = {(12, 1), (51, 1), (52, 1), (53, 1), (52, 2), (53, 2)}
_LONGEST_PAUSE = datetime.timedelta(days=300)
_ARRIVAL = vocabulary.DOSES | words("delivery arrival arrived eta lieferdatum livraison")


def date_columns(table: Table) -> list[Column]:
    def holds_dates(column: Column) -> bool:
        dated = column.says(vocabulary.DATE)
        if column.is_numeric and not dated and column.position > 0:
            return False
        cells = [cell for cell in column.sample if any(map(str.isdigit, cell))]
        dates = sum(is_date(cell) or bool(dated and from_serial(cell)) for cell in cells)
        is_count = column.is_numeric and (len(table.columns) == 1 or column.says(vocabulary.DOSES))
        return dates > 0 and dates >= len(cells) / 2 and not is_count

    return list(filter(holds_dates, table.columns))


def time_column(table: Table) -> Column | None:
    """The column of dates, or else of batch numbers. None if the table is only a list of doses."""
    if dated := date_columns(table):
        if chosen := [column for column in dated if column in table.chosen_columns()]:
            return chosen[0]
        best = max(dated, key=lambda each: (each.says(_ARRIVAL), -each.cells.count("")))
        if others := [column.name for column in dated if column is not best]:
            both = ",".join(filter(None, (others[0], table.choice.column)))
            table.warn(
                f"the dates are those of {best.name!r}, not of {listing(others)}. "
                f"To change that, add {table.override('column', both)}"
            )
        return best
    if len(table.columns) == 1:
        return None
    numbered = [
        column
        for column in table.columns
        if sum(batch_number(cell) is not None for cell in column.sample) > len(column.sample) / 2
    ]
    titled = [each for each in numbered if is_only(each.name, vocabulary.BATCH, _NUMBERED)]
    first = [each for each in numbered[:1] if {0, 1} & set(map(batch_number, each.distinct))]
    in_parts = [each for each in table.columns if is_only(each.name, vocabulary.TIME | {"day"})]
    if len(in_parts) > 1 or any(len(set(filter(is_year, each.distinct))) > 1 for each in in_parts):
        raise table.too_odd("a date must be whole and in one column")
    if not titled and not (first and first[0].position == 0):
        example = listing(map(repr, table.columns[0].sample[:2]))
        raise table.too_odd(f"found no dates with a year, and no batch numbers, in {example}")
    column = (titled or first)[0]
    numbers = [number for number in map(batch_number, column.distinct) if number is not None]
    if column.says(_CYCLES):
        if any(pair in _NEW_YEAR for pair in pairwise(numbers)):
            raise table.too_odd(f"{column.name!r} starts again at a new year")
        table.warn(
            f"{column.name!r} is read as batch numbers, T days apart. An epidemic needs T=7 for "
            "weeks, or T=30 for months."
        )
    return column


def batch_number(cell: str) -> int | None:
    match = re.fullmatch(r"([^\W\d]*)[ #_-]*?(?<!^-)(\d{1,9})(?:\.0*)?", cell)
    return int(match[2]) if match and words(match[1]) <= vocabulary.BATCH | _NUMBERED else None


def read_dates(table: Table, column: Column, day_first: bool | None) -> dict[str, datetime.date]:
    """The date that each cell stands for. One order of day and month holds for them all."""
    readings = {cell: (parse_date(cell, True), parse_date(cell, False)) for cell in column.distinct}
    day_only = [cell for cell, (one, other) in readings.items() if one and not other]
    month_only = [cell for cell, (one, other) in readings.items() if other and not one]
    doubtful = [cell for cell, (one, other) in readings.items() if one and other and one != other]
    setting = f"{table.choice.key}.day_first"

    def refuse(cell: str, problem: str) -> Exception:
        return table.error(f"{cell} {problem}", column.cells.index(cell))

    if day_only and month_only:
        raise refuse(
            month_only[0],
            f"has the month first, but {day_only[0]} has the day first. Write dates as 2021-03-25.",
        )
    if day_first is not None and (contrary := month_only if day_first else day_only):
        raise refuse(
            contrary[0], f"is no date with {setting}={str(day_first).lower()}. Remove that."
        )
    if day_first is None and doubtful and not day_only and not month_only:
        one, other = readings[doubtful[0]]
        raise refuse(
            doubtful[0],
            f"may be {one:%d %B} or {other:%d %B}. Add {setting}=true or {setting}=false",
        )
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
    order = 0 if day_first or day_only else 1
    dates = {cell: date for cell, reading in readings.items() if (date := reading[order])}
    for parse, meaning in (
        (parse_period, "the first day of its week or month"),
        (from_serial, "a spreadsheet's day number"),
    ):
        if found := {
            cell: date for cell in readings if cell not in dates and (date := parse(cell))
        }:
            cell = next(iter(found))
            table.warn(f"{cell} is read as {found[cell]}, {meaning}, and others like it likewise.")
            dates |= found
    for before, after in pairwise(sorted(dates.values())):
        if after - before > _LONGEST_PAUSE:
            table.warn(f"nothing arrives between {before} and {after}. Check the years.")
    return dates
