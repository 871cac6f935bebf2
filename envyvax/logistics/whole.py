"""The first doses of each batch and group, in whole doses."""

from envyvax.logistics.flow import whole_flow
from envyvax.logistics.rounding import whole_doses, whole_totals
from envyvax.model.arrays import Floats, Integers
from envyvax.model.scenario import Scenario

MAX_FLOW_CELLS = 2_000_000


def whole_plan(scenario: Scenario, doses: Floats) -> Integers:
    """Round the exact `doses[batch, group]` of the scenario's batches.

    Whole batches keep their size, and each group's running total stays within a dose.
    """
    supply = scenario.supply
    # Past the flow's limit all products are open to the same people, and then deadlines will do.
    if scenario.mode.rounds_by_flow and doses.size <= MAX_FLOW_CELLS:
        return whole_flow(doses, supply.doses, supply.products)
    return whole_doses(doses, whole_totals(supply.doses))
