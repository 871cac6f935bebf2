"""Find where a table's data end and its footnotes begin.

    65+                        300      the last row with a label or a count
    Source: census, 2021                a footnote, by its first word
    1    Rounded to tens.               a numbered one

A row that is taken for a footnote is never read, so one in the shape of the data is kept as data.
If it is none, the guess stops at its cells and says so.
"""

import re

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import Grid, Row, reach
from envyvax.inputs.tables.cells.numbers import is_missing, is_number, is_year
from envyvax.inputs.tables.guess.table import Expected

_NOTE_WORD = re.compile(
    r"((data )?sources?|(foot)?notes?|fuentes?|fontes?|notas?|quelle|bron|stand|champ|updated|"
    r"generated|exported|copyright|symbol legend|fu(ß|ss)noten|資料|注)\s*\d*\s*([:：]|$)|© ",
    re.IGNORECASE,
)
_NOTE_MARK = re.compile(r"[#*] |\(\w\) \w+ \w+ ")  # a row of data may be marked like this too
_NOTE_NUMBER = re.compile(r"\(?\d\d?[.)]?")
_SHORT_SENTENCE = re.compile(r"[^\W\d]{4}.*\.")
_MIN_WORDS_OF_PROSE = 4
_MAX_FOOTNOTES = 200
_MAX_WORDS_IN_A_COUNT = 2  # as in "about 2500"


def end_of_data(grid: Grid, rows: Integers, expected: Expected) -> int:
    """How many of these rows of the grid come before the footnotes. It looks from the bottom up."""
    end = len(rows)
    if not end:
        return 0
    typical = grid.row(rows[end // 4])
    second_cell_is_a_count = any(map(is_number, typical[1:2]))
    for at in reversed(range(max(len(rows) - _MAX_FOOTNOTES, 0), len(rows))):
        row = grid.row(rows[at])
        touches_footnotes = end == at + 1
        # A numbered note has words where the table has a count, and may spill into further cells.
        is_worded = second_cell_is_a_count and row[0].isdecimal() and _are_words(row[1:2])
        numbers = [] if is_worded else list(filter(is_number, row[1:]))
        # A comma in an unquoted note splits it into cells, and one of them may be a year.
        has_no_counts = all(map(is_year, numbers))

        if _NOTE_WORD.match(row[0]) and has_no_counts:
            end = at
        elif _is_shaped_like_data(grid, rows[at], typical, expected):
            break
        elif _NOTE_MARK.match(row[0]) and has_no_counts:
            end = at
        elif numbers and has_no_counts and row[1] not in numbers:
            if touches_footnotes and _is_numbered_note(row):
                end = at
        elif (numbers or any(map(expected.is_label, row))) and not _is_numbered_note(row):
            break
        elif touches_footnotes and (_is_numbered_note(row) or _is_prose(row[0])):
            end = at
        elif at > 0 and row[0] == "1":  # the first of numbered notes, under an empty line
            cells_above = reach(grid.row(rows[at] - 1))
            if cells_above == 0 or (cells_above == 1 and is_worded):  # or under their heading
                end = at
    return end


def _is_shaped_like_data(grid: Grid, index: int, typical: Row, expected: Expected) -> bool:
    """Whether a row that begins like a note has something brief where the data have a count.

    Nurses                     1200
    Residents of care homes   ~2500      data, though its count is no number
    * 2021-01-11               2000      data, though it is marked and 2000 may be a year
    """
    row, width = grid.row(index), reach(typical)
    if width < 2 or reach(row) != width or not is_number(typical[width - 1]):
        return False
    if _NOTE_NUMBER.fullmatch(row[0]):
        return False
    last = row[width - 1]
    # What a comma has split off a sentence begins with a space.
    if grid.written[grid.codes[index, width - 1]].startswith(" "):
        return False
    if is_year(last):
        label = row[0].lstrip("#* ")
        return expected.is_label(label) or not _is_prose(label)
    word_count = len(last.split())
    has_digits = any(map(str.isdigit, last)) and not is_date(last)
    return word_count <= _MAX_WORDS_IN_A_COUNT if has_digits else last.isupper() and word_count == 1


def _are_words(cells: Row) -> bool:
    text = "".join(cells)
    return " " in text and not (is_number(text) or is_missing(text) or is_date(text))


def _is_numbered_note(row: Row) -> bool:
    """True of "2, Revised in May." and not of "2, Nurses, 900"."""
    if len(row) < 2 or not _NOTE_NUMBER.fullmatch(row[0]):
        return False
    text = row[1]
    if is_missing(text) or not (_is_prose(text) or _SHORT_SENTENCE.fullmatch(text)):
        return False
    has_counts = any(is_number(cell) and not is_year(cell) for cell in row[2:])
    return not has_counts and not is_number(row[reach(row) - 1])


def _is_prose(cell: str) -> bool:
    is_drawn_line = bool(cell) and not any(map(str.isalnum, cell))
    return is_drawn_line or len(cell.split()) >= _MIN_WORDS_OF_PROSE
