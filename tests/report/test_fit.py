"""What is shown of an epidemic that starts from reported counts, and of contacts that change."""

import datetime
import functools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.report.fit import fit_sentence, small_share
from tests.report.campaigns import epidemic_campaign, needs_contacts
from tests.report.reading import Page, curves, figures_of, number, sheets_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PLAN_START = datetime.date(2021, 3, 1)
WEEKLY = [7, 14, 28, 42, 70, 105, 140, 189, 245, 329]
WEEK_ENDS = ["2021-02-07", "2021-02-14", "2021-02-21", "2021-02-28"]
START = "2021-01-03"  # four weeks, a lag of 14 days, and a fortnight before 28 February


@functools.cache
def fitted():
    needs_contacts()
    dates = pd.date_range(end="2021-02-28", periods=7 * len(WEEKLY)).date
    deaths = pd.DataFrame({"date": dates, "deaths": np.repeat(WEEKLY, 7) // 7})
    options = {"N": 1e7, "V": {PLAN_START: 1e6}, "epidemic": "covid19", "compare": []}
    return envyvax.simulate(
        strategy="oldest_first", observed={"file": deaths, "cumulative": False}, **options
    )


def reports_in(campaign, week_ends):
    """From epidemic.csv: a death is reported 14 days later."""
    so_far = campaign.epidemic.set_index("date")["deaths"]
    ends = [datetime.date.fromisoformat(end) - datetime.timedelta(14) for end in week_ends]
    return [so_far[end] - so_far[end - datetime.timedelta(7)] for end in ends]


def test_the_weeks_and_the_curve_are_those_of_the_file_and_of_the_epidemic(tmp_path):
    campaign = fitted()
    page, modelled = Page(campaign), reports_in(campaign, WEEK_ENDS)
    rows = page.table("Week ending")[1:]
    assert [(end, number(count)) for end, count, _ in rows] == list(
        zip(WEEK_ENDS, WEEKLY[-4:], strict=True)
    )
    assert [number(row[2]) for row in rows] == pytest.approx(modelled, abs=0.51)
    last_week = sheets_of(campaign, tmp_path)["Fit"][-1]
    assert last_week == ((2, 28), 329, pytest.approx(modelled[-1], rel=1e-4))

    middles = 32 + 7 * np.arange(8)  # 4 February is day 32
    expected = {
        "Reported": (middles[:4], WEEKLY[-4:]),
        "Fitted": (middles[:4], modelled),
        "The scenario, with this plan": (middles[-1:], reports_in(campaign, ["2021-03-28"])),
    }
    chart = page.chart("Deaths reported in each week")
    [axes] = figures_of(campaign)["fit"].axes
    for label, (days, counts) in expected.items():
        read = chart.read(label, days, {"7 Feb 2021": 32, "21 Feb": 46})
        assert read == pytest.approx(counts, abs=0.005 * chart.top)
        drawn = curves(axes, axes.get_legend())[label]
        assert np.interp(days, *drawn) == pytest.approx(counts, rel=1e-4)


def test_the_fitted_values_are_those_that_ran():
    campaign = fitted()
    page, ran, fit = Page(campaign), campaign.about.parameters, campaign.scenario.fit
    r0, interval = f"{ran['epidemic.R0']:.2f}", "95% range {:.2f} to {:.2f}".format(*fit.interval)
    infected = f"{100 * campaign.epidemic.loc[0, ['exposed', 'infectious']].sum() / 1e7:.3g}%"
    day_0 = campaign.epidemic.loc[0, ["susceptible", "exposed", "infectious"]]
    immune = f"{100 * (1 - day_0.sum() / 1e7):.3g}%"
    titles = "Fitted R0", "Infected at the start", "Immune at the start"
    assert [page.facts[title][0] for title in titles] == [r0, infected, immune]
    assert page.facts["Fitted R0"][1].startswith(interval)
    assert fit_sentence(fit) == (
        f"Fitted to the deaths reported in the 4 weeks to 2021-02-28: R0 {r0} ({interval}), "
        f"{infected} infected and {immune} immune on {START}, from which totals count."
    )
    assert f"start on {START}, so they include the 57 days before the plan" in page.text
    shaded = page.chart("Deaths so far").past
    assert shaded == pytest.approx([100 * 57 / campaign.epidemic["day"].max()], abs=0.01)
    assert all(sentence in page.text for sentence in fit.assumptions)


def test_it_says_that_nothing_is_fitted_only_where_that_is_so():
    campaign, nothing = fitted(), "nothing in it is fitted"
    assert nothing not in Page(campaign).text
    assert nothing in Page(epidemic_campaign()).text
    only_shown = replace(campaign.scenario.fit, fitted=(), interval=None, immune=None)
    page = Page(replace(campaign, scenario=replace(campaign.scenario, fit=only_shown)))
    assert nothing in page.text
    assert "Fitted" not in page.text
    assert fit_sentence(only_shown).startswith("Nothing is fitted")


def test_the_levels_of_contacts_are_listed():
    needs_contacts()
    epidemic = {"contact_level": {"2021-03-15": 0.7, "2021-05-01": 0.9}}
    options = {"V": {PLAN_START: 100}, "epidemic": epidemic, "compare": []}
    page = Page(envyvax.simulate(strategy="oldest_first", **options))
    assert page.table("Level of contacts")[1:] == [
        ["2021-03-01", "100%"],
        ["2021-03-15", "70%"],
        ["2021-05-01", "90%"],
    ]
    assert "contacts" not in Page(epidemic_campaign()).text.split("What went in")[0]


def test_a_tiny_share_has_no_exponent():
    assert [small_share(share) for share in (0.0734, 2.5e-7)] == ["7.34%", "0.000025%"]
