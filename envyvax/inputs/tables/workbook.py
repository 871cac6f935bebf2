"""Read the sheets of a workbook as rows of text."""

import datetime
import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath
from xml.etree import ElementTree

from envyvax.inputs.tables.numbers import StoredNumber
from envyvax.inputs.tables.text_file import Row
from envyvax.model.errors import InputError

ZIP_MARK = b"PK\x03\x04"
WORKBOOK_MARKS = (ZIP_MARK, b"\xd0\xcf\x11\xe0")
UNCALCULATED = "a formula that was never calculated"
MAX_CELLS = 30_000_000

_CELL = rb'<c r="([A-Z]+)(\d+)"[^>/]*>'
_FORMULA_OR_ERROR = re.compile(
    _CELL + rb"(?:<f\b[^>]*?(?:/>|>[^<]*</f>)|(?=<v>#))(?:<v>([^<]*)</v>)?"
)


class StoredDate(str):
    """A date that a workbook holds as one, in ISO form."""

    __slots__ = ()


def read_workbook(
    content: bytes, source: str, max_bytes: int
) -> tuple[dict[str, list[Row]], set[str]]:
    """The rows of each sheet, and the names of the hidden sheets."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        faults = _inspect(content, source, max_bytes) if content.startswith(ZIP_MARK) else {}
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        listed = [each for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        sheets = {}
        for sheet in listed:
            rows = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for (row, column), fault in faults.get(sheet.name, {}).items():
                rows.extend([] for _ in range(row + 1 - len(rows)))
                rows[row].extend([""] * (column + 1 - len(rows[row])))
                rows[row][column] = fault
            sheets[sheet.name] = [tuple(map(_text, row)) for row in rows]
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        KeyError,
    ) as error:
        raise InputError(
            f"{source}: this is not a workbook, or is damaged or locked ({error}). "
            "Save the table as .xlsx or CSV, with no password."
        ) from error
    return sheets, {each.name for each in listed if each.visible != SheetVisibleEnum.Visible}


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float) or type(cell) is int:
        return StoredNumber(f"{cell:.15g}")
    if isinstance(cell, datetime.date):
        return StoredDate(cell.isoformat()[:10])
    return str(cell)


def _inspect(content: bytes, source: str, max_bytes: int) -> dict[str, dict[tuple[int, int], str]]:
    """Check the size, and find each sheet's cells that would wrongly be read as empty or zero."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > max_bytes:
            raise InputError(
                f"{source}: unpacks to {unpacked / 1e6:,.0f} MB, and the limit is "
                f"{max_bytes / 1e6:.0f} MB. Save only the sheet and rows that you need."
            )
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.attrib["Target"] for link in links}
        faults = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
            ".//{*}sheet"
        ):
            link = next((text for key, text in sheet.items() if key.endswith("}id")), None)
            xml = archive.read(str(PurePosixPath("/xl", targets[link]))[1:])
            _check_extent(xml, f"{source}, sheet {sheet.get('name')!r}")
            faults[sheet.attrib["name"]] = _faults(xml)
        return faults


def _check_extent(xml: bytes, source: str) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell can exhaust the memory."""
    if last_row := re.findall(_CELL, xml[max(0, xml.rfind(b"<v>") - 500) :]):
        columns = set(re.findall(rb'<c r="([A-Z]+)\d+"[^>/]*>', xml))
        height, width = int(last_row[-1][1]), max(map(_column_number, columns))
        if height * width > MAX_CELLS:
            raise InputError(
                f"{source}: spans {height:,} rows and {width:,} columns, and the limit is "
                f"{MAX_CELLS:,} cells. Delete the stray cells outside the table."
            )


def _faults(xml: bytes) -> dict[tuple[int, int], str]:
    cells = _FORMULA_OR_ERROR.findall(xml) if b"<f" in xml or b"<v>#" in xml else []
    # Programs that write formulas without calculating them store nothing, or zero, for them all.
    calculated = any(value not in (b"", b"0") for _, _, value in cells)
    return {
        (int(row) - 1, _column_number(letters) - 1): value.decode() if calculated else UNCALCULATED
        for letters, row, value in cells
        if not calculated or value.startswith(b"#")
    }


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(letters[::-1]))
