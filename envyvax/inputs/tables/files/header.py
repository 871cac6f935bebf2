"""Find where a table's header lies among titles, notes and data."""

import re
from collections import Counter
from collections.abc import Sequence

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age, split_ages
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import Row, reach
from envyvax.inputs.tables.cells.numbers import is_missing, is_number, is_year
from envyvax.inputs.tables.cells.words import is_only, words
from envyvax.inputs.tables.table import Layout

TOP_ROWS = 200
_MOST_NUMBERED_TITLES = 5
_CELLS_JUDGED = 400
_NOTE_NUMBERS = re.compile(r"( \d\d?)+$")


def has_dates_across(row: Sequence[str]) -> bool:
    cells = [cell for cell in row[:_CELLS_JUDGED] if cell]
    dates = {cell for cell in cells if is_date(cell)}
    return len(dates) > 1 and not any(map(is_number, {*cells} - dates))


def find_header(rows: list[Row], layout: Layout) -> range:
    """The header's rows; data follow them. The range is empty where there is no header."""
    rows = _without_note_numbers([row[:_CELLS_JUDGED] for row in rows], layout)
    candidates: list[range] = []
    run: list[int] = []
    data_rows = 0
    for index, row in enumerate(rows):
        if not any(row[1:]) and not (len(row) == 1 and _names_labels(row, layout)):
            continue
        is_section = (run or candidates) and len({*row[1:]}) == 1 and row[1] and is_missing(row[1])
        above = [rows[at] for at in run]
        if not is_section and _is_header(row, above, layout, not run and not data_rows):
            is_heading = sum(map(bool, row)) == 1 and run and _names_labels(above[-1], layout)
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

    def merit(header: range) -> tuple[bool, bool, int]:
        lines = [rows[index] for index in header]
        tells_apart = any(reach(row) < 3 or len({*row[1:]} - {""}) > 1 for row in lines)
        labelled = any(_names_labels(row, layout) or split_ages(row) for row in lines)
        return tells_apart, labelled, max(map(reach, lines))

    return max(candidates, key=merit, default=range(0))


def _without_note_numbers(rows: list[Row], layout: Layout) -> list[Row]:
    """In "Age group 3" the number is a footnote's, unless other rows go on with 4 and 5."""
    stems = [_NOTE_NUMBERS.sub("", row[0]) for row in rows]
    repeats = Counter(stem for stem, row in zip(stems, rows, strict=True) if stem != row[0])
    return [
        (stem, *row[1:])
        if repeats[stem] == 1
        and not row[0].endswith(" 0")
        and is_only(stem, layout.label_words & vocabulary.AGE, vocabulary.GROUP)
        else row
        for stem, row in zip(stems, rows, strict=True)
    ]


def _names_labels(row: Row, layout: Layout) -> bool:
    return any(is_only(cell, layout.label_words) for cell in row)


def _is_header(row: Row, above: list[Row], layout: Layout, is_first: bool) -> bool:
    """`above` are the header's rows so far. `is_first` says that only titles precede the row."""
    numbers = [cell for cell in row if is_number(cell)]
    labelled = _names_labels(row, layout)
    is_under_header = bool(above and row[0] and not labelled) and _is_complete(
        above[-1], row, layout
    )
    if ages := split_ages(row):
        # Data may hold two ages, as a row of contacts does, or small counts that look like ages.
        is_pair = not is_first and sum(map(is_written_age, row)) == 2 and len(ages) < 6
        is_counts = is_under_header and layout.is_label(row[0])
        return not (numbers and (is_pair or is_counts or any(map(split_ages, above))))
    if not above and is_only(row[0], layout.label_words):
        return True
    if layout.label_words >= vocabulary.DATE and has_dates_across(row):
        return not is_under_header and (
            not is_date(row[0]) or (is_first and all(map(is_date, row)))
        )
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
