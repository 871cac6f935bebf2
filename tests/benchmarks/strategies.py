"""Print the tables of docs/strategies.md: python -m tests.benchmarks.strategies [lives] [scores]"""

import functools
import math
import sys

import pandas as pd

import envyvax
from envyvax.inputs.presets import load_preset, preset_names
from envyvax.process.pool import run_on_all_cores
from envyvax.strategies.priority import Priority
from envyvax.studies.outcomes.plans import compare_plans
from tests.cases import PAPER_UTILITIES

CHOICES = {
    "envy_free": {},
    "envy_free d=inf": {"d": math.inf},
    "nash": {"strategy": "nash"},
    "balanced": {"strategy": "balanced"},
    "maximize_benefit": {"strategy": "maximize_benefit"},
    "oldest_first": {"strategy": "oldest_first"},
}
COUNTRIES = load_preset("study", "paper")["selected"]
EPIDEMICS = [
    *({"name": "covid19", "R0": number} for number in (1.15, 1.3, 1.5, 2, 2.6)),
    *({"name": f"influenza_{year}"} for year in (1918, 2009)),
]
# The plans that study=outcomes lacks: their utility, strategy and numerics.
OWN_PLANS = {
    "envy_free, epidemic, exact": ("epidemic", "envy_free", "exact"),
    "envy_free, default": ("default", "envy_free", None),
    "envy_free, default, exact": ("default", "envy_free", "exact"),
    "nash, epidemic": ("epidemic", "nash", None),
    "nash, epidemic, B weighs 3": ("epidemic", {"name": "nash", "weights": {"B": 3}}, None),
    "nash, default": ("default", "nash", None),
}
PLANS = {
    "envy_free": "envy_free, epidemic",
    **{name: name for name in OWN_PLANS},
    "oldest_first": "oldest_first",
    "optimal infections, deaths": "optimal",
}
PEOPLE = 1e6


def plans_in(country, epidemic):
    """The rows of study=outcomes, and those of OWN_PLANS."""
    keys = {"N": PEOPLE, "V": [0.002 * PEOPLE] * 150, "uptake": 0.7, "epidemic": epidemic}
    scenario = envyvax.simulate(country, "epidemic", **keys).basis
    ages = load_preset("study", "outcomes")["study"]["priorities"]
    rows = compare_plans({one: Priority(one) for one in ages}, 3, scenario).results
    rows.index = (rows["strategy"] + " " + rows["ages"] + rows["goals"]).str.strip()
    for name, (utility, strategy, numerics) in OWN_PLANS.items():
        campaign = envyvax.simulate(country, utility, strategy, numerics=numerics, **keys)
        rows.loc[name] = campaign.metrics
    averted = rows[["infections_averted", "deaths_averted"]]
    measures = {
        "attained": 100 * (averted / averted.max()).min(axis=1),
        "more deaths": 100 * (rows["deaths"] / rows["deaths"].min() - 1),
        "more infections": 100 * (rows["infections"] / rows["infections"].min() - 1),
        "deaths above oldest_first": 100 * (rows["deaths"] / rows["deaths"]["oldest_first"] - 1),
    }
    case = {"country": country, "epidemic": f"{epidemic['name']}, R0 = {rows['R0'].iloc[0]:g}"}
    return pd.DataFrame(case | measures).loc[list(PLANS)].assign(plan=list(PLANS.values()))


def lives():
    tasks = [functools.partial(plans_in, code, one) for one in EPIDEMICS for code in COUNTRIES]
    cases = pd.concat(run_on_all_cores("Comparing the plans", tasks))
    by_plan = cases.drop(columns="country").groupby(["epidemic", "plan"], sort=False)
    cells = by_plan.agg(lambda x: f"{x.median():.0f} ({x.min():.0f} to {x.max():.0f})")
    for measure, column in cells.items():
        print(f"{measure}, %: median (least to most) of {', '.join(COUNTRIES)}")
        print(column.unstack(sort=False).to_string(), end="\n\n")
    for plan in ("envy_free", "nash, epidemic"):
        own = cases.loc[plan].pivot(index="epidemic", columns="country")
        print(f"{PLANS[plan]}: deaths above oldest_first, %")
        print(own["deaths above oldest_first"][COUNTRIES].round(1).to_string(), end="\n\n")


def scores():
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


if __name__ == "__main__":
    for table in (lives, scores):  # in this order, since the pool cannot follow HiGHS
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            table()
