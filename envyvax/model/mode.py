"""The ways in which a real campaign is run differently from the paper's.

A *real campaign* has vaccines, doses already given, a count of stock, clinics' capacity or a plan
to score. The config states a run's mode once, and other code asks for the one thing that it needs.
"""

from typing import NamedTuple


class Mode(NamedTuple):
    """How a campaign is run.

    Attributes:
        decides_by_group: scores are plain steps whatever B says, and d is inf by default.
        keeps_stock: deliveries go into a stock, from which batches of whole doses are drawn.
        weighs_batches: in a mean over the batches, each counts as much as its doses.
        rounds_by_flow: whole doses come from a network flow, and not from greedy rounding.
    """

    decides_by_group: bool
    keeps_stock: bool
    weighs_batches: bool
    rounds_by_flow: bool


PAPER = Mode(decides_by_group=False, keeps_stock=False, weighs_batches=False, rounds_by_flow=False)
REAL = Mode(decides_by_group=True, keeps_stock=True, weighs_batches=True, rounds_by_flow=True)
