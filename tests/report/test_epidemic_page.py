"""What the page and the figure say of an epidemic, and the warning that another plan saves more."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import envyvax
from envyvax.model.strategy import Findings
from envyvax.report.better_plans import fewer_deaths
from envyvax.runner import console
from tests.report.campaigns import epidemic_campaign, needs_contacts, paper_campaign, real_campaign
from tests.report.reading import Page, curves, figures_of, number, words_in

pytestmark = pytest.mark.filterwarnings("ignore:The epidemic")

MEASURES = {
    "infectious": "People infectious",
    "deaths": "Deaths so far",
    "admissions": "Hospital admissions so far",
    "years_lost": "Years of life lost so far",
}


def test_the_table_of_outcomes_ends_where_the_daily_table_does():
    page, last = Page(epidemic_campaign()), epidemic_campaign().epidemic.iloc[-1]
    heading, *rows = page.table("Outcome")
    assert heading[1:] == ["With no vaccine", "With this plan", "Averted", "Share averted"]
    titles = "Infections", "Deaths", "Hospital admissions", "Years of life lost"
    names = "infections", "deaths", "admissions", "years_lost"
    for (shown, *cells), title, name in zip(rows, titles, names, strict=True):
        without, given = last[f"{name}_no_vaccine"], last[name]
        assert shown == title
        assert list(map(number, cells[:3])) == pytest.approx(
            [without, given, without - given], abs=0.5
        )
        assert number(cells[3]) == pytest.approx(1 - given / without, abs=5.1e-4)
    # A fifth are immune, and half a percent already infected.
    for words in "not a forecast", "for 365 days", "infect 2.6 others", "infects 2.07 at the start":
        assert words in page.text
    unplaced = f"{epidemic_campaign().epidemic['unused_doses'].sum():,.0f}"
    assert page.facts["Doses that find nobody"][0] == unplaced
    assert page.facts["Doses beyond the last willing person"][0] == "0"
    assert "efficacy is 90%. Counts are out of 1,000,000 people." in page.text


def test_each_curve_bears_its_own_name_on_the_page_and_in_the_figure():
    campaign = epidemic_campaign()
    page, figure, days = Page(campaign), figures_of(campaign)["epidemic"], [20, 50, 80, 300]
    assert figure.texts[0].get_text().startswith("The epidemic of covid19 at R0 = 2.6:")
    assert [axes.get_ylabel() for axes in figure.axes] == list(MEASURES.values())
    for axes, (name, title) in zip(figure.axes, MEASURES.items(), strict=True):
        drawn, chart = curves(axes, figure.axes[1].get_legend()), page.chart(title)
        assert drawn["No vaccine"][1].max() > drawn["This plan"][1].max()
        for label, column in ("No vaccine", f"{name}_no_vaccine"), ("This plan", name):
            assert drawn[label].tolist() == campaign.epidemic[["day", column]].T.values.tolist()
            read = chart.read(label, days, {"0": 0, "300": 300})
            assert read == pytest.approx(campaign.epidemic[column][days], abs=0.01 * chart.top)


def test_scores_from_the_epidemic_are_shown_with_the_average_person_at_1():
    needs_contacts()
    campaign = envyvax.simulate(utility="epidemic", strategy="oldest_first", V=[100], compare=[])
    rows = Page(campaign).table("Group", "B (severity)")[1:]
    scores = np.array([[number(cell) for cell in row[1:]] for row in rows])
    assert campaign.scenario.population.people @ scores / 10_000 == pytest.approx([1, 1], rel=0.01)
    assert scores[:, 1].argmax() == len(rows) - 1


def test_with_history_the_other_epidemic_is_the_one_without_this_plan():
    needs_contacts()
    page = Page(real_campaign(epidemic="covid19"))
    assert list(page.chart("Deaths so far").curves) == ["Without this plan", "This plan"]
    assert page.table("Outcome")[0][1] == "Without this plan"
    assert "365 days from 2021-03-01" in page.text
    assert "with no vaccine" not in page.text.lower()
    assert "efficacy is" not in page.text


def test_a_strategy_that_saves_more_lives_is_named_at_the_top():
    campaign = epidemic_campaign("maximize_benefit", ("random", "oldest_first"))
    own, best = (epidemic_campaign(name).metrics for name in ("maximize_benefit", "oldest_first"))
    page = Page(campaign)
    assert words_in(page.root.find(".//p")) == (
        "In the simulated epidemic, Oldest first (strategy=oldest_first) would avert "
        f"{own['deaths'] - best['deaths']:,.0f} more deaths than this plan: "
        f"{best['deaths_averted']:,.0f} against {own['deaths_averted']:,.0f}, "
        "among 1,000,000 people."
    )
    heading, *rows = page.table("Strategy", "Deaths averted")
    assert heading[3:] == ["Hospital admissions averted", "Years of life saved"]
    averted = [
        best[f"{name}_averted"] for name in ("infections", "deaths", "admissions", "years_lost")
    ]
    assert list(map(number, rows[-1][1:])) == pytest.approx(averted, abs=0.5)


@pytest.mark.parametrize(
    ("own", "theirs", "warned"),
    [(100, 110, True), (100, 109.9, False), (100, 50, False), (0, 1, True), (0, 1e-9, False)],
)
def test_the_warning_starts_at_a_tenth_more(own, theirs, warned):
    def averting(deaths, **changes):
        outbreak = SimpleNamespace(metrics={"deaths_averted": deaths})
        return replace(paper_campaign(), outbreak=outbreak, **changes)

    campaign = averting(own, comparison={"slow": "Left out.", "rival": averting(theirs)})
    assert (fewer_deaths(campaign) is not None) == warned


def test_a_doses_worth_is_a_mean_over_the_doses_open_to_the_group(monkeypatch, capsys):
    monkeypatch.setattr("envyvax.report.page.outcomes.MOST_PERIODS", 2)
    needs_contacts()
    # The batches are 300 of Uno, which is closed to 0-19, and then 800 and 200 of Alfa.
    worth = np.array([[0, 0.011, 0.11], [0.002, 0.022, 0.22], [0.001, 0.005, 0.05]])
    attained = {"deaths_attained": 0.912, "infections_attained": 0.85}
    findings = Findings(attained, {"deaths": worth, "infections": 10 * worth})
    campaign = replace(real_campaign(epidemic="covid19"), findings=findings)
    console.show_answer(campaign)
    assert "91.2%, among plans on these groups" in capsys.readouterr().out
    page = Page(campaign)
    assert page.table("Deaths averted by 1,000 more doses") == [
        ["Group", "2021-03-04 to 2021-03-08", "2021-04-05"],
        ["0-19", "2", "1"],
        ["20-59", "19", "5"],
        ["60+", "190", "50"],
    ]
    assert page.table("Infections averted by 1,000 more doses")[-1] == ["60+", "1,900", "500"]
    assert page.bars("Deaths averted by 1,000 more doses")[-1] == pytest.approx([1, 0.263])
    assert page.facts["Share of the best for deaths"][0] == "91.2%"
    assert page.facts["Share of the best for infections"][0] == "85%"
