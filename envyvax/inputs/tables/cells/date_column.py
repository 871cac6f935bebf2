"""Read a column of dates together, since one order of day and month holds for them all."""

import datetime
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Literal

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables.cells.dates import StoredDate, from_serial, parse_date, parse_period
from envyvax.inputs.tables.cells.source import Source

Dates = dict[str, datetime.date]
Period = Literal["day", "week", "month"]
RowOf = Callable[[str], int | None]

NEVER = -1  # the time of a label that gives none

_LONGEST_PAUSE = datetime.timedelta(days=300)
_TWO_DIGIT_YEAR = re.compile(r"(\d\d)\D\d\d\D(\d\d)\b")
_WEEK_CODES = ("%V", "%W", "%U")
_DAY_CODES = ("%d", "%j", "%x", "%c", "%u", "%w", "%a", "%A")
_OTHER_FORMS = {
    parse_period: "the first day of its week or month",
    from_serial: "a spreadsheet's day number",
}


def ordinals_of(
    source: Source,
    labels: Sequence[str],
    date_format: str | None,
    day_first: bool | None,
    row_of: RowOf,
) -> Integers:
    """Each label's date as an ordinal, or NEVER. `row_of` finds a label's row, for a refusal."""
    if date_format:
        dates = _formatted_dates(source, labels, date_format)
    else:
        dates = _usual_dates(source, labels, day_first, row_of)
    return np.array(
        [dates[each].toordinal() if each in dates else NEVER for each in labels], np.int64
    )


def _usual_dates(
    source: Source, labels: Sequence[str], day_first: bool | None, row_of: RowOf
) -> Dates:
    day_first = _is_day_first(source, labels, day_first, row_of)
    dates = {label: date for label in labels if (date := parse_date(label, day_first))}
    for parse, meaning in _OTHER_FORMS.items():
        found = {label: date for label in labels if label not in dates and (date := parse(label))}
        if found:
            label, date = next(iter(found.items()))
            source.note(f"{label} is read as {date}, {meaning}, and others like it likewise.")
        dates |= found
    for before, after in pairwise(sorted(dates.values())):
        if after - before > _LONGEST_PAUSE:
            source.note(f"no row is dated between {before} and {after}. Check the years.")
    return dates


def _formatted_dates(source: Source, labels: Sequence[str], date_format: str) -> Dates:
    """The date of each label that fits a format of `strptime`. A week is its Monday."""
    if not any(code in date_format for code in ("%Y", "%y", "%G", "%x", "%c")):
        key = f"{source.key}.layout.date_format"
        raise source.error(f"{key}={date_format} has no year. Write it like %d/%m/%Y or %G-%V.")
    monday, weekday = (" 1", " %u") if period_of_format(date_format) == "week" else ("", "")
    dates: Dates = {}
    for label in labels:
        if isinstance(label, StoredDate):
            dates[label] = datetime.date.fromisoformat(label)
            continue
        try:
            moment = datetime.datetime.strptime(label + monday, date_format + weekday)
        except (ValueError, re.error):
            continue
        dates[label] = moment.date()
    return dates


def period_of_format(date_format: str) -> Period:
    """The finest thing that a format names."""
    if any(code in date_format for code in _DAY_CODES):
        return "day"
    return "week" if any(code in date_format for code in _WEEK_CODES) else "month"


def _is_day_first(
    source: Source, labels: Sequence[str], day_first: bool | None, row_of: RowOf
) -> bool:
    """The order that the user gave or that some date shows, as 25/03/2021 does."""
    day_only, month_only, doubtful = [], [], []
    for label in labels:
        by_day, by_month = parse_date(label, True), parse_date(label, False)
        if by_day and not by_month:
            day_only.append(label)
        elif by_month and not by_day:
            month_only.append(label)
        elif by_day != by_month:
            doubtful.append(label)

    def refusal(label: str, problem: str) -> Exception:
        return source.error(f"{label} {problem}", row_of(label))

    key = f"{source.key}.day_first"
    if day_only and month_only:
        problem = f"has the month first, but {day_only[0]} has the day first."
        raise refusal(month_only[0], f"{problem} Write dates as 2021-03-25.")
    contrary = month_only if day_first else day_only
    if day_first is not None and contrary:
        raise refusal(contrary[0], f"is no date with {key}={str(day_first).lower()}. Remove that.")
    settling = day_only or month_only
    if day_first is None and doubtful and not settling:
        label = doubtful[0]
        raise refusal(
            label,
            f"may be {parse_date(label, True):%d %B} or {parse_date(label, False):%d %B}. "
            f"For the first, add {key}=true or, for the second, {key}=false",
        )
    if settling and not doubtful and _may_have_been_swapped(labels):
        raise refusal(
            settling[0],
            "is text among real dates, so the spreadsheet may have swapped day and month in those. "
            "Check them, and write all as 2021-03-25.",
        )
    if example := _with_year_at_either_end(labels):
        raise refusal(example, "may begin or end with the year. Write dates as 2021-03-25.")
    return bool(day_first or day_only)


def _may_have_been_swapped(labels: Sequence[str]) -> bool:
    """A spreadsheet that expects the other order converts just the days up to the 12th."""
    days = [int(label[8:10]) for label in labels if isinstance(label, StoredDate)]
    return bool(days) and max(days) <= 12


def _with_year_at_either_end(labels: Sequence[str]) -> str | None:
    """An example, if in dates such as 21/03/25 the supposed year varies more than the day."""
    matches = [match for label in labels if (match := _TWO_DIGIT_YEAR.match(label))]
    if len({match[1] for match in matches}) < len({match[2] for match in matches}):
        return matches[0].string
    return None
