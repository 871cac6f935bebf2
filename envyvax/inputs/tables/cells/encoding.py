"""Decode a text file: by its byte-order mark, as UTF-8, or else in the likeliest code page."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from envyvax.basics.age_labels import find_age, fold, parse_age
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.cells.words import KNOWN

_BYTE_ORDER_MARKS = {  # UTF-32's mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "mac_roman", "cp850"),
    *("cp932", "euc_jp", "gb18030", "cp949", "big5"),
)
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
# Four accented letters in a row, a symbol before a letter, or an accented capital within a word.
_ODD_IN_THE_WEST = re.compile(r"[^\0-\x7f]{4}|[^\0-\x7fÀ-ÿœ\xa0]\w|[a-z][À-ÞŽŠŸ]")
_WITHOUT_PUNCTUATION = str.maketrans("", "", "–—‘’“”«»±©€£°¿¡")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" keeps it
_BYTES_JUDGED = 1000
_LINES_JUDGED = 200


def decode(content: bytes, source: Source) -> str:
    """The file's text. Any encoding but Unicode's own is a guess, and draws a note."""
    wide = _wide_encoding(content)
    with suppress(UnicodeDecodeError):
        return content.decode(wide or "utf-8")
    if wide is None:
        text = content.decode("utf-8", "surrogateescape")
        if _is_mostly_utf8(text):
            source.remark("some bytes are not UTF-8, and are read as cp1252.")
            return _STRAY_BYTE.sub(_as_cp1252, text)
        if 0 not in content[:_BYTES_JUDGED] and (code_page := _code_page(content)):
            with suppress(UnicodeDecodeError):
                text = content.decode(code_page)
                source.remark(f"read as {code_page}. If names look wrong, save it as UTF-8.")
                return text
    raise source.error("not text in a known encoding. Save it as CSV in UTF-8.")


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, if a mark says so or if many bytes are zero."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return name
    start = content[:_BYTES_JUDGED]
    if start.count(0) <= len(start) / 4:
        return None
    return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"


def _is_mostly_utf8(text: str) -> bool:
    not_ascii = len(text) - len(text.encode("ascii", "ignore"))
    strays = _STRAY_BYTE.subn("", text)[1]
    return not_ascii > 3 * strays


def _as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _code_page(content: bytes) -> str | None:
    """Statistical detection errs on short tables, so words that we know are heard first."""
    lines = (line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, _LINES_JUDGED))
    readings = {}
    for name in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[name] = sample.decode(name)
    known_words = {name: _count_known_words(text) for name, text in readings.items()}
    likely = [name for name in readings if known_words[name] == max(known_words.values())]
    for name in _WESTERN_CODE_PAGES:
        if name not in likely:
            continue
        if not _ODD_IN_THE_WEST.search(readings[name].translate(_WITHOUT_PUNCTUATION)):
            return name

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=likely).best()
    return best.encoding if best else likely[0]


def _count_known_words(text: str) -> int:
    """How many age labels and words of the vocabulary a reading has, of those beyond ASCII."""
    cells = {cell for cell in re.split(r'[\t\n;,|"]', text) if not cell.isascii()}
    ages = 0
    for cell in cells:
        if parse_age(cell) or ((found := find_age(cell)) and not found[1].isascii()):
            ages += 1
    words = [fold(word) for word in re.findall(r"\w+", " ".join(cells)) if not word.isascii()]
    long_words = {word for word in words if len(word) > 3 or not word.isascii()}
    return ages + len(long_words & KNOWN)
