import datetime
from dataclasses import replace

import numpy as np

from envyvax.epidemic.counselors import EpidemicCounselors
from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.reproduction import reproduction_number
from envyvax.logistics.products import Product, Protection
from tests.epidemic.worlds import COVID, FIRST_DAY, batches, by_age, random_world

FALLING = np.linspace(0.8, 0.2, 9)
PRODUCTS = (
    Product("even", protection=(Protection(0.5, 0.7, 0.3, 0),)),
    Product("for the young", protection=(Protection(by_age(FALLING), by_age(FALLING), 0.5, 0),)),
)


def first_scores(scenario):
    return EpidemicCounselors(Epidemic(scenario)).scores(0)


def test_transmission_scores_are_the_fall_in_r_for_one_dose_of_the_product_in_hand():
    supply = batches([1, 1], days=[0, 60], products=[0, 1])
    scenario = random_world(3, immune=0.1, contact_level={20: 1.2, 60: 0.7, 61: 2})
    scenario = replace(scenario, vaccines=PRODUCTS, supply=supply)

    def given(doses):
        epidemic = Epidemic(scenario)
        epidemic.doses[:] = [np.arange(9) * 50, doses]
        return epidemic

    def r_after(doses):
        epidemic = given(doses)
        epidemic.advance_to(60, entries=2)
        return reproduction_number(epidemic.setting, epidemic.state, 60)

    falls = [(r_after(np.zeros(9)) - r_after(doses)) / 0.01 for doses in 0.01 * np.eye(9)]
    scores = EpidemicCounselors(given(np.zeros(9))).scores(1)
    np.testing.assert_allclose(scores[0] * (1 - 0.2 * 0.5), falls, rtol=1e-4)


def test_severity_scores_are_the_risk_of_infection_times_fatality_and_efficacy():
    scenario = random_world(4)
    risk = scenario.mixing.transmission.sum(axis=1) * 0.0025 * 0.995 / 0.9975
    expected = risk * list(COVID.fatality.values())
    np.testing.assert_allclose(first_scores(scenario)[1], expected)
    uneven = replace(scenario, vaccines=PRODUCTS, supply=batches([1], products=1))
    np.testing.assert_allclose(first_scores(uneven)[1], expected * FALLING / 0.8)


def test_the_risk_follows_the_level_of_contacts_and_the_groups_keep_their_order_at_none():
    usual = first_scores(random_world(4))
    np.testing.assert_allclose(first_scores(random_world(4, contact_level={0: 0.6})), 0.6 * usual)
    np.testing.assert_allclose(first_scores(random_world(4, contact_level={0: 0})), usual)


def test_before_the_epidemic_the_scores_are_those_of_its_first_day():
    later = random_world(5, start=FIRST_DAY + datetime.timedelta(30))
    np.testing.assert_allclose(first_scores(later), first_scores(random_world(5)))
