"""The figures that docs/epidemic.md gives for Italy's reported deaths, which cannot be bundled."""

import datetime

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
                "warned": scenario.fit.r0_without_last_week is not None,
            }
        )
    return pd.DataFrame(rows, SUNDAYS)


def test_the_manual_gives_what_comes_out():
    sundays = next_four_weeks()
    r0, warned = sundays.pop("R0"), sundays.pop("warned")
    errors = sundays.div(sundays["reported"], axis=0).sub(1).abs()
    fitted, again = errors["fitted"], errors["last four weeks again"]
    prose = " ".join((ROOT / "docs/epidemic.md").read_text(encoding="utf-8").split())
    for words in (
        f"R0 ran from {r0.min():.2f} to {r0.max():.2f}",
        f"a warning on {warned.sum()} of them",
        f"by {fitted.mean():.0%} on average, and by up to {fitted.max():.0%}",
        f"missed by {again.mean():.0%}, and was the closer on {(again < fitted).sum()} Sundays",
        f"no fit, missed by {errors['bundled scenario'].mean():.0%}",
    ):
        assert words in prose
    on_28_march = r0[datetime.date(2021, 3, 28)]
    assert f"an R0 of {on_28_march:.2f}" in (ROOT / "docs/italy.md").read_text(encoding="utf-8")
