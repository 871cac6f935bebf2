"""Mark the open choice in a layout that a doubt shows: which rows to keep, or which columns."""

from collections.abc import Sequence
from dataclasses import replace

from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.doubts import Opening
from envyvax.inputs.tables.guess.drafting import layout_name
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.layout import COUNT_ROLES, Layout, Open
from envyvax.inputs.tables.request import Proposal
from envyvax.text import listing


def open_rows(long: Long, keys: Sequence[Dimension]) -> Opening | None:
    """Leave open which labels of these keys are kept. None if a key is no column of the file."""
    table = long.table
    columns = [key for key in keys if isinstance(key, Column) and not key.is_made]
    if len(columns) < len(keys):
        return None
    choices = {}
    for column in columns:
        labels = listing(filter(None, long.held(table.columns[column.position])))
        choices[layout_name(table, column)] = (Open(f"one or more of {labels}"),)

    def edit(proposal: Proposal) -> Proposal:
        layout = proposal.layout
        keep = {**layout.keep, **choices}
        drop = {name: labels for name, labels in layout.drop.items() if name not in choices}
        return replace(proposal, layout=replace(layout, keep=keep, drop=drop))

    return Opening(edit)


def open_columns(table: Table, columns: Sequence[Column]) -> Opening:
    """Leave open which of these columns hold the counts."""

    which = Open(table.layout_titles(columns))

    def edit(proposal: Proposal) -> Proposal:
        return replace(proposal, layout=_with_open_counts(proposal.layout, which))

    return Opening(edit)


def _with_open_counts(layout: Layout, which: Open) -> Layout:
    meanings = list(layout.counts.values())
    if any(meaning.keys() - {"dose"} for meaning in meanings):  # the titles hold further labels
        return replace(layout, counts={}, titles=Open(f"a template for some of {which.choices}"))
    roles = ["first", "second"] if any(meanings) else ["count"]
    columns = {role: names for role, names in layout.columns.items() if role not in COUNT_ROLES}
    return replace(layout, counts={}, columns={**columns, **dict.fromkeys(roles, (which,))})


def keeping_count(table: Table, column: Column, value: str) -> Opening:
    """The layout that keeps the rows with one value in a column of counts, as `where` cannot."""

    def edit(proposal: Proposal) -> Proposal:
        keep = {**proposal.layout.keep, layout_name(table, column): (value,)}
        return replace(proposal, layout=replace(proposal.layout, keep=keep))

    others = tuple(typed for typed in table.choice.where if typed != value)
    return Opening(edit, settings={"where": others})
