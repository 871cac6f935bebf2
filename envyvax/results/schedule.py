"""Everything that is to be done: first and second doses by day, product, region and group.

A *round* is the first doses, or the second doses, of one product on one day.
"""

import datetime
import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats, Integers
from envyvax.logistics.lots import Lots
from envyvax.logistics.owed import whole_second_doses
from envyvax.logistics.rounding import whole_in_turn
from envyvax.model.scenario import Scenario
from envyvax.model.supply import Supply
from envyvax.results.shortfalls import queues_of, shortfalls

CELLS_AT_ONCE = 1_000_000


def schedule_table(scenario: Scenario, first: Lots, second: list[Lots]) -> pd.DataFrame:
    """As in schedule.csv, from the plan's doses by region. It adds those owed from history."""
    parts = [(1, first), *((2, lots) for lots in (*second, *_owed_from_history(scenario)))]

    # Each round has one number, and the numbers sort by day, product and dose.
    products = len(scenario.products)
    numbered = [((lots.day * products + lots.product) * 2 + dose - 1, lots) for dose, lots in parts]
    rounds = np.unique(np.concatenate([numbers for numbers, _ in numbered]))
    day_and_product, is_second = np.divmod(rounds, 2)
    day, product_of_round = np.divmod(day_and_product, products)
    rows, region, group, doses = _rows(rounds, numbered, *scenario.dosed.shape)

    table: dict[str, Any] = {
        name: np.repeat(cells, rows) for name, cells in day_columns(scenario, day).items()
    }
    names = pd.Index([product.name for product in scenario.products])
    codes = np.repeat(product_of_round.astype(np.int8), rows)
    table["vaccine"] = pd.Categorical.from_codes(codes, names)
    table["dose"] = np.repeat(is_second + 1, rows)
    if scenario.regions:
        table["region"] = pd.Categorical.from_codes(region, pd.Index(scenario.regions.names))
    table["group"] = pd.Categorical.from_codes(group, pd.Index(scenario.population.groups))
    table["doses"] = doses
    return pd.DataFrame(table, copy=False)


def day_columns(scenario: Scenario, days: Integers) -> dict[str, Any]:
    """The columns `day` and, if it is known, `date`."""
    if (start := scenario.supply.start) is None:
        return {"day": days}
    distinct, place = np.unique(days, return_inverse=True)
    dates = np.array([start + datetime.timedelta(day) for day in distinct.tolist()], object)
    return {"day": days, "date": dates[place]}


class Rounds(NamedTuple):
    """The `day`, `product` and `dose` of each of a schedule's rounds, and its `first_row`."""

    day: Integers
    product: Integers
    dose: Integers
    first_row: Integers


def rounds_of(schedule: pd.DataFrame) -> Rounds:
    """Find the rounds. On millions of rows this takes far less memory than grouping would."""
    keys = schedule["day"], schedule["vaccine"].cat.codes, schedule["dose"]
    columns = [key.to_numpy() for key in keys]
    starts_round = np.zeros(len(schedule), np.bool_)
    starts_round[:1] = True
    for cells in columns:
        starts_round[1:] |= cells[1:] != cells[:-1]
    first_row = np.flatnonzero(starts_round)
    day, product, dose = (cells[first_row].astype(np.int64) for cells in columns)
    return Rounds(day, product, dose, first_row)


def doses_by_round(schedule: pd.DataFrame, rounds: Rounds) -> Iterator[Floats]:
    """Each round's doses by region, one round at a time."""
    doses = schedule["doses"].to_numpy()
    has_regions = "region" in schedule
    regions = len(schedule["region"].cat.categories) if has_regions else 1
    region = schedule["region"].cat.codes.to_numpy() if has_regions else np.zeros_like(doses)
    for start, stop in itertools.pairwise([*rounds.first_row, len(schedule)]):
        yield np.bincount(region[start:stop], doses[start:stop], regions).astype(np.float64)


def second_dose_counts(scenario: Scenario, supply: Supply, first: Floats) -> dict[str, float]:
    """As in summary.json, from the exact `first[batch, group]`. `given` includes `late`."""
    takes_two = np.array([product.interval is not None for product in scenario.products])
    given = float(first[takes_two[supply.products]].sum())
    if scenario.history:
        given += float(scenario.history.settled.count.sum())
    short = shortfalls(scenario)
    return {
        "given": given,
        "late": math.fsum(shortfall.late for shortfall in short),
        "missed": math.fsum(shortfall.missed for shortfall in short),
    }


def dropout_counts(scenario: Scenario, stock: pd.DataFrame) -> dict[str, float]:
    """The second doses `given` and the people who have `dropped_out`, from the whole doses."""
    names = [product.name for product in scenario.products if product.interval]
    started = stock["first_doses"][stock["vaccine"].isin(names)].sum()
    given = stock["second_doses"].sum()
    dropped_out = started - given
    if history := scenario.history:
        from_history = sum(lots.doses.sum() for lots in _owed_from_history(scenario))
        dropped_out += from_history + round(history.gone.count.sum())
    return {"given": float(given), "dropped_out": float(dropped_out)}


def _owed_from_history(scenario: Scenario) -> list[Lots]:
    """The whole second doses of people who had their first before the plan, by product."""
    if not scenario.history:
        return []
    settled = scenario.history.settled
    if queues_of(scenario) > 1:
        # Each region's doses of a day are whole and must stay so, even if groups were split since.
        settled = replace(settled, count=whole_in_turn(settled.count).astype(np.float64))
    return whole_second_doses(settled, *scenario.dosed.shape)


def _rows(
    rounds: Integers, parts: list[tuple[Integers, Lots]], regions: int, groups: int
) -> list[Any]:
    """How many rows each round has, and each row's region, group and doses, in that order.

    `parts` are lots, each with its round's number. They are added up in a table by round, region
    and group, of which only a slice is held at a time.
    """
    step = max(CELLS_AT_ONCE // (regions * groups), 1)
    placed = [(rounds.searchsorted(numbers), lots) for numbers, lots in parts]
    pieces = []
    for start in range(0, max(len(rounds), 1), step):
        table = np.zeros((min(step, len(rounds) - start), regions, groups), np.int64)
        for place, lots in placed:
            chosen = (start <= place) & (place < start + step)
            table[place[chosen] - start, :, lots.group[chosen]] += lots.doses[chosen]
        has_doses = table > 0
        region = np.broadcast_to(np.arange(regions, dtype=np.int32)[:, None], table.shape)
        group = np.broadcast_to(np.arange(groups, dtype=np.int16), table.shape)
        rows = has_doses.sum(axis=(1, 2))
        pieces.append((rows, region[has_doses], group[has_doses], table[has_doses]))
    return [np.concatenate(column) for column in zip(*pieces, strict=True)]
