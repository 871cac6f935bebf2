"""Say something about a table, in words that name its file, its sheet and its row."""

from dataclasses import dataclass

from envyvax.basics import notes
from envyvax.basics.errors import InputError
from envyvax.inputs.table_choice import TableChoice


@dataclass(frozen=True)
class Source:
    """Where cells came from. A `row` is numbered as a spreadsheet shows it, from 1."""

    choice: TableChoice
    sheet: str = ""  # empty for a text file

    @property
    def key(self) -> str:
        return self.choice.key

    def error(self, problem: str, row: int | None = None) -> InputError:
        return InputError(self.choice.source + self._placed(problem, row))

    def alert(self, text: str) -> None:
        """Warn of what may well make a number wrong."""
        notes.alert(self.key, self.choice.title + self._placed(text, None))

    def note(self, assumption: str, row: int | None = None) -> None:
        """State an assumption that could change a number."""
        notes.note(self.key, self.choice.title + self._placed(assumption, row))

    def remark(self, text: str, row: int | None = None) -> None:
        """Say something that changes no number."""
        notes.remark(self.key, self.choice.title + self._placed(text, row))

    def _placed(self, text: str, row: int | None) -> str:
        sheet = f", sheet {self.sheet!r}" if self.sheet else ""
        return f"{sheet}: {text}" if row is None else f"{sheet}, row {row}: {text}"
