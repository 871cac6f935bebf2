"""Replay a plan made elsewhere, or a record of what was done."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy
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
        groups, waiting = np.array(scenario.population.groups), scenario.waiting
        before = np.cumsum(planned, axis=0) - planned
        room = np.where(before < waiting * (1 - 1e-12), waiting - before, 0.0)
        doses = np.minimum(planned, room)
        excess = (planned - doses).sum(axis=0)
        if (over := excess >= 1).any():  # a plan in whole doses may round a group up
            amounts = (f"{g} ({n:,.0f})" for g, n in zip(groups[over], excess[over], strict=True))
            warn(
                f"strategy.file overdraws {listing(amounts, 6)}: it gives so many more first doses "
                "than there are willing people. It is scored up to those people."
            )
        if (stray := doses * ~scenario.open_to[products]).sum() >= 1:
            warn(
                f"strategy.file gives {stray.sum():,.0f} first doses to "
                f"{listing(groups[stray.any(axis=0)], 6)} with a product that is not open to them. "
                "They are scored as given."
            )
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
