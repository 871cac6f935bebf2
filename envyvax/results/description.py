"""What was asked of a run, as its files tell it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from envyvax.model.scenario import InputRecord, Scenario
from envyvax.model.strategy import Strategy, declared
from envyvax.strategies import bundled_strategies


@dataclass(frozen=True)
class Description:
    """What a campaign's files say of it, beside its numbers.

    Attributes:
        place, utility: the names of the population and of the scores.
        strategy: the strategy's name, which `title` and `rule` put into words.
        parameters, notes, inputs: as in summary.json. `Campaign.notes` adds those about the plan.
        config: the whole config, resolved, from which the run repeats.
        rivals: by name, each strategy of the report's comparison, or why it is left out.
        figures: whether figures are drawn.
    """

    place: str
    utility: str
    strategy: str
    parameters: Mapping[str, object]
    notes: Sequence[str] = ()
    inputs: Sequence[InputRecord] = ()
    title: str = ""
    rule: str = ""
    config: Mapping[str, Any] = field(default_factory=dict)
    rivals: Mapping[str, Strategy | str] = field(default_factory=dict)
    figures: bool = True


def words_of(name: str, strategy: Strategy, scenario: Scenario) -> dict[str, Any]:
    """The `title` and `rule` of a Description, for the strategy that was asked for as `name`."""
    rule = declared(strategy, "rule", "")
    if scenario.population.ages is None:
        rule = declared(strategy, "rule_for_named_groups", rule)
    title = declared(strategy, "title", name)
    if strategy.is_bundled:
        if name not in bundled_strategies():  # a user's YAML for a bundled class keeps its name
            title = name
        if aim := getattr(strategy, "aim", None):
            title += f" ({aim})"
    return {"title": title, "rule": rule}
