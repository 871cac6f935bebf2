"""The table of plan.csv: the first doses of each batch and group, on the day of its decision."""

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Integers
from envyvax.model.scenario import Scenario


def plan_table(scenario: Scenario, whole: Integers) -> pd.DataFrame:
    """`whole[batch, group]`, after each batch's number and, where known, its date and vaccine."""
    table = pd.DataFrame(whole, columns=list(scenario.population.groups), copy=True)
    if scenario.vaccines:
        names = np.array([product.name for product in scenario.vaccines], object)
        table.insert(0, "vaccine", names[scenario.supply.products])
    if dates := scenario.supply.dates:
        table.insert(0, "date", np.array(dates))
    table.insert(0, "batch", np.arange(1, len(whole) + 1))
    return table
