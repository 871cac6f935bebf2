"""Find where a table's header lies among titles, notes and data."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.numbers import is_missing, is_number, is_year
from envyvax.inputs.tables.text_file import Row
from envyvax.inputs.tables.words import is_only, words
from envyvax.model.age_labels import parse_age

TOP_ROWS = 200
_MOST_NUMBERED_TITLES = 5
_AGE_PREFIXES = vocabulary.SEXES | vocabulary.TOTAL | vocabulary.PEOPLE


@dataclass(frozen=True)
class Layout:
    """What one kind of table looks like."""

    label_words: frozenset[str]  # these head the column that labels the rows
    is_label: Callable[[str], bool]  # a row with such a cell is data
    plain: str  # a plain table of this kind, for messages


def is_written_age(cell: str) -> bool:
    """An age label that cannot be taken for a count."""
    return parse_age(cell) is not None and not is_number(cell)


def split_age_header(cell: str) -> tuple[str, str]:
    """Split "Male 0-4", "F_00_04" or "Sex: all - Age: 0-4" into whom it counts and their age."""
    if field := re.fullmatch(r"(.*)\bAge: (.+?)( - .*|)", cell):
        return field[1] + field[3], field[2]
    match = re.fullmatch(r"([^\W\d_]+)[\W_]*?[ _.:,]*(<?\w.*)", cell)
    if match and words(match[1]) <= _AGE_PREFIXES and is_written_age(match[2]):
        return match[1], match[2]
    return "", cell


def has_ages_across(row: Sequence[str]) -> bool:
    labels = [split_age_header(cell)[1] for cell in row]
    ages = sorted({age for label in labels if is_written_age(label) and (age := parse_age(label))})
    if any(younger.stop <= older.start for younger, older in pairwise(ages)):
        return True
    return any(run in "|" + "|".join(row) for run in ("|0|1|2|3|4|5|6|", "|0|5|10|15|20|25|"))


def find_header(rows: list[Row], layout: Layout) -> range:
    """The header's rows; data follow them. The range is empty where there is no header."""
    candidates: list[range] = []
    run: list[int] = []
    data_rows = 0
    for index, row in enumerate(rows[:TOP_ROWS]):
        if not any(row[1:]) and not (len(row) == 1 and _names_labels(row, layout)):
            continue
        if _is_header(row, [rows[above] for above in run], layout, not run and not data_rows):
            is_heading = sum(map(bool, row)) == 1 and run and _names_labels(rows[run[-1]], layout)
            if not is_heading:
                run = [*run, index] if run and run[-1] == index - 1 else [index]
            continue
        if run:
            candidates.append(range(run[0], run[-1] + 1))
        run = []
        data_rows += 1
        if data_rows > _MOST_NUMBERED_TITLES:
            break
    if run and not data_rows:
        candidates.append(range(run[0], run[-1] + 1))

    def merit(header: range) -> tuple[bool, int]:
        lines = [rows[index] for index in header]
        return any(_names_labels(row, layout) for row in lines), max(map(reach, lines))

    return max(candidates, key=merit, default=range(0))


def reach(row: Row) -> int:
    """The width of a row without its empty end."""
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def _names_labels(row: Row, layout: Layout) -> bool:
    return any(is_only(cell, layout.label_words) for cell in row)


def _is_header(row: Row, above: list[Row], layout: Layout, is_first: bool) -> bool:
    """`above` are the header's rows so far. `is_first` says that only titles precede the row."""
    numbers = [cell for cell in row if is_number(cell)]
    labelled = _names_labels(row, layout)
    is_under_header = bool(above and row[0] and not labelled) and _is_complete(
        above[-1], row, layout
    )
    if has_ages_across(row):
        return not (is_under_header and numbers and layout.is_label(row[0]))
    if not above and is_only(row[0], layout.label_words):
        return True
    if is_under_header or any(map(layout.is_label, row)):
        return is_first and not numbers and len(row) > 2 and not any(map(is_missing, row))
    if not all(map(is_year, numbers)):
        return is_first and not row[0]
    if not numbers or labelled or not row[0] or words(row[0]) & vocabulary.TIME:
        return True
    return is_first or (len(set(numbers)) > 1 and bool(above) and numbers == sorted(numbers))


def _is_complete(header: Row, row: Row, layout: Layout) -> bool:
    """Whether a header names its labels and spans the row, which can then only be data."""
    return _names_labels(header, layout) and reach(header) >= reach(row) and header[0] != row[0]
