"""The paper's comparative claims, in our words, and how far the results bear them out.

A *case* is one area under one utility. A claim is judged in each case, and holds always, in part
or never. The strategy `random` is judged by the mean of its draws, and also draw by draw.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from envyvax.report.words import ROUNDING_NOISE

FAVOURED_GROUPS = ["15-24", "65+"]
EARLY_SHARE = 0.1  # of the batches
CASE = ["utility", "country"]

Row = dict[str, object]


@dataclass(frozen=True)
class Claim:
    """That `strategy` has a lower value of `metric` than every other strategy.

    Attributes:
        leaving_out: the strategies that it is not compared with.
        greatest: it has a higher value, and not a lower one.
        spread: the value is the metric's standard deviation between the areas. There is then
            one case for each utility.
        ties_count: the claim also holds where another strategy does as well.
    """

    name: str
    statement: str
    metric: str
    strategy: str = "envy_free"
    leaving_out: tuple[str, ...] = ()
    greatest: bool = False
    spread: bool = False
    ties_count: bool = False


CLAIMS = (
    Claim(
        "least_benefit_gap",
        "Of the five strategies, envy_free keeps the counselors' gains from a batch closest.",
        "benefit_gap",
    ),
    Claim(
        "least_cumulative_gap",
        "Of the five strategies, envy_free keeps the counselors' running totals closest.",
        "cumulative_gap",
    ),
    Claim(
        "least_cumulative_gap_without_random",
        "Of the four strategies that draw no lots, envy_free keeps the running totals closest.",
        "cumulative_gap",
        leaving_out=("random",),
    ),
    Claim(
        "maximize_benefit_gains_most",
        "No strategy gathers benefit sooner than maximize_benefit.",
        "mean_cumulative_benefit",
        strategy="maximize_benefit",
        greatest=True,
        ties_count=True,
    ),
    Claim(
        "efficiency_nearest_the_maximum",
        "In efficiency, envy_free comes second, after maximize_benefit.",
        "efficiency",
        leaving_out=("maximize_benefit",),
        greatest=True,
    ),
    Claim(
        "least_spread_of_cumulative_gap",
        "The gap in running totals differs least between areas under envy_free.",
        "cumulative_gap",
        spread=True,
    ),
    Claim(
        "least_spread_of_benefit",
        "The mean cumulative benefit differs least between areas under envy_free.",
        "mean_cumulative_benefit",
        spread=True,
    ),
    Claim(
        "oldest_first_depends_most_on_ages",
        "The mean cumulative benefit differs most between areas under oldest_first.",
        "mean_cumulative_benefit",
        strategy="oldest_first",
        greatest=True,
        spread=True,
    ),
)


def measure_claims(
    results: pd.DataFrame, draws: pd.DataFrame, place: str, doses: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """The table of claims.csv, with a row for each claim.

    Args:
        results, draws: the tables of `run_world`.
        place: the name of the example country.
        doses: its doses by batch and group under envy_free, for each utility.
    """
    claims = list(CLAIMS)
    if results["country"].nunique() == 1:
        claims = [claim for claim in claims if not claim.spread]
    rows = [_measure(claim, results, draws) for claim in claims]
    rows.append(_measure_early_doses(place, doses))
    return pd.DataFrame(rows)


def _measure(claim: Claim, results: pd.DataFrame, draws: pd.DataFrame) -> Row:
    """One claim's row: how often it holds, its strategy's mean value, and the best rival's."""
    by_strategy = results.pivot(index=CASE, columns="strategy", values=claim.metric)
    by_draw = draws.pivot(index=CASE, columns="draw", values=claim.metric)
    measure = claim.metric
    if claim.spread:
        by_strategy = by_strategy.groupby("utility").std()
        by_draw = by_draw.groupby("utility").std()
        measure = f"deviation between areas of {claim.metric}"
    by_strategy["random"] = by_draw.mean(axis=1)

    rivals = by_strategy.mean().drop([claim.strategy, *claim.leaving_out])
    best_rival = str(rivals.idxmax() if claim.greatest else rivals.idxmin())
    row = {
        "claim": claim.name,
        "statement": claim.statement,
        **_tally(_holds(claim, by_strategy)),
        "figure": measure,
        "measured": by_strategy[claim.strategy].mean(),
        "best_rival": best_rival,
        "best_rival_measured": rivals[best_rival],
    }
    if "random" in claim.leaving_out:
        return row
    share_by_draw = pd.Series(
        [_holds(claim, by_strategy.assign(random=by_draw[draw])).mean() for draw in by_draw]
    )
    return row | {
        "random_measured": rivals["random"],
        "random_seed_deviation": by_draw.std(axis=1).mean(),
        "share_with_one_draw": share_by_draw.mean(),
        "share_with_one_draw_deviation": share_by_draw.std(),
    }


def _holds(claim: Claim, values: pd.DataFrame) -> "pd.Series[bool]":
    """Whether the claim holds in each case. `values` has a column for each strategy."""
    own = values[claim.strategy]
    rivals = values.drop(columns=[claim.strategy, *claim.leaving_out])
    lead = own - rivals.max(axis=1) if claim.greatest else rivals.min(axis=1) - own
    if claim.ties_count:
        return lead > -ROUNDING_NOISE
    return lead > ROUNDING_NOISE


def _measure_early_doses(place: str, doses: Mapping[str, pd.DataFrame]) -> Row:
    """The row of the claim about who is served first. Each utility is a case."""
    totals = []
    for table in doses.values():
        early_batches = math.ceil(EARLY_SHARE * len(table))
        totals.append(table.head(early_batches).sum())
    early = pd.DataFrame(totals)
    favoured = early[FAVOURED_GROUPS]
    others = early.drop(columns=FAVOURED_GROUPS)
    return {
        "claim": "young_adults_and_the_old_first",
        "statement": f"Under envy_free, the two groups that get most of the early doses in {place} "
        f"are {' and '.join(FAVOURED_GROUPS)}.",
        **_tally(favoured.min(axis=1) > others.max(axis=1)),
        "figure": f"their share of the doses in the first {EARLY_SHARE:.0%} of the batches",
        "measured": (favoured.sum(axis=1) / early.sum(axis=1)).mean(),
    }


def _tally(holds: "pd.Series[bool]") -> Row:
    """The cells that say how often a claim holds, from whether it does in each case."""
    if holds.all():
        verdict = "always"
    elif holds.any():
        verdict = "in part"
    else:
        verdict = "never"
    return {"holds": verdict, "cases": len(holds), "share_of_cases": holds.mean()}
