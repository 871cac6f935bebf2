"""The epidemic, its gradient, the search for the best plan, and the fit."""

import subprocess
import sys
import time
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.optimize import minimize

import envyvax
from envyvax.epidemic.replay import Replay
from envyvax.strategies.optimum.plans import Plans
from tests.benchmarks.measuring import Row, baseline, seconds
from tests.command import ROOT
from tests.epidemic.worlds import PRODUCTS, batches, random_world

DAILY = {"utility": "epidemic", "V": [20] * 150, "uptake": 0.7}  # 17 bands, 150 daily batches


def epidemic_year():
    scenario = replace(random_world(0), supply=batches([1] * 150))
    mixing, people = scenario.mixing, scenario.population.people
    doses = np.tile(0.002 * people, (150, 1))

    def slopes(_, flat):
        state = flat.reshape(13, -1)
        s, e, i, _ = state[:12].reshape(3, 4, -1).transpose(1, 0, 2)
        risk = mixing.transmission @ (i.sum(axis=0) / state[:12].sum(axis=0))
        infected = risk * s * [[1], [0], [1]]
        tracks = [-infected, infected - e / 3, e / 3 - i / 5, (1 - mixing.fatality) * i / 5]
        return np.append(np.stack(tracks, axis=1), mixing.fatality * i.sum(axis=0) / 5)

    def scipys():
        state = np.outer(np.append(np.outer([0.7, 0, 0.3], [0.995, 0.0025, 0.0025, 0]), 0), people)
        for day in range(365):
            if day < 150:
                pool = state[:4] * [[1], [1], [0], [1]]
                dosed = pool * doses[day] / pool.sum(axis=0)
                failed = dosed * [[0.1], [0.1], [0], [0]]
                state[:12] += np.vstack([-dosed, dosed - failed, failed])
            solution = solve_ivp(slopes, (0, 1), state.ravel(), rtol=1e-6, atol=1e-6)
            state = solution.y[:, -1].reshape(13, -1)
        return state[12].sum()

    one = Replay(scenario)
    np.testing.assert_allclose(one.metrics(doses)["deaths"], scipys(), rtol=1e-4)
    year = seconds(lambda: one.averted(doses), 99)
    yield Row(
        "a year of the epidemic; `solve_ivp`, restarted daily", year, seconds(scipys, 3), 1 / 20
    )
    supply = batches([1] * 150, products=np.arange(150) % 4)
    four = Replay(replace(scenario, vaccines=PRODUCTS[:1] * 4, supply=supply))
    taken = seconds(lambda: four.averted(doses), 99)
    yield Row("with four two-dose products; with one dose", taken, year, 5)


def optimal():
    def campaign(goals):
        return envyvax.simulate(strategy={"name": "optimal", "goals": goals}, **DAILY)

    scenario = campaign("deaths").scenario
    plain, taped, doses = Replay(scenario), Replay(scenario, taped=True), Plans(scenario, 150).even
    without = plain.metrics(0 * doses)
    epidemic = seconds(lambda: plain.averted(doses), 99)
    gradient = seconds(lambda: (taped.averted(doses), taped.gradient(np.eye(4)[1])), 99)
    yield Row("a gradient, 17 bands and 150 batches; an epidemic", gradient, epidemic, 5)
    for goal in ("infections", "deaths"):
        taken = seconds(lambda goal=goal: campaign(goal), 3)
        yield Row(f"`strategy=optimal` for {goal}; R", taken, baseline(), 4)
        began = time.perf_counter()
        rival = monthly_slsqp(scenario, goal)
        yield Row("that search; SLSQP on monthly shares", taken, time.perf_counter() - began, 1)
        ours = 100 * campaign(goal).metrics[f"{goal}_averted"] / without[goal]
        yield Row(f"{goal} averted by SLSQP's plan; by ours", rival, ours, 1, "%")
    both = seconds(lambda: campaign(["infections", "deaths"]), 3)
    yield Row("`strategy=optimal` for both; R", both, baseline(), 12)


def monthly_slsqp(scenario, goal):
    """The percentage averted by SciPy's best shares for each month, by finite differences."""
    replay, groups, size = Replay(scenario), len(scenario.waiting), scenario.supply.doses[0]
    index = replay.outcomes.index(goal)

    def plan(shares):
        return size * np.repeat(shares.reshape(5, groups), 30, axis=0)

    def percent_left(shares):
        return 100 - 100 * replay.averted(plan(shares))[index] / replay.without_plan[index]

    by_month, by_group = np.kron(np.eye(5), np.ones(groups)), np.tile(np.eye(groups), 5)
    room = scenario.waiting / (30 * size)
    rules = [
        {"type": "eq", "fun": lambda x: by_month @ x - 1, "jac": lambda _: by_month},
        {"type": "ineq", "fun": lambda x: room - by_group @ x, "jac": lambda _: -by_group},
    ]
    start = np.tile(room / room.sum(), 5)
    found = minimize(
        percent_left, start, method="SLSQP", bounds=[(0, 1)] * 5 * groups, constraints=rules
    )
    averted = replay.averted(Plans(scenario, 150).fitted(plan(found.x)))
    return 100 * averted[index] / replay.without_plan[index]


def fit():
    """What observed.file adds to a run: reading, fitting, and importing SciPy."""
    dates = pd.date_range(end="2027-02-28", periods=365)
    deaths = np.random.default_rng(0).poisson(np.geomspace(5, 500, len(dates)))
    counts = pd.DataFrame({"date": dates, "deaths": deaths})
    given = pd.DataFrame(
        {"date": date, "age": age, "doses": 200_000}
        for date in dates[-90:]
        for age in ("25-64", "65+")
    )
    keys = {"vaccines": "two_dose", "given": given, "V": 5e6, "T": 7, "utility": "epidemic"}
    observed = {"file": counts, "cumulative": False}
    with warnings.catch_warnings(action="ignore"):
        fitted = envyvax.simulate(observed=observed, **keys).scenario.fit.keys
        with_fit = seconds(lambda: envyvax.simulate(observed=observed, **keys), 5)
        without = seconds(lambda: envyvax.simulate(epidemic=fitted, **keys), 5)
    program = (
        "import time, envyvax; envyvax.simulate(epidemic='covid19'); began = time.perf_counter()\n"
        "import envyvax.epidemic.fit; print(time.perf_counter() - began)"
    )
    command = [sys.executable, "-c", program]
    loading = min(float(subprocess.check_output(command, cwd=ROOT)) for _ in range(3))
    added = with_fit - without + loading
    yield Row(
        "what `observed.file` adds to a run, SciPy's import included; R", added, baseline(), 1
    )
