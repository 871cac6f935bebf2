"""Everything that is to be done: first and second doses by day, product, region and group."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from envyvax.booking.rounding import rounding_error, whole_doses, whole_totals
from envyvax.model.arrays import Floats, Integers
from envyvax.model.batches import LEEWAY
from envyvax.model.doses import Doses
from envyvax.model.scenario import Scenario
from envyvax.results.regions import levelled
from envyvax.results.stock import day_columns, shortfalls


class Rounds(NamedTuple):
    """Whole `doses[round, region, group]`, given on `keys[round]`: a day, a product and a dose."""

    keys: Integers
    doses: Integers


def schedule_table(scenario: Scenario, whole: Integers) -> pd.DataFrame:
    """As in schedule.csv, from the whole first doses of each batch and group."""
    keys, doses = _merged([*_planned(scenario, whole), *_left_from_history(scenario)])
    _, regions, groups = doses.shape
    rows = np.count_nonzero(doses, axis=(1, 2))
    given = doses > 0
    day, product, dose = keys.T

    def labels(codes: Integers, names: Sequence[str]) -> "pd.Categorical[str]":
        narrow = codes.astype(np.min_scalar_type(-len(names)))
        spread = np.broadcast_to(narrow, doses.shape)[given]
        return pd.Categorical.from_codes(spread, pd.Index(names))

    columns: dict[str, Any] = {
        name: np.repeat(column, rows) for name, column in day_columns(scenario, day).items()
    }
    columns["vaccine"] = labels(product[:, None, None], [p.name for p in scenario.products])
    columns["dose"] = np.repeat(dose, rows)
    if scenario.regions:
        columns["region"] = labels(np.arange(regions)[:, None], scenario.regions.names)
    columns["group"] = labels(np.arange(groups), scenario.population.groups)
    columns["doses"] = doses[given]
    return pd.DataFrame(columns, copy=False)


def _planned(scenario: Scenario, whole: Integers) -> Iterator[Rounds]:
    """The batches, and their second doses, which go where the first ones went."""
    days, products = scenario.supply.days, scenario.supply.products
    doses = _by_region(scenario, whole)
    yield Rounds(_keys(days, products, 1), doses)
    for index, product in enumerate(scenario.products):
        if product.interval is not None:
            own = products == index
            yield Rounds(_keys(days[own] + product.interval, index, 2), doses[own])


def _by_region(scenario: Scenario, whole: Integers) -> Integers:
    if not scenario.regions:
        return whole[:, None, :]
    doses = np.zeros((len(whole), *scenario.regions.willing.shape), np.int64)
    for group, column in enumerate(whole.T):
        if len(batches := np.flatnonzero(column)):
            totals = np.cumsum(column[batches])
            exact = np.diff(levelled(scenario, group, totals), axis=0, prepend=0)
            doses[batches, :, group] = whole_doses(exact, totals)
    return doses


def _left_from_history(scenario: Scenario) -> Iterator[Rounds]:
    """The second doses of people who had their first before the plan."""
    if scenario.history:
        settled = scenario.history.settled
        for product in np.unique(settled.product).tolist():
            yield _whole_seconds(settled[settled.product == product], *scenario.dosed.shape)


def _whole_seconds(settled: Doses, regions: int, groups: int) -> Rounds:
    """One product's. Its running total is rounded down, so the stock covers it."""
    days, day = np.unique(settled.day, return_inverse=True)
    cell = (day * groups + settled.group) * regions + settled.region
    shape = len(days), groups, regions
    exact = np.bincount(cell, settled.count, np.prod(shape)).astype(np.float64, copy=False)
    exact = exact.reshape(shape)
    slack = LEEWAY + rounding_error(float(exact.sum()), 1)
    national = whole_doses(exact.sum(axis=2), whole_totals(exact.sum(axis=(1, 2)), 1 - slack))
    doses = np.empty((len(days), regions, groups), np.int64)
    for group, totals in enumerate(np.cumsum(national, axis=0).T):
        doses[:, :, group] = whole_doses(exact[:, group], totals)
    return Rounds(_keys(days, int(settled.product[0]), 2), doses)


def _keys(days: Integers, products: Integers | int, dose: int) -> Integers:
    return np.column_stack(np.broadcast_arrays(days, products, dose))


def _merged(parts: Sequence[Rounds]) -> Rounds:
    """The rounds in order, with those of one day, product and dose added up."""
    keys, places = np.unique(np.vstack([part.keys for part in parts]), axis=0, return_inverse=True)
    doses = np.zeros((len(keys), *parts[0].doses.shape[1:]), np.int64)
    for place, given in zip(
        places.tolist(), (r for part in parts for r in part.doses), strict=True
    ):
        doses[place] += given
    return Rounds(keys, doses)


def second_dose_counts(scenario: Scenario, doses: Floats) -> dict[str, float]:
    """As in summary.json, from the exact doses. `given` includes the `late` ones."""
    two_doses = np.array([product.interval is not None for product in scenario.products])
    given = float(doses[two_doses[scenario.supply.products]].sum())
    if scenario.history:
        given += float(scenario.history.settled.count.sum())
    short = shortfalls(scenario)
    return {
        "given": given,
        "late": math.fsum(shortfall.late for shortfall in short),
        "missed": math.fsum(shortfall.missed for shortfall in short),
    }
