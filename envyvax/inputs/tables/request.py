"""What is asked of a table, and what a guess answers."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.layout import Layout, Open

Kind = Literal[
    "population", "deliveries", "doses", "doses by vaccine", "capacity", "stock", "observed"
]
TRUE_OR_FALSE: Any = Open("true or false")  # for a key that a question leaves open


@dataclass(frozen=True)
class Request:
    """A table to read: its kind, the user's keys for it, and the names that the run knows.

    The keys are those of docs/tables.md, and None is one that was not given. `products` has each
    product's other spellings. With no `products` or no `regions`, the table's own are added up.
    `counted` is a word for what is counted, such as "deaths", where a kind leaves that open.
    `guessed` is False while a layout that the user wrote is being read.
    """

    kind: Kind
    choice: TableChoice
    unit: float | None = None
    until: datetime.date | None = None
    cumulative: bool | None = None
    day_first: bool | None = None
    ages: Sequence[str] | None = None
    by: str | None = None
    products: Mapping[str, Sequence[str]] = field(default_factory=dict)
    regions: Sequence[str] = ()
    counted: str = ""
    guessed: bool = True


@dataclass(frozen=True)
class Proposal:
    """A layout, and the keys beside it that were settled with it. None leaves the request's own."""

    layout: Layout
    sheet: str | None = None
    range: str | None = None
    unit: float | None = None
    cumulative: bool | None = None
    day_first: bool | None = None

    def beside(self) -> dict[str, object]:
        """The keys that are settled, other than the layout."""
        keys = {name: value for name, value in vars(self).items() if name != "layout"}
        return {name: value for name, value in keys.items() if value is not None}
