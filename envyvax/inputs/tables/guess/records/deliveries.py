"""Guess the layout of deliveries, step by step."""

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.names import ProductNames
from envyvax.inputs.tables.guess.records.parts import parts_alone
from envyvax.inputs.tables.guess.records.proposal import (
    despite_unread_cells,
    proposal_for,
    wanted_doses,
)
from envyvax.inputs.tables.guess.records.record import Record, read_record
from envyvax.inputs.tables.guess.records.roles import roles_of_deliveries
from envyvax.inputs.tables.guess.records.running import check_not_running
from envyvax.inputs.tables.guess.records.times import find_times, has_dates, untitled_batches
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.request import Proposal, Request

EXPECTED = Expected(
    "the header date,doses and rows such as 2021-03-25,12000, or batch,doses and 1,12000",
    has_dates,
    vocabulary.DATE | vocabulary.BATCH | vocabulary.DOSES,
    is_date,
    roles=("date", "count"),
)


def guess(table: Table, request: Request) -> Proposal:
    """The layout that counts each delivered dose once, by date or batch and by product."""
    products = ProductNames(request.products)
    times = find_times(table, request.day_first) or untitled_batches(table)
    wanted = wanted_doses(vocabulary.DELIVERED, times, request)
    record = read_record(table, roles_of_deliveries(table, times, products, wanted), request)
    if not len(record.long) and not len(record.undecided):
        raise table.error("gives 0 doses. Give some.")
    if not len(record.long):  # the reader will say why that will not do
        return proposal_for(record, request, wanted, wanted.cumulative)

    def further_steps(record: Record) -> Proposal:
        record = parts_alone(record, wanted.stage, wanted.cumulative, products.names)
        if not wanted.cumulative:
            check_not_running(record)
        return proposal_for(record, request, wanted, wanted.cumulative)

    return despite_unread_cells(record, further_steps)
