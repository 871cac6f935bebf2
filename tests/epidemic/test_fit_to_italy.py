"""The figures that docs/epidemic.md gives for Italy's reported deaths, which cannot be bundled."""

import datetime
import re

import numpy as np
import pandas as pd
import pytest

from envyvax.config.arguments import from_arguments
from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.observed import implied_reports
from envyvax.scenario.build import build_scenario
from envyvax.scenario.fitting import with_fit
from envyvax.scenario.reading import Reader
from tests.command import ROOT

FILES = ROOT.parent / "shared/italy"
pytestmark = [
    pytest.mark.skipif(not FILES.is_dir(), reason="Italy's files are not beside the checkout"),
    pytest.mark.filterwarnings("ignore::envyvax.InputWarning"),
]
SUNDAYS = [date.date() for date in pd.date_range("2021-01-10", "2021-04-25", freq="7D")]
FOUR_WEEKS = datetime.timedelta(28)
WORLD = {
    "population": {"file": FILES / "platea.csv", "by": "area"},
    "country": "ITA",
    "utility": "epidemic",
    "vaccines": "covid19_2021",
    "strategy": {"name": "from_file", "file": FILES / "somministrazioni.csv"},
}


def config_until(date):
    observed = {"file": FILES / "andamento.csv", "column": "deceduti", "until": date}
    return from_arguments(WORLD | {"observed": observed})


def course_with_the_record(scenario):
    epidemic = Epidemic(scenario)
    epidemic.doses[:] = scenario.replayed.by_batch(len(scenario.population.groups))[2]
    return epidemic.finish()


def next_four_weeks():
    """The deaths after each Sunday: as reported, and by each way of foreseeing them."""
    published = pd.read_csv(FILES / "andamento.csv", parse_dates=["data"])
    total = dict(zip(published["data"].dt.date, published["deceduti"], strict=True))
    bundled = build_scenario(from_arguments(WORLD))  # the tables are read once for all the fits
    bundled_deaths = course_with_the_record(bundled).by_day["deaths"]
    reports = Reader(config_until(None)).observed()
    rows = []
    for sunday in SUNDAYS:
        scenario = with_fit(config_until(sunday), bundled, reports)
        weeks = [sunday + datetime.timedelta(7 * ahead) for ahead in (1, 2, 3, 4)]
        day = (sunday - bundled.supply.start).days
        rows.append(
            {
                "reported": total[sunday + FOUR_WEEKS] - total[sunday],
                "fitted": implied_reports(
                    scenario.fit, course_with_the_record(scenario), weeks
                ).sum(),
                "last four weeks again": total[sunday] - total[sunday - FOUR_WEEKS],
                "bundled scenario": bundled_deaths[day + 28] - bundled_deaths[day],
                "R0": scenario.fit.reproduction_number,
            }
        )
    return pd.DataFrame(rows, SUNDAYS)


def test_the_manual_gives_what_comes_out():
    deaths = next_four_weeks()
    page = (ROOT / "docs/epidemic.md").read_text(encoding="utf-8")
    errors = deaths.div(deaths["reported"], axis=0).sub(1).abs()
    for name in deaths.columns.drop("R0"):
        mean_error, *cells = re.search(rf"^\| {name} \|(.*)\|$", page, re.M)[1].split("|")
        np.testing.assert_allclose([float(cell) for cell in cells], deaths[name] / 1000, atol=0.051)
        if name != "reported":
            assert mean_error.strip() == f"{errors[name].mean():.0%}"
    closer = (errors["fitted"] < errors["last four weeks again"]).sum()
    prose = " ".join(page.split())
    assert f"on {closer} of the {len(SUNDAYS)} Sundays" in prose
    assert f"R0 ran from {deaths['R0'].min():.2f} to {deaths['R0'].max():.2f}" in prose
    assert f"by up to {errors['fitted'].max():.0%}" in prose
