"""What a reader is told first: better plans, the notes by how much they matter, and the title."""

import json

import numpy as np
import openpyxl
import pytest

import envyvax
from envyvax.basics.notes import Level, Note
from envyvax.report.better_plans import better_for_every_guideline
from envyvax.report.page.guidelines import agreement
from envyvax.report.title import plan_title
from envyvax.results.run import compared
from envyvax.runner import console
from tests.report.campaigns import (
    by_group,
    described,
    needs_contacts,
    paper_campaign,
    real_campaign,
)
from tests.report.reading import Page, words_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

DECADES = [*(f"{age}-{age + 9}" for age in range(0, 80, 10)), "80+"]
SEVERITY = {
    "fatality": [0.001, 0.003, 0.011, 0.037, 0.122, 0.409, 1.366, 4.566, 15.26],
    "admissions": [0.069, 0.178, 0.782, 1.98, 3.38, 6.51, 10.9, 16.1, 18],
}
NOTES = [
    Note("Harmless.", "T", Level.REMARK),
    Note("Assumed.", "given", Level.ASSUMPTION),
    Note("Beware.", "capacity", Level.ALERT),
]


def three_groups(scores, strategy="random", **options):
    """100 people in each group."""
    people = dict.fromkeys(["0-19", "20-59", "60+"], 100)
    options = {"N": "all", "V": [100], "numerics": "exact", "compare": [], **options}
    return compared(envyvax.simulate(people, by_group(scores, people), strategy, **options))


def test_the_papers_rule_is_warned_of_where_the_guidelines_agree(capsys):
    options = {"N": "all", "numerics": "exact", "V": [4e5] * 40, "compare": ["oldest_first"]}
    scores, rule = by_group(SEVERITY, DECADES), {"name": "envy_free", "choice": "least_gap"}
    campaign = compared(envyvax.simulate("ITA", scores, rule, **options))
    table, people = np.array(list(SEVERITY.values())), campaign.scenario.population.people
    older = people[::-1].cumsum()[::-1] - people
    oldest_first = np.clip(4e5 * np.arange(1, 41)[:, None] - older, 0, people)
    theirs, own = (
        100 * table @ so_far.mean(axis=0) / (table @ people)
        for so_far in (oldest_first, campaign.doses.cumsum().to_numpy())
    )
    warning = (
        "Oldest first (strategy=oldest_first) would serve every guideline better than this plan. "
        f"On average over the campaign, the benefit from its doses is {theirs[0]:.3g}% against "
        f"{own[0]:.3g}% for fatality and {theirs[1]:.3g}% against {own[1]:.3g}% for admissions."
    )
    page = Page(campaign)
    assert words_in(page.root.find(".//p")) == warning
    assert "differently" not in page.text
    console.show_alerts(campaign)
    assert capsys.readouterr().out == f"Warning: {warning}\n"
    assert better_for_every_guideline(compared(envyvax.simulate("ITA", scores, **options))) is None


@pytest.mark.parametrize(
    ("second", "warned"),
    [([1, 1, 1.08], True), ([1, 1, 1.07], False), ([1, 1, 1], False), ([9, 1, 1], False)],
)
def test_every_guideline_must_gain_a_twentieth(second, warned):
    # An even spread is worth the mean score: 1.08 is 5.2% over that of 1, 1 and 1.08.
    class Even(envyvax.Strategy):
        def decide(self, line):
            return line.pick_groups(dict.fromkeys(line.groups, line.doses / 3))

    campaign = three_groups({"A": [1, 2, 9], "B": second}, Even(), compare=["oldest_first"])
    assert (better_for_every_guideline(campaign) is not None) == warned


def test_of_several_better_rivals_the_best_for_the_least_served_is_named():
    scores, rivals = {"A": [1, 9, 3], "B": [1, 8, 2]}, ["oldest_first", "maximize_benefit"]
    warning = better_for_every_guideline(three_groups(scores, "minimize_benefit", compare=rivals))
    assert warning.startswith("Maximize benefit")
    assert warning.endswith("69.2% against 7.7% for A and 72.7% against 9.1% for B.")


@pytest.mark.parametrize(("best", "warned"), [(3, True), (27, False)])
def test_a_rival_that_is_sooner_but_ends_behind_is_not_called_better(best, warned):
    class Late(envyvax.Strategy):
        def decide(self, line):
            return line.pick_groups({"0-19" if line.batch < 10 else "20-59": line.doses})

    # Oldest first gives all 100 doses to 60+, worth 200. The plan's last ten are worth 10 x best.
    scores = {name: [0.1, best, 2] for name in "AB"}
    campaign = three_groups(scores, Late(), V=[10] * 10, compare=["oldest_first"])
    assert (better_for_every_guideline(campaign) is not None) == warned


def test_the_default_run_is_not_warned_of():
    assert better_for_every_guideline(compared(envyvax.simulate(V=500))) is None


def test_scores_from_an_epidemic_are_judged_by_what_is_averted():
    needs_contacts()
    options = {"utility": "epidemic", "epidemic": {"R0": 1.3}, "V": [500], "compare": ["envy_free"]}
    campaign = compared(envyvax.simulate(strategy="minimize_benefit", **options))
    own, theirs = campaign.metrics, campaign.comparison["envy_free"].metrics
    assert better_for_every_guideline(campaign).endswith(
        f"it averts {theirs['infections_averted']:,.0f} infections against "
        f"{own['infections_averted']:,.0f} and {theirs['deaths_averted']:.3g} deaths against "
        f"{own['deaths_averted']:.3g}."
    )


@pytest.mark.parametrize(
    ("second", "uptake", "words"),
    [
        ([10, 20, 90], 1, "same order"),
        ([1, 1, 2], 1, "never rank two waiting groups in opposite orders"),
        ([3, 2, 4], 1, "differently"),
        ([3, 2, 4], {"0-19": 0, "20-59": 1, "60+": 1}, "same order"),
    ],
)
def test_the_guidelines_are_said_to_differ_only_where_they_do(second, uptake, words):
    assert agreement(three_groups({"A": [1, 2, 3], "B": second}, uptake=uptake)).endswith(words)


def test_notes_stand_by_how_much_they_matter_in_every_file(tmp_path):
    campaign = described(paper_campaign("maximize_benefit"), notes=NOTES, figures=False)
    root = Page(campaign).root
    assert words_in(root.find(".//p")) == "Beware."
    assert [words_in(item) for item in root.iterfind(".//section//li")] == ["Assumed."]
    folded = root.find(".//details")
    assert ([words_in(item) for item in folded.iter("li")], folded.get("open")) == (
        ["Harmless."],
        None,
    )

    campaign.save(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert (book.sheetnames[0], book.active.title) == ("Plan", "About")
    rows = [row[:2] for row in book["About"].values]
    assert rows[1:3] == [("Warning", "Beware."), ("Note", "Assumed.")]
    assert rows[-1] == ("Remark", "Harmless.")
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert [summary[key] for key in ("notes", "warnings", "remarks")] == [
        NOTES,
        ["Beware."],
        ["Harmless."],
    ]


def test_the_terminal_folds_remarks_and_a_sweeps_many_notes(capsys):
    console.show_notes(NOTES)
    assert capsys.readouterr().out == "Warning: Beware.\nNote: Assumed.\nRemark: Harmless.\n"
    more = [Note(text, "given", Level.REMARK) for text in ("One.", "Two.")]
    console.show_notes([*NOTES, *more, "Plain.", "Text."], most=1)
    assert capsys.readouterr().out.splitlines()[1:] == [
        "Note: Assumed.",
        "Note: 2 more are in the jobs' summary.json.",
        "Remarks: 3 that change no number, on T, given, are in summary.json.",
    ]


def test_the_title_names_the_country_or_else_the_people():
    title = "Vaccination plan: 4,000 people in 2 regions, from 1 March 2021"
    assert words_in(Page(real_campaign()).root.find(".//h1")) == title
    assert plan_title(paper_campaign()) == "Vaccination plan: 1,000 people"
    assert plan_title(envyvax.simulate("KEN", strategy="random")) == "Vaccination plan: Kenya"
