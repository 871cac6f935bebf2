"""epidemic.contact_level. The gradient's and the counselors' tests have cases of it too."""

import datetime
import math

import numpy as np
import pytest

import envyvax
from envyvax.basics.notes import collecting_notes
from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.timetable import check_timing, contact_levels
from tests.command import checked, write
from tests.epidemic.worlds import FIRST_DAY, assert_same_course, random_world, run_outbreak

DAILY = np.full((60, 9), 10.0)
DATED = {FIRST_DAY: 300, FIRST_DAY + datetime.timedelta(7): 200}


@pytest.mark.parametrize("level", [0.6, 8])
def test_a_level_from_day_0_is_another_r0(level):
    scaled = run_outbreak(random_world(0, contact_level={0: level}, horizon=90), DAILY)
    plain = run_outbreak(random_world(0, reproduction_number=1.5 * level, horizon=90), DAILY)
    assert_same_course(scaled.vaccinated, plain.vaccinated, 1e-9)
    assert scaled.starting_reproduction_number == pytest.approx(1.5 * level * 0.995)
    assert scaled.reproduction_number == 1.5


def test_without_contacts_nobody_is_infected_from_the_start_of_that_day_until_the_next_entry():
    days = Epidemic(random_world(1, contact_level={20: 0, 30: 1})).finish().by_day
    assert np.flatnonzero(np.diff(days["susceptible"][:60]) == 0).tolist() == list(range(20, 30))
    assert days["exposed"][30] == pytest.approx(days["exposed"][20] * math.exp(-10 / 3), rel=1e-3)


def test_dates_and_days_count_from_the_epidemic_s_start_in_any_order():
    levels = {5: 0.9, FIRST_DAY: 0.7, -9: 0.5, -20: 0.1}
    start = FIRST_DAY - datetime.timedelta(2)
    scenario = random_world(0, contact_level=levels, start=start, horizon=6)
    assert contact_levels(scenario).tolist() == [0.5, 0.5, 0.7, 0.7, 0.7, 0.9, 0.9]


def test_an_entry_after_the_horizon_is_noted():
    scenario, notes = random_world(0, contact_level={364: 0.5, 365: 0.7}), []
    with collecting_notes(notes):
        check_timing(scenario)
    (said,) = notes
    assert said.startswith("epidemic.contact_level has no effect from 365, after")


def test_the_command_line_yaml_and_simulate_agree_and_a_stored_run_keeps_it(tmp_path):
    levels = {datetime.date(2027, 3, 15): 0.7, 60: 0.9}
    campaign = envyvax.simulate(
        epidemic={"contact_level": levels}, V=DATED, figures=False, compare=[]
    )
    assert campaign.outbreak.contact_level[[13, 14, 59, 60]].tolist() == [1, 0.7, 0.7, 0.9]
    assert campaign.about.parameters["epidemic.contact_level"] == {"2027-03-15": 0.7, 60: 0.9}
    campaign.save(tmp_path / "run")
    own = "defaults: [config, {override epidemic: covid19}, _self_]\n"
    own += "epidemic:\n  contact_level: {2027-03-15: 0.7, 60: 0.9}\n"
    write(tmp_path, {"own.yaml": own})
    supply = "V={2027-03-01:300,2027-03-08:200}"
    for arguments in (
        ["epidemic=covid19", "epidemic.contact_level={2027-03-15:0.7,60:0.9}", supply],
        ["--config-dir", tmp_path, "--config-name", "own", supply],
        ["--config-dir", tmp_path / "run", "--config-name", "resolved_config"],
    ):
        levels_by_day = contact_levels(checked(*arguments).scenario)
        assert levels_by_day.tolist() == campaign.outbreak.contact_level.tolist()


@pytest.mark.parametrize(
    ("levels", "message"),
    [
        (0.7, "Give a factor from each date or day on"),
        ({30: 70}, r"contact_level.30=70 is not allowed. Give a factor from 0 to 10"),
        ({30: -0.1}, "Give a factor from 0 to 10"),
        ({"15/03/2027": 0.7}, "15/03/2027 is neither a date nor a day"),
        ({1.5: 0.7}, "1.5 is neither a date nor a day"),
        ({30: 0.7, "30": 0.8}, "gives 30 twice"),
        ({7: 0.7, "2027-03-08": 0.8}, "7 and 2027-03-08, which are the same day"),
        ({0: 6}, "R0=20 times epidemic.contact_level 6 is over the limit of 100"),
    ],
)
def test_levels_that_cannot_be_used_are_refused(levels, message):
    with pytest.raises(envyvax.InputError, match=message):
        envyvax.simulate(epidemic={"R0": 20, "contact_level": levels}, V=DATED)


def test_a_date_needs_a_dated_supply():
    with pytest.raises(envyvax.InputError, match="2027-03-08, and the supply has no dates"):
        envyvax.simulate(epidemic={"contact_level": {"2027-03-08": 0.7}})
