"""The labellings of the counts that are read, and their families."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables.cells.column import (
    CodedColumn,
    combinations,
)
from envyvax.inputs.tables.counts import TITLES
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.read import Addends


class Labelling(NamedTuple):
    """A role, if it has one, and each count's label as the file writes it, read or not."""

    role: str | None
    column: CodedColumn


def without_role(addends: Addends) -> list[Labelling]:
    """The labellings that have no role, and vary."""
    counts = addends.selection.counts
    columns = counts.without_role()
    if len(counts.layout.columns.get("count", ())) > 1:
        columns.append(counts.titles())
    return [Labelling(None, column) for column in columns if len(column.labels) > 1]


def family_of(addends: Addends, but: Collection[str | None], *further: Labelling) -> Integers:
    """A number for each count that is read, by its roles `but` some, and by `further` labels."""
    codes = [codes for role, codes in addends.roles.items() if role not in but]
    codes += [each.column.codes[addends.indices] for each in further]
    return combinations(codes, len(addends.indices))


def leaving_out(addends: Addends, labelling: Labelling, labels: list[str]) -> Layout:
    """The layout without these labels."""
    counts, (role, column) = addends.selection.counts, labelling
    layout = counts.layout
    if role:
        return layout.with_labels(role, dict.fromkeys(labels))
    if column.name != TITLES:
        return layout.without(column.name, labels)
    titles = tuple(title for title in column.labels if title not in labels)
    return replace(layout, columns={**layout.columns, "count": titles})
