"""What study=outcomes and study=uncertainty share: their supply, and their strategies.

A *priority* is the strategy that serves a range of ages first, such as 60+. Unless the user gives
batches of their own, the same share of the people is delivered each day, as in Bubar et al.
"""

import datetime

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.notes import remark
from envyvax.config.compose import revised
from envyvax.config.epidemic import MAX_HORIZON
from envyvax.config.schema import Config
from envyvax.model.rules import FIRST_RULES
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.model.supply import steady_supply
from envyvax.scenario.build import build_scenario
from envyvax.strategies.envy_free import EnvyFree
from envyvax.strategies.nash import Nash
from envyvax.strategies.oldest_first import OldestFirst
from envyvax.strategies.priority import Priority
from envyvax.studies import arguments
from envyvax.studies.study import Study

MAIN_OUTCOMES = ("infections", "deaths")
SHARE_KEYS = frozenset({"study.daily_share", "study.total_share"})


class EpidemicStudy(Study):
    """A study that compares plans by what they avert in an epidemic."""

    def __init__(self, priorities: object, daily_share: object, total_share: object) -> None:
        self._priorities: dict[str, Priority] = {}
        for ages in arguments.as_list("study.priorities", priorities):
            label = arguments.ages_label("study.priorities", ages)
            self._priorities[label] = Priority.for_key("study.priorities", ages)
        self._daily_share = _share_of_people("study.daily_share", daily_share)
        self._total_share = _share_of_people("study.total_share", total_share)
        if self._total_share > self._daily_share * MAX_HORIZON:
            raise InputError(
                f"study.daily_share={daily_share} would take more than the limit of "
                f"{MAX_HORIZON:,} days to reach study.total_share. Raise it."
            )

    def scenario_of(self, config: Config) -> Scenario:
        if config.epidemic is None:
            name = config.choice("study")
            raise InputError(f"study={name} needs an epidemic. Add epidemic=covid19.")
        batches_key = _key_of_own_batches(config)
        if batches_key is None:
            return self._with_daily_deliveries(config)
        if replaced := SHARE_KEYS & config.changes.keys():
            raise InputError(
                f"{batches_key} replaces {min(replaced)}, and both were given. Leave one out."
            )
        return build_scenario(config)

    def unused_keys(self, config: Config) -> frozenset[str]:
        if _key_of_own_batches(config):
            return self.decides | SHARE_KEYS
        return self.decides | {"V", "T"}

    def priorities(self, config: Config, scenario: Scenario) -> dict[str, Priority]:
        """The priorities that fit the population, by the label of their ages.

        One that does not fit is refused if the user asked for it, and else left out.
        """
        fitting = {}
        for label, strategy in self._priorities.items():
            try:
                strategy.adapt_scenario(scenario)
            except InputError:
                if "study.priorities" in config.changes:
                    raise
                remark(
                    "study.priorities",
                    f"The priority {label} is left out, since nobody is of those ages.",
                )
            else:
                fitting[label] = strategy
        return fitting

    def _with_daily_deliveries(self, config: Config) -> Scenario:
        """The scenario in which `daily_share` comes each day, until `total_share` has come."""
        if config.T != 1:
            raise InputError("study.daily_share comes every day, whatever T is. Give V with T.")
        # A first build tells how many people there are, and the date after any history.
        draft = build_scenario(config)
        people = draft.population.total
        supply = steady_supply(self._daily_share * people, 1, self._total_share * people)
        sizes = supply.doses.tolist()
        start = draft.supply.start
        if start is None:
            return build_scenario(revised(config, V=sizes))
        by_date = {start + datetime.timedelta(day): size for day, size in enumerate(sizes)}
        return build_scenario(revised(config, V=by_date))


def standard_strategies(scenario: Scenario) -> dict[str, Strategy]:
    """By name, those that both studies always compare, beside the priorities."""
    strategies: dict[str, Strategy] = {"envy_free": EnvyFree(), "oldest_first": OldestFirst()}
    if scenario.rules_version != FIRST_RULES:  # a study stored without nash repeats without it
        strategies["nash"] = Nash()
    return strategies


def _share_of_people(key: str, value: object) -> float:
    return checks.number(key, value, lambda share: 0 < share <= 1, "a share above 0, up to 1")


def _key_of_own_batches(config: Config) -> str | None:
    """The key with which the user gave batches of their own, or None if they gave none."""
    if config.plan:
        return "strategy.file"
    if config.supply:
        return "supply.file"
    if config.V:
        return "V"
    return None
