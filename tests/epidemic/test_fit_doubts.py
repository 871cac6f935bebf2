"""How right the fit is, and whether it says so when it is not."""

import numpy as np
import pandas as pd
import pytest

from envyvax.basics.notes import Level, at_level
from envyvax.config.arguments import from_arguments
from envyvax.epidemic.scatter import scatter_of
from envyvax.scenario.build import build_scenario
from tests.command import ROOT
from tests.epidemic import trials
from tests.epidemic.trials import fit_to
from tests.report.campaigns import needs_contacts

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

STEADY = [275, 290, 262, 284, 301, 270, 288, 266, 279]


def portugal(name, epidemic="covid19", **keys):
    needs_contacts()
    observed = {"file": ROOT / f"tests/data/inputs/checks/{name}.csv", "cumulative": False, **keys}
    world = {"country": "PRT", "V": 1e5, "T": 7, "epidemic": epidemic, "observed": observed}
    return build_scenario(from_arguments(world))


@pytest.mark.parametrize("r0", [1.15, 1.3, 1.6])
def test_a_noise_free_epidemic_comes_back_age_by_age_up_to_its_peak(r0):
    _, exposed, infectious, recovered, dead = trials.grown(r0)
    for day in trials.day_with(r0, 2000), np.diff(dead.sum(axis=0)).argmax():
        scenario, notes = fit_to(trials.weekly_deaths(r0, day))
        assert scenario.fit.reproduction_number == pytest.approx(r0, abs=0.002)
        assert not at_level(notes, Level.ALERT)
        found = pd.DataFrame(scenario.fit.keys)
        start = day - 42
        immune = (recovered + dead)[:, start] / trials.PEOPLE
        np.testing.assert_allclose(found["immune"], immune, rtol=0.02)
        cases = (exposed + infectious)[:, start] / trials.PEOPLE
        np.testing.assert_allclose(found["seed_exposed"] + found["seed_infectious"], cases, 0.05)


def test_the_range_holds_the_truth_and_a_sound_last_week_seldom_warns():
    cases = [(300, 0.15), (2000, 0.05), (9000, 0), (9000, 0.15)]
    rows = pd.concat({case: trials.trials(1.3, *case, count=10) for case in cases})
    assert rows["held"].mean() >= 0.88
    assert rows["warned"].mean() < 0.1
    # A range could hold the truth by being wide. With the scatter known, these are 0.05 and 0.32.
    assert rows.loc[9000, 0]["width"].median() < 0.12
    assert 0.2 < rows.loc[9000, 0.15]["width"].median() < 0.5


@pytest.mark.parametrize("scatter", [0.05, 0.15])
def test_the_scatter_is_found_through_a_wave_and_past_one_backlog(scatter):
    rng = np.random.default_rng(0)
    wave = 5000 * np.exp(-0.03 * (np.arange(12) - 7) ** 2)
    wave[4] *= 3
    found = [scatter_of(trials.noisy(wave, scatter, rng)) for _ in range(40)]
    typical = np.median([np.exp(np.log(one.levels) @ one.chances) for one in found])
    assert typical == pytest.approx(scatter, rel=0.25)


@pytest.mark.parametrize(
    ("last", "doubt"), [(685, "may hold a backlog"), (150, "may be incomplete"), (0, "incomplete")]
)
def test_an_odd_last_week_is_named_with_both_values_and_no_other_is_blamed(last, doubt):
    scenario, notes = fit_to([*STEADY, last])
    (warning,) = at_level(notes, Level.ALERT)
    mended, notes = fit_to([*STEADY, last], until="2027-02-21")
    sound = mended.fit.reproduction_number
    assert scenario.fit.r0_without_last_week == pytest.approx(sound, abs=0.03)
    assert not at_level(notes, Level.ALERT)
    assert warning.startswith("The last week, to 2027-02-28, may")
    assert (
        f"{doubt}: with its {last} deaths R0 is {scenario.fit.reproduction_number:.2f}, and "
        f"without them {scenario.fit.r0_without_last_week:.2f}."
    ) in warning
    assert warning.endswith("leave it out with observed.until=2027-02-21.")


def test_the_remedy_suits_a_file_with_no_week_to_spare():
    (warning,) = at_level(fit_to([280, 280, 280, 685])[1], Level.ALERT)
    assert warning.endswith("observed.until=2027-02-21 observed.weeks=3.")


def test_two_weeks_cannot_test_the_fit():
    warning = at_level(fit_to([*STEADY, 685], weeks=2)[1], Level.ALERT)[0]
    assert warning.startswith("2 weeks cannot test a fit of 2 numbers")
    assert "the week to 2027-02-28" in warning


def test_a_fresh_table_warns_and_its_remedy_gives_the_complete_one_s_r0():
    complete = portugal("admissions_complete", outcome="admissions")
    assert not at_level(complete.notes, Level.ALERT)
    (warning,) = at_level(portugal("admissions_fresh", outcome="admissions").notes, Level.ALERT)
    assert "to 2027-03-11, may be incomplete" in warning
    assert "observed.until=2027-03-04" in warning
    mended = portugal("admissions_fresh", outcome="admissions", until="2027-03-04")
    assert not at_level(mended.notes, Level.ALERT)
    r0 = complete.fit.reproduction_number
    assert mended.fit.reproduction_number == pytest.approx(r0, abs=0.03)


def test_immunity_from_earlier_seasons_is_noted_and_can_be_left_out():
    every_season = portugal("three_seasons", "influenza_2009")
    assert any("Immunity is counted from 2027-01-03" in note for note in every_season.notes)
    assert every_season.fit.immune > 0.3
    last_season = portugal("three_seasons", "influenza_2009", since="2028-07-01")
    assert not any("Immunity is counted" in note for note in last_season.notes)
    assert last_season.fit.immune < 0.01
