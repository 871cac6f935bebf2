"""Rewrite a guessed layout as a person would write it. It still reads exactly the same.

counts: {column C: {dose: 1}, column D: {dose: 2}}   ─►   columns: {first: n1, second: n2}
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from envyvax.basics.age_labels import parse_age
from envyvax.inputs.tables.body import Body, find_body, fitting_titles, made_names
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import Grid
from envyvax.inputs.tables.layout import COUNT_ROLES, OPEN, Layout, Texts, row_span

Value = TypeVar("Value")

_ROLES_BY_DOSE: dict[object, list[str]] = {
    None: ["count"],
    "1": ["first"],
    "2": ["second"],
    ("1", "2"): ["first", "second"],
}
_MOST_ROWS_OF_NOTES = 200


def polished(grid: Grid, layout: Layout) -> Layout:
    """With titles for letters, the shortest form of `counts`, and no position that is not needed.

    Where positions remain, `row_count` ties them to this file.
    """
    body = find_body(grid, layout)
    layout = _with_titles(body, layout)
    needed = tuple(rows for rows in layout.skip if not _are_only_notes(body, layout, rows))
    layout = replace(layout, skip=needed)
    layout = _with_count_roles(layout) or _with_template(body, layout) or layout
    if (layout.skip or layout.rows) and len(body.rows):
        layout = replace(layout, row_count=int(body.row_numbers[-1]))
    unplaced = replace(layout, header_row=None)
    if find_body(grid, unplaced).top == body.top:
        return unplaced
    return replace(layout, header_row=grid.top + body.top + 1)


def _with_titles(body: Body, layout: Layout) -> Layout:
    made = made_names(layout)

    def title(name: str) -> str:
        places = [] if name in made else body.places_of(name)
        if len(places) != 1 or body.name_of(places[0]) in (*made, OPEN):
            return name
        return body.name_of(places[0])

    def titles(names: Texts) -> Texts:
        return tuple(map(title, names))

    def by_title(table: Mapping[str, Value]) -> dict[str, Value]:
        return {title(name): value for name, value in table.items()}

    return replace(
        layout,
        columns={role: titles(names) for role, names in layout.columns.items()},
        counts=by_title(layout.counts),
        keep=by_title(layout.keep),
        drop=by_title(layout.drop),
        split=by_title(layout.split),
        series=titles(layout.series),
        fill_down=titles(layout.fill_down),
    )


def _with_count_roles(layout: Layout) -> Layout | None:
    """With count, first and second in place of `counts`, if those say it all."""
    if not layout.counts or "dose" in (*layout.keep, *layout.drop, *layout.series):
        return None
    columns = dict(layout.columns)
    for title, labels in layout.counts.items():
        if labels.keys() - {"dose"} or labels.get("dose") not in _ROLES_BY_DOSE:
            return None
        for role in _ROLES_BY_DOSE[labels.get("dose")]:
            columns[role] = (*columns.get(role, ()), title)
    return replace(layout, columns=columns, counts={})


def _with_template(body: Body, layout: Layout) -> Layout | None:
    """With a template in place of `counts`, if one fits those titles and no other free one."""
    if len(layout.counts) < 2 or layout.titles:
        return None
    template, labels = list(layout.counts.items())[-1]
    if "{" in template or "}" in template:
        return None
    for name, label in labels.items():
        if not isinstance(label, str) or not label or label not in template:
            return None
        before, _, after = template.rpartition(label)
        template = f"{before}{{{name}}}{after}"
    fitting = fitting_titles(body, layout, template)
    by_title = {body.titles[place]: labels for place, labels in fitting.items()}
    if len(fitting) != len(layout.counts) or by_title != layout.counts:
        return None
    return replace(layout, titles=template, counts={})


def _are_only_notes(body: Body, layout: Layout, rows: str) -> bool:
    """Whether skipped rows hold no count, age or date, so that the reader passes them anyway."""
    span = row_span(rows)
    if span is None or layout.titles:
        return False
    first, last = span
    numbers = body.row_numbers
    stop = None if last is None else numbers.searchsorted(last, side="right")
    indices = body.rows[numbers.searchsorted(first) : stop]
    if len(indices) > _MOST_ROWS_OF_NOTES:
        return False
    names = [name for role in COUNT_ROLES for name in layout.columns.get(role, ())]
    places = [place for name in (*names, *layout.counts) for place in body.places_of(name)]
    if body.grid.codes[indices][:, places].any():
        return False
    cells = {cell for index in indices.tolist() for cell in body.grid.row(index)}
    return not any(parse_age(cell) or is_date(cell) for cell in cells)
