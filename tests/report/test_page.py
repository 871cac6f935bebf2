"""The page of a campaign with one dose, against the plain model and closed forms."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import envyvax
from tests import plain
from tests.report.campaigns import (
    DELIVERIES,
    ODD_COUNSELORS,
    ODD_GROUPS,
    ODD_WORDS,
    PEOPLE,
    SCORES,
    described,
    districts,
    odd_campaign,
    paper_campaign,
    plain_campaign,
)
from tests.report.reading import Page, number

BATCHES, TICKS = np.arange(1, 9), {"2": 2, "8": 8}


def numbers(rows):
    return np.array([[number(cell) for cell in row[1:]] for row in rows])


def plain_metrics(strategy):
    def mean(name):
        return plain_campaign(name)[1].cumsum(axis=0).mean()

    benefits, least = plain_campaign(strategy)[1], mean("minimize_benefit")
    gaps = [np.ptp(table, axis=1).mean() for table in (benefits, benefits.cumsum(axis=0))]
    return [*gaps, mean(strategy), (mean(strategy) - least) / (mean("maximize_benefit") - least)]


def test_names_stay_text_and_nothing_is_fetched():
    page = Page(replace(odd_campaign("envy_free"), comparison={"<s>mine": "It <q>failed."}))
    record = ODD_WORDS["inputs"][0]
    told = *ODD_WORDS["notes"], record.file, record.sha256, record.content
    for text in *ODD_GROUPS, *ODD_COUNSELORS, *told, "<s>mine. Not compared: It <q>failed.":
        assert text in page.text
    elements = list(page.root.iter())
    assert not {e.tag for e in elements} & {"script", "link", "b", "i", "u", "r", "s", "q"}
    assert not {name for e in elements for name in e.attrib} & {"src", "href"}
    assert not re.search(r"url\(|@import", page.source)


def test_it_gives_coverage_unused_doses_and_its_limits():
    page = Page(odd_campaign())
    assert list(page.facts.items())[:4] == [
        ("People in the plan", ("4,500", "with 3,280 willing to take a dose")),
        ("Doses in the plan", ("3,280", "in 4 batches, 2021-01-04 to 2021-06-30")),
        ("Coverage", ("72.9%", "of all people; every willing person is reached")),
        ("Doses beyond the last willing person", ("3,933", "delivered and never given")),
    ]
    rows = {name: cells for name, *cells in page.table("Half reached")}
    assert rows["65+"] == ["–", "–", "–", "0%", "0", "0", "400"]
    assert rows["_hidden"][3:] == ["80%", "400", "400", "500"]
    for words in "not medical advice", "needs one dose", "your judgement", "no promise about envy":
        assert words in page.text
    assert not re.search("epidemic|stock|region|chose which", page.text)


def test_oldest_first_is_explained_for_named_groups():
    page = Page(odd_campaign("oldest_first"))
    assert "the last one listed goes first" in page.text
    assert "on 2021-01-04, goes to <r>x</r> (700 doses)." in page.text
    assert page.table("Half reached")[-1][:4] == ["<r>x</r>", *["2021-01-04"] * 2, "2021-01-05"]


def test_milestones_and_the_plan_of_a_supply_that_ends_early():
    page = Page(paper_campaign("oldest_first", batches=4))
    assert page.facts["Doses in the plan"] == ("500", "in 4 batches, the last on day 3")
    assert page.facts["Coverage"] == (
        "50%",
        "of all people; 500 willing people still wait at the end",
    )
    assert page.table("Half reached") == [
        ["Group", "First served", "Half reached", "99% reached",
         "Coverage", "Doses", "Willing", "People"],
        ["0-14", "–", "not reached", "not reached", "0%", "0", "200", "200"],
        ["15-24", "–", "not reached", "not reached", "0%", "0", "100", "100"],
        ["25-64", "batch 2", "batch 4", "not reached", "60%", "300", "500", "500"],
        ["65+", "batch 1", "batch 1", "batch 2", "100%", "200", "200", "200"],
    ]  # fmt: skip
    assert page.table("Batch")[:3] == [
        ["Batch", *PEOPLE, "Total"],
        ["1", "0", "0", "0", "125", "125"],
        ["2", "0", "0", "50", "75", "125"],
    ]


def test_a_few_stragglers_do_not_hold_back_the_date_of_a_groups_coverage():
    rows = Page(envyvax.simulate(compare=[])).table("99% reached")
    assert rows[-1][:4] == ["65+", "batch 1", "batch 13", "batch 25"]


def test_the_gains_scores_and_measures_are_those_of_the_plain_model():
    page, (_, benefits) = Page(paper_campaign()), plain_campaign()
    heading, *rows = page.table("Benefit so far")
    assert heading[1:] == [f"After batch {batch}" for batch in (2, 4, 6, 8)]
    assert [row[0] for row in rows] == list(SCORES)
    assert numbers(rows) == pytest.approx(benefits.cumsum(axis=0)[1::2].T, abs=5.1e-4)
    assert numbers(Page(paper_campaign("random")).table("Group", *SCORES)[1:]).T.tolist() == list(
        SCORES.values()
    )
    titles = "Benefit gap in a batch", "Gap in benefit so far", "Mean benefit so far", "Efficiency"
    shown = [number(page.facts[title][0]) for title in titles]
    assert shown == pytest.approx(plain_metrics("envy_free"), rel=5e-3)
    assert "An average batch brings 12.5%." in page.text


def test_the_charts_read_against_their_ticks_give_the_plain_model():
    page, (doses, benefits) = Page(paper_campaign()), plain_campaign()
    for caption, labels, expected in (
        ("Benefit from each batch", SCORES, benefits),
        ("Benefit so far", SCORES, benefits.cumsum(axis=0)),
        ("Doses in each batch, by group", PEOPLE, doses.cumsum(axis=1)),
    ):
        chart = page.chart(caption)
        read = np.array([chart.read(label, BATCHES, TICKS) for label in labels])
        assert pytest.approx(expected, abs=2e-3 * chart.top) == read.T


def plain_division(campaign, batch):
    """Each counselor's envy, and the doses that it chose, in a batch that counts from 0."""
    people = list(PEOPLE.values()) - plain_campaign()[0][:batch].sum(axis=0)
    edges, group, raw = plain.lay_line(people, np.array(list(SCORES.values())), math.inf, 1)
    density, fraction = plain.normalised(edges, raw), 125 / people.sum()
    cuts, owners, *_ = campaign.allocation.divisions[batch]
    worth = plain.arrangement_worth(edges, density, cuts, fraction)[:, 0]
    pieces = [(0, cuts[0]), (cuts[0], 1)][:: -1 if owners[0] else 1]
    chosen = [
        np.bincount(group, plain.pick(edges, order, *piece, fraction), 4) * people.sum()
        for order, piece in zip(plain.rankings(density), pieces, strict=True)
    ]
    return (worth[1 - owners[0]] - worth[owners[0]]) / fraction, chosen


def test_it_names_who_envied_whom_and_by_how_much():
    envies = np.array([plain_division(paper_campaign(), batch)[0] for batch in range(8)])
    batch, envious = np.unravel_index(envies.argmax(), envies.shape)
    names = list(SCORES)
    assert (
        f"left in {(envies.max(axis=1) > 1e-6).sum()} of 8 batches. The most was in batch "
        f"{batch + 1}, where {names[envious]} envied {names[1 - envious]} by {envies.max():.3g};"
    ) in Page(paper_campaign()).text
    assert "No batch left any" in Page(envyvax.simulate(d=math.inf, V=2500, compare=[])).text


def test_it_says_which_guideline_chose_which_doses():
    page = Page(paper_campaign())
    chosen = np.array([plain_division(paper_campaign(), batch)[1] for batch in range(8)])
    totals = np.vstack([chosen.sum(axis=0).T, chosen.sum(axis=(0, 2))])
    assert numbers(page.table("Group", *SCORES)[1:]) == pytest.approx(totals, abs=0.501)
    shares = totals / totals.sum(axis=1, keepdims=True)
    assert np.array(page.bars("Group", *SCORES)) == pytest.approx(shares, abs=1e-3)
    for name, doses in zip(SCORES, chosen.swapaxes(0, 1), strict=True):
        chart = page.chart(f"Chosen by {name}")
        read = np.array([chart.read(group, BATCHES, TICKS) for group in PEOPLE])
        assert pytest.approx(doses.cumsum(axis=1), abs=0.3) == read.T


def test_other_strategies_show_their_own_words_and_metrics():
    rivals = "oldest_first", "minimize_benefit"
    page = Page(paper_campaign(compare=rivals))
    rows = page.table("Strategy", "Efficiency")[1:]
    assert [row[0] for row in rows] == ["Envy-free (this plan)", "Oldest first", "Minimize benefit"]
    expected = np.array([plain_metrics(name) for name in ("envy_free", *rivals)])
    assert numbers(rows) == pytest.approx(expected, rel=5e-3)
    assert np.array(page.bars("Strategy")) == pytest.approx(expected / expected.max(0), abs=1e-3)
    assert "Oldest first. The oldest go first." in page.text


def test_a_new_strategy_brings_its_own_title_and_rule():
    class Youngest(envyvax.Strategy):
        title, rule = "Children first", "The <young> go first."

        def decide(self, line):
            return line.pick_interval(0)

    page = Page(envyvax.simulate(strategy=Youngest(), V=5000, compare=[]))
    assert "strategy is Children first. The <young> go first." in page.text


@pytest.mark.parametrize(
    ("groups", "batch", "bytes_at_most"), [(1, 1e4, 2e4), (4, 2, 7e4), (500, 500, 2e5)]
)
def test_the_page_stays_small_and_its_plan_holds_every_dose(groups, batch, bytes_at_most):
    page = Page(districts(groups, V=batch, B=math.inf))
    assert len(page.source) < bytes_at_most
    assert numbers(page.table("Batch")[1:])[:, :-1].sum() == 10_000


def test_a_long_plan_says_how_it_is_summed():
    page = Page(districts(50, V=33, B=math.inf))
    assert page.table("Batch")[0][1:3] == [
        "district aa to district ac",
        "district ad to district af",
    ]
    assert page.table("Batch")[-1][0] == "289 to 304"
    assert "Batch (means of 3 at a time)" in page.text


def test_dated_batches_bear_their_dates():
    page = Page(odd_campaign())
    named = [f"{batch} {date}" for batch, date in enumerate(DELIVERIES, 1)]
    assert [row[0] for row in page.table("Batch")[1:]] == named
    ticks = page.chart("Doses in each batch, by group").ticks
    assert ticks == {named[0]: 12.5, named[2]: 62.5}


def test_the_first_batch_names_its_largest_groups_and_sums_the_rest():
    text = Page(districts(10, V=1e4)).text
    assert "district ae (1,000 doses) and 5 other groups (5,000 doses)." in text


def test_each_of_17_groups_is_named_inside_its_own_band():
    people = {f"{age}-{age + 4}": 100 for age in range(0, 80, 5)} | {"80+": 100}
    scores = {"A": people, "B": people}
    campaign = envyvax.simulate(people, scores, "oldest_first", N="all", V=[10] * 100, compare=[])
    chart = Page(campaign).chart("Doses in each batch, by group")
    served = list(people)[:-11:-1]
    assert list(chart.tags) == served[::-1]
    for order, group in enumerate(served):
        left, height = chart.tags[group]
        assert (left // 10, height) == (order, pytest.approx(5))


def test_a_countrys_name_stays_text():
    page = Page(described(odd_campaign(), inputs=[]))
    assert ODD_WORDS["place"] in page.root.find(".//h1").text


@pytest.mark.parametrize(
    ("weights", "words"), [({}, "Every guideline counts equally"), ({"A": 3}, "by its weight")]
)
def test_the_guidelines_are_said_to_count_equally_only_if_they_do(weights, words):
    campaign = envyvax.simulate(strategy={"name": "nash", "weights": weights}, V=5000, compare=[])
    assert words in Page(campaign).text
