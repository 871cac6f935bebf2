"""Guess a table's Layout, for a user who gave none. Only the reader turns that into numbers.

A guess ends in a Proposal, with its reasons as notes, or in a refusal that says what to choose.
Where two readings fit, it asks. It learns no word for the sake of one publisher, whose file is
better served by a layout.

    finding/ ─► Table ─► Long ─► people/ or records/ ─► drafting ─► Proposal

    table, dimensions   named columns of text, and what their titles and cells look like
    long, where         the counts one by one, each with its labels; the user's choice among them
    keys, merged_cells, age_columns, units, totals      rules that all kinds of table share
    people/, records/   rules that narrow a Long until it holds each person or dose once
    drafting            the layout that takes exactly those counts
    doubts, openings    refusals, with the overrides and the layout that would settle them

To change a rule, add its table to the tests first. A rule may look at numbers to decide what they
are, but no number that it works out reaches a run.
"""

from envyvax.inputs.tables.guess.proposing import propose

__all__ = ["propose"]
