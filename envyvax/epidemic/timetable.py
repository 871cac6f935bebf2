"""When each dose takes effect and contacts change, on the epidemic's own days.

A plan counts its days from its first batch, and an epidemic from its day 0. `plan_day` is the
difference. This module loads no compiled code, so that its refusals are quick.
"""

import datetime
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import InputError
from envyvax.basics.limits import MAX_INTERVAL
from envyvax.basics.notes import note, remark
from envyvax.epidemic.system import FIRST_DOSED, WAITING, Entries
from envyvax.logistics.doses import Doses, History
from envyvax.logistics.products import Product
from envyvax.model.disease import Disease
from envyvax.model.scenario import Scenario
from envyvax.text import listing


class DoseKind(NamedTuple):
    """The first or the second dose of one product. Those who drop out have a first of their own.

    Attributes:
        product: its index.
        number: 1 or 2.
        source, target: the tracks between which it moves people.
        delay: the days from giving it to its effect.
        due: the days from the first dose to giving this one.
        share: of the people who are started, those who get it.
        is_last: whether they get no other after it, so that it may wane.
    """

    product: int
    number: int
    source: int
    target: int
    delay: int
    due: int
    share: float
    is_last: bool


def dose_kinds(products: tuple[Product, ...]) -> list[DoseKind]:
    """All first doses and then all second doses, which is also their order within a day."""
    kinds = [
        DoseKind(
            product=index,
            number=1,
            source=WAITING,
            target=FIRST_DOSED + index,
            delay=product.protection[0].delay_days if product.protection else 0,
            due=0,
            share=1 - product.dropout,
            is_last=product.interval is None,
        )
        for index, product in enumerate(products)
    ]
    firsts = list(zip(products, kinds, strict=True))
    for product, first in firsts:
        if product.dropout:
            track = FIRST_DOSED + len(kinds)
            kinds.append(first._replace(target=track, share=product.dropout, is_last=True))
    for product, first in firsts:
        if product.interval is not None:
            second = first._replace(
                number=2,
                source=first.target,
                target=FIRST_DOSED + len(kinds),
                delay=product.protection[1].delay_days if product.protection else 0,
                due=product.interval,
                is_last=True,
            )
            kinds.append(second)
    return kinds


def disease_of(scenario: Scenario) -> Disease:
    """The disease of a scenario that has an epidemic."""
    assert scenario.mixing is not None
    return scenario.mixing.disease


def start_date(scenario: Scenario) -> datetime.date | None:
    """The date of the epidemic's day 0, if the run has dates."""
    return disease_of(scenario).start or scenario.supply.start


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


def contact_levels(scenario: Scenario) -> Floats:
    """The factor on every force of infection, on each day from 0 to the horizon."""
    disease = disease_of(scenario)
    levels = np.ones(disease.horizon + 1)
    for day, when in sorted(_changes_of_contacts(scenario).items()):
        levels[max(day, 0) :] = disease.contact_level[when]
    return levels


def _changes_of_contacts(scenario: Scenario) -> dict[int, datetime.date | int]:
    """The dates and days of `epidemic.contact_level`, each under the epidemic's day."""
    start = start_date(scenario)
    changes: dict[int, datetime.date | int] = {}
    for when in disease_of(scenario).contact_level:
        if isinstance(when, int):
            day = when
        elif start:
            day = (when - start).days
        else:
            raise InputError(
                f"epidemic.contact_level has the date {when}, and the supply has no dates. "
                "Give days from day 0, as in {30: 0.7}, or dated deliveries with supply.file."
            )
        if day in changes:
            raise InputError(
                f"epidemic.contact_level has {changes[day]} and {when}, which are the same day. "
                "Leave one out."
            )
        changes[day] = when
    return changes


def effective_days(scenario: Scenario) -> Integers:
    """The epidemic's day on which each batch's first doses take effect."""
    # The first doses come first among the kinds, so a product's index finds its own.
    delays = np.array([kind.delay for kind in dose_kinds(scenario.products)])
    days: Integers = plan_day(scenario) + scenario.supply.days + delays[scenario.supply.products]
    return days


def batches_that_count(scenario: Scenario) -> int:
    """How many batches there are up to the last that takes effect before the horizon."""
    in_time = np.flatnonzero(effective_days(scenario) < disease_of(scenario).horizon)
    return int(in_time.max(initial=-1)) + 1


def check_timing(scenario: Scenario) -> None:
    """Refuse dates that cannot be placed, and say what falls outside the epidemic."""
    disease = disease_of(scenario)
    given_on = plan_day(scenario) + scenario.supply.days
    if late := int((effective_days(scenario) >= disease.horizon).sum()):
        given_late = int((given_on >= disease.horizon).sum())
        which = "The last" if late == given_late else "With the delay to protection,"
        note(
            "epidemic.horizon_days",
            f"{which} {late:,} batches come after the epidemic's {disease.horizon} days, and do "
            "not affect it. Raise epidemic.horizon_days to count them.",
        )
    if early := int((given_on < 0).sum()):
        remark(
            "epidemic.start",
            f"The first {early:,} batches come before the epidemic starts on {disease.start}. "
            "They protect as usual, and nobody is infected until then.",
        )
    changes = _changes_of_contacts(scenario)
    if too_late := [when for day, when in changes.items() if day >= disease.horizon]:
        note(
            "epidemic.contact_level",
            f"epidemic.contact_level has no effect from {listing(too_late, 4)}, after the "
            f"epidemic's {disease.horizon} days. Raise epidemic.horizon_days to count that.",
        )


class Timetable:
    """A scenario's doses as entries, up to the horizon.

    The plan's second doses follow its batches when they are due, unless they have been booked and
    are given as `second_doses`.

    Attributes:
        entries: each batch's first doses, its second doses, and the history's.
        rows: `[row, group]`, the doses that the entries name. The plan's batches come first, and
            are zero.
        plan_rows: how many of them are the plan's batches.
        booked_rows: those of `second_doses`.
    """

    def __init__(self, scenario: Scenario, second_doses: Doses | None = None) -> None:
        self._plan_day = plan_day(scenario)
        self._parts: list[Entries] = []
        supply, history = scenario.supply, scenario.history
        self.plan_rows = len(supply.days)
        self.rows: Floats = np.zeros((self.plan_rows, len(scenario.population.groups)))
        self.booked_rows: list[int] = []

        # Within a day the kinds enter in their order, and the history's doses before the plan's.
        for kind in dose_kinds(scenario.products):
            if history and history.dated:
                self._add_doses(kind, _of_history(kind, history, scenario.products))
            if kind.number == 2 and second_doses is not None:
                self.booked_rows += self._add_doses(kind, second_doses).tolist()
            else:
                batches = np.flatnonzero(supply.products == kind.product)
                self._add_entries(kind, supply.days[batches] + kind.due, batches, kind.share)

        days = np.concatenate([part.day for part in self._parts])
        order = np.argsort(days, kind="stable")
        order = order[days[order] < disease_of(scenario).horizon]
        columns = zip(*self._parts, strict=True)
        self.entries = Entries._make(np.concatenate(column)[order] for column in columns)

    def _add_doses(self, kind: DoseKind, doses: Doses) -> Integers:
        """A row and an entry for each day with doses of this kind's product. Returns the rows."""
        doses = doses[doses.product == kind.product]
        days, day_of = np.unique(doses.day, return_inverse=True)
        groups = self.rows.shape[1]
        counts = np.bincount(day_of * groups + doses.group, doses.count, len(days) * groups)
        rows = len(self.rows) + np.arange(len(days))
        self._add_entries(kind, days, rows, share=1.0)
        self.rows = np.vstack([self.rows, np.maximum(counts, 0).reshape(-1, groups)])
        return rows

    def _add_entries(
        self, kind: DoseKind, given_on: Integers, rows: Integers, share: float
    ) -> None:
        days = self._plan_day + given_on + kind.delay
        source, target = np.full(len(days), kind.source), np.full(len(days), kind.target)
        self._parts.append(Entries(days, source, target, rows, np.full(len(days), share)))


def _of_history(kind: DoseKind, history: History, products: tuple[Product, ...]) -> Doses:
    """The history's doses of one kind, among those of the other products."""
    if kind.number == 2:
        return Doses.joined(history.second, history.settled)
    if kind.is_last and products[kind.product].dropout:
        return history.gone
    return Doses.joined(history.first, replace(history.gone, count=-history.gone.count))
