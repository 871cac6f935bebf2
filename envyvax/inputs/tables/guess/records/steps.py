"""Guess the layout of any kind of record, step by step."""

from dataclasses import replace

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.dose_numbers import FIRST, SECOND
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.age_columns import has_ages
from envyvax.inputs.tables.guess.records import running
from envyvax.inputs.tables.guess.records.counts import Wanted
from envyvax.inputs.tables.guess.records.first_and_second import first_and_second
from envyvax.inputs.tables.guess.records.parts import parts_alone
from envyvax.inputs.tables.guess.records.proposal import (
    despite_unread_cells,
    proposal_for,
)
from envyvax.inputs.tables.guess.records.record import Record, read_record
from envyvax.inputs.tables.guess.records.recounts import without_recounts
from envyvax.inputs.tables.guess.records.roles import find_roles, is_a_runs_own
from envyvax.inputs.tables.guess.records.times import find_times, has_dates
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.kinds import KINDS, places_of
from envyvax.inputs.tables.layout import WHICH_DOSE
from envyvax.inputs.tables.request import Proposal, Request


def expected_of(request: Request) -> Expected:
    """What a table of the request's kind looks like."""
    kind = KINDS[request.kind]
    needs_products = "vaccine" in kind.roles and len(request.products) > 1
    needed = kind.needs or ("vaccine" if needs_products else None)
    return Expected(
        kind.plain,
        has_ages if kind.needs == "group" else has_dates,
        vocabulary.DATE | vocabulary.BATCH | vocabulary.DOSES | kind.label_words,
        is_label=lambda cell: is_date(cell) or ("dose" in kind.roles and is_written_age(cell)),
        roles=(needed, "count") if needed else ("count",),
    )


def guess(table: Table, request: Request) -> Proposal:
    """The layout that takes each count once, with the roles that the request's kind keeps apart."""
    kind = KINDS[request.kind]
    times = find_times(table, kind, request)
    stage = kind.count_words or words(request.counted)
    wanted = Wanted(kind, stage, bool(request.cumulative), times.is_late)
    roles = find_roles(table, times, request, wanted)
    is_own = wanted.are_given and is_a_runs_own(table, times)
    said_cumulative = request.cumulative
    # `supply.cumulative` is false unless it is set, so there it is not the user's word.
    is_false_by_default = request.kind == "deliveries"
    only_if_told = is_own or not times.role or kind.is_level or is_false_by_default
    if said_cumulative is None:
        said_cumulative = not only_if_told and running.are_titled_as_running(table, roles.counts)
    record, doses = first_and_second(read_record(table, roles, request))
    if not len(record.long):
        if not len(record.undecided):
            raise table.unreadable(f"the chosen rows hold no {kind.counted}")
        return proposal_for(record, wanted, bool(said_cumulative), doses)

    def further_steps(record: Record) -> Proposal:
        never_totals = {*request.products, *places_of(request).names}
        if is_own:
            never_totals |= {label for key in record.others for label in key.labels}
        elif "group" in record.named:
            record = without_recounts(record)
        record = parts_alone(record, wanted, bool(said_cumulative), never_totals)
        cumulative = said_cumulative
        if cumulative is None or (is_false_by_default and not cumulative):
            cumulative = running.are_running(record, wanted, may_assume=not is_false_by_default)
        return proposal_for(record, wanted, cumulative, doses)

    proposal = despite_unread_cells(record, further_steps)
    if roles.are_doses_unsure:
        layout = proposal.layout.with_labels("dose", dict.fromkeys((FIRST, SECOND), WHICH_DOSE))
        raise table.ask(
            "the titles differ in a 1 and a 2, which may number the doses. Say what they mean:",
            replace(proposal, layout=layout),
        )
    return proposal
