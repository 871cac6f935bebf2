"""Replay a plan made elsewhere, or a record of what was done."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.basics.notes import note
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy
from envyvax.model.supply import ROUNDING
from envyvax.text import listing

if TYPE_CHECKING:
    from envyvax.model.line import Line


class FromFile(Strategy):
    """Its table sets the batches of its rivals too, so it is read with the scenario."""

    title = "Plan from a file"
    rule = "The first doses are those of the file, as far as each group has willing people."
    reads = frozenset[str]()

    def adapt_scenario(self, scenario: Scenario) -> Scenario:
        """Cut the plan to the people who wait."""
        if scenario.replayed is None:
            raise InputError(
                "from_file needs the table of its plan, which sets the batches. "
                "Run strategy=from_file strategy.file=plan.csv, and compare others with that."
            )
        days, products, planned = scenario.replayed.by_batch(len(scenario.population.groups))
        doses = _up_to_the_waiting(planned, scenario.waiting)
        _note_overdrawn_groups(scenario, planned - doses)
        _note_closed_groups(scenario, doses * ~scenario.open_to[products])
        supply = replace(
            scenario.supply,
            doses=doses.sum(axis=1),
            days=days,
            products=products,
            unused=0.0,
            reaches_everyone=False,
            record=doses,
        )
        return replace(scenario, supply=supply)

    def prepare(self, scenario: Scenario) -> None:
        assert scenario.supply.record is not None
        self._plan = scenario.supply.record

    def decide(self, line: "Line") -> Pick:
        return line.pick_planned(self._plan[line.batch - 1])


def _up_to_the_waiting(planned: Floats, waiting: Floats) -> Floats:
    """`planned[batch, group]`, without the doses that come after a group has run out."""
    given_before = np.cumsum(planned, axis=0) - planned
    room = np.where(given_before < waiting * (1 - ROUNDING), waiting - given_before, 0.0)
    doses: Floats = np.minimum(planned, room)
    return doses


def _note_overdrawn_groups(scenario: Scenario, excess: Floats) -> None:
    """`excess[batch, group]` found nobody. A plan in whole doses may round a group up."""
    amounts = [
        f"{group} ({doses:,.0f})"
        for group, doses in zip(scenario.population.groups, excess.sum(axis=0), strict=True)
        if doses >= 1
    ]
    if amounts:
        note(
            "strategy.file",
            f"strategy.file overdraws {listing(amounts, 6)}: it gives so many more first doses "
            "than there are willing people. It is scored up to those people.",
        )


def _note_closed_groups(scenario: Scenario, misplaced: Floats) -> None:
    """`misplaced[batch, group]` are of a product that is not open to the group."""
    if misplaced.sum() >= 1:
        groups = np.compress(misplaced.any(axis=0), scenario.population.groups)
        note(
            "strategy.file",
            f"strategy.file gives {misplaced.sum():,.0f} first doses to {listing(groups, 6)} "
            "with a product that is not open to them. They are scored as given.",
        )
