"""Find a layout's header in a grid, and the titled columns under it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables.cells.column import CodedColumn, spellings
from envyvax.inputs.tables.cells.grid import (
    Grid,
    Row,
    column_letters,
    column_number,
    filled_right,
    reach,
)
from envyvax.inputs.tables.layout import Layout, fit_template, template_names

TOP_ROWS = 200  # the header must lie within these

_BY_LETTER = re.compile(r"column ([A-Z]{1,3})")


@dataclass(frozen=True, eq=False)
class Body:
    """The rows under a header. A column's *place* is its index in the grid.

    Attributes:
        titles: by place; "" for a column that has none.
        top: the grid's row at which the header begins.
        rows: the grid's rows that hold anything, but for those that repeat the header.
    """

    grid: Grid
    titles: list[str]
    top: int
    rows: Integers

    @property
    def row_numbers(self) -> Integers:
        """Each row's number in the file."""
        return self.grid.top + self.rows + 1

    @property
    def headings(self) -> list[str]:
        """The cells above the header."""
        return [cell for index in range(self.top) for cell in self.grid.row(index) if cell]

    @cached_property
    def _places_by_title(self) -> dict[str, list[int]]:
        """A table may have a column for each of thousands of regions, each asked for by name."""
        places: dict[str, list[int]] = {}
        for place, title in enumerate(self.titles):
            places.setdefault(title, []).append(place)
        return places

    def places_of(self, name: str) -> list[int]:
        """The columns with this title, or the one that "column C" names."""
        title = " ".join(name.split())
        if not title:
            return []
        if title in self._places_by_title:
            places = self._places_by_title[title]
        elif letters := _BY_LETTER.fullmatch(name):
            place = column_number(letters[1]) - 1 - self.grid.left
            return [place] if 0 <= place < len(self.titles) else []
        else:
            titles = spellings([title], self.titles)[title]
            places = [place for place, other in enumerate(self.titles) if other in titles]
        if len(places) > 1:  # a merged title also stands over empty columns
            return [place for place in places if self.is_filled(place)] or places[:1]
        return list(places)

    def by_letter(self, place: int) -> str:
        return f"column {column_letters(self.grid.left + place + 1)}"

    def name_of(self, place: int) -> str:
        """A column's title or, if that would not tell it from the others, its letter."""
        title = self.titles[place]
        if self.places_of(title) == [place]:
            return title
        return self.by_letter(place)

    def is_filled(self, place: int) -> bool:
        return bool(self.grid.codes[self.rows, place].any())

    def column(self, place: int) -> CodedColumn:
        codes = self.grid.codes[self.rows, place].astype(np.int64)
        return CodedColumn.of_codes(self.name_of(place), codes, self.grid.texts)


def find_body(grid: Grid, layout: Layout) -> Body:
    """The body under `header_row`, or else under the first row that has the layout's titles."""
    if layout.header_row is not None:
        top = max(layout.header_row - 1 - grid.top, 0)
    else:
        top = _likeliest_top(grid, grid.filled_rows()[:TOP_ROWS].tolist(), layout)
    header = range(top, min(top + layout.header_rows, len(grid.codes)))
    return Body(grid, _titles(grid, top, layout.header_rows), top, rows_under(grid, header))


def rows_under(grid: Grid, header: range) -> Integers:
    """The filled rows below a header's, but for its copies.

    A header stands again on each printed page, and wherever files were put end to end.
    """
    rows = grid.filled_rows()
    rows = rows[rows >= header.stop]
    for titles in grid.codes[header.start : header.stop]:
        place = int(titles.argmax())
        alike = np.flatnonzero(grid.codes[rows, place] == titles[place])
        rows = np.delete(rows, alike[(grid.codes[rows[alike]] == titles).all(axis=1)])
    return rows


def header_cells(rows: Sequence[Row]) -> list[tuple[str, ...]]:
    """Each column's cells in a header, whose upper rows are filled to the right.

    | 1st dose |     |
    | 0-64     | 65+ |   gives ("1st dose", "0-64") and ("1st dose", "65+").
    """
    width = max(map(reach, rows), default=0)
    rows_alike = [[*row, *[""] * width][:width] for row in rows]
    return list(zip(*map(filled_right, rows_alike[:-1]), *rows_alike[-1:], strict=True))


def fitting_titles(body: Body, layout: Layout, template: str) -> dict[int, dict[str, str]]:
    """By place, the labels in each title that fits a template, if the layout has no other use."""
    used = [name for names in layout.columns.values() for name in names]
    used += [*layout.keep, *layout.drop, *layout.series, *layout.fill_down]
    made = made_names(layout)
    columns = [*(name for name in used if name not in made), *layout.split]
    taken = {place for name in columns for place in body.places_of(name)}
    return {
        place: labels
        for place, title in enumerate(body.titles)
        if place not in taken and (labels := fit_template(template, title))
    }


def made_names(layout: Layout) -> list[str]:
    """The names that are no columns: those in braces, and those that `counts` and `rows` give."""
    names = template_names(layout.titles or "")
    names += [name for labels in layout.counts.values() for name in labels]
    names += [name for template in layout.split.values() for name in template_names(template)]
    return list(dict.fromkeys([*names, *layout.rows]))


def missing_titles(titles: Collection[str], layout: Layout) -> int:
    """How many of the titles that a layout needs are not among these. A template counts as one."""
    made = made_names(layout)
    wanted = [name for names in layout.columns.values() for name in names if name not in made]
    wanted += [*layout.counts, *layout.split]
    wanted = [" ".join(name.split()) for name in wanted if not _BY_LETTER.fullmatch(name)]
    missing = sum(not found for found in spellings(wanted, list(titles)).values())
    template = layout.titles
    if template and not any(fit_template(template, title) for title in titles):
        missing += 1
    return missing


def _likeliest_top(grid: Grid, candidates: list[int], layout: Layout) -> int:
    """The first of the candidate rows that has all the layout's titles.

    If none has, the one that lacks fewest, so that a refusal can show what is there. A row of one
    cell is probably a caption, and loses a tie.
    """
    if not candidates or not layout.header_rows:
        return candidates[0] if candidates else 0
    shortfalls = {}
    for top in candidates:
        titles = _titles(grid, top, layout.header_rows)
        missing = missing_titles(titles, layout)
        if not missing:
            return top
        is_caption = sum(map(bool, grid.row(top))) == 1
        shortfalls[top] = (missing, is_caption)
    return min(shortfalls, key=shortfalls.__getitem__)


def _titles(grid: Grid, top: int, height: int) -> list[str]:
    """The header's cells joined with spaces, for every column."""
    rows = [grid.row(index) for index in range(top, min(top + height, len(grid.codes)))]
    titles = [" ".join(" ".join(header).split()) for header in header_cells(rows)]
    return titles + [""] * (grid.codes.shape[1] - len(titles))
