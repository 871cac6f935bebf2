"""The first doses of each batch and group, in whole doses."""

import numpy as np
import pandas as pd

from envyvax.booking.flow import whole_flow
from envyvax.booking.rounding import whole_doses, whole_totals
from envyvax.model.arrays import Floats, Integers
from envyvax.model.scenario import Scenario
from envyvax.results.size import MAX_FLOW_CELLS


def whole_plan(scenario: Scenario, doses: Floats) -> Integers:
    """Round the exact `doses[batch, group]`.

    Whole batches keep their size, and each group's running total stays within a dose.
    """
    supply = scenario.supply
    # Past the flow's limit all products are open to the same people, and then deadlines will do.
    if scenario.mode.rounds_by_flow and doses.size <= MAX_FLOW_CELLS:
        return whole_flow(doses, supply.doses, supply.products)
    return whole_doses(doses, whole_totals(supply.doses))


def plan_table(scenario: Scenario, whole: Integers) -> pd.DataFrame:
    """As in plan.csv."""
    table = pd.DataFrame(whole, columns=list(scenario.population.groups), copy=True)
    if scenario.vaccines:
        names = np.array([product.name for product in scenario.vaccines], object)
        table.insert(0, "vaccine", names[scenario.supply.products])
    if dates := scenario.supply.dates:
        table.insert(0, "date", np.array(dates))
    table.insert(0, "batch", np.arange(1, len(whole) + 1))
    return table
