"""Open a user's file, which is a workbook or delimited text, and give its cells."""

from collections.abc import Iterable

from envyvax.basics.age_labels import fold
from envyvax.basics.errors import InputError
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.column import Test
from envyvax.inputs.tables.cells.grid import Grid
from envyvax.inputs.tables.cells.text import read_text
from envyvax.inputs.tables.cells.workbook import WORKBOOK_MARKS, Workbook
from envyvax.text import suggestion

MAX_BYTES = 64_000_000


class TableFile:
    """Each sheet is read once, when it is first asked for. A text file has one, called "".

    Attributes:
        content: the file's bytes.
        sheets: the names of all its sheets.
        visible: those that are not hidden, or all of them if every one is.
    """

    def __init__(self, choice: TableChoice) -> None:
        self._choice = choice
        self._grids: dict[str, Grid] = {}
        self._book: Workbook | None = None
        self.content = _content(choice)
        self.sheets = self.visible = [""]
        if self.content.startswith(WORKBOOK_MARKS):
            self._book = Workbook(self.content, choice.source, MAX_BYTES)
            self.sheets = self._book.names
            self.visible = self._book.visible or self._book.names
        if not self.sheets:
            raise InputError(f"{choice.source}: has no sheets of cells. Save the table in one.")
        if choice.sheet is not None and self._book is None:
            problem = f"a text file has no sheets. Leave out {choice.key}.sheet."
            raise InputError(f"{choice.source}: {problem}")

    def likely_sheets(self, typed: str | None, tests: Iterable[Test] = ()) -> list[str]:
        """The sheet that the user named, or else those left by each test that leaves any."""
        if typed is not None:
            return [self._sheet_called(typed)]
        sheets = self.visible
        for test in tests if len(sheets) > 1 else ():
            sheets = list(filter(test, sheets)) or sheets
        return sheets

    def _sheet_called(self, typed: str) -> str:
        """A sheet's own name, from one that may differ in case, accents and spacing."""
        if typed in self.sheets:
            return typed
        for name in self.sheets:
            if fold(name) == fold(typed):
                return name
        known = suggestion(typed, self.sheets)
        raise InputError(f"{self._choice.source}: no sheet is called {typed!r}. {known}")

    def grid(self, sheet: str = "", cells: str | None = None) -> Grid:
        """The cells of a sheet, or of one range in it such as "B8:D29"."""
        if sheet not in self._grids:
            if self._book is None:
                self._grids[sheet] = read_text(self.content, self._choice)
            else:
                self._grids[sheet] = self._book.grid(sheet)
        grid = self._grids[sheet]
        return grid if cells is None else grid.within(cells, self._choice.key)


def _content(choice: TableChoice) -> bytes:
    try:
        content = choice.content(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{choice.source}: {error.strerror}. Give the path of a table.") from error
    if len(content) > MAX_BYTES:
        problem = f"larger than the limit of {MAX_BYTES / 1e6:.0f} MB"
        raise InputError(f"{choice.source}: {problem}. Save only the rows that you need.")
    return content
