"""strategy.choice: which envy-free division is taken, against brute force over a grid of cuts."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest
import yaml

import envyvax
from envyvax.config.compose import from_composed
from envyvax.config.stored import with_stored_rules
from envyvax.results.run import compared, run_campaign
from envyvax.scenario.request import check
from envyvax.strategies.divisions.dominance import undominated
from envyvax.strategies.divisions.exact import divide_exactly
from envyvax.strategies.divisions.grid import divide_on_grid, grid_preferences
from envyvax.strategies.divisions.search import DivisionSearch
from envyvax.strategies.nash import Nash
from envyvax.strategies.optimum.starts import rivals
from tests import plain
from tests.cases import line_of, random_case
from tests.command import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

DECADES = [*(f"{age}-{age + 9}" for age in range(0, 80, 10)), "80+"]
FATALITY = [0.001, 0.003, 0.011, 0.037, 0.122, 0.409, 1.366, 4.566, 15.26]
ADMISSIONS = [0.069, 0.178, 0.782, 1.98, 3.38, 6.51, 10.9, 16.1, 18]
LEAST_GAP = {"name": "envy_free", "choice": "least_gap"}
UNDOMINATED = {"name": "envy_free", "choice": "undominated"}


def by_decade(*guidelines):
    return {
        name: dict(zip(DECADES, row, strict=True))
        for name, row in zip("ABCDE", guidelines, strict=False)
    }


def italy(strategy, *guidelines):
    keys = {"N": "all", "numerics": "exact", "epidemic": "covid19", "V": [400_000] * 40, "T": 3}
    return envyvax.simulate("ITA", by_decade(*guidelines), strategy, **keys)


def worth_of(line, division):
    """To each counselor, in average batches."""
    return line.density @ line.divide(*division).lengths / line.fraction


def without_dominated(worth):
    """Of rows of worth to two counselors."""
    kept, most_to_second = [], -np.inf
    for first, second in sorted(worth.round(10).tolist(), reverse=True):
        if second > most_to_second + 1e-9:
            kept.append([first, second])
            most_to_second = second
    return np.array(kept).reshape(-1, 2)


def gain_from_dominating(rivals_worth, worth):
    """The most that the counselors gain together from a rival under which none loses."""
    gains = rivals_worth - worth
    return gains[(gains >= -1e-10).all(axis=1)].sum(axis=1).max(initial=0)


def test_italy_follows_the_ranking_that_both_guidelines_hold():
    campaign = italy("envy_free", FATALITY, ADMISSIONS)
    assert campaign.doses.loc[1, "80+"] == pytest.approx(400_000)
    assert campaign.metrics["deaths"] == pytest.approx(115_152, abs=1)
    assert campaign.metrics["max_envy"] < 1e-9
    assert campaign.allocation.divisions[0].cuts == pytest.approx([0])  # the leftmost of equals


def test_the_papers_rule_levels_italys_guidelines_down():
    campaign = italy(LEAST_GAP, FATALITY, ADMISSIONS)
    assert campaign.doses.loc[1, "60-69"] / 400_000 == pytest.approx(0.82, abs=0.005)
    assert campaign.metrics["deaths"] == pytest.approx(162_365, abs=1)


@pytest.mark.parametrize("counselors", [2, 3, 4, 5])
def test_a_slight_difference_between_guidelines_that_agree_costs_no_lives(counselors):
    guidelines = [FATALITY, [*FATALITY[:-1], 15.27], ADMISSIONS, range(1, 10), np.sqrt(FATALITY)]
    campaign = italy("envy_free", *guidelines[:counselors])
    assert campaign.metrics["deaths"] == pytest.approx(115_152, abs=1)


@pytest.mark.parametrize("fraction", [0.01, 0.2, 0.7])
def test_no_cut_on_a_fine_grid_dominates_or_is_undominated_with_a_smaller_gap(fraction):
    moved = 0
    for seed in range(60):
        line = line_of(*random_case(seed, awkward=seed % 2), fraction, math.inf)
        cuts, owners = divide_exactly(line, only_undominated=True)
        arrangements = plain.arrangement_worth(line.edges, line.density, cuts, fraction)[:, 0]
        assert (arrangements[owners[1]] - arrangements[owners[0]]).max() <= 1e-12
        chosen = arrangements[owners[0]] / fraction

        grid = np.union1d(np.linspace(0, 1, 2001), line.edges)
        worth = plain.arrangement_worth(line.edges, line.density, grid, fraction)
        envy_free = worth[(worth[::-1] - worth).max(axis=2) <= 1e-13] / fraction
        assert gain_from_dominating(envy_free, chosen) <= 1e-6
        # The grid can miss an envy-free point, so the chosen one joins it as a rival.
        front = without_dominated(np.vstack([envy_free, chosen]))
        assert np.ptp(chosen) <= np.ptp(front, axis=1).min() + 1e-5

        by_least_gap = worth_of(line, divide_exactly(line))
        moved += not np.allclose(chosen, by_least_gap, atol=1e-7)
    assert moved > 5


@pytest.mark.parametrize(
    ("stretches", "expected"),
    [
        ([[(1, 1), (3, 2)]], (3, 2)),
        ([[(4, 1), (1, 4)]], (2.5, 2.5)),
        ([[(2, 2)] * 2, [(9, 3)] * 2, [(2.5, 4)] * 2], (2.5, 4)),  # not the best for the worse off
        (
            [[(2, 2)] * 2, [(9, 3)] * 2, [(2.5, 2.8), (0.5, 4.8)]],
            (2.3, 3),
        ),  # its start is dominated
    ],
)
def test_the_least_gap_among_the_undominated_in_cases_worked_by_hand(stretches, expected):
    starts, ends = (
        np.array([[i + end, 0, *stretch[end]] for i, stretch in enumerate(stretches)], float)
        for end in (0, 1)
    )
    candidates = np.vstack([starts, (starts + ends) / 2, ends])
    ends[:, 0] -= 0.5  # so that a cut tells its stretch
    candidates[:, 0] = np.concatenate([starts[:, 0], starts[:, 0] + 0.25, ends[:, 0]])
    cut, _ = undominated(starts, ends, candidates, 1.0)
    stretch, along = int(cut), 2 * (cut % 1)
    chosen = starts[stretch] + along * (ends[stretch] - starts[stretch])
    assert chosen[2:] == pytest.approx(expected, abs=1e-5)


def test_on_the_papers_grid_it_chooses_among_the_papers_candidates():
    for seed in range(30):
        line = line_of(*random_case(seed, awkward=seed % 2), 0.05, math.inf)
        labels = grid_preferences(line, 40)
        agreeing = np.flatnonzero(labels[:-1] == labels[1:])
        worth = plain.arrangement_worth(line.edges, line.density, (agreeing + 0.5) / 40, 0.05)
        front = without_dominated(worth[labels[agreeing], np.arange(len(agreeing))] / 0.05)
        chosen = worth_of(line, divide_on_grid(line, 40, only_undominated=True))
        assert np.abs(front - chosen).max(axis=1).min() <= 1e-8
        assert np.ptp(chosen) == pytest.approx(np.ptp(front, axis=1).min(), abs=1e-8)


def envy_free_among_three(line):
    """The worth to each counselor of every envy-free division whose cuts are on a grid."""
    points = np.union1d(np.linspace(0, 1, 41), line.edges)
    left, right = (points[index, None] for index in np.triu_indices(len(points)))
    pieces = list(itertools.pairwise([0 * left, left, right, 0 * left + 1]))
    worth = np.array(  # [picker, piece, division, judge]
        [
            [
                plain.best_picks(line.edges, order, *piece, line.fraction) @ line.density.T[order]
                for piece in pieces
            ]
            for order in line.rankings
        ]
    )
    own = np.einsum("cpdc->pdc", worth)
    gains = own - (worth.sum(axis=0) - own) / 2
    found = []
    for owners in itertools.permutations(range(3)):
        envy = [gains[:, :, c].max(axis=0) - gains[piece, :, c] for piece, c in enumerate(owners)]
        held = sum(worth[c, piece] for piece, c in enumerate(owners))
        found.append(held[np.max(envy, axis=0) < 1e-12])
    return np.vstack(found) / line.fraction


def test_among_three_who_largely_agree_a_grid_seldom_finds_a_dominating_division():
    clearly_dominated = {False: 0, True: 0}
    for seed in range(30):
        generator = np.random.default_rng(seed)
        groups = generator.integers(4, 10)
        trend = np.linspace(0, 3, groups) * generator.uniform(0.3, 2, (3, 1))
        scores = np.exp(trend + generator.normal(0, 0.4, (3, groups)))
        line = line_of(generator.uniform(0.2, 1, groups), scores, 0.1, math.inf)
        envy_free = envy_free_among_three(line)
        for only_undominated in clearly_dominated:
            worth = worth_of(line, DivisionSearch(3, 100, only_undominated).divide(line))
            gain = gain_from_dominating(envy_free, worth)
            clearly_dominated[only_undominated] += gain > 0.01 * worth.sum()
    assert clearly_dominated[True] <= 1  # the search is local
    assert clearly_dominated[False] >= 15


@pytest.mark.parametrize("others", [0, 1])
def test_in_a_real_campaign_under_half_a_person_sways_nothing(others):
    scores = {"A": [1, 2, 9, 30], "B": [1, 5, 6, 0], "C": [1, 3, 7, 2]}
    groups = ["0-19", "20-49", "50-79", "80+"]
    scores = {name: dict(zip(groups, scores[name], strict=True)) for name in "ABC"[: 2 + others]}
    dosed = pd.DataFrame({"age": ["80+"], "doses": [500]})
    for left in (0, 0.4):
        people = dict(zip(groups, [3000, 3000, 3000, 500 + left], strict=True))
        campaign = envyvax.simulate(people, scores, given=dosed, V=[1000] * 3)
        np.testing.assert_allclose(campaign.doses["50-79"], 1000, atol=0.5)
        assert campaign.metrics["max_envy"] < 1e-6


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, "least_gap"),
        ({"d": math.inf}, "undominated"),
        ({"vaccines": "two_dose"}, "undominated"),
        ({"utility": "three_guidelines"}, "undominated"),
        ({"strategy": UNDOMINATED}, "undominated"),
        ({"strategy": LEAST_GAP, "d": math.inf}, "least_gap"),
    ],
)
def test_the_recorded_choice_is_the_one_that_ran(keys, expected):
    assert envyvax.simulate(V=5000, **keys).about.parameters["strategy.choice"] == expected


def test_an_unknown_choice_is_refused():
    with pytest.raises(envyvax.InputError, match="Did you mean least_gap"):
        envyvax.simulate(strategy={"name": "envy_free", "choice": "least-gap"})


def stored_config(strategy):
    """One that a release stored, with Italy's guidelines and this strategy."""
    path = ROOT / "tests/data/stored/format_1_sweep_job/resolved_config.yaml"
    document = yaml.safe_load(path.read_text(encoding="utf-8"))
    del document["defaults"]
    utility = {"name": "custom", "scores": by_decade(FATALITY, ADMISSIONS)}
    return document | {"utility": utility, "strategy": strategy, "d": "inf", "V": [100]}


def repeated(document, choices=None):
    choices = choices or {}
    config = from_composed(with_stored_rules(document, choices), choices, ())
    return run_campaign(*check(config))


def serves_the_oldest(campaign):
    return campaign.doses.loc[1, "80+"] > 99


ENVY_FREE = {"name": "envy_free", "_target_": "envyvax.strategies.envy_free.EnvyFree"}
OLDEST_FIRST = {"name": "oldest_first", "_target_": "envyvax.strategies.oldest_first.OldestFirst"}


def test_a_run_stored_without_the_key_keeps_the_papers_rule_and_says_so():
    campaign = repeated(stored_config(ENVY_FREE))
    assert not serves_the_oldest(campaign)
    assert campaign.about.parameters["strategy.choice"] == "least_gap"
    assert any("add strategy.choice=undominated" in note for note in campaign.notes)
    assert not serves_the_oldest(repeated(campaign.about.config))
    assert serves_the_oldest(repeated(stored_config(ENVY_FREE | {"choice": "undominated"})))


def test_so_do_its_rivals_and_the_optimisers_starts_and_a_new_run_keeps_the_new_rules():
    old = repeated(stored_config(OLDEST_FIRST) | {"compare": ["envy_free"]})
    new = envyvax.simulate(
        "USA", by_decade(FATALITY, ADMISSIONS), "oldest_first", d=math.inf, compare=["envy_free"]
    )
    for campaign, is_new in (old, False), (new, True):
        for run in campaign, repeated(campaign.about.config):
            assert serves_the_oldest(compared(run).comparison["envy_free"]) == is_new
            assert any(isinstance(start, Nash) for start, _ in rivals(run.scenario)) == is_new


def test_so_does_the_repeat_of_a_stored_run_which_has_no_name_for_its_strategy():
    assert not serves_the_oldest(repeated(stored_config({"_target_": ENVY_FREE["_target_"]})))


@pytest.mark.parametrize("choices", [{"strategy": "envy_free"}, {"country": "USA"}])
def test_a_users_own_yaml_gets_the_new_default_and_its_run_repeats_with_it(choices):
    campaign = repeated(stored_config(ENVY_FREE), choices)
    assert serves_the_oldest(campaign)
    assert serves_the_oldest(repeated(campaign.about.config))
