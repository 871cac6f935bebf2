"""What the studies of an epidemic share: the daily doses, and the fixed rules to compare."""

import datetime

from envyvax.config.compose import revised
from envyvax.config.epidemic import MAX_HORIZON
from envyvax.config.schema import Config
from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.supply import steady_supply
from envyvax.scenario.build import build_scenario
from envyvax.strategies.priority import Priority
from envyvax.studies import arguments
from envyvax.studies.study import Study

MAIN_OUTCOMES = ("infections", "deaths")
SHARE_KEYS = frozenset({"study.daily_share", "study.total_share"})


class EpidemicStudy(Study):
    """Its doses are a share of the people each day, unless the user gives batches of their own."""

    def __init__(self, priorities: object, daily_share: object, total_share: object) -> None:
        self._priorities = dict(
            arguments.priority("study.priorities", ages)
            for ages in arguments.listed("study.priorities", priorities)
        )
        self._daily, self._total = (
            checks.number(f"study.{key}", share, lambda x: 0 < x <= 1, "a share above 0, up to 1")
            for key, share in {"daily_share": daily_share, "total_share": total_share}.items()
        )
        if self._total > self._daily * MAX_HORIZON:
            raise InputError(
                f"study.daily_share={daily_share} would take more than the limit of "
                f"{MAX_HORIZON:,} days to reach study.total_share. Raise it."
            )

    def scenario_of(self, config: Config) -> Scenario:
        if config.epidemic is None:
            name = config.choice("study")
            raise InputError(f"study={name} needs an epidemic. Add epidemic=covid19.")
        if own := _own_batches(config):
            for key in sorted(SHARE_KEYS & config.changes.keys()):
                raise InputError(f"{own} replaces {key}, and both were given. Leave one out.")
            return build_scenario(config)
        if config.T != 1:
            raise InputError("study.daily_share comes every day, whatever T is. Give V with T.")
        plain = build_scenario(config)  # which tells the people, and the day after a history
        people, start = plain.population.total, plain.supply.start
        sizes = steady_supply(self._daily * people, 1, self._total * people).doses.tolist()
        dated = start and {start + datetime.timedelta(day): n for day, n in enumerate(sizes)}
        return build_scenario(revised(config, V=dated or sizes))

    def unused_keys(self, config: Config) -> frozenset[str]:
        return self.decides | (SHARE_KEYS if _own_batches(config) else {"V", "T"})

    def priorities(self, config: Config, scenario: Scenario) -> dict[str, Priority]:
        """By their ages. Those that the user asked for must fit the population."""
        fitting = {}
        for ages, strategy in self._priorities.items():
            try:
                strategy.adapt_scenario(scenario)
                fitting[ages] = strategy
            except InputError as error:
                if "study.priorities" in config.changes:
                    message = str(error).replace("strategy.ages", "study.priorities")
                    raise InputError(message) from None
                warn(f"The priority {ages} is left out, since nobody is of those ages.")
        return fitting


def _own_batches(config: Config) -> str | None:
    """The key that gives them."""
    given = {"strategy.file": config.plan, "supply.file": config.supply, "V": config.V}
    return next((key for key, value in given.items() if value), None)
