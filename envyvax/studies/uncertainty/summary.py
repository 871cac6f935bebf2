"""What the draws say of each plan: its range, its regret, and the key that matters most.

A plan's *regret* in a draw is how far its outcome exceeds that of the best plan in the same draw.
"""

from collections.abc import Sequence

import pandas as pd

from envyvax.model.outcomes import OTHER_CONTACTS
from envyvax.report.words import ROUNDING_NOISE
from envyvax.studies.uncertainty.ranges import Ranges
from envyvax.studies.uncertainty.variance import shares_of_variance

QUANTILES = {"median": 0.5, "low": 0.05, "high": 0.95}


def summary_table(
    results: pd.DataFrame, outcomes: Sequence[str], sensitivity: pd.DataFrame
) -> pd.DataFrame:
    """The table of summary.csv, from those of results.csv and sensitivity.csv."""
    leading_keys = _leading_keys(sensitivity)
    tables = []
    for outcome in outcomes:
        values = _by_plan(results, outcome)
        averted = _by_plan(results, f"{outcome}_averted")
        table = pd.DataFrame({"outcome": outcome, "strategy": values.columns.to_series()})
        for name, quantile in QUANTILES.items():
            table[name] = values.quantile(quantile)
        for name, quantile in QUANTILES.items():
            table[f"{name}_averted"] = averted.quantile(quantile)
        for other in OTHER_CONTACTS:
            if (column := other.name_of(f"{outcome}_averted")) in results:
                table[other.name_of("median_averted")] = _by_plan(results, column).median()

        regret = values.sub(values.min(axis=1), axis=0)
        regret = regret.mask(regret <= ROUNDING_NOISE * values, 0.0)
        is_best = regret == 0
        wins = is_best.div(is_best.sum(axis=1), axis=0)  # plans that tie share the draw
        table["share_best"] = wins.mean()
        table["mean_regret"] = regret.mean()
        table["worst_regret"] = regret.max()
        table["matters_most"] = [leading_keys.get((outcome, plan), "") for plan in values.columns]
        tables.append(table)
    return pd.concat(tables, ignore_index=True)


def sensitivity_table(
    results: pd.DataFrame, outcomes: Sequence[str], ranges: Ranges
) -> pd.DataFrame:
    """The table of sensitivity.csv: each key's share of each outcome's variance, by plan."""
    inputs = results.groupby("draw")[list(ranges)].first().to_numpy(dtype=float)
    rows = []
    for outcome in outcomes:
        values = _by_plan(results, outcome)
        shares = shares_of_variance(inputs, values.to_numpy(dtype=float))
        for plan, by_key in zip(values.columns, shares.T, strict=True):
            for (key, ends), share in zip(ranges.items(), by_key, strict=True):
                labels = {"outcome": outcome, "strategy": plan, "key": key}
                rows.append({**labels, **ends._asdict(), "share_of_variance": share})
    return pd.DataFrame(rows)


def _leading_keys(sensitivity: pd.DataFrame) -> dict[tuple[str, str], str]:
    """By outcome and plan, the key with the greatest share, where any key has one."""
    with_a_share = sensitivity[sensitivity["share_of_variance"] > 0]
    ranked = with_a_share.sort_values("share_of_variance", ascending=False, kind="stable")
    leading = ranked.drop_duplicates(["outcome", "strategy"]).to_dict("records")
    return {(row["outcome"], row["strategy"]): row["key"] for row in leading}


def _by_plan(results: pd.DataFrame, column: str) -> pd.DataFrame:
    """A row for each draw, and a column for each plan in the order of the results."""
    table = results.pivot(index="draw", columns="strategy", values=column)
    return table[list(results["strategy"].unique())]
