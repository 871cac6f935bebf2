"""Read the number in each count, and the date or the number that gives its time."""

import re
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.basics.errors import InputError
from envyvax.inputs.tables.cells.column import CodedColumn, first_true
from envyvax.inputs.tables.cells.date_column import NEVER, ordinals_of
from envyvax.inputs.tables.cells.decimals import decimal_mark
from envyvax.inputs.tables.cells.numbers import UNCALCULATED, is_fault, is_number, parse_number
from envyvax.inputs.tables.counts import Counts
from envyvax.inputs.tables.layout import WHICH_NUMBER, Open
from envyvax.inputs.tables.question import ask

_NUMBERED = re.compile(r"(?:[^\W\d]+[ #_-]*|#)?(\d{1,9})(?:\.0*)?")  # 7, "Week 7", "lot-7"
_MOST_LABELS_ASKED = 6
_LONGEST_CELL_SHOWN = 60


def numbers_of(
    counts: Counts, cells: CodedColumn, is_read: Flags, unit: float | None, reads_percentages: bool
) -> Floats:
    """Each cell's number times the unit, or NaN. Those that are read settle the decimal mark."""
    decimal = counts.layout.decimal or decimal_mark(
        counts.source,
        counts.body.grid,
        cells.take(is_read).held(),
        "whole" if unit in (None, 1) else "scaled",
    )
    numbers = np.array([parse_number(text, decimal) for text in cells.labels], float)
    if not reads_percentages:
        numbers[["%" in text for text in cells.labels]] = np.nan
    numbers *= unit or 1
    return numbers[cells.codes]


def without_signs(counts: Counts, indices: Integers, people: Floats) -> Floats:
    """People are never below zero, but for a pyramid chart one sex is negative throughout."""
    index = first_true(people < 0)
    if index is None:
        return people
    for column in (counts.titles(), *counts.without_role()):
        codes = column.codes[indices]
        negatives, positives = np.bincount(codes, people < 0), np.bincount(codes, people > 0)
        if not (negatives * positives).any() and not (negatives == 1).any():
            counts.source.note(
                "a column is negative throughout, as for a pyramid chart. The sign is dropped."
            )
            return np.abs(people)
    problem = f"{counts.title(indices[index])!r} is below zero. Use 0 or more."
    raise counts.source.error(problem, counts.row_number(indices[index]))


def times_of(counts: Counts, role: str, column: CodedColumn, day_first: bool | None) -> Integers:
    """Each count's date as an ordinal, or its day's or batch's number, or NEVER."""

    def row_of(label: str) -> int | None:
        index = first_true(column.among([label]))
        return None if index is None or column.name in counts.across else counts.row_number(index)

    if role == "date":
        times = ordinals_of(
            counts.source, column.labels, counts.layout.date_format, day_first, row_of
        )
    else:
        matches = map(_NUMBERED.fullmatch, column.labels)
        times = np.array([int(match[1]) if match else NEVER for match in matches], np.int64)
    return times[column.codes]


def not_a_time(counts: Counts, role: str, column: CodedColumn, index: int) -> InputError:
    """The refusal of a count whose label in `column` is no date, or no day's or batch's number."""
    layout, label, row = counts.layout, column.cell(index), counts.row_number(index)
    if is_fault(label):
        return counts.source.error(what_is_wrong(column.name, label), row)
    if not label:
        problem = f"a count has no {role}. Fill {column.name!r} in"
        problem += f", or take the one above with {counts.key}.fill_down, or leave such rows out."
    elif role != "date":
        problem = f"{label!r} is not a {role} number. Correct it, or say what it means."
    elif layout.date_format:
        problem = f"{label!r} is not a date like {layout.date_format}. Correct either of them."
    else:
        problem = f"{label!r} is not a date. Correct it, or give {counts.key}.date_format."
    meaning = Open(f"the {role} that it means, or null to leave it out")
    return ask(counts.source, problem, layout.with_labels(role, {label: meaning}), row)


def not_a_number(counts: Counts, cells: CodedColumn, is_unread: Flags) -> InputError:
    """The refusal of the first of these cells, which shows the others that need a meaning too."""
    index = int(is_unread.argmax())
    cell, title, row = cells.cell(index), counts.title(index), counts.row_number(index)
    problem = what_is_wrong(title, cell)
    if is_fault(cell) or is_number(cell):
        return counts.source.error(problem, row)
    if len(cell) > _LONGEST_CELL_SHOWN:
        nearest = replace(counts.layout, skip=(*counts.layout.skip, str(row)))
        return ask(counts.source, f"{problem} Or skip the row.", nearest, row)
    unread = cells.take(is_unread).held()[:_MOST_LABELS_ASKED]
    nearest = counts.layout.with_labels("count", dict.fromkeys(unread, WHICH_NUMBER))
    return ask(counts.source, f"{problem} Or say what it means.", nearest, row)


def what_is_wrong(title: str, cell: str) -> str:
    """The cause and the remedy, for a cell that should hold a count or a label and does not."""
    if cell == UNCALCULATED:
        problem = f"holds {cell}. Open the workbook in a spreadsheet program and save it."
    elif is_fault(cell):
        problem = f"holds the error {cell}. Mend its formula, or write its value there."
    elif not cell:
        problem = "is empty. Write a number there."
    elif not is_number(cell):
        problem = f"holds {cell[:_LONGEST_CELL_SHOWN]!r}. Write a number there."
    elif "%" in cell:
        problem = f"holds {cell!r}, a share. Give counts."
    else:
        problem = f"holds {cell!r}, but its other numbers use other marks. Write them alike."
    return f"{title!r} {problem}"
