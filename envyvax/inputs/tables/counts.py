"""List a table's counts one by one, each with its labels, as a layout says.

Labels run down a column or across the header, and from here on nothing needs to know which:

    age,first,second          count   age   dose
    65+,900,40          ─►    900     65+   1
                              40      65+   2
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from envyvax.inputs.tables.body import Body, fitting_titles, made_names
from envyvax.inputs.tables.cells.column import CodedColumn
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.layout import (
    ALL_DOSES,
    LABEL_ROLES,
    Layout,
    Open,
    fit_template,
    row_span,
    template_names,
)
from envyvax.inputs.tables.question import ask
from envyvax.text import listing, suggestion

TITLES = "the columns"  # the name under which their own titles label the counts

_DOSE_OF_ROLE = {"first": "1", "second": "2", ALL_DOSES: ALL_DOSES}


class CountColumn(NamedTuple):
    """A column of counts: its place in the grid, and the labels that its title stands for."""

    place: int
    labels: Mapping[str, str]


class Counts:
    """Every cell in the columns of counts, empty or not, row by row.

    Attributes:
        columns: the columns of counts. One that counts both doses is here twice.
        row, column: for each count, its index in the body's rows and in `columns`.
        cells: their texts.
        across: the names whose labels stand in the header.
    """

    def __init__(self, source: Source, body: Body, layout: Layout) -> None:
        self.source = source
        self.body = body
        self.layout = layout
        self._made = made_names(layout)
        self._made_down = self._split_names() | self._names_by_row()
        self.columns = self._count_columns()
        self.across = list(dict.fromkeys(name for each in self.columns for name in each.labels))
        height, width = len(body.rows), len(self.columns)
        self.row = np.repeat(np.arange(height), width)
        self.column = np.tile(np.arange(width), height)
        places = np.array([each.place for each in self.columns])
        codes = body.grid.codes[np.ix_(body.rows, places)]
        self.cells = CodedColumn.of_codes("count", codes.ravel().astype(np.int64), body.grid.texts)

    def __len__(self) -> int:
        return len(self.row)

    def names_of(self, role: str) -> Sequence[str]:
        """The names that have a role: none, one, or several to be joined."""
        is_made = role in self.across or role in self._made_down
        names = self.layout.columns.get(role, ())
        if is_made and names and role not in names:
            raise self.source.error(
                f"{self.key}.columns gives the {role} to {names[0]!r}, but the layout also takes "
                f"it from elsewhere: from a name, or from first and second. Keep one of them."
            )
        return names or ([role] if is_made else [])

    def labels(self, name: str, key: str = "columns") -> CodedColumn:
        """Each count's label under a name. `key` is where the layout uses it, for a refusal."""
        if name in self.across:
            by_column = [each.labels.get(name, "") for each in self.columns]
            return CodedColumn.of_cells(name, by_column).take(self.column)
        if name in self._made_down:
            column = self._made_down[name]
        elif name in LABEL_ROLES and key != "columns" and self._is_only_a_role(name):
            return self.labels(self.layout.columns[name][0])
        else:
            column = self.body.column(self.place_of(name, key))
        if self._is_filled_down(name):
            column = column.filled_down()
        column = column.spelt_alike()
        return column if len(self.columns) == 1 else column.take(self.row)

    def titles(self) -> CodedColumn:
        """The title above each count."""
        titles = [self.body.name_of(each.place) for each in self.columns]
        return CodedColumn.of_cells(TITLES, titles).take(self.column)

    def unused_places(self) -> list[int]:
        """The columns that hold something, but no counts and no role's labels."""
        used = {each.place for each in self.columns} | self._places_of_roles()
        places = (place for place in range(len(self.body.titles)) if place not in used)
        return [place for place in places if self.body.is_filled(place)]

    def made_without_role(self) -> list[str]:
        """Names such as the {sex} of a template, whose counts are added up."""
        with_role = {name for role in LABEL_ROLES for name in self.names_of(role)}
        return [name for name in self._made if name not in with_role]

    def without_role(self) -> list[CodedColumn]:
        """Each count's labels under those names, and in the columns that are not used."""
        names = [*self.made_without_role(), *map(self.body.name_of, self.unused_places())]
        return [self.labels(name) for name in names]

    def row_number(self, index: int) -> int:
        """The file's row that holds a count."""
        return int(self.body.grid.top + self.body.rows[self.row[index]] + 1)

    def title(self, index: int) -> str:
        return self.body.name_of(self.columns[self.column[index]].place)

    def rows_of(self, rows: str) -> slice:
        """Those of the body's rows that "7", "9-12" or "40-" names."""
        span = row_span(rows)
        assert span is not None
        first, last = span
        offset = self.body.grid.top + 1
        start = self.body.rows.searchsorted(first - offset)
        stop = None if last is None else self.body.rows.searchsorted(last - offset, side="right")
        return slice(start, stop)

    @property
    def key(self) -> str:
        return f"{self.source.key}.layout"

    def place_of(self, name: str, key: str) -> int:
        places = self.body.places_of(name)
        if len(places) == 1:
            return places[0]
        if places:
            letters = " or ".join(repr(self.body.by_letter(place)) for place in places[:4])
            problem = f"several columns are called {name!r}. Name one by its letter: {letters}."
        else:
            known = [*filter(None, self.body.titles), *self._made]
            remedy = suggestion(name, known) if known else "The table has no titles."
            if not remedy.startswith("Choose") and known:
                remedy += f" The titles are {self.shown_titles()}."
            problem = f"no column is called {name!r}. {remedy}"
        raise self.source.error(f"{self.key}.{key}: {problem}")

    def shown_titles(self) -> str:
        return listing(dict.fromkeys(filter(None, self.body.titles)), most=16)

    def _is_only_a_role(self, name: str) -> bool:
        """Whether `keep: {group: ...}` means the column with that role, as none is so named."""
        return len(self.layout.columns.get(name, ())) == 1 and not self.body.places_of(name)

    def _is_filled_down(self, name: str) -> bool:
        if name in self._made:
            return name in self.layout.fill_down
        places = self.body.places_of(name)
        others = (other for other in self.layout.fill_down if other not in self._made)
        return any([self.place_of(other, "fill_down")] == places for other in others)

    def _split_names(self) -> dict[str, CodedColumn]:
        """A cell that does not fit its template, such as "Total", is its own label under each."""
        columns = {}
        for title, template in self.layout.split.items():
            packed = self.body.column(self.place_of(title, "split"))
            if self._is_filled_down(title):
                packed = packed.filled_down()
            parts = [fit_template(template, label) for label in packed.labels]
            if not any(parts):
                held = listing(map(repr, packed.labels), most=3)
                raise self.source.error(
                    f"{self.key}.split: {template!r} fits no cell of {title!r}, which holds {held}."
                )
            for name in template_names(template):
                pairs = zip(parts, packed.labels, strict=True)
                labels = [found[name] if found else whole for found, whole in pairs]
                columns[name] = replace(packed.with_labels(labels), name=name)
        return columns

    def _names_by_row(self) -> dict[str, CodedColumn]:
        columns = {}
        for name, by_rows in self.layout.rows.items():
            codes = np.zeros(len(self.body.rows), np.int64)
            for code, rows in enumerate(by_rows, start=1):
                codes[self.rows_of(rows)] = code
            columns[name] = CodedColumn.of_codes(name, codes, ["", *by_rows.values()])
        return columns

    def _places_of_roles(self) -> set[int]:
        names = [name for role in LABEL_ROLES for name in self.layout.columns.get(role, ())]
        places = {self.place_of(name, "columns") for name in names if name not in self._made}
        return places | {self.place_of(title, "split") for title in self.layout.split}

    def _count_columns(self) -> list[CountColumn]:
        columns = []
        for role in ("count", *_DOSE_OF_ROLE):
            labels = {"dose": _DOSE_OF_ROLE[role]} if role in _DOSE_OF_ROLE else {}
            for title in self.layout.columns.get(role, ()):
                columns.append(CountColumn(self.place_of(title, "columns"), labels))
        for title, meanings in self.layout.counts.items():
            place = self.place_of(title, "counts")
            single = {name: label for name, label in meanings.items() if isinstance(label, str)}
            if len(single) == len(meanings):
                columns.append(CountColumn(place, single))
            else:
                columns += [CountColumn(place, single | {"dose": dose}) for dose in "12"]
        self._check_each_once(columns)
        if self.layout.titles:
            columns += self._fitting_columns(self.layout.titles, columns)
        if not columns:
            problem = "the layout names no column of counts. Give count, first or titles."
            raise ask(
                self.source, problem, self.layout.with_columns(count=Open(self.shown_titles()))
            )
        return sorted(columns, key=lambda each: each.place)

    def _check_each_once(self, columns: list[CountColumn]) -> None:
        """A column may count first and second doses, but not one of them twice."""
        labelling = self._places_of_roles()
        seen = set()
        for place, labels in columns:
            if (place, labels.get("dose")) in seen or place in labelling:
                title = self.body.name_of(place)
                raise self.source.error(f"{self.key} uses {title!r} twice. Give it one role.")
            seen.add((place, labels.get("dose")))

    def _fitting_columns(self, template: str, named: list[CountColumn]) -> list[CountColumn]:
        """The columns that fit the template, of those that the layout does not otherwise use."""
        taken = {each.place for each in named}
        fitting: dict[str, CountColumn] = {}
        for place, labels in fitting_titles(self.body, self.layout, template).items():
            title = self.body.titles[place]
            if place in taken:
                continue
            if title in fitting and self.body.is_filled(fitting[title].place):
                if not self.body.is_filled(place):
                    continue
                raise self.source.error(
                    f"{self.key}.titles: two columns are called {title!r}, and would be added. "
                    f"Read one block with {self.source.key}.range, or list them in counts."
                )
            fitting[title] = CountColumn(place, labels)
        if not fitting:
            raise self.source.error(
                f"{self.key}.titles: {template!r} fits no title of a column without a role. "
                f"The titles are {self.shown_titles()}."
            )
        return list(fitting.values())
