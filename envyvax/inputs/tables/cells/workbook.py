"""Read the sheets of a workbook as text.

Calamine does the reading. It gives a cell with an error, or with a formula that was never
calculated, as empty or zero. So in an .xlsx such cells are first rewritten as text that says so.
"""

import contextlib
import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from envyvax.basics.errors import InputError
from envyvax.inputs.table_choice import plain_number
from envyvax.inputs.tables.cells.dates import StoredDate
from envyvax.inputs.tables.cells.grid import MAX_CELLS, Grid, column_number
from envyvax.inputs.tables.cells.numbers import UNCALCULATED, StoredNumber, is_fault

_ZIP_MARK = b"PK\x03\x04"
WORKBOOK_MARKS = (_ZIP_MARK, b"\xd0\xcf\x11\xe0")

# XML may give its tags a prefix, and its attributes in any order and either kind of quotes.
_CELL = re.compile(rb"<((?:\w+:)?)c(\s[^>]*|)(?<!/)>(.*?)</\1c\s*>", re.DOTALL)
_ADDRESS = re.compile(rb"""[<:]c\s[^>]*?\br\s*=\s*["']([A-Z]+)(\d+)[^>]*(?<!/)>""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w+)["']""")
_STYLE = re.compile(rb"""\ss\s*=\s*["']\d+["']""")
_VALUE = re.compile(rb"[<:]v(?:\s[^>]*)?(?<!/)>\s*([^<]*)")
_FORMULA = re.compile(rb"[<:]f[\s/>]")
_HUGE = re.compile(rb"v>\s*-?(\d{9}|[\d.]+[eE]\+?\d)")
_SHEET = re.compile(rb"[<:]sheetData[\s>]")


class Workbook:
    """Its sheets' `names`, the `visible` ones among them, and the cells of each on request."""

    def __init__(self, content: bytes, source: str, max_bytes: int) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._source = source
        with _refusing_damage(source):
            if content.startswith(_ZIP_MARK):
                content = _with_faults_spelt_out(content, source, max_bytes)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        all_sheets = self._book.sheets_metadata  # charts are sheets too
        sheets = [sheet for sheet in all_sheets if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def grid(self, name: str) -> Grid:
        with _refusing_damage(self._source):
            rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return Grid.of(([*map(_text, row)] for row in rows), self._source)


@contextlib.contextmanager
def _refusing_damage(source: str) -> Iterator[None]:
    """Turn whatever a broken workbook raises into one InputError."""
    from python_calamine import CalamineError

    known = (CalamineError, zipfile.BadZipFile, zlib.error, OverflowError, RuntimeError, EOFError)
    try:
        yield
    except BaseException as error:
        # A panic in the library's Rust code is no Exception, and has no public name.
        if not isinstance(error, known) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{source}: this is not a workbook, or is damaged or locked ({error}). "
            "Save the table as .xlsx or CSV, with no password."
        ) from error


def _text(cell: object) -> str:
    """A cell as text that remembers whether it was a number or a date. A bool is no number."""
    if isinstance(cell, float) or type(cell) is int:
        return StoredNumber(plain_number(cell))
    if isinstance(cell, datetime.date):
        return StoredDate(cell.isoformat()[:10])
    return str(cell)


def _with_faults_spelt_out(content: bytes, source: str, max_bytes: int) -> bytes:
    """Check the size, and turn into text the cells that would wrongly be read as empty or zero."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > max_bytes:
            raise InputError(
                f"{source}: unpacks to {unpacked / 1e6:,.0f} MB, and the limit is "
                f"{max_bytes / 1e6:.0f} MB. Save only the sheet and rows that you need."
            )
        parts = {name: archive.read(name) for name in archive.namelist()}
    awaits_calculation = b"fullCalcOnLoad" in parts.get("xl/workbook.xml", b"")
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as archive:
        for name, xml in parts.items():
            if name.endswith(".xml") and _SHEET.search(xml):
                _check_extent(xml, source)
                xml = _mended_sheet(xml, awaits_calculation)
            archive.writestr(name, xml)
    return mended.getvalue()


def _check_extent(xml: bytes, source: str) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell can exhaust the memory."""
    addresses = _ADDRESS.findall(xml)
    if not addresses:
        return
    height = max(int(row) for row in {row for _, row in addresses})
    columns = {letters for letters, _ in addresses}
    width = max(column_number(letters.decode()) for letters in columns)
    if height * width > MAX_CELLS:
        raise InputError(
            f"{source}: a sheet spans {height:,} rows and {width:,} columns, and the limit is "
            f"{MAX_CELLS:,} cells. Delete the stray cells outside the table."
        )


def _mended_sheet(xml: bytes, awaits_calculation: bool) -> bytes:
    """A sheet's XML with its faults as text. `awaits_calculation` is the workbook's own flag."""
    may_have_errors = b'"e"' in xml or b"'e'" in xml
    if not (may_have_errors or _FORMULA.search(xml) or _HUGE.search(xml)):
        return xml
    no_results = {b""}
    if awaits_calculation:
        # Some programs that write formulas without calculating them store zero for them all.
        formulas = (cell[3] for cell in _CELL.finditer(xml) if _FORMULA.search(cell[3]))
        if set(map(_value, formulas)) <= {b"", b"0"}:
            no_results.add(b"0")
    return _CELL.sub(lambda cell: _mended_cell(cell, no_results), xml)


def _mended_cell(cell: re.Match[bytes], no_results: set[bytes]) -> bytes:
    """`no_results` are the stored values which show that a formula was never calculated."""
    prefix, attributes, inside = cell.groups()
    stated_type = _TYPE.search(attributes)
    kind = stated_type[1] if stated_type else b"n"  # "n" is a number, and "e" an error
    if kind == b"e":
        error = _value(inside)
        text = error if is_fault(error.decode("latin-1")) else b"#VALUE!"
    elif kind == b"n" and _FORMULA.search(inside) and _value(inside) in no_results:
        text = UNCALCULATED.encode()
    elif _HUGE.search(inside):  # it would overflow, were it formatted as a date or a duration
        return _STYLE.sub(b"", cell[0], 1)
    else:
        return cell[0]
    start = b'<%sc%s t="str">' % (prefix, _TYPE.sub(b"", attributes))
    return start + b"<%sv>%s</%sv></%sc>" % (prefix, text, prefix, prefix)


def _value(inside: bytes) -> bytes:
    """The stored result within a cell's XML, which may be empty."""
    return match[1] if (match := _VALUE.search(inside)) else b""
