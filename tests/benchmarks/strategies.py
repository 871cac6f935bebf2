"""Print the table of docs/strategies.md: python -m tests.benchmarks.strategies"""

import math

import pandas as pd

import envyvax
from envyvax.inputs.presets import preset_names
from tests.cases import PAPER_UTILITIES

CHOICES = {
    "envy_free": {},
    "envy_free d=inf": {"d": math.inf},
    "balanced": {"strategy": "balanced"},
    "maximize_benefit": {"strategy": "maximize_benefit"},
    "oldest_first": {"strategy": "oldest_first"},
}

if __name__ == "__main__":
    cases = pd.DataFrame(
        {"choice": choice, **envyvax.simulate(country, utility, **keys).metrics}
        for choice, keys in CHOICES.items()
        for utility in PAPER_UTILITIES
        for country in preset_names("country")
    ).groupby("choice", sort=False)
    table = cases[["benefit_gap", "cumulative_gap", "efficiency"]].mean()
    print(table.join(cases.max_envy.agg(["median", "max"]).add_suffix("_envy")).to_string())
    for steps in (100, math.inf):
        plans = (envyvax.simulate(country, d=steps).doses for country in preset_names("country"))
        late = sum(doses["65+"].iloc[:10].sum() < 0.5 for doses in plans)
        print(f"d={steps}: 65+ get no dose in the first ten batches in {late} areas")
