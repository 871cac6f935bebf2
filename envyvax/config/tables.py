"""The keys that choose a user's table, and a part of it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar

from envyvax.basics.errors import InputError
from envyvax.config.fields import Date, Flag, Positive, Section, Texts, checked, texts
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.layout import Layout


def _file(_: str, value: object) -> object:
    """From Python it may be a DataFrame or, for a population, people by label."""
    if value is None or hasattr(value, "items"):
        return value
    return Path(value if isinstance(value, os.PathLike) else str(value)).expanduser()


def _cell(key: str, value: object) -> str | None:
    """Hydra takes a name with commas for a list."""
    return ",".join(texts(key, value)) or None


def _layout(key: str, value: object) -> Layout | None:
    return None if value is None else Layout.parse(key, value)


Cell = Annotated[str | None, checked(_cell)]


class TableKeys(Section):
    """The keys of every table. Only a run writes `guessed`, beside a layout that it guessed."""

    NEED_NO_FILE: ClassVar[tuple[str, ...]] = ()

    file: Annotated[Any, checked(_file)] = None
    sheet: Cell = None
    column: Cell = None
    where: Texts = ()
    range: Cell = None
    layout: Annotated[Layout | None, checked(_layout)] = None
    guessed: dict[str, Any] | None = None

    def check_together(self, key: str) -> None:
        if self.file is not None:
            return
        # A stored run may be repeated without a table, whose guessed layout the user never set.
        stored_by_a_run = ("layout", "guessed") if self.guessed else ()
        for name, value in self:
            if value and name not in (*self.NEED_NO_FILE, *stored_by_a_run):
                raise InputError(f"{key}.{name} applies to a file. Add {key}.file=your_table.csv.")

    def __bool__(self) -> bool:
        return self.file is not None

    @property
    def is_literal(self) -> bool:
        """Whether it holds the values themselves, so that there is nothing to read."""
        return isinstance(self.file, Mapping)

    def choice(self, key: str) -> TableChoice:
        """The file and the part of it to read. `key` is this section's own name."""
        return TableChoice(key, self.file, self.sheet, self.column, self.where, self.range)


class PopulationKeys(TableKeys):
    unit: Positive | None = None
    ages: Texts = ()
    by: Cell = None


class ContactsKeys(TableKeys):
    ages: Texts = ()


class DosesKeys(TableKeys):
    unit: Positive | None = None
    day_first: Flag | None = None
    until: Date | None = None
    cumulative: Flag | None = None


class StockKeys(TableKeys):
    unit: Positive | None = None
    day_first: Flag | None = None
    until: Date | None = None
