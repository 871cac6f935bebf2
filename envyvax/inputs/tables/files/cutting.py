"""Cut a grid into a header, columns and notes."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import Grid, Row, reach
from envyvax.inputs.tables.cells.numbers import NIL, is_missing, is_number, is_year
from envyvax.inputs.tables.columns import Column, numbered
from envyvax.inputs.tables.files.header import TOP_ROWS, find_header
from envyvax.inputs.tables.files.keys import spelt_alike, unnested, unpacked
from envyvax.inputs.tables.table import Layout, Table
from envyvax.model.arrays import Integers

_NOTE = re.compile(
    r"((data )?sources?|(foot)?notes?|fuentes?|fontes?|notas?|quelle|bron|stand|champ|updated|"
    r"generated|exported|copyright|symbol legend|fu(ß|ss)noten|資料|注)\s*\d*\s*([:：]|$)"
    r"|[©#*] |\(\w\) \w+ \w+ ",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-–—=_:]*")  # a line drawn under the header
_FEWEST_WORDS_OF_PROSE = 4
_MOST_NOTES = 200
_GAP, _TEXT, _COUNT, _SHARE, _DATE = range(5)  # kinds of cell


def cut(blank: Table) -> Table:
    """Fill a table that so far has only its grid."""
    grid, layout = blank.grid, blank.layout
    if not grid.codes.any():
        return blank
    grid = grid.block(0, None, int(grid.codes.any(axis=0).argmax()), None)
    rows = grid.filled_rows()
    top = [grid.row(index) for index in range(rows[0], min(rows[0] + TOP_ROWS, rows[-1] + 1))]
    header = find_header(top, layout)
    rows = rows[rows >= rows[0] + header.stop]
    if len(rows) and all(_RULE.fullmatch(cell) for cell in grid.row(rows[0])):
        rows = rows[1:]
    end = _end_of_data(grid, rows, layout)
    notes = [cell for row in top[: header.start] for cell in row if cell]
    notes += [", ".join(filter(None, grid.row(index))) for index in rows[end:]]
    rows = rows[:end]
    head = [tuple("" if cell in NIL else cell for cell in top[index]) for index in header]
    head = list(filter(any, head))
    # A title that touches the header is narrower than it, and fills the first cell.
    while len(head) > 1 and head[0][0] and _is_title(head[0], head[-1]):
        notes += filter(None, head.pop(0))
    # R leaves out the header's cell above the names of the rows.
    is_one_short = len(head) == 1 and len(rows) and (grid.lengths[rows] == len(head[0]) + 1).all()
    if is_one_short and (layout.is_label(head[0][0]) or grid.row(rows[0])[0] == "1"):
        head = [("", *head[0])] if grid.row(rows[0])[-1] else head
    columns = _columns(grid, head, rows)
    table = replace(blank, grid=grid, notes=notes, lines=grid.top + rows + 1)
    if head and grid.separator:
        _check_overflow(table, rows, max(map(reach, head)))
    if head:
        table = replace(table, shifted=_shifted(grid.lengths[rows], columns))
    if len(rows):
        columns[:1] = unnested(columns[0], grid, rows)
    keys = (key for each in _once_each(columns) for key in unpacked(each))
    return table.with_columns(map(spelt_alike, keys))


def _columns(grid: Grid, head: list[Row], rows: Integers) -> list[Column]:
    width = max(map(reach, head), default=0)
    head = [(*row, *[""] * width)[:width] for row in head]
    head[:-1] = [(row[0], *_filled_right(row[1:])) for row in head[:-1]]
    headers = list(zip(*head, strict=True))
    columns = []
    for at in range(max(width, grid.codes.shape[1])):
        header = headers[at] if at < width else ()
        codes = grid.codes[rows, at] if at < grid.codes.shape[1] else np.zeros_like(rows)
        if any(header[-1:]) or codes.any():
            columns.append(Column.of(at, header, *numbered(codes.astype(np.int64), grid.texts)))
    return columns


def _filled_right(cells: Row) -> list[str]:
    last = ""
    return [last := cell or last for cell in cells]


def _once_each(columns: list[Column]) -> list[Column]:
    """Equal columns of counts under one name count once, also where pandas has added ".1"."""
    kept: dict[object, Column] = {}
    for each in columns:
        name = re.sub(r"(?<=\D)\.\d$", "", each.name)
        is_count = each.is_numeric and not each.is_titled(vocabulary.AGE)
        kept.setdefault((name, *each.labels, each.codes.tobytes()) if is_count else each, each)
    return [*kept.values()]


def _is_title(row: Row, header: Row) -> bool:
    return row[0].endswith((":", "：")) or (reach(row) <= 2 and all(header[: reach(header)]))


def _end_of_data(grid: Grid, rows: Integers, layout: Layout) -> int:
    """How many rows come before the footnotes."""
    end = len(rows)
    starts_with_counts = end > 0 and any(map(is_number, grid.row(rows[end // 4])[1:2]))
    for at in range(len(rows) - 1, max(len(rows) - _MOST_NOTES, 0) - 1, -1):
        row = grid.row(rows[at])
        # A numbered note has words where the table has a count, and may spill into further cells.
        text = "".join(row[1:2]) * (starts_with_counts and row[0].isdecimal())
        is_worded = " " in text and _kind(text) == _TEXT
        numbers = [] if is_worded else [*filter(is_number, row[1:])]
        if _NOTE.match(row[0]) and all(map(is_year, numbers)):
            end = at  # a comma in an unquoted note splits it into cells, and one may be a year
        elif numbers and all(map(is_year, numbers)) and row[1] not in numbers:
            end = at if end == at + 1 and _is_numbered_note(row) else end  # or a heading decides
        elif (numbers or any(map(layout.is_label, row))) and not _is_numbered_note(row):
            break
        elif (end == at + 1 and (_is_numbered_note(row) or _is_prose(row[0]))) or (
            at and row[0] == "1" and reach(grid.row(rows[at] - 1)) <= is_worded
        ):
            end = at
    return end


def _is_numbered_note(row: Row) -> bool:
    text = row[1] if len(row) > 1 else ""
    is_sentence = _is_prose(text) or re.fullmatch(r"[^\W\d]{4}.*\.", text)
    counts = [cell for cell in row[2:] if is_number(cell) and not is_year(cell)]
    is_data = counts or any(map(is_number, row[reach(row) - 1 :][:1])) or is_missing(text)
    return bool(re.fullmatch(r"\(?\d\d?[.)]?", row[0]) and is_sentence and not is_data)


def _is_prose(cell: str) -> bool:
    is_drawn = bool(cell) and not any(map(str.isalnum, cell))
    return is_drawn or len(cell.split()) >= _FEWEST_WORDS_OF_PROSE


def _check_overflow(table: Table, rows: Integers, width: int) -> None:
    """An unquoted 12,500 spills into the next cell, and would be read as 12."""
    grid, by_commas = table.grid, table.grid.separator == ","
    long = np.flatnonzero(grid.codes[rows, width:].any(axis=1)).tolist()
    for index in long if by_commas or len(long) < len(rows) else ():
        row = grid.row(rows[index])
        is_split = any(is_number(before) and after[:1].isdigit() for before, after in pairwise(row))
        if is_split and (by_commas or is_number(row[width]) or is_date(row[width])):
            raise table.error(
                "has more cells than the header. If a number holds a comma, remove the comma "
                "or put the number in quotation marks; otherwise name every column.",
                index,
            )


def _shifted(lengths: Integers, columns: list[Column]) -> list[int]:
    """Short rows that lack a number or hold a misfit, and rows with misfits of several kinds."""
    named = [each for each in columns if each.header]
    is_short = lengths <= named[-1].position
    present = {each.position for each in columns}
    misfits = np.zeros((_DATE + 1, len(lengths)), bool)  # by the kind that should stand there
    has_shares = any(cell.endswith("%") for each in named for cell in each.sample)
    for column in named if is_short.any() or has_shares else ():
        kinds = np.array([*map(_kind, column.labels)])[column.codes]
        usual = np.bincount(kinds[~is_short], minlength=2)[1:].argmax() + 1
        if usual > _TEXT:  # labels may be of any kind, as in "37" and "85+"
            misfits[usual] |= (kinds > _TEXT) & (kinds != usual)
        # What lies beyond an empty column is another table, which may well be shorter.
        if column.is_numeric and present >= {*range(column.position)}:
            misfits[_COUNT] |= lengths <= column.position
    return np.flatnonzero(misfits.sum(axis=0) + is_short > 1).tolist()


def _kind(cell: str) -> int:
    if is_number(cell):
        return _SHARE if "%" in cell else _COUNT
    return _GAP if is_missing(cell) else _DATE if is_date(cell) else _TEXT
