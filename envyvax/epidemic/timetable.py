"""When each dose takes effect, on the epidemic's own days."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from envyvax.epidemic.system import FIRST_DOSED, WAITING, Entries
from envyvax.model.arrays import Floats, Integers
from envyvax.model.disease import Disease
from envyvax.model.doses import Doses
from envyvax.model.errors import InputError
from envyvax.model.limits import MAX_INTERVAL
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.vaccines import Product


class Dose(NamedTuple):
    """One dose of one product, which moves people from the track `source` to the track `target`.

    It takes effect `delay` days after it is given, and is due `due` days after the first dose.
    """

    product: int
    number: int
    source: int
    target: int
    delay: int
    due: int


def doses_of(products: tuple[Product, ...]) -> list[Dose]:
    """All first doses and then all second doses, which is also their order within a day."""
    doses: list[Dose] = []
    for number in (1, 2):
        for index, product in enumerate(products):
            if number == 2 and product.interval is None:
                continue
            delay = product.protection[number - 1].delay_days if product.protection else 0
            source, due = (WAITING, 0) if number == 1 else (FIRST_DOSED + index, product.interval)
            doses.append(Dose(index, number, source, FIRST_DOSED + len(doses), delay, due or 0))
    return doses


def disease_of(scenario: Scenario) -> Disease:
    assert scenario.mixing is not None
    return scenario.mixing.disease


def plan_day(scenario: Scenario) -> int:
    """The epidemic's day on which the plan starts. It is negative if the plan starts first."""
    start, plan_start = disease_of(scenario).start, scenario.supply.start
    if start is None:
        return 0
    if plan_start is None:
        raise InputError(
            f"epidemic.start={start} is a date, and the supply has no dates. "
            "Give dated deliveries with supply.file, or leave epidemic.start out."
        )
    if abs((plan_start - start).days) > MAX_INTERVAL:
        raise InputError(
            f"epidemic.start={start} is more than the limit of {MAX_INTERVAL:,} days from the "
            f"plan's first day, {plan_start}. Check its year."
        )
    return (plan_start - start).days


def effective_days(scenario: Scenario) -> Integers:
    """The epidemic's day on which each batch's first doses take effect."""
    delays = np.array([dose.delay for dose in doses_of(scenario.products)])
    days: Integers = plan_day(scenario) + scenario.supply.days + delays[scenario.supply.products]
    return days


def batches_that_count(scenario: Scenario) -> int:
    """How many batches there are up to the last that takes effect before the horizon."""
    in_time = np.flatnonzero(effective_days(scenario) < disease_of(scenario).horizon)
    return int(in_time.max(initial=-1)) + 1


def check_timing(scenario: Scenario) -> None:
    """Refuse a start that cannot be placed, and say which batches fall outside the epidemic."""
    disease, days = disease_of(scenario), effective_days(scenario)
    if late := int((days >= disease.horizon).sum()):
        given_late = plan_day(scenario) + scenario.supply.days >= disease.horizon
        which = "The last" if late == given_late.sum() else "With the delay to protection,"
        warn(
            f"{which} {late:,} batches come after the epidemic's {disease.horizon} days, and do "
            "not affect it. Raise epidemic.horizon_days to count them."
        )
    if early := int((plan_day(scenario) + scenario.supply.days < 0).sum()):
        warn(
            f"The first {early:,} batches come before the epidemic starts on {disease.start}. "
            "They protect as usual, and nobody is infected until then."
        )


class Timetable:
    """The entries before the horizon. `rows` has the history, after room for the plan's batches."""

    def __init__(self, scenario: Scenario) -> None:
        supply, offset = scenario.supply, plan_day(scenario)
        doses, count = doses_of(scenario.products), len(supply.days)
        groups = len(scenario.population.groups)
        parts, rows = [], [np.zeros((count, groups))]
        for dose, given in _history(scenario, doses):
            days, day_of = np.unique(given.day, return_inverse=True)
            by_day = np.bincount(day_of * groups + given.group, given.count, len(days) * groups)
            rows.append(by_day.reshape(-1, groups).astype(np.float64))
            parts.append(_entries(dose, offset + days, count + np.arange(len(days))))
            count += len(days)
        for dose in doses:
            batches = np.flatnonzero(supply.products == dose.product)
            parts.append(_entries(dose, offset + supply.days[batches] + dose.due, batches))
        table = np.hstack(parts)
        table = table[:, table[0] < disease_of(scenario).horizon]
        self.entries = Entries(*np.ascontiguousarray(table[:, np.lexsort((table[2], table[0]))]))
        self.rows: Floats = np.vstack(rows)


def _history(scenario: Scenario, doses: list[Dose]) -> Iterator[tuple[Dose, Doses]]:
    history = scenario.history
    if history and history.dated:
        by_number = {1: history.first, 2: Doses.joined(history.second, history.settled)}
        for dose in doses:
            given = by_number[dose.number]
            yield dose, given[given.product == dose.product]


def _entries(dose: Dose, given_on: Integers, rows: Integers) -> Integers:
    columns = np.broadcast_arrays(given_on + dose.delay, dose.source, dose.target, rows)
    return np.array(columns, np.int64)
