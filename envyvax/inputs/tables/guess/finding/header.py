"""Find where a table's header lies among titles, notes and data.

Population, 2021          a heading: it fills only the first cell
          Men   Women     the header: a run of rows that look like titles,
Age       n     n         just above a row that does not
0-64      900   950
"""

import re
from collections import Counter
from collections.abc import Sequence

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age, split_ages
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import Row, reach
from envyvax.inputs.tables.cells.numbers import is_missing, is_number, is_year
from envyvax.inputs.tables.cells.words import is_only, words
from envyvax.inputs.tables.guess.table import Expected

_MAX_DATA_ROWS_ABOVE = 5  # a few rows such as "Updated, 2021" may stand above the header
_CELLS_JUDGED = 400
_MIN_AGES_IN_A_HEADER = 6  # where a row has two written ages, and small numbers
_NOTE_NUMBERS = re.compile(r"( \d\d?)+$")


def has_dates_across(row: Sequence[str]) -> bool:
    """Whether a row holds several dates, and no counts."""
    cells = set(filter(None, row[:_CELLS_JUDGED]))
    dates = set(filter(is_date, cells))
    return len(dates) > 1 and not any(map(is_number, cells - dates))


def find_header(rows: list[Row], expected: Expected) -> range:
    """Which of a file's top rows are the header. The range is empty where there is none."""
    rows = _without_note_numbers([row[:_CELLS_JUDGED] for row in rows], expected)

    def merit(header: range) -> tuple[bool, bool, int]:
        lines = [rows[index] for index in header]
        has_distinct_titles = any(reach(row) < 3 or len(set(row[1:]) - {""}) > 1 for row in lines)
        names_labels = any(_names_labels(row, expected) or split_ages(row) for row in lines)
        return has_distinct_titles, names_labels, max(map(reach, lines))

    return max(_runs_of_titles(rows, expected), key=merit, default=range(0))


def _runs_of_titles(rows: list[Row], expected: Expected) -> list[range]:
    """Each run of rows that look like titles and are followed by data."""
    runs: list[range] = []
    run: list[int] = []
    data_rows = 0
    for index, row in enumerate(rows):
        is_lone_title = len(row) == 1 and _names_labels(row, expected)
        if not any(row[1:]) and not is_lone_title:
            continue
        above = [rows[at] for at in run]
        is_section = bool(run or runs) and _is_all_gaps(row)
        if not is_section and _is_header(row, above, expected, is_first=not run and not data_rows):
            if run and sum(map(bool, row)) == 1 and _names_labels(above[-1], expected):
                continue  # the heading of the first block, under a complete header
            goes_on = bool(run) and run[-1] == index - 1
            run = [*run, index] if goes_on else [index]
            continue
        if run:
            runs.append(range(run[0], run[-1] + 1))
        run = []
        data_rows += 1
        if data_rows > _MAX_DATA_ROWS_ABOVE:
            break
    if run and not data_rows:
        runs.append(range(run[0], run[-1] + 1))
    return runs


def _is_all_gaps(row: Row) -> bool:
    """True of "SEX AND AGE, (X), (X)", which heads a section of the data."""
    return len(set(row[1:])) == 1 and bool(row[1]) and is_missing(row[1])


def _without_note_numbers(rows: list[Row], expected: Expected) -> list[Row]:
    """In "Age group 3" the number is a footnote's, unless other rows go on with 4 and 5."""
    stems = [_NOTE_NUMBERS.sub("", row[0]) for row in rows]
    numbered = Counter(stem for stem, row in zip(stems, rows, strict=True) if stem != row[0])
    age_words = expected.label_words & vocabulary.AGE
    cleaned = []
    for stem, row in zip(stems, rows, strict=True):
        is_only_one = numbered[stem] == 1 and not row[0].endswith(" 0")
        if is_only_one and is_only(stem, age_words, vocabulary.GROUP):
            cleaned.append((stem, *row[1:]))
        else:
            cleaned.append(row)
    return cleaned


def _names_labels(row: Row, expected: Expected) -> bool:
    """Whether a cell is the title of a column of labels, such as "Age" or "Date"."""
    return any(is_only(cell, expected.label_words) for cell in row)


def _is_header(row: Row, above: list[Row], expected: Expected, is_first: bool) -> bool:
    """Whether a row looks like titles.

    `above` are the header's rows so far. `is_first` says that only headings precede the row.
    """
    numbers = [cell for cell in row if is_number(cell)]
    names_labels = _names_labels(row, expected)
    may_be_data = bool(above and row[0]) and not names_labels
    is_under_header = may_be_data and _is_complete(above[-1], row, expected)

    if ages := split_ages(row):
        if not numbers:
            return True
        # Data may hold two ages, as a row of contacts does, or small counts that look like ages.
        has_two_ages = sum(map(is_written_age, row)) == 2 and len(ages) < _MIN_AGES_IN_A_HEADER
        has_small_counts = is_under_header and expected.is_label(row[0])
        ages_stand_above = any(map(split_ages, above))
        return not ((has_two_ages and not is_first) or has_small_counts or ages_stand_above)
    if not above and is_only(row[0], expected.label_words):
        return True
    if expected.label_words >= vocabulary.DATE and has_dates_across(row):
        if is_under_header:
            return False
        return not is_date(row[0]) or (is_first and all(map(is_date, row)))
    if is_under_header or any(map(expected.is_label, row)):
        # Only a first row of names, one of which happens to be an age, is still a header.
        return is_first and not numbers and len(row) > 2 and not any(map(is_missing, row))
    if not all(map(is_year, numbers)):
        return is_first and not row[0]
    # What is left has no numbers but years, which may be titles or counts.
    if not numbers or names_labels or not row[0] or words(row[0]) & vocabulary.TIME:
        return True
    are_rising_years = len(set(numbers)) > 1 and numbers == sorted(numbers)
    return is_first or (bool(above) and are_rising_years)


def _is_complete(header: Row, row: Row, expected: Expected) -> bool:
    """Whether a header names its labels and spans the row, which can then only be data."""
    return _names_labels(header, expected) and reach(header) >= reach(row) and header[0] != row[0]
