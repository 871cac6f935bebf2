"""Read numbers whose decimal and thousands marks depend on who saved them."""

import math
import re
import unicodedata
from collections.abc import Iterable

UNCALCULATED = "a formula that was never calculated"
NIL = frozenset("-–—")
_MISSING = re.compile(
    r"|[.:…*?x]+|: \w+|\(x\)|\[\w\]|n/?\.?[ad]\.?|nan|null|none|no data|not a(vail|pplic)able",
    re.I,
)
_ERROR = re.compile(r"#(N/[AD]|NV|N\.A\.|[A-Z¡¿][A-Z/0_]+[!?]|GETTING_DATA)")
_DIGIT = re.compile(r"\d")
_NUMBER = re.compile(
    r"(?P<sign>[-+(]?) ?(?P<digits>[.,]?\d+(?:[.,]\d+|[ '’]\d{3})*)(?P<power>[eE][-+]?\d+)?"
    r"(?P<after>[-)]?)(?P<percent> ?%)?"
    r"(?: [bdeprsu]{1,3}| ?\*+| ?\([a-z]\)| ?\[(?:\w|note \d+)\])?"  # a flag or a footnote's mark
)
_FOOTNOTE_NUMBER = re.compile("[¹²³⁴-⁹]+$")
_SIGNS = ("", "+", "-", "()")  # before and after together: 5- and (5) are negative too
_VALID = {  # by decimal mark: digits with no thousands marks, or with marks in their proper places
    ".": re.compile(r"(\d*|[1-9]\d{0,2}((,\d\d)*|(,\d{3})*),\d{3}|\d{1,3}( \d{3})+)(\.\d+)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}(\.\d{3})+|\d{1,3}( \d{3})+)(,\d+)?"),
}


class StoredNumber(str):
    """A number that a workbook holds as one, so that its point is always a decimal point."""

    __slots__ = ()


def is_missing(cell: str) -> bool:
    """True of an empty cell, a dash, and the usual marks for no value, such as ".." and "n/a"."""
    return cell in NIL or _MISSING.fullmatch(cell) is not None


def is_fault(cell: str) -> bool:
    """True where a spreadsheet should hold a value, and holds none."""
    return cell == UNCALCULATED or _ERROR.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None


def is_year(cell: str) -> bool:
    cell = cell.removesuffix(".0")
    return len(cell) == 4 and cell.isdecimal() and 1900 <= int(cell) <= 2100


def parse_number(cell: str, decimal: str) -> float | None:
    """The cell's value with this decimal mark, or None. A percentage is the number before its %."""
    if isinstance(cell, StoredNumber) or (cell.isdecimal() and len(cell) < 100):
        return float(cell)
    if not _DIGIT.search(cell):
        return None
    text = unicodedata.normalize("NFKC", _FOOTNOTE_NUMBER.sub("", cell))
    text = re.sub("[−–]", "-", text).lstrip("'=").strip('"')  # spreadsheets write '12 and ="12"
    match = _NUMBER.fullmatch(text)
    if match is None or match["sign"] + match["after"] not in _SIGNS:
        return None
    digits = re.sub("['’]", " ", match["digits"])
    other_mark = "," if decimal == "." else "."
    if not _VALID[decimal].fullmatch(digits) or (match["power"] and other_mark in digits):
        return None
    plain = re.sub(rf"[^\d{decimal}]", "", digits).replace(",", ".")
    value = float(plain + (match["power"] or ""))
    if math.isinf(value):
        return None
    return -value if match["sign"] == "-" or match["after"] else value


def has_mark(cell: str) -> bool:
    """Whether a cell has a point or a comma, which may be of decimals or of thousands."""
    return ("." in cell or "," in cell) and not isinstance(cell, StoredNumber)


def shown_decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark under which more of the cells are numbers, if there is one."""
    marked = list(filter(has_mark, cells))
    with_point = sum(parse_number(cell, ".") is not None for cell in marked)
    with_comma = sum(parse_number(cell, ",") is not None for cell in marked)
    if with_point == with_comma:
        return None
    return "." if with_point > with_comma else ","
