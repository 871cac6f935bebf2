"""The metrics against values that were computed independently of this package."""

import math
from pathlib import Path

import pandas as pd
import pytest

import envyvax
from tests.cases import PAPER_METRICS

REFERENCE = pd.read_csv(Path(__file__).parent / "data/reference_campaigns.csv")
ROWS = REFERENCE[REFERENCE.strategy != "balanced"].to_dict("records")


def tolerances(row):
    if math.isinf(row["d"]):
        return [2e-5] * 3
    if math.isinf(row["B"]):
        return [1e-8] * 3
    # With a sigmoid, a difference in the last digit can flip one choice on the grid.
    alike = {key: row[key] for key in ("country", "utility", "B")} | {"strategy": "oldest_first"}
    oldest = next(other for other in ROWS if alike.items() <= other.items())
    return [max(0.1 * row[gap], 0.01 * oldest[gap]) for gap in PAPER_METRICS[:2]] + [5e-4]


@pytest.mark.parametrize("row", ROWS, ids="{0[country]}-{0[utility]}-{0[strategy]}".format)
def test_reference_row_is_met_from_the_bundled_country(row):
    campaign = envyvax.simulate(
        row["country"], row["utility"], row["strategy"], V=100, d=row["d"], B=row["B"]
    )
    for metric, tolerance in zip(PAPER_METRICS, tolerances(row), strict=True):
        assert campaign.metrics[metric] == pytest.approx(row[metric], abs=tolerance)
