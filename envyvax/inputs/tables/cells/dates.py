"""Read dates in the forms that tables use, without guessing between day and month."""

import datetime
import re
from functools import lru_cache

from envyvax.basics.age_labels import fold

_MONTH_NAMES = [
    fold(names).split()
    for names in (
        "january janvier januar jänner enero janeiro gennaio januari",
        "february février februar febrero fevereiro febbraio februari",
        "march mars märz mrz marzo março maart mrt marts",
        "april avril abril aprile",
        "may mai mayo maio maggio mei maj",
        "june juin juni junio junho giugno",
        "july juillet juli julio julho luglio",
        "august août agosto augustus augusti",
        "september septembre septiembre setembro settembre",
        "october octobre oktober octubre outubro ottobre",
        "november novembre noviembre novembro",
        "december décembre dezember diciembre dezembro dicembre",
    )
]
_CLOCK = re.compile(r"[t ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[-+][\d:]{2,5})?$")
# Days of the week, "of", the ends of ordinals, and the East Asian signs for year, month and day.
_NOISE = re.compile(
    r"\b((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|of|de|del)\b|(?<=\d)(st|nd|rd|th|er)\b"
    r"|[年月日년월일]"
    r"|\b(lun|mar|mercre|jeu|vendre|same)di\b|\b(mon|diens|donners|frei|sams|sonn)tag\b"
    r"|\b(lune|marte|mercole|giove|vener)di\b|\b(maan|dins|woens|donder|vrij|zater|zon)dag\b"
    r"|\b(dimanche|mittwoch|lunes|martes|miercoles|jueves|viernes|saba[dt]o|domingo|domenica)\b"
    r"|\b(segunda|terca|quarta|quinta|sexta)-feira\b"
)
_WEEK = re.compile(r"(\d{4})[- ]?w(\d\d?)")
_YEAR = re.compile(r"20\d\d")
_LONGEST_DATE = 50
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


class StoredDate(str):
    """A date that a workbook holds as one, in ISO form."""

    __slots__ = ()


def month_number(word: str) -> int | None:
    """The month that a folded name or abbreviation stands for."""
    months = [
        number
        for number, names in enumerate(_MONTH_NAMES, start=1)
        if len(word) >= 3 and any(name.startswith(word) for name in names)
    ]
    return months[0] if len(months) == 1 else None


def from_serial(cell: str) -> datetime.date | None:
    """The date that a spreadsheet's day number stands for, from 1982 to 2064."""
    if re.fullmatch(r"[345]\d{4}([.,]\d+)?", cell):
        return _EXCEL_EPOCH + datetime.timedelta(days=int(cell[:5]))
    return None


def is_date(cell: str) -> bool:
    """Whether a cell is a date in either order of day and month, or a week or a month."""
    return bool(parse_date(cell, True) or parse_date(cell, False) or parse_period(cell))


def is_week(cell: str) -> bool:
    """True of 2021-W05."""
    return _WEEK.fullmatch(cell.lower()) is not None


@lru_cache(maxsize=4096)
def parse_date(cell: str, day_first: bool) -> datetime.date | None:
    """The date in a cell. `day_first` matters only to forms such as 03/04/2021."""
    parts = _parts(cell)
    if len(parts) == 1 and re.fullmatch(r"20\d{6}", cell):
        parts = [cell[:4], cell[4:6], cell[6:]]
    is_large_number = re.fullmatch(r"\d+([, ]\d+)+", cell)  # such as 12 03 21
    if len(parts) != 3 or is_large_number:
        return None
    if len(parts[0]) == 4 and parts[0].isdecimal():
        year, month, day = parts
    elif parts[1].isalpha() or (day_first and not parts[0].isalpha()):
        day, month, year = parts
    else:
        month, day, year = parts
    return _date(year, month, day)


def parse_period(cell: str) -> datetime.date | None:
    """The first day of an ISO week (2021-W05) or of a month (2021-03, March 2021)."""
    if week := _WEEK.fullmatch(cell.lower()):
        try:
            return datetime.date.fromisocalendar(int(week[1]), int(week[2]), 1)
        except ValueError:
            return None
    parts = _parts(cell)
    is_decimal_number = re.fullmatch(r"[\d., ]+", cell)  # such as 2021.3
    if len(parts) != 2 or is_decimal_number:
        return None
    year, month = parts
    if _YEAR.fullmatch(month) and not _YEAR.fullmatch(year):
        year, month = month, year
    return _date(year, month, "1") if len(year) == 4 else None


def _parts(cell: str) -> list[str]:
    """The numbers and words of a date, without its weekday and its time of day."""
    if len(cell) > _LONGEST_DATE:
        return []
    return re.findall(r"\d+|[^\W\d_]+", _NOISE.sub(" ", _CLOCK.sub("", fold(cell))))


def _date(year: str, month: str, day: str) -> datetime.date | None:
    if len(year) not in (2, 4) or len(day) > 2 or (month.isdecimal() and len(month) > 2):
        return None
    try:
        full_year = 2000 + int(year) if len(year) == 2 else int(year)
        date = datetime.date(full_year, month_number(month) or int(month), int(day))
    except ValueError:
        return None
    return date if 1900 <= date.year <= 2200 else None
