"""Write down what a guess has found as a Layout, with which the reader takes the same counts.

A guess ends with the counts that it keeps, and a dimension for each role. The layout says the
same in the file's own terms, and by value wherever it can, so that it still fits next week's file:

    date         area    doses
    2021-01-04   North     900      kept           columns: {date: date}
    2021-01-04   Total     900      not kept       counts: {doses: {}}
                                                   drop: {area: [Total]}

What no value can say is said by position, in `rows` and `skip`. Columns are named by their
letters here, and `polish.polished` later gives them their titles.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress, groupby

import numpy as np

from envyvax.basics.arrays import Flags, Integers
from envyvax.inputs.tables.guess.dimensions import Column, Dimension, joined
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.layout import LABEL_ROLES, Layout, Meaning, Texts
from envyvax.inputs.tables.selection import JOINING_MARKS


def layout_name(table: Table, column: Column) -> str:
    """What a layout calls a column of the file, or a key that is packed in one."""
    if column.packing:
        return packed_name(column.header[0])
    return f"column {table.letters(column)}"


def packed_name(name: str) -> str:
    """A packed key's name in a layout, where one that is spelt like a role would take that role."""
    return f"{name} key" if name.lower() in (*LABEL_ROLES, "count") else name


class Draft:
    """A layout in the making. Give it the roles, then the keys to choose by, and take `layout()`.

    Args:
        kept: the counts to read.
        undecided: counts that may be read or not, such as empty cells and those after `until`.
            The layout leaves them in where it can, for the reader to deal with.
    """

    def __init__(self, kept: Sequence[Long], undecided: Sequence[Long] = ()) -> None:
        self._table = table = kept[0].table
        positions = _positions_read(kept, undecided)
        self._count_columns = [table.columns[position] for position in positions]
        is_kept = _flag_cells(kept, positions, len(table.lines))
        is_unwanted = ~is_kept & ~_flag_cells(undecided, positions, len(table.lines))
        self._is_row_kept: Flags = np.asarray(is_kept.any(axis=1))
        self._is_row_unwanted: Flags = ~self._is_row_kept & is_unwanted.any(axis=1)
        self._is_row_unexplained = self._is_row_unwanted.copy()  # by `keep` and `drop`
        self._stray_cells = np.argwhere(is_unwanted & self._is_row_kept[:, None])

        self._columns: dict[str, Texts] = {}
        self._counts: dict[Column, dict[str, str | Texts]] = {c: {} for c in self._count_columns}
        self._labels: dict[str, dict[str, Meaning]] = {}
        self._rows: dict[str, dict[str, str]] = {}
        self._keep: dict[str, Texts] = {}
        self._drop: dict[str, Texts] = {}
        self._series: list[str] = []
        self._used: dict[str, Column] = {}  # by name in the layout, each as the reader will see it

    # Roles.

    def give_role(
        self, role: str, dimension: Dimension, meanings: Mapping[str, Meaning] | None = None
    ) -> None:
        """Have `dimension` label the counts in this role. `meanings` replace some of its labels."""
        meanings = meanings or {}
        parts = dimension.parts
        columns = [column for part in parts if (column := self._as_read(part))]
        if len(columns) == len(parts):
            as_read = joined(columns, JOINING_MARKS.get(role, ""))
            renamed = self._renaming(as_read, dimension)
            if renamed is not None:
                self._columns[role] = tuple(map(self._use, columns))
                final = {cell: meanings.get(label, label) for cell, label in renamed.items()}
                self._labels[role] = {cell: new for cell, new in final.items() if new != cell}
                return
        self._label_by_position(role, dimension, meanings)

    def give_name(self, dimension: Dimension) -> None:
        """Name a part of the titles that has no role, so that a template can stand for them."""
        self._label_by_position(dimension.name, dimension, {})

    def give_series(self, dimensions: Iterable[Dimension]) -> None:
        """Keep the running totals of these dimensions' labels apart."""
        for dimension in dimensions:
            for part in dimension.parts:
                if column := self._as_read(part):
                    self._series.append(self._use(column))
                else:
                    name = f"series {len(self._series) + 1}"
                    self._label_by_position(name, part, {})
                    self._series.append(name)

    def _as_read(self, dimension: Dimension) -> Column | None:
        """The file's column that a dimension came from, with the cells that the reader sees."""
        if not isinstance(dimension, Column) or dimension.is_made:
            return None
        if used := self._used.get(layout_name(self._table, dimension)):
            return used
        column = self._table.columns[dimension.position]
        return column.filled_down() if dimension.is_filled else column

    def _use(self, column: Column) -> str:
        name = layout_name(self._table, column)
        self._used[name] = column
        return name

    def _renaming(self, as_read: Dimension, dimension: Dimension) -> dict[str, str] | None:
        """The label that each cell stands for, or None if one cell stands for several."""
        if as_read.codes is dimension.codes:
            is_needed = np.bincount(as_read.codes, ~self._is_row_unwanted) > 0
            pairs = zip(as_read.labels, dimension.labels, is_needed, strict=False)
            return {cell: label for cell, label, needed in pairs if needed}
        cells = as_read.codes[~self._is_row_unwanted]
        labels = dimension.codes[~self._is_row_unwanted]
        label_of_cell = np.full(len(as_read.labels), -1)
        label_of_cell[cells] = labels
        if (label_of_cell[cells] != labels).any():
            return None
        codes = zip(as_read.labels, label_of_cell.tolist(), strict=True)
        return {cell: dimension.labels[code] for cell, code in codes if code >= 0}

    def _label_by_position(
        self, name: str, dimension: Dimension, meanings: Mapping[str, Meaning]
    ) -> None:
        """Label each column of counts, or each run of rows, one by one."""
        if dimension.across:
            for column in self._count_columns:
                label = dimension.cell(column.position)
                meaning = meanings.get(label, label)
                if meaning is None:
                    self._counts.pop(column, None)
                elif column in self._counts:
                    self._counts[column][name] = meaning
            return
        rows = np.flatnonzero(~self._is_row_unwanted)
        spans = self._spans(rows, dimension.codes[rows])
        self._rows[name] = {span: dimension.labels[code] for span, code in spans}
        if meanings:
            self._labels[name] = dict(meanings)

    # Which rows are read.

    def choose_rows_by(self, keys: Iterable[Dimension]) -> None:
        """Leave out the unwanted rows by their labels in these keys, as far as those can tell.

        The key that accounts for the most rows goes first, and of equal ones the earlier.
        """
        unexplained = self._is_row_unexplained
        if not unexplained.any():
            return
        columns: dict[str, Column] = {}
        for key in sorted(keys, key=lambda key: key.is_numeric):  # names read better than codes
            for part in key.parts:
                if column := self._as_read(part):
                    columns.setdefault(layout_name(self._table, column), column)
        is_label_kept = {
            column: np.bincount(column.codes, self._is_row_kept) > 0 for column in columns.values()
        }
        can_leave_out = {column: ~kept[column.codes] for column, kept in is_label_kept.items()}
        while can_leave_out:
            best = max(
                can_leave_out, key=lambda c: np.count_nonzero(can_leave_out[c] & unexplained)
            )
            left_out = can_leave_out.pop(best) & unexplained
            if not left_out.any():
                break
            is_label_dropped = np.bincount(best.codes, left_out) > 0
            self._keep_or_drop(best, is_label_dropped)
            unexplained &= ~left_out

    def _keep_or_drop(self, column: Column, is_dropped: Flags) -> None:
        """`keep` states a choice, and `drop` lets labels in that only a later file will have."""
        name = self._use(column)
        is_needed = np.bincount(column.codes, ~self._is_row_unwanted) > 0
        kept = tuple(compress(column.labels, is_needed & ~is_dropped))
        dropped = tuple(compress(column.labels, is_dropped))
        has_role = any(name in names for names in self._columns.values())
        is_users_choice = any(map(column.holds, self._table.choice.where))
        if kept and (is_users_choice or (not has_role and len(kept) < len(dropped))):
            self._keep[name] = kept
        else:
            self._drop[name] = dropped

    def _skipped(self) -> list[str]:
        """The unwanted rows that no label accounts for, and the unwanted cells of other rows."""
        rows = np.flatnonzero(self._is_row_unexplained)
        # Rows that follow one another differ from their own rank by the same amount.
        skipped = [span for span, _ in self._spans(rows, rows - np.arange(len(rows)))]
        for row, at in self._stray_cells.tolist():
            column = self._count_columns[at]
            if column.cell(row):
                skipped.append(f"{self._table.letters(column)}{self._table.lines[row]}")
        return skipped

    def _spans(self, rows: Integers, codes: Integers) -> Iterator[tuple[str, int]]:
        """Each run of rows with one code, as its lines ("7" or "9-12") and that code."""
        pairs = zip(self._table.lines[rows].tolist(), codes.tolist(), strict=True)
        for code, run in groupby(pairs, key=lambda pair: pair[1]):
            lines = [line for line, _ in run]
            yield (f"{lines[0]}-{lines[-1]}" if len(lines) > 1 else str(lines[0])), code

    # The result.

    def layout(self) -> Layout:
        table = self._table
        frame = table.frame()
        packed = [column for column in self._used.values() if column.packing]
        return replace(
            frame,
            columns=self._columns,
            counts={layout_name(table, column): each for column, each in self._counts.items()},
            keep=self._keep,
            drop=self._drop,
            labels={role: meanings for role, meanings in self._labels.items() if meanings},
            series=tuple(self._series),
            split={f"column {table.letters(column)}": column.packing for column in packed},
            fill_down=tuple(name for name, column in self._used.items() if column.is_filled),
            rows=self._rows,
            skip=(*self._skipped(), *frame.skip),
        )


def _positions_read(kept: Sequence[Long], undecided: Sequence[Long]) -> list[int]:
    """The positions of the columns that hold any of these counts."""
    width = len(kept[0].table.columns)
    uses = sum(np.bincount(long.columns, minlength=width) for long in (*kept, *undecided))
    return [int(position) for position in np.flatnonzero(uses)]


def _flag_cells(longs: Sequence[Long], positions: list[int], rows: int) -> Flags:
    """By row, and by column among `positions`: whether the cell is in any of `longs`."""
    flags = np.zeros((rows, len(positions)), bool)
    for long in longs:
        place_of_position = np.zeros(len(long.table.columns), np.int64)
        place_of_position[positions] = np.arange(len(positions))
        flags[long.rows, place_of_position[long.columns]] = True
    return flags
