"""Split a text file into cells, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.grid import Grid, check_height
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.cells.words import KNOWN
from envyvax.model.age_labels import find_age, fold, parse_age
from envyvax.model.errors import InputError
from envyvax.model.notes import warn

_SAMPLE = 100_000
_MARKS = {  # UTF-32's mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "mac_roman", "cp850"),
    *("cp932", "euc_jp", "gb18030", "cp949", "big5"),
)
_ODD_IN_THE_WEST = re.compile(r"[^\0-\x7f]{4}|[^\0-\x7fÀ-ÿœ\xa0]\w|[a-z][À-ÞŽŠŸ]")
_PUNCTUATION = str.maketrans("", "", "–—‘’“”«»±©€£°¿¡")
_STRAY = re.compile("[\udc80-\udcff]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\x1a"


def read_text(content: bytes, choice: TableChoice) -> Grid:
    text, source = _decode(content, choice).rstrip("\0"), choice.source
    for mark in _INVISIBLE:
        text = text.replace(mark, "")
    if (nul := text.find("\0")) >= 0:
        row = text.count("\n", 0, nul) + 1
        raise InputError(f"{source}, row {row}: holds a NUL byte. Save it as CSV, TSV or .xlsx.")
    if re.match(r"\s*(%PDF|<[!?]\w|<html|<table|\{\s*\"|\[\s*\{)", text, re.I):
        raise InputError(f"{source}: this is not a table. Save it as CSV, TSV or .xlsx.")
    declared = re.match(r'"?sep=(.)"?\s*[\r\n]', text)
    separator = declared[1] if declared else _separator(text[:_SAMPLE])
    if '"' not in text:
        check_height(text.count("\n"), source)
    # Spaces after a separator are kept for their indentation, unless they hide a quotation mark.
    is_padded = separator == " " or f'{separator} "' in re.sub(" +", " ", text[:_SAMPLE])
    return Grid.of(_closed_rows(text, separator, is_padded, source), source, separator)


def _closed_rows(text: str, separator: str, is_padded: bool, source: str) -> Iterator[list[str]]:
    number, row = 0, []
    try:
        for row in _split(text, separator, is_padded):
            number += 1
            yield row
    except csv.Error:
        number += 1
    else:
        if text.count('"') % 2 == 0 or "\n" not in "".join(row):
            return
    raise InputError(f"{source}, row {number}: a quotation mark is never closed. Close it.")


def _split(text: str, separator: str, is_padded: bool = True) -> Iterator[list[str]]:
    # A StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")
    return csv.reader(lines, delimiter=separator, skipinitialspace=is_padded)


def _separator(sample: str) -> str:
    """The one that gives numbers, and most rows of one width. Commas are also found in cells."""

    def evenness(separator: str) -> float:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows.extend(row for row in islice(_split(sample, separator), 500) if row[1:])
        has_numbers = any(is_number(cell.strip()) for row in rows for cell in row)
        weight = 0.5 if not has_numbers else 0.7 if separator == "," else 1
        return max(Counter(map(len, rows)).values(), default=0) * weight

    if re.search(r'^"[^"\n]*" +\d', sample, re.M):  # as R's write.table has it
        return " "
    best = max("\t;|,", key=evenness)
    aligned = re.search(r"^\s*\d\S* +\d", sample, re.M)
    return best if evenness(best) else " " if aligned else ","


def _decode(content: bytes, choice: TableChoice) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    start = content[:1000]
    if marked is None and start.count(0) > len(start) / 4:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    with suppress(UnicodeDecodeError):
        return content.decode(marked or "utf-8")
    if not marked and _is_mostly_utf8(text := content.decode("utf-8", "surrogateescape")):
        warn(f"{choice.title}: some bytes are not UTF-8, and are read as cp1252.")
        return _STRAY.sub(lambda at: bytes([ord(at[0]) & 0xFF]).decode("cp1252", "replace"), text)
    if not marked and 0 not in start and (code_page := _code_page(content)):
        with suppress(UnicodeDecodeError):
            text = content.decode(code_page)
            warn(f"{choice.title}: read as {code_page}. If names look wrong, save it as UTF-8.")
            return text
    raise InputError(f"{choice.source}: not text in a known encoding. Save it as CSV in UTF-8.")


def _is_mostly_utf8(text: str) -> bool:
    strays = _STRAY.subn("", text)[1]
    return len(text) - len(text.encode("ascii", "ignore")) > 3 * strays


def _code_page(content: bytes) -> str | None:
    """Statistical detection errs on short tables, so words that we know are heard first."""
    sample = b"\n".join(islice((line for line in content.splitlines() if not line.isascii()), 200))
    readings = {}
    for name in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[name] = sample.decode(name)
    known = {name: _familiarity(text) for name, text in readings.items()}
    most = max(known.values())
    likely = [name for name in readings if known[name] == most]
    for name in ("cp1252", "mac_roman", "cp850"):
        if name in likely and not _ODD_IN_THE_WEST.search(readings[name].translate(_PUNCTUATION)):
            return name

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=likely).best()
    return best.encoding if best else likely[0]


def _familiarity(text: str) -> int:
    cells = {cell for cell in re.split(r'[\t\n;,|"]', text) if not cell.isascii()}
    found = [fold(word) for word in re.findall(r"\w+", " ".join(cells)) if not word.isascii()]
    long_words = (word for word in found if len(word) > 3 or not word.isascii())
    ages = (cell if parse_age(cell) else (find_age(cell) or "  ")[1] for cell in cells)
    return sum(not age.isascii() for age in ages) + len(KNOWN.intersection(long_words))
