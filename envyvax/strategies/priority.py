"""The fixed rule of a ministry: some ages first, then everyone else."""

import itertools
from typing import TYPE_CHECKING

from envyvax.basics.age_labels import parse_age
from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError
from envyvax.model.strategy import Pick, Strategy

if TYPE_CHECKING:
    from envyvax.model.line import Line
    from envyvax.model.scenario import Scenario


def _parsed(ages: object) -> list[AgeRange | None]:
    labels = ages if isinstance(ages, list | tuple) else [ages]
    return [parse_age(str(label)) for label in labels]


def _check_ages(key: str, ages: object) -> None:
    ranges = _parsed(ages)
    if not ranges or None in ranges:
        raise InputError(
            f"{key}={ages} is not a range of ages. "
            "Give one such as 20-49 or 60+, or a list in order such as '[80+,20-49]'."
        )


class Priority(Strategy):
    """`ages` is one range, such as "20-49", or a list of them in order of priority."""

    title = "Age priority"
    rule = "The chosen ages go first, and then everyone else."
    reads = frozenset[str]()

    def __init__(self, ages: object) -> None:
        self.ages = ages
        self._key = "strategy.ages"
        _check_ages(self._key, ages)
        self._ranges = [band for band in _parsed(ages) if band is not None]

    @classmethod
    def for_key(cls, key: str, ages: object) -> "Priority":
        """The strategy for ages that another config key gave, which its refusals then name."""
        _check_ages(key, ages)
        strategy = cls(ages)
        strategy._key = key
        return strategy

    @property
    def age_boundaries(self) -> tuple[float, ...]:
        return tuple(itertools.chain.from_iterable(self._ranges))

    def adapt_scenario(self, scenario: "Scenario") -> "Scenario":
        """Split the groups where a range starts or stops, so that no dose strays outside it."""
        if scenario.population.ages is None:
            raise InputError(
                "strategy=priority serves ages, and these groups are not ages. To serve named "
                "groups in order, list them from last to first and use strategy=oldest_first."
            )
        scenario = super().adapt_scenario(scenario)
        self._check_tiers(scenario)
        return scenario

    def prepare(self, scenario: "Scenario") -> None:
        self._tiers = self._tiers_of(scenario)

    def _check_tiers(self, scenario: "Scenario") -> None:
        for band, tier in zip(self._ranges, self._tiers_of(scenario)[:-1], strict=True):
            if not tier:
                raise InputError(
                    f"{self._key}: {band.label} adds no age of this population. Leave it out."
                )

    def _tiers_of(self, scenario: "Scenario") -> list[list[str]]:
        """The groups of each range that no earlier range has, and last those of none."""
        population = scenario.population
        unplaced = dict(zip(population.groups, population.ages or (), strict=True))
        tiers = []
        for band in self._ranges:
            tier = [group for group, ages in unplaced.items() if band.contains(ages)]
            tiers.append(tier)
            unplaced = {group: ages for group, ages in unplaced.items() if group not in tier}
        return [*tiers, list(unplaced)]

    def decide(self, line: "Line") -> Pick:
        """Within a tier, every group gets doses in proportion to its waiting people."""
        waiting, unspent = line.waiting, line.doses
        doses: dict[str, float] = {}
        for tier in self._tiers:
            people = sum(waiting[group] for group in tier)
            if people == 0:
                continue
            given = min(unspent, people)
            for group in tier:
                doses[group] = waiting[group] * (given / people)
            unspent -= given
        return line.pick_groups(doses)
