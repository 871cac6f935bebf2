"""`simulate` and `compare`: campaigns from Python, with nothing written or printed."""

import datetime
import inspect
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes, note, send
from envyvax.config.arguments import from_arguments
from envyvax.config.components import build_strategy
from envyvax.config.presets import NOT_ARGUMENTS
from envyvax.config.schema import Config
from envyvax.model.strategy import Strategy
from envyvax.scenario.request import check, checked_scenario

if TYPE_CHECKING:
    from pandas import DataFrame

    from envyvax.results.campaign import Campaign

TableArgument: TypeAlias = "os.PathLike[str] | DataFrame | Mapping[str, Any]"
Choice: TypeAlias = str | Mapping[str, Any]


def simulate(
    population: "str | TableArgument | None" = None,
    utility: "str | TableArgument" = "default",
    strategy: Choice | Strategy = "envy_free",
    *,
    country: Choice | None = None,
    scores: "str | TableArgument | None" = None,
    supply: "str | TableArgument | None" = None,
    given: "str | TableArgument | None" = None,
    given_by_vaccine: "str | TableArgument | None" = None,
    stock: "str | TableArgument | None" = None,
    capacity: "float | str | TableArgument | None" = None,
    observed: "str | TableArgument | None" = None,
    contacts: "str | TableArgument | None" = None,
    vaccines: Choice | None = None,
    second_doses: str | None = None,
    reserve_days: float | None = None,
    ship_every: int | None = None,
    ship_on: str | Sequence[str] | None = None,
    epidemic: Choice | None = None,
    N: float | Literal["all"] | None = None,
    V: "float | Sequence[float] | Mapping[datetime.date, float] | TableArgument | None" = None,
    T: int | None = None,
    uptake: float | Mapping[str, float] | None = None,
    numerics: str | None = None,
    d: float | None = None,
    B: float | None = None,
    seed: int | None = None,
    compare: Sequence[str] | None = None,
    figures: bool | None = None,
) -> "Campaign":
    """Run one vaccination campaign, as the command would with the keys of these names.

    A table is a file's path, a DataFrame, or its keys, such as `{"file": path, "by": "District"}`.
    An argument left as None takes the command's default.

    Args:
        population: a country's code or name, people (or shares) by group label, or a table.
        utility: a utility's name, each counselor's scores by group label, or a table.
        strategy: a strategy's name, a mapping such as {"name": "priority", "ages": "60+"},
            or a `Strategy` of your own.
        country: the population or, beside one of your own, the lender of an epidemic's contacts.
        scores, supply, given, contacts: tables of scores, deliveries, doses so far and contacts.
        given_by_vaccine: a table of the doses so far by product, where `given` names none.
        stock: a table of the doses on hand, in the store and in each region.
        capacity: the most doses a day, or a table of that by date, by region or both.
        observed: a table of deaths or admissions, to which the epidemic's start is fitted.
        vaccines: a bundled name, or the keys of a vaccines file.
        second_doses: "from_deliveries" or "reserved".
        reserve_days: so many days before it is due, each second dose claims its stock.
        ship_every, ship_on: the days between shipments, or the weekdays on which they leave.
        epidemic: a bundled name, or the keys to change in covid19, such as {"R0": 2}.
        N: people simulated: 10,000 or, with a table of people or doses, "all".
        V: doses a batch (1% of N, rounded up), a list of batches, or doses by date.
        T: days between batches that have no dates.
        uptake: the share who accept a dose, for everyone or by group label.
        numerics: "exact" for `d` and `B` of `math.inf`.
        d, B: steps in the envy-free grid, and the slope of the sigmoid between groups.
        seed: for the random strategy.
        compare, figures: the rivals in the report, and whether to draw, for `Campaign.save`.

    Raises:
        InputError: with the cause and the remedy, for input that cannot be used.

    Example:
        >>> campaign = simulate("Brazil", numerics="exact")
        >>> campaign.metrics["max_envy"] < 1e-9
        True
    """
    config = from_arguments(locals())
    own = strategy if isinstance(strategy, Strategy) else None
    scenario, chosen, about = check(config, strategy=own)
    for assumption in scenario.notes:
        send(assumption)
    from envyvax.results.run import run_campaign
    from envyvax.results.stranded import with_stranded_alert

    return with_stranded_alert(run_campaign(scenario, chosen, about), chosen)


def compare(strategies: Iterable[Choice | Strategy], **keys: Any) -> "DataFrame":
    """Run several strategies on the same inputs.

    Args:
        strategies: each as `simulate` takes it.
        keys: any other arguments of `simulate`.

    Returns:
        The metrics, with a row for each strategy under its name and any arguments. All rows have
        the same world: an epidemic that one strategy brings, or the batches of a `from_file`.

    Example:
        >>> compare(["envy_free", "balanced"], population="KEN").index.tolist()
        ['envy_free', 'balanced']
    """
    import pandas as pd

    from envyvax.results.fewest_deaths import fewest_deaths
    from envyvax.results.run import run_campaign
    from envyvax.results.yardstick import Yardstick

    checks.only_keys("", keys, inspect.signature(simulate).parameters.keys() - {"strategy"})
    choices = [strategies] if isinstance(strategies, str) else list(strategies)
    configs = [from_arguments(keys | {"strategy": choice}) for choice in choices]
    entrants = [
        choice if isinstance(choice, Strategy) else build_strategy(config)
        for choice, config in zip(choices, configs, strict=True)
    ]
    with collecting_notes([]):  # as in `simulate`, only the scenario's own become warnings
        scenario, _ = checked_scenario(_shared_config(choices, configs, keys), entrants)
    for assumption in scenario.notes:
        send(assumption)
    yardstick = Yardstick(scenario)
    rows = [run_campaign(scenario, one, yardstick=yardstick).metrics for one in entrants]
    labels = list(map(_row_label, choices, configs))
    verdict = fewest_deaths(dict(zip(labels, rows, strict=True)))
    if verdict and verdict.depends:
        note("strategies", verdict.sentence)
    return pd.DataFrame(rows, index=pd.Index(labels, name="strategy"))


def _shared_config(
    choices: Sequence[Choice | Strategy], configs: Sequence[Config], keys: Mapping[str, Any]
) -> Config:
    """The config of the one world in which all run, with whatever any of them brings."""
    plans = [choice for choice, config in zip(choices, configs, strict=True) if config.plan]
    if not choices or len(plans) > 1:
        raise InputError("compare takes one strategy or more, and at most one from_file.")
    shared = {**keys, "strategy": plans[0] if plans else choices[0]}
    diseases = [config.choice("epidemic") for config in configs if config.epidemic]
    if diseases and shared.get("epidemic") is None:
        shared["epidemic"] = diseases[0]
    return from_arguments(shared)


def _row_label(choice: Choice | Strategy, config: Config) -> str:
    """A strategy's name, and the arguments that it was given, as in "priority ages=60+"."""
    words = [config.choice("strategy")]
    if isinstance(choice, str):
        return words[0]
    arguments = choice if isinstance(choice, Mapping) else config.strategy
    for key, value in arguments.items():
        if key not in (*NOT_ARGUMENTS, "file"):
            words.append(f"{key}={value}")
    return " ".join(words)
