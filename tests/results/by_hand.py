"""Scenarios put together from arrays, without the readers or the campaign loop."""

import datetime

import numpy as np

from envyvax.logistics.doses import NO_DOSES, Doses, History
from envyvax.logistics.products import UNNAMED, Product
from envyvax.logistics.regions import Regions
from envyvax.logistics.stock import Stock
from envyvax.model.carrying_out import levelled_lots, second_lots
from envyvax.model.mode import PAPER, REAL
from envyvax.model.population import Population
from envyvax.model.scenario import Scenario
from envyvax.model.supply import Supply
from envyvax.results.schedule import schedule_table

START = datetime.date(2027, 3, 1)
TWICE, ONCE = Product("Twice", interval=7), Product("Once")


def doses(*rows):
    """From rows of day, product, region, group and count."""
    if not rows:
        return NO_DOSES
    *keys, count = zip(*rows, strict=True)
    return Doses(*(np.array(key, np.int64) for key in keys), np.array(count, float))


def history(first=(), owed=(), settled=None):
    settled = owed if settled is None else settled
    return History(doses(*first), True, NO_DOSES, doses(*owed), doses(*settled))


def scenario(people, batches, deliveries=None, uptake=1.0, start=START, **parts):
    """`people` by group, or by region and group. `batches` are rows of day, product and doses."""
    people = np.array(people, float)
    if people.ndim == 2:
        names = tuple(f"{index:03}" for index in range(len(people)))
        parts["regions"] = Regions(names, people, people * uptake)
        people = people.sum(axis=0)
    groups = tuple("abcdefghijklmnopqrstuvwxyz"[: len(people)])
    population = Population(groups, people, np.full(len(people), uptake), None, {})
    table = np.array(batches, float).reshape(-1, 3)
    days, products = table[:, :2].astype(np.int64).T
    supply = Supply(table[:, 2], days, products, start)
    parts["stocks"] = tuple(
        Stock(
            product,
            {day: n for (day, kind), n in (deliveries or {}).items() if kind == index},
            holdings=np.zeros(len(parts["regions"].names) if "regions" in parts else 1),
        )
        for index, product in enumerate(parts.get("vaccines") or [UNNAMED])
    )
    mode = REAL if parts.get("vaccines") or parts.get("history") else PAPER
    return Scenario(population, None, supply, np.inf, np.inf, 0, mode=mode, **parts)


def schedule_of(case, whole):
    first = levelled_lots(case, whole)
    return schedule_table(case, first, second_lots(case, first))


def rows(table):
    return list(table.drop(columns="date", errors="ignore").itertuples(index=False, name=None))
