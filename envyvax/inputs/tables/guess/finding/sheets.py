"""Pick the sheet, and the table on it, that the user means."""

from dataclasses import replace

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.body import TOP_ROWS
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.cells.words import stated_unit, words
from envyvax.inputs.tables.guess.doubts import Doubt, Offer, open_key
from envyvax.inputs.tables.guess.finding.cutting import cut
from envyvax.inputs.tables.guess.finding.side_by_side import side_by_side
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.text import listing

_SHEETS_OF_A_PLAN = ("Plan", "Groups", "About")  # a run's own plan.xlsx; the first holds the doses
_KEYS_THAT_READ_PLANS = ("given", "strategy")


class TableFinder:
    """Finds the table in one file. Each sheet is cut once, however many choices are tried."""

    def __init__(self, file: TableFile, expected: Expected) -> None:
        self._file = file
        self._expected = expected
        self._tables: dict[tuple[str, str | None], Table] = {}

    def find(self, choice: TableChoice) -> Table:
        table = self._cut(choice, self._sheet(choice))
        if not _has_numbers(table):
            raise table.unreadable("found no rows of numbers")
        if choice.range is None:
            return self._one_of_several(table)
        above = self._file.grid(table.sheet).block(0, min(table.grid.top, TOP_ROWS), 0, None)
        if stated := stated_unit([cell for at in above.filled_rows() for cell in above.row(at)]):
            table.note(f"{stated[1]!r} lies outside the range, so its unit is not applied.")
        return table

    def _cut(self, choice: TableChoice, sheet: str) -> Table:
        block = (sheet, choice.range)
        if block not in self._tables:
            self._tables[block] = cut(self._file.grid(*block), choice, sheet, self._expected)
        return replace(self._tables[block], choice=choice)

    def _sheet(self, choice: TableChoice) -> str:
        """The chosen sheet, or else the only one that holds a likely table."""
        file = self._file
        is_a_plan = choice.key in _KEYS_THAT_READ_PLANS and set(_SHEETS_OF_A_PLAN) <= set(
            file.sheets
        )
        if is_a_plan and choice.sheet is None:
            return _SHEETS_OF_A_PLAN[0]

        def has_numbers(sheet: str) -> bool:
            return _has_numbers(self._cut(choice, sheet))

        def is_likely(sheet: str) -> bool:
            return self._expected.is_likely(self._cut(choice, sheet))

        names = file.likely_sheets(choice.sheet, [has_numbers, is_likely, _is_no_front_matter])
        if len(names) == 1 or not has_numbers(names[0]):
            return names[0]
        of_everyone = [name for name in names if not words(name) & vocabulary.SEXES] or names
        offer = Offer("Choose one, such as", [{"sheet": name} for name in of_everyone])
        problem = f"{choice.source}: several sheets hold tables: {listing(names)}."
        raise Doubt(problem, [offer], open_key("sheet", names))

    def _one_of_several(self, whole: Table) -> Table:
        """Of tables that stand side by side, the only one that the user's choices fit."""
        ranges = side_by_side(whole)
        if not ranges:
            return whole
        tables = [self._cut(replace(whole.choice, range=cells), whole.sheet) for cells in ranges]
        fitting = list(filter(_fits_choices, tables))
        likely = list(filter(self._expected.is_likely, fitting)) or fitting
        if len(likely) != 1:
            options = [{"range": table.choice.range} for table in likely or tables]
            raise whole.doubt(
                f"tables stand side by side, in {listing(ranges)}. If they are one table, put its "
                "parts one under another.",
                [Offer("To read just one, add", options)],
                opening=open_key("range", ranges),
            )
        table = replace(likely[0], headings=whole.headings, footnotes=whole.footnotes)
        table.note(f"of the tables side by side in {listing(ranges)}, read {table.choice.range}.")
        return table


def _has_numbers(table: Table) -> bool:
    return any(column.is_numeric for column in table.columns)


def _is_no_front_matter(sheet: str) -> bool:
    return not words(sheet) & vocabulary.FRONT_MATTER


def _fits_choices(table: Table) -> bool:
    """Whether a table has what the user's `column` and `where` name."""
    typed = table.choice.column
    if typed and not any(table.named(name) for name in (typed, *typed.split(","))):
        return False
    return all(
        table.named(value) or any(column.holds(value) for column in table.columns)
        for value in table.choice.where
    )
