"""The last step of a guess at any record: the layout that it proposes."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from envyvax.basics.errors import InputError
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.guess.drafting import Draft
from envyvax.inputs.tables.guess.openings import open_columns
from envyvax.inputs.tables.guess.records.counts import Wanted, whole_number
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.records.running import series_keys
from envyvax.inputs.tables.layout import Meaning
from envyvax.inputs.tables.request import Proposal
from envyvax.text import listing

_MIN_LARGE_COUNT = 1000
_MAX_DIGITS = 18


def despite_unread_cells(record: Record, steps: Callable[[Record], Proposal]) -> Proposal:
    """Take the further `steps` with 0 for each cell such as "<5", which the reader will ask about.

    If they stop at something else, such as a total that is off, that cell is the likelier cause.
    """
    long = record.long
    index = first_true(np.isnan(long.values))
    if index is None:
        return steps(record)
    try:
        return steps(replace(record, long=replace(long, values=np.nan_to_num(long.values))))
    except InputError:
        raise long.table.not_a_number(long.column(index), long.row(index)) from None


def proposal_for(
    record: Record,
    wanted: Wanted,
    cumulative: bool,
    dose_meanings: Mapping[str, Meaning] | None = None,
) -> Proposal:
    """The layout that reads just the counts that a record still has."""
    table, roles = record.table, record.roles
    draft = Draft([record.long], [record.undecided])
    keys = [*roles.named.values(), *record.others]
    if roles.times.role and len(table.columns) > 1:  # the reader numbers the rows of a lone column
        draft.give_role(roles.times.role, roles.times.written)
        keys.append(roles.times.written)
    for role, dimension in roles.named.items():
        draft.give_role(role, dimension, dose_meanings if role == "dose" else None)
    for field in roles.fields:
        draft.give_name(field)
    if cumulative and len(record.long):
        # The reader keeps the columns apart by itself, unless they are the times.
        are_times_across = record.time.across
        draft.give_series(key for key in series_keys(record) if are_times_across or not key.across)
    chosen_by = [each for each in table.columns if any(map(each.holds, table.choice.where))]
    draft.choose_rows_by([*keys, *(each for each in chosen_by if each not in roles.counts)])
    layout = replace(draft.layout(), date_format=roles.times.date_format)

    proposal = replace(table.proposal(layout), unit=record.unit, cumulative=cumulative or None)
    record.long.check_not_shifted(proposal)
    in_time = record.undecided.keep(~roles.times.are_late(record.undecided))
    in_time.check_not_shifted(proposal)
    _check_not_a_handful(record, wanted, proposal)
    return proposal


def _check_not_a_handful(record: Record, wanted: Wanted, proposal: Proposal) -> None:
    table, long = record.table, record.long
    read = abs(long.values).sum()
    if table.choice.column or not len(long) or not wanted.kind.has_repeats:
        return
    for column in filter(wanted.may_be_in, record.roles.unread):
        most_digits = min(max(map(len, column.labels)), _MAX_DIGITS)
        if read >= tolerances.HANDFUL * 10**most_digits:  # no need to look at its numbers
            continue
        largest = max(map(whole_number, long.held(column)))
        if largest >= _MIN_LARGE_COUNT and read < tolerances.HANDFUL * largest:
            nearest = open_columns(table, [*record.roles.counts, *record.roles.unread]).edit(
                proposal
            )
            raise table.ask(
                f"{listing((each.name for each in long.sources()), 4)} would give only {read:,.0f} "
                f"doses, while {column.name!r} holds {largest:,.0f} in one row. Name the columns "
                f"of doses in {table.key}.column, or here:",
                nearest,
            )
