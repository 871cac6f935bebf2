"""Which counts a layout keeps, what their labels mean, and an account of those that it does not."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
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
        for key, by_name in (("keep", layout.keep), ("drop", layout.drop)):
            for name, values in by_name.items():
                self._choose(key, name, values)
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

    def _choose(self, key: str, name: str, values: Sequence[str]) -> None:
        """Apply one entry of `keep` or of `drop`."""
        counts = self.counts
        column = counts.labels(name, key)
        found = spellings(values, column.labels)
        for value in (value for value, labels in found.items() if not labels):
            known = suggestion(value, column.distinct[:20_000])
            problem = f"{key}: {name!r} never holds {value!r}. {known}"
            if key == "keep":
                raise counts.source.error(f"{counts.key}.{problem}")
            if value:  # no error, since this week's file may have no such row
                counts.source.note(problem)
        is_listed = column.among(chain(*found.values()))
        excludes = ~is_listed if key == "keep" else is_listed
        self.exclusions.append(Exclusion(f"{key}.{name}", column, excludes))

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
        full = self.written["region"]
        meanings = {label: str(meaning or "") for label, meaning in self.meanings("region").items()}
        names = short_names(full, own_names, full.take(self.kept).held()) | meanings
        self.meant["region"] = full.renamed(names)


def short_names(full: CodedColumn, own: CodedColumn, read: Iterable[str]) -> dict[str, str]:
    """The name of each `full` label. Among those `read`, only namesakes need their parents.

    So "Lake, Ohio" and "Lake, Utah" stay as they are, and "Cook, Illinois" is "Cook".
    """
    firsts = first_appearances(full.codes).tolist()
    short = {full.cell(index): own.cell(index) for index in firsts}
    uses = Counter(short[label] for label in read)
    return {label: label if uses[name] > 1 else name for label, name in short.items()}
