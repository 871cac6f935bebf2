"""Settle which counts are first doses and which are second ones, and leave out the boosters."""

from dataclasses import replace

import numpy as np

from envyvax.inputs.tables.cells.dose_numbers import FIRST, FIRST_ONLY, LATER, SECOND
from envyvax.inputs.tables.cells.words import is_total, same_text
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.layout import WHICH_DOSE, Meaning
from envyvax.text import listing

_UNDERSTOOD = {FIRST, SECOND, FIRST_ONLY, LATER}


def first_and_second(record: Record) -> tuple[Record, dict[str, Meaning]]:
    """The record without later doses, and what its labels of doses mean in a layout.

    The reader asks about any label that is left open.
    """
    dose = record.named.get("dose")
    if dose is None:
        return record, {}
    table, long = record.table, record.long
    labels = [label for label in long.held(dose) if not is_total(label)]
    meanings: dict[str, Meaning] = {label: None for label in dose.labels if is_total(label)}
    meanings |= {LATER: None, FIRST_ONLY: FIRST}
    if unknown := [label for label in labels if label not in _UNDERSTOOD]:
        meanings |= _in_the_order_typed(table, labels) or dict.fromkeys(unknown, WHICH_DOSE)
    if labels == [LATER] or (len(long) and not labels):
        raise table.unreadable("found no first or second doses")
    if LATER in labels and long.only(dose, [LATER]).values.any():
        table.remark("boosters and third doses are left out.")
    if FIRST in labels and FIRST_ONLY in labels:
        table.remark("those with one dose only are left out, since the first doses count them too.")
        meanings[FIRST_ONLY] = None
    left_out = [label for label, meaning in meanings.items() if meaning is None]
    record = replace(
        record,
        long=long.without(dose, left_out),
        undecided=record.undecided.without(dose, left_out),
    )
    if FIRST_ONLY in labels and FIRST not in labels and SECOND in labels:
        table.note("first doses are read as the people with one dose plus those with two.")
        meanings[SECOND] = (FIRST, SECOND)
        record = _with_everyones_first(record, dose)
    return record, meanings


def _in_the_order_typed(table: Table, labels: list[str]) -> dict[str, Meaning]:
    """Labels such as A and B are first and second doses in the order that `where` lists them."""
    typed = [label for value in table.choice.where for label in labels if same_text(label, value)]
    if len(labels) > 2 or set(typed) != set(labels):
        return {}
    chosen: dict[str, Meaning] = dict(zip(typed, (FIRST, SECOND), strict=False))
    table.note(f"read {listing(f'{label!r} as dose {n}' for label, n in chosen.items())}.")
    return chosen


def _with_everyones_first(record: Record, dose: Dimension) -> Record:
    """The first doses as the reader will have them, so that running totals are seen to rise.

    The people with one dose only grow fewer as they have their second.
    """
    long = record.long
    is_first = long.labelled(dose, [FIRST_ONLY])
    pairs = long.keys([*record.known_but(dose), *long.telling_apart(record.known, record.others)])
    seconds = np.bincount(pairs, long.values * ~is_first)
    share_of_seconds = seconds / np.bincount(pairs, is_first).clip(1)
    values = long.values + np.where(is_first, share_of_seconds[pairs], 0)
    return replace(record, long=replace(long, values=values))
