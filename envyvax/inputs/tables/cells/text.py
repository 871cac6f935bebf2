"""Split a text file into cells, whatever its encoding and separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.encoding import decode
from envyvax.inputs.tables.cells.grid import Grid, check_height
from envyvax.inputs.tables.cells.long_text import split_quickly
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.cells.source import Source

_LETTERS_JUDGED = 100_000  # a longer text is also worth splitting quickly
_ROWS_JUDGED = 500
_INVISIBLE = "\ufeff\u200b\u200e\u200f\x1a"
_NO_TABLE = re.compile(r"\s*(%PDF|<[!?]\w|<html|<table|\{\s*\"|\[\s*\{)", re.IGNORECASE)
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\s*[\r\n]')
_QUOTED_NAME_THEN_NUMBER = re.compile(r'^"[^"\n]*" +\d', re.MULTILINE)  # as R's write.table has it
_NUMBERS_BETWEEN_SPACES = re.compile(r"^\s*\d\S* +\d", re.MULTILINE)


def read_text(content: bytes, choice: TableChoice) -> Grid:
    source = Source(choice)
    text = _visible_text(content, source)
    sample = text[:_LETTERS_JUDGED]
    declared = _DECLARED_SEPARATOR.match(text)
    separator = declared[1] if declared else _separator(sample)
    if '"' not in text:
        check_height(text.count("\n"), choice.source)
    # Spaces after a separator are kept for their indentation, unless they hide a quotation mark.
    is_padded = separator == " " or f'{separator} "' in re.sub(" +", " ", sample)
    if len(text) > len(sample) and not is_padded:
        grid = split_quickly(text, separator, choice.source)
        if grid is not None:
            return grid
    return Grid.of(_closed_rows(text, separator, is_padded, source), choice.source, separator)


def _visible_text(content: bytes, source: Source) -> str:
    """The text without the marks that no editor shows. What is plainly no table is refused."""
    text = decode(content, source).rstrip("\0")
    for mark in _INVISIBLE:
        text = text.replace(mark, "")
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise source.error("holds a NUL byte. Save it as CSV, TSV or .xlsx.", row)
    if _NO_TABLE.match(text):
        raise source.error("this is not a table. Save it as CSV, TSV or .xlsx.")
    return text


def _closed_rows(text: str, separator: str, is_padded: bool, source: Source) -> Iterator[list[str]]:
    """The rows. A quotation mark that is never closed would swallow all that follows it."""
    problem = "a quotation mark is never closed. Close it."
    number = 0
    row: list[str] = []
    try:
        for row in _split(text, separator, is_padded):
            number += 1
            yield row
    except csv.Error:  # the cell has outgrown the limit of `csv`
        raise source.error(problem, number + 1) from None
    if text.count('"') % 2 and "\n" in "".join(row):
        raise source.error(problem, number)


def _split(text: str, separator: str, is_padded: bool = True) -> Iterator[list[str]]:
    # A StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")
    return csv.reader(lines, delimiter=separator, skipinitialspace=is_padded)


def _separator(sample: str) -> str:
    if _QUOTED_NAME_THEN_NUMBER.search(sample):
        return " "
    scores = {separator: _score(sample, separator) for separator in "\t;|,"}
    best = max(scores, key=scores.__getitem__)
    if scores[best]:
        return best
    return " " if _NUMBERS_BETWEEN_SPACES.search(sample) else ","


def _score(sample: str, separator: str) -> float:
    """How many rows of one width a separator gives.

    They count for less if no cell is then a number, and with commas, which also stand in cells.
    """
    rows: list[list[str]] = []
    with suppress(csv.Error):
        for row in islice(_split(sample, separator), _ROWS_JUDGED):
            if len(row) > 1:
                rows.append(row)
    even_rows = max(Counter(map(len, rows)).values(), default=0)
    if not any(is_number(cell.strip()) for row in rows for cell in row):
        return 0.5 * even_rows
    return 0.7 * even_rows if separator == "," else even_rows
