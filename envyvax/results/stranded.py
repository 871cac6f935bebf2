"""Warn when people go without a dose that a wiser use of the products would have given them.

Strategies decide batch by batch. So a product for ages 12+ may go to adults, who could have had
one for 18+. In the end teenagers are *stranded*: they wait, while doses that they cannot have are
*spare*. The plan is kept. This module works out how many more the same doses could reach, tries a
few changes of one product's ages, and names the best.
"""

import copy
from collections.abc import Iterator
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Flags, Floats
from envyvax.basics.errors import InputError
from envyvax.basics.notes import Level, Note, collecting_notes
from envyvax.epidemic.follow import allocate
from envyvax.logistics.products import Product
from envyvax.model.carrying_out import book_appointments, whole_plan
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.results.campaign import Campaign
from envyvax.strategies.maximize_benefit import MaximizeBenefit
from envyvax.text import listing

MAX_PRODUCTS_TRIED = 3  # of those to narrow, and of those to widen; each trial is a campaign
MAX_TRIAL_SECONDS = 1


class Change(NamedTuple):
    """One product, open to other groups, and how many more people the plan then reaches."""

    product: Product
    is_narrower: bool
    gain: float


def with_stranded_alert(campaign: Campaign, strategy: Strategy) -> Campaign:
    """The same campaign, with an alert if it strands anyone. `strategy` is the one that ran."""
    scenario = campaign.scenario
    # A product that never gets a batch is on offer only in the scenario before the plan.
    is_restricted = scenario.is_restricted or campaign.basis.is_restricted
    if not is_restricted or scenario.supply.record is not None:
        return campaign
    given = np.zeros(scenario.open_to.shape)
    if scenario.is_counted_by_region:  # then the schedule may reach others than the plan does
        np.add.at(given, campaign.given.supply.products, campaign.given.doses)
    else:
        np.add.at(given, scenario.supply.products, campaign.allocation.doses)
    still_waiting = scenario.waiting - given.sum(axis=0)
    spare = scenario.diary.courses - given.sum(axis=1)
    if still_waiting.max() < 1 or spare.max() < 1:
        return campaign
    missed = _most_reached(scenario, given.sum(axis=1) + np.maximum(spare, 0)) - given.sum()
    if missed < 1:
        return campaign

    changes = []
    for index, is_open in _candidates(scenario, given, spare >= 1, still_waiting >= 1):
        product = _opened_to(scenario, scenario.vaccines[index], is_open)
        gain = _reached_with(campaign, strategy, index, product) - given.sum()
        is_narrower = not (is_open & ~scenario.open_to[index]).any()
        if gain >= 1:
            changes.append(Change(product, is_narrower, gain))
    if not changes:  # something else stands in the way, such as the clinics' capacity
        return campaign
    text = _explanation(scenario, missed, still_waiting, spare) + _remedy(changes)
    notes = [*campaign.about.notes, Note(text, "vaccines", Level.ALERT)]
    return replace(campaign, about=replace(campaign.about, notes=notes))


def _most_reached(scenario: Scenario, courses: Floats) -> float:
    """The most people that so many courses of each product can reach: a transport problem."""
    from scipy.optimize import linprog

    products, groups = np.nonzero(scenario.open_to)
    uses_product = products == np.arange(len(courses))[:, None]
    serves_group = groups == np.arange(len(scenario.waiting))[:, None]
    solved = linprog(
        -np.ones(len(products)),
        A_ub=np.vstack([uses_product, serves_group]).astype(np.float64),
        b_ub=np.concatenate([courses, scenario.waiting]),
    )
    return -float(solved.fun or 0.0)


def _candidates(
    scenario: Scenario, given: Floats, has_spare: Flags, is_stranded: Flags
) -> Iterator[tuple[int, Flags]]:
    """The changes worth trying, each a product's position and the groups to open it to.

    `given` are the plan's first doses by product and group.
    """
    open_to = scenario.open_to
    can_have_spare = open_to[has_spare].any(axis=0)
    # Keep a product for those who have no other, or for as few more as will use it up.
    misplaced = given[:, can_have_spare].sum(axis=1) * ~has_spare
    for index in _largest(misplaced):
        kept = open_to[index] & ~can_have_spare & (scenario.waiting > 0)
        if not kept.any():
            continue
        yield index, kept
        widened = kept.copy()
        for group in _nearest_first(open_to[index] & ~kept, kept):
            if scenario.waiting[widened].sum() >= given[index].sum():
                break
            widened[group] = True
        if (widened != kept).any() and (widened != open_to[index]).any():
            yield index, widened
    # Or let the stranded have what is spare.
    for index in _largest(has_spare * scenario.diary.courses):
        yield index, open_to[index] | is_stranded


def _largest(amounts: Floats) -> list[int]:
    """The positions of the few largest amounts that are 1 or more."""
    order = np.argsort(-amounts, kind="stable")[:MAX_PRODUCTS_TRIED]
    return [int(index) for index in order if amounts[index] >= 1]


def _nearest_first(groups: Flags, near: Flags) -> list[int]:
    """The positions of `groups`, in order of their distance on the line from those of `near`."""
    anchors = np.flatnonzero(near)
    return sorted(np.flatnonzero(groups).tolist(), key=lambda at: np.abs(anchors - at).min())


def _opened_to(scenario: Scenario, product: Product, is_open: Flags) -> Product:
    """The product as a vaccines file would give it: for one range of ages, or for named groups."""
    population = scenario.population
    chosen = np.flatnonzero(is_open)
    if population.ages is None or product.groups:
        return replace(product, groups=tuple(population.groups[group] for group in chosen))
    ages = AgeRange(population.ages[chosen[0]].start, population.ages[chosen[-1]].stop)
    return replace(product, ages=ages)


class _Trial(Scenario):
    """A scenario whose batches are cut to their people as they come, whatever the products' ages.

    Where every product is open to all, batches are cut beforehand instead. These were not.
    """

    @property
    def is_restricted(self) -> bool:
        return True

    @property
    def batches_depend_on_plan(self) -> bool:
        return self.supply.is_forecast


def _reached_with(campaign: Campaign, strategy: Strategy, index: int, product: Product) -> float:
    """The first doses of the campaign run again, with `product` at position `index`.

    Only the count matters, so there is no epidemic, and scores stay as they first were. A strategy
    that is slow, needs the epidemic or is the user's own has a quick one stand in for it.
    """
    ran = campaign.scenario
    vaccines = (*ran.vaccines[:index], product, *ran.vaccines[index + 1 :])
    trial: Scenario = replace(
        _Trial(**{field.name: getattr(ran, field.name) for field in fields(ran)}),
        supply=campaign.basis.supply,
        counselors=replace(ran.counselors, scores=campaign.allocation.first_scores.copy()),
        vaccines=vaccines,
        mixing=None,
    )
    decider: Strategy = MaximizeBenefit()
    if strategy.is_bundled and strategy.expected_seconds(campaign.basis) <= MAX_TRIAL_SECONDS:
        decider = copy.copy(strategy)
    with collecting_notes([]):
        try:
            trial = decider.adapt_scenario(trial)
            decider.prepare(trial)
        except InputError:
            decider = MaximizeBenefit()
        allocation = allocate(trial, decider)
    if not trial.is_counted_by_region:
        return float(allocation.doses.sum())
    trial = replace(trial, supply=allocation.supply)
    whole = whole_plan(trial, allocation.doses)
    return float(book_appointments(trial, whole, allocation.next_in_line).first.doses.sum())


def _explanation(scenario: Scenario, missed: float, still_waiting: Floats, spare: Floats) -> str:
    groups = listing(np.compress(still_waiting >= 1, scenario.population.groups), 4)
    unused = listing(np.compress(spare >= 1, [product.name for product in scenario.products]), 4)
    return (
        f"These doses could reach {missed:,.0f} more people. Some of {groups} get none while "
        f"{unused} is left over, because what they could have had went to others."
    )


def _remedy(changes: list[Change]) -> str:
    """Narrowing stays within a product's licence, so widening is offered only if it does better."""
    narrowing = max((c for c in changes if c.is_narrower), key=lambda c: c.gain, default=None)
    widening = max((c for c in changes if not c.is_narrower), key=lambda c: c.gain, default=None)
    text = ""
    if narrowing:
        text += f" {_as_key(narrowing.product)} would reach about {narrowing.gain:,.0f} more."
    if widening and (narrowing is None or widening.gain >= narrowing.gain + 1):
        text += (
            f" If its licence allows, {_as_key(widening.product)} would reach about "
            f"{widening.gain:,.0f} more."
        )
    return text


def _as_key(product: Product) -> str:
    key = f"vaccines.products.{product.name}"
    if product.ages:
        return f"{key}.ages={product.ages.label}"
    return f"{key}.groups=[{','.join(product.groups or ())}]"
