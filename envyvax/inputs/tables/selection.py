"""Which counts a layout keeps, what their labels mean, and an account of those that it does not."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Floats
from envyvax.inputs.tables.cells.column import (
    CodedColumn,
    first_appearances,
    joined,
    spellings,
)
from envyvax.inputs.tables.cells.grid import column_number
from envyvax.inputs.tables.counts import Counts
from envyvax.inputs.tables.layout import LABEL_ROLES, TIME_ROLES, Meaning, cell_address
from envyvax.inputs.tables.tidy import LeftOut
from envyvax.text import listing, suggestion

BOTH_DOSES = "1 and 2"  # the label of a count that is of first doses and of second ones

JOINING_MARKS = {"group": "-", "region": ", "}  # for a role of several names; otherwise a space


class Exclusion(NamedTuple):
    """A way in which a layout leaves counts out: its key, the labels it goes by, and its effect."""

    key: str
    labels: CodedColumn | None
    excludes: Flags


class Selection:
    """A layout's `skip`, `keep`, `drop` and `labels`, applied in that order.

    Attributes:
        written: role -> each count's label as the file has it.
        meant: role -> the same after `labels`. Under "count" are the cells themselves.
        exclusions: what leaves counts out.
        kept: for each count, whether nothing does.
    """

    def __init__(self, counts: Counts) -> None:
        self.counts = counts
        self.exclusions: list[Exclusion] = []
        self.written: dict[str, CodedColumn] = {}
        self.meant: dict[str, CodedColumn] = {}
        layout = counts.layout
        self._skip(layout.skip)
        for name, values in layout.keep.items():
            self._keep(name, values)
        for name, values in layout.drop.items():
            self._drop(name, values)
        for role in LABEL_ROLES:
            if names := counts.names_of(role):
                self._label(role, [counts.labels(name) for name in names])
        self._label("count", [counts.cells])
        self._check_roles()
        self.kept = np.ones(len(counts), bool)
        for exclusion in self.exclusions:
            self.kept &= ~exclusion.excludes
        if len(counts.names_of("region")) > 1:
            self._shorten_regions(counts.labels(counts.names_of("region")[0]))

    def left_out(self, values: Floats) -> list[LeftOut]:
        """The filled cells that each exclusion is the first to leave out. `values` may be NaN."""
        remaining = self.counts.cells.passing(bool)
        account = []
        for key, labels, excludes in self.exclusions:
            taken = remaining & excludes
            remaining &= ~excludes
            if not taken.any():
                continue
            if labels is None:
                reason = f"{key}: {listing(self.counts.layout.skip, most=6)}"
            else:
                reason = f"{key}: {listing(map(repr, labels.take(taken).held()), most=6)}"
            account.append(LeftOut(reason, int(taken.sum()), float(np.nansum(values[taken]))))
        return account

    def _skip(self, positions: Sequence[str]) -> None:
        if not positions:
            return
        counts, body = self.counts, self.counts.body
        skipped = np.zeros((len(body.rows), len(counts.columns)), bool)
        places = np.array([each.place for each in counts.columns])
        for position in positions:
            if cell := cell_address(position):
                letters, row = cell
                place = column_number(letters) - 1 - body.grid.left
                skipped[counts.rows_of(str(row)), places == place] = True
            else:
                skipped[counts.rows_of(position)] = True
        self.exclusions.append(Exclusion("skip", None, skipped.ravel()))

    def _keep(self, name: str, values: Sequence[str]) -> None:
        column, is_listed, absent = self._listed("keep", name, values)
        if absent:
            raise self.counts.source.error(f"{self.counts.key}.{absent[0]}")
        self.exclusions.append(Exclusion(f"keep.{name}", column, ~is_listed))

    def _drop(self, name: str, values: Sequence[str]) -> None:
        column, is_listed, absent = self._listed("drop", name, values)
        for problem in absent:  # no error, since this week's file may have no such row
            self.counts.source.note(problem)
        self.exclusions.append(Exclusion(f"drop.{name}", column, is_listed))

    def _listed(
        self, key: str, name: str, values: Sequence[str]
    ) -> tuple[CodedColumn, Flags, list[str]]:
        """A name's labels, the counts with one of `values`, and a sentence on each absent one."""
        column = self.counts.labels(name, key)
        found = spellings(values, column.labels)
        absent = [
            f"{key}: {name!r} never holds {value!r}. {suggestion(value, column.distinct[:20_000])}"
            for value, labels in found.items()
            if not labels and (value or key == "keep")
        ]
        return column, column.among(chain(*found.values())), absent

    def _label(self, role: str, columns: list[CodedColumn]) -> None:
        written = self.written[role] = joined(columns, JOINING_MARKS.get(role, " "))
        meanings = self.meanings(role)
        if left_out := [label for label, meaning in meanings.items() if meaning is None]:
            self.exclusions.append(Exclusion(f"labels.{role}", written, written.among(left_out)))
        new_labels = []
        for label in written.labels:
            meaning = meanings.get(label, label)
            new_labels.append(BOTH_DOSES if isinstance(meaning, tuple) else meaning or "")
        self.meant[role] = written.with_labels(new_labels) if meanings else written

    def meanings(self, role: str) -> Mapping[str, Meaning]:
        """What `labels` says of a role, by the file's own spellings."""
        typed = self.counts.layout.labels.get(role, {})
        found = spellings(typed, self.written[role].labels) if typed else {}
        meanings = {label: typed[text] for text, labels in found.items() for label in labels}
        return meanings | {label: typed[label] for label in meanings if label in typed}

    def _check_roles(self) -> None:
        counts = self.counts
        for role in counts.layout.labels:
            if role not in self.written:
                problem = f"{counts.key}.labels.{role}: nothing has that role. Add it to columns."
                raise counts.source.error(problem)
        times = [role for role in TIME_ROLES if role in self.written]
        if len(times) > 1:
            raise counts.source.error(f"{counts.key} has both {listing(times)}. Keep one of them.")

    def _shorten_regions(self, own_names: CodedColumn) -> None:
        """Only namesakes need their parents: "Lake, Ohio" and "Lake, Utah", but "Cook"."""
        full = self.written["region"]
        firsts = first_appearances(full.codes)
        short_forms = {full.cell(index): own_names.cell(index) for index in firsts.tolist()}
        uses = Counter(short_forms[label] for label in full.take(self.kept).held())
        meanings = self.meanings("region")
        labels = []
        for label in full.labels:
            if label in meanings:
                labels.append(str(meanings[label] or ""))
            else:
                labels.append(label if uses[short_forms[label]] > 1 else short_forms[label])
        self.meant["region"] = full.with_labels(labels)
