"""A finished campaign, as labelled tables."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.notes import Note
from envyvax.epidemic.outbreak import Outbreak
from envyvax.logistics.appointments import Appointments, Waits
from envyvax.model.allocation import Allocation
from envyvax.model.carrying_out import (
    Given,
    as_booked,
    as_decided,
    book_appointments,
    levelled_lots,
    needs_appointments,
    second_lots,
    whole_plan,
)
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Findings
from envyvax.model.supply import Supply
from envyvax.results import feasibility, holdings
from envyvax.results.choices import chosen_doses
from envyvax.results.daily import daily_table
from envyvax.results.description import Description
from envyvax.results.fewest_deaths import Verdict, fewest_deaths
from envyvax.results.plan import plan_table
from envyvax.results.schedule import dropout_counts, schedule_table, second_dose_counts
from envyvax.results.shipments import (
    PACK_COLUMNS,
    Dispatch,
    next_dispatch,
    pack_table,
    shipments_table,
)
from envyvax.results.stock import stock_table
from envyvax.results.uptake import stalled_groups
from envyvax.results.yardstick import Yardstick


@dataclass(frozen=True, eq=False, repr=False)
class Campaign:
    """What happened in one campaign: what `simulate` returns.

    It has `metrics`, `coverage`, `unused_doses`, `second_doses` and `notes`, as in summary.json;
    the DataFrames `plan`, `schedule`, `stock`, `shipments`, `batches`, `doses` and `epidemic`, as
    in the CSV files of those names; and `save`. Each is worked out when it is first read.

    The other attributes are internal. `scenario` is the one that ran, with the batches as they were
    decided. `basis` is the one that the strategy was handed, on which its rivals run.

    Example:
        >>> import envyvax
        >>> envyvax.simulate(strategy="oldest_first").plan.loc[0, "65+"].item()
        100
    """

    scenario: Scenario
    allocation: Allocation
    outbreak: Outbreak | None
    basis: Scenario
    about: Description
    findings: Findings
    yardstick: Yardstick
    comparison: Mapping[str, "Campaign | str"] = field(default_factory=dict)

    def __repr__(self) -> str:
        batches, groups = self.allocation.doses.shape
        return f"<Campaign of {batches} batches over {groups} groups>"

    @cached_property
    def metrics(self) -> dict[str, float]:
        """As in summary.json."""
        outcomes = self.outbreak.metrics if self.outbreak else {}
        measures = self.allocation.metrics(self.yardstick.bounds())
        return {**measures, **outcomes, **self.findings.metrics}

    @property
    def notes(self) -> list[str]:
        """What was assumed, and what to keep in mind, as in summary.json."""
        scenario, notes = self.scenario, list(self.about.notes)
        notes += stalled_groups(scenario, self.allocation.doses)
        if self._appointments and scenario.regions:
            notes += feasibility.long_waits(scenario, self._appointments)
        if scenario.is_counted_by_region:
            notes += holdings.beyond_the_plan(scenario, self.whole, self.given.whole)
            notes += holdings.lying_idle(scenario, self.schedule)
        if scenario.capacity and scenario.supply.record is not None:
            notes += feasibility.beyond_the_capacity(scenario, self.daily)
        elif scenario.busiest_on_record and not scenario.capacity:
            notes += feasibility.beyond_the_record(scenario, self.daily)
        if self.verdict:
            notes.append(Note(self.verdict.sentence, "compare"))
        return notes

    @cached_property
    def verdict(self) -> Verdict | None:
        """Which of this plan and its rivals has the fewest deaths, in a fitted epidemic."""
        rivals = [rival for rival in self.comparison.values() if isinstance(rival, Campaign)]
        runs = [self, *rivals]
        return fewest_deaths(
            {run.about.title: run.outbreak.metrics for run in runs if run.outbreak}
        )

    @cached_property
    def batches(self) -> pd.DataFrame:
        """A row for each batch, as in batches.csv."""
        names, allocation = self.scenario.counselors.names, self.allocation
        columns = self._batch_labels() | {"doses": allocation.sizes.copy()}
        tables = {"benefit": allocation.benefits, "cumulative": allocation.cumulative}
        for kind, table in tables.items():
            for counselor, name in enumerate(names):
                columns[f"{kind}_{name}"] = table[:, counselor].copy()
        if divisions := allocation.divisions:
            quoted = [json.dumps(name, ensure_ascii=False) for name in names]
            columns["envy"] = np.array([division.envy for division in divisions])
            columns["cuts"] = [str(division.cuts.tolist()) for division in divisions]
            orders = [tuple(division.owners.tolist()) for division in divisions]
            spelt = {order: f"[{', '.join(quoted[c] for c in order)}]" for order in set(orders)}
            columns["owners"] = [spelt[order] for order in orders]
        return pd.DataFrame(columns, copy=False)

    @cached_property
    def doses(self) -> pd.DataFrame:
        """The exact first doses, indexed by batch with a column for each group, as in doses.csv."""
        index = pd.RangeIndex(1, len(self.allocation.doses) + 1, name="batch")
        groups = list(self.scenario.population.groups)
        table = pd.DataFrame(self.allocation.doses, index=index, columns=groups, copy=True)
        if self.scenario.vaccines:
            table.insert(0, "vaccine", self._batch_labels()["vaccine"])
        return table

    @cached_property
    def whole(self) -> Integers:
        """The first doses by batch and group, in whole numbers."""
        return whole_plan(self.scenario, self.allocation.doses)

    @cached_property
    def plan(self) -> pd.DataFrame:
        """The first doses in whole numbers, a row for each batch, as in plan.csv."""
        return plan_table(self.scenario, self.whole)

    @cached_property
    def schedule(self) -> pd.DataFrame:
        """Everything to be done, by day, product, dose, region and group, as in schedule.csv."""
        if self._appointments:
            first, second = self._appointments.first, [self._appointments.second]
        else:
            first = levelled_lots(self.scenario, self.whole)
            second = second_lots(self.scenario, first)
        return schedule_table(self.scenario, first, second)

    @cached_property
    def stock(self) -> pd.DataFrame:
        """Each product's deliveries, doses and stock by day, as in stock.csv."""
        return stock_table(self.scenario, self.schedule)

    @cached_property
    def shipments(self) -> pd.DataFrame | None:
        """What each region is sent, as in shipments.csv, or None in a run without regions."""
        return shipments_table(self.scenario, self.schedule) if self.scenario.regions else None

    @cached_property
    def dispatch(self) -> Dispatch | None:
        """The next shipment, or None without regions. A plan from a file has no store."""
        if self.shipments is None or self.scenario.replayed is not None:
            return None
        return next_dispatch(self.scenario, self.schedule, self.shipments, self.stock)

    @cached_property
    def packs(self) -> pd.DataFrame:
        """For each product with a pack: the doses held back, shipped, and left in the regions."""
        if self.shipments is None:
            return pd.DataFrame(columns=PACK_COLUMNS)
        return pack_table(self.scenario, self.shipments, self.schedule)

    @cached_property
    def daily(self) -> pd.DataFrame:
        """The nation's doses on each day and, with capacity, what held the campaign back."""
        plan = as_decided(self.scenario, self.allocation.doses, self.whole)
        booked = self._appointments.first if self._appointments else None
        return daily_table(self.scenario, plan, self.stock, booked)

    @cached_property
    def given(self) -> Given:
        """The doses on the days on which they are given, which may differ from the plan's."""
        if self._appointments:
            return as_booked(self.scenario, self._appointments)
        return as_decided(self.scenario, self.allocation.doses, self.whole)

    @property
    def waits(self) -> Waits | None:
        """How long first doses wait for room or stock in their regions, where they may."""
        return self._appointments.waits if self._appointments and self.scenario.regions else None

    @cached_property
    def _appointments(self) -> Appointments | None:
        if not needs_appointments(self.scenario):
            return None
        return book_appointments(self.scenario, self.whole, self.allocation.next_in_line)

    @property
    def _exact_first_doses(self) -> tuple[Supply, Floats]:
        """As `given` has them, without the cost of rounding a plan that needs no appointments."""
        if self._appointments:
            return self.given.supply, self.given.doses
        return self.scenario.supply, self.allocation.doses

    @cached_property
    def second_doses(self) -> dict[str, float]:
        """How many are `given` in the plan, and how many are `late` or `missed`.

        With a drop-out, `dropped_out` counts the people of history and plan who never come.
        """
        counts = second_dose_counts(self.scenario, *self._exact_first_doses)
        if any(product.dropout for product in self.scenario.products):
            return counts | dropout_counts(self.scenario, self.stock)
        return counts

    @cached_property
    def chosen(self) -> Floats | None:
        """The doses by batch, counselor who chose them and group, if the line was divided."""
        return chosen_doses(self.scenario, self.allocation)

    @cached_property
    def coverage(self) -> dict[str, float]:
        """The share of each group's people, willing or not, who have a dose; 0 if it has none."""
        population = self.scenario.population
        _, doses = self._exact_first_doses
        given = doses.sum(axis=0) + self.scenario.dosed.sum(axis=0)
        shares = np.minimum(given / np.maximum(population.people, 1e-300), population.uptake)
        shares = np.minimum(shares, 1.0)  # a history may have more doses than people
        return dict(zip(population.groups, shares.tolist(), strict=True))

    @property
    def unused_doses(self) -> float:
        """Doses left in stock at the end, and those that found nobody in the epidemic."""
        unplaced = self.outbreak.unused_doses.sum() if self.outbreak else 0.0
        return self.left_over + float(unplaced)

    @property
    def left_over(self) -> float:
        """The doses that are neither given nor wasted by the end."""
        scenario = self.scenario
        if scenario.replayed is None and any(p.wastage or p.dropout for p in scenario.products):
            # Losses are rounded in each place, so only the whole doses tell what is left.
            return float(self.stock.groupby("vaccine", observed=True)["stock"].last().sum())
        supply, _ = self._exact_first_doses
        return supply.unused

    @cached_property
    def epidemic(self) -> pd.DataFrame | None:
        """A row for each day, as in epidemic.csv, or None if no epidemic was run."""
        return self.outbreak.table() if self.outbreak else None

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the files that the command would, with neither Hydra nor MLflow.

        Args:
            folder: made if need be. An earlier run in it is replaced, and no file of your own.

        Returns:
            The folder, from which the command can repeat the run.
        """
        from envyvax.report.saving import save_campaign

        save_campaign(self, Path(folder))
        return Path(folder)

    def _batch_labels(self) -> dict[str, Any]:
        """The columns that say which batch a row is: its number and, if there are any, vaccine."""
        scenario, supply = self.scenario, self.scenario.supply
        labels: dict[str, Any] = {"batch": np.arange(1, len(supply.doses) + 1)}
        if scenario.vaccines:
            labels["vaccine"] = [scenario.vaccines[index].name for index in supply.products]
        return labels
