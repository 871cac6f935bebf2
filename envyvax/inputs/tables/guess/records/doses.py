"""Guess the layout of doses given or planned, step by step."""

from dataclasses import replace

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.dose_numbers import FIRST, SECOND
from envyvax.inputs.tables.cells.names import ProductNames, RegionNames
from envyvax.inputs.tables.guess.age_columns import has_ages
from envyvax.inputs.tables.guess.records import running
from envyvax.inputs.tables.guess.records.first_and_second import first_and_second
from envyvax.inputs.tables.guess.records.parts import parts_alone
from envyvax.inputs.tables.guess.records.proposal import (
    despite_unread_cells,
    proposal_for,
    wanted_doses,
)
from envyvax.inputs.tables.guess.records.record import Record, read_record
from envyvax.inputs.tables.guess.records.recounts import without_recounts
from envyvax.inputs.tables.guess.records.roles import is_a_runs_own, roles_of_doses
from envyvax.inputs.tables.guess.records.times import find_times, has_dates
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.layout import OPEN
from envyvax.inputs.tables.request import Proposal, Request

EXPECTED = Expected(
    "the header group,doses and rows such as 65+,18000, or date,vaccine,group,dose,doses",
    has_ages,
    vocabulary.DATE | vocabulary.BATCH | vocabulary.DOSES | vocabulary.AGE | vocabulary.GROUP,
    lambda cell: is_date(cell) or is_written_age(cell),
    roles=("group", "count"),
)
EXPECTED_BY_VACCINE = replace(
    EXPECTED,
    plain="the header date,vaccine,first doses,second doses",
    is_likely=has_dates,
    label_words=EXPECTED.label_words | vocabulary.PRODUCT,
    roles=("vaccine", "count"),
)


def guess(table: Table, request: Request) -> Proposal:
    """The layout that counts each first and second dose once, by group or else by product."""
    products, regions = ProductNames(request.products), RegionNames(request.regions)
    times = find_times(table, request.day_first)
    wanted = wanted_doses(vocabulary.USED, times, request)
    roles = roles_of_doses(table, times, products, regions, wanted, request.kind == "doses")
    is_own = is_a_runs_own(table, times)
    said_cumulative = request.cumulative
    if said_cumulative is None and (is_own or times is None):
        said_cumulative = False
    elif said_cumulative is None:
        said_cumulative = running.are_titled_as_running(table, roles.counts)
    record, doses = first_and_second(read_record(table, roles, request))
    if not len(record.long):
        if not len(record.undecided):
            raise table.unreadable("the chosen rows hold no doses")
        return proposal_for(record, request, wanted, bool(said_cumulative), doses.meanings)

    def further_steps(record: Record) -> Proposal:
        never_totals = {*products.names, *regions.names}
        if is_own:
            never_totals |= {label for key in record.others for label in key.labels}
        elif "group" in record.named:
            record = without_recounts(record)
        record = parts_alone(record, wanted.stage, bool(said_cumulative), never_totals)
        cumulative = said_cumulative
        if cumulative is None:
            cumulative = running.rise_like_running_totals(record)
        return proposal_for(record, request, wanted, cumulative, doses.meanings)

    proposal = despite_unread_cells(record, further_steps)
    if roles.are_doses_unsure:
        layout = proposal.layout.with_labels("dose", {FIRST: OPEN, SECOND: OPEN})
        raise table.question(
            "the titles differ in a 1 and a 2, which may number the doses. Say what they mean:",
            replace(proposal, layout=layout),
            "1 and 2 if they do, or 1 and 1 if all are first doses",
        )
    if doses.problem:
        raise table.question(doses.problem, proposal, "1, 2, or null to leave it out", doses.row)
    return proposal
