"""Wherever a fitted run's deaths averted are shown, so are those with fewer and more contacts."""

import functools
from types import SimpleNamespace as Stub

import pandas as pd
import pytest

import envyvax
from envyvax.basics.notes import collecting_notes
from envyvax.report.better_plans import fewer_deaths
from envyvax.report.sweep_layout import lay_out
from envyvax.results.fewest_deaths import fewest_deaths
from envyvax.results.run import compared
from envyvax.runner.console import show_answer
from envyvax.runner.sweep.summary import _note_fewest_deaths
from tests.report.campaigns import needs_contacts
from tests.report.reading import Page, number, sheets_of

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

NAMES = ["deaths_averted", "deaths_averted_lower_contacts", "deaths_averted_higher_contacts"]
DEATHS = pd.DataFrame(
    {
        "week ending": pd.date_range(end="2027-02-28", periods=7, freq="7D").date,
        "deaths": [3, 90, 130, 187, 230, 312, 371],
    }
)
LEVELS = {"2027-02-01": 0.9, "2027-04-01": 1.1}
WORLD = {"country": "PRT", "V": {"2027-03-10": 2e6, "2027-03-24": 1e6}, "vaccines": "two_dose"}
FITTED = WORLD | {
    "epidemic": {"contact_level": LEVELS},
    "observed": {"file": DEATHS, "cumulative": False},
}


@functools.cache
def fitted():
    needs_contacts()
    return compared(envyvax.simulate(strategy="nash", compare=["oldest_first"], **FITTED))


def metrics_by_hand(strategy, factor):
    """The same plan in a run with no fit, whose contacts change on the plan's first day."""
    levels = LEVELS | {"2027-03-10": 0.9 * factor, "2027-04-01": 1.1 * factor}
    epidemic = {**fitted().scenario.fit.keys, "contact_level": levels}
    return envyvax.simulate(strategy=strategy, epidemic=epidemic, N="all", **WORLD).metrics


@functools.cache
def averted(strategy):
    return [metrics_by_hand(strategy, factor)["deaths_averted"] for factor in (1, 0.8, 1.25)]


def test_the_metrics_are_those_of_runs_with_other_contacts_and_only_a_fit_has_them():
    assert [fitted().metrics[name] for name in NAMES] == pytest.approx(averted("nash"), rel=1e-6)
    assert NAMES[1] not in metrics_by_hand("nash", 1)


def test_the_terminal_the_workbook_and_the_warning_show_them(capsys, tmp_path):
    form = "{} ({} with 20% fewer contacts; {} with 25% more contacts)"
    own, theirs = ([f"{n:,.0f}" for n in averted(name)] for name in ("nash", "oldest_first"))
    show_answer(fitted())
    (line,) = [line for line in capsys.readouterr().out.splitlines() if "contacts" in line]
    assert " ".join(line.split()) == f"Deaths averted {form.format(*own)}"
    about = {row[0]: row[1] for row in sheets_of(fitted(), tmp_path)["About"] if row}
    assert about["Deaths averted"] == form.format(*own)
    assert form.format(*map("{} against {}".format, theirs, own)) in fewer_deaths(fitted())


def test_the_page_shows_them_for_the_plan_and_its_rivals_with_a_verdict():
    page = Page(fitted())
    rows = {row[0]: row[1:4] for row in page.table("Outcome", "Averted")}
    for words, factor in ("20% fewer", 0.8), ("25% more", 1.25):
        metrics = metrics_by_hand("nash", factor)
        deaths, saved = metrics["deaths"], metrics["deaths_averted"]
        shown = list(map(number, rows[f"Deaths with {words} contacts"]))
        assert shown == pytest.approx([deaths + saved, deaths, saved], abs=0.51)
    headings, *plans = page.table("Strategy", "Deaths averted")
    assert [title[-18:] for title in headings[3:5]] == ["20% fewer contacts", " 25% more contacts"]
    for row, strategy in zip(plans, ("nash", "oldest_first"), strict=True):
        assert list(map(number, row[2:5])) == pytest.approx(averted(strategy), abs=0.51)
    assert "the fewest die under Oldest first. That holds" in page.text
    assert fitted().verdict.sentence in fitted().notes


def test_a_verdict_names_each_case_s_best_plan_and_a_tie_changes_nothing():
    def verdict(**plans):
        return fewest_deaths({t: dict(zip(NAMES, n, strict=True)) for t, n in plans.items()})

    assert verdict(A=(9, 1, 50), B=(8, 2, 50)) == (
        "Which of the plans compared has the fewest deaths depends on the contacts to come: A with "
        "contacts as fitted; B with 20% fewer contacts; A or B with 25% more contacts.",
        True,
    )
    assert "die under B. That" in verdict(A=(9, 1, 50), B=(9 - 1e-9, 2, 50)).sentence
    assert verdict(A=(9, 1, 50)) is None


def test_compare_has_them_and_warns_if_the_best_plan_depends_on_them():
    needs_contacts()
    strategies = ["oldest_first", {"name": "priority", "ages": "15-64"}]
    with pytest.warns(envyvax.InputWarning, match="depends on the contacts") as caught:
        table = envyvax.compare(strategies, **FITTED | {"V": {"2027-03-10": 3e6}, "vaccines": None})
    assert table[NAMES].idxmax().nunique() == 2
    assert f"{table[NAMES[2]].idxmax()} with 25% more" in str(caught[-1].message)
    assert set(NAMES) <= set(lay_out(table.reset_index(), ["strategy"]).metrics)


@pytest.mark.parametrize(("varying", "verdicts"), [({"strategy"}, 1), ({"strategy", "V"}, 0)])
def test_a_sweep_gives_a_verdict_if_only_the_strategy_varies(varying, verdicts):
    campaigns = fitted(), fitted().comparison["oldest_first"]
    plan = Stub(varying=varying, values=[{"strategy": run.about.strategy} for run in campaigns])
    finished = {job: Stub(entry=Stub(metrics=run.metrics)) for job, run in enumerate(campaigns)}
    with collecting_notes(notes := []):
        _note_fewest_deaths(plan, finished)
    assert ["die under strategy=oldest_first. That" in note for note in notes] == [True] * verdicts
