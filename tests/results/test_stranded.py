"""A plan that reaches fewer than its doses could says so, with a change that really helps."""

import copy
import itertools
import re

import numpy as np
import pandas as pd
import pytest

import envyvax

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

REMEDY = re.compile(r"vaccines\.products\.(\w+)\.ages=(\S+) would reach about ([\d,]+) more")


def campaign_of(people, products, deliveries, strategy="envy_free", **keys):
    rising = {age: rank + 1 for rank, age in enumerate(people)}
    supply = pd.DataFrame(deliveries, columns=["date", "vaccine", "doses"])
    scores = {"lives": rising, "even": dict.fromkeys(people, 1)}
    vaccines = {"products": products}
    return envyvax.simulate(people, scores, strategy, vaccines=vaccines, supply=supply, **keys)


def alert_of(campaign):
    return next((note for note in campaign.notes if "These doses could reach" in note), None)


def number(text):
    return int(text.replace(",", ""))


PRODUCTS = {"Teen": {"ages": "12+"}, "Adult": {"ages": "18+"}}
DELIVERIES = [("2027-01-01", "Teen", 20_000), ("2027-01-02", "Adult", 80_000)]


@pytest.mark.parametrize("keys", [{}, {"capacity": 25_000}], ids=["plain", "capacity"])
def test_a_narrower_age_is_offered_where_it_reaches_everyone(keys):
    people = {"12-17": 10_000, "18-24": 10_000, "25+": 80_000}
    campaign = campaign_of(people, PRODUCTS, DELIVERIES, "oldest_first", **keys)
    assert campaign.coverage["12-17"] == 0
    assert alert_of(campaign) == (
        "These doses could reach 10,000 more people. Some of 12-17 get none while Adult is left "
        "over, because what they could have had went to others. "
        "vaccines.products.Teen.ages=12-24 would reach about 10,000 more."
    )


@pytest.mark.parametrize("keys", [{}, {"capacity": 1_000_000}], ids=["plain", "capacity"])
def test_a_wider_age_is_offered_where_no_narrower_one_helps(keys):
    people = {"12-17": 10_000, "18+": 90_000}
    campaign = campaign_of(people, PRODUCTS, DELIVERIES, "oldest_first", **keys)
    assert alert_of(campaign).endswith(
        "others. If its licence allows, vaccines.products.Adult.ages=12+ would reach about "
        "10,000 more."
    )


def test_too_few_doses_for_the_young_are_no_fault_of_the_plan():
    deliveries = [("2027-01-01", "Adult", 95_000), ("2027-01-02", "Teen", 4000)]
    assert alert_of(campaign_of({"12-17": 10_000, "18+": 90_000}, PRODUCTS, deliveries)) is None


def test_named_groups_get_a_list():
    products = {"Any": {}, "Staff": {"groups": ["staff"]}}
    deliveries = [("2027-01-01", "Any", 50), ("2027-01-02", "Staff", 50)]
    campaign = campaign_of({"pupils": 50, "staff": 50}, products, deliveries, "maximize_benefit")
    assert "vaccines.products.Any.groups=[pupils] would reach about 50 more." in alert_of(campaign)


def test_random_campaigns_agree_with_the_least_cut_and_their_remedies_hold():
    random, alerts = np.random.default_rng(0), 0
    for _ in range(25):
        people = dict(
            zip(["12-17", "18-39", "40-59", "60+"], random.integers(1, 9, 4) * 100, strict=True)
        )
        starts = [0, *random.integers(0, 4, 2)]
        products = {
            name: {"ages": f"{[12, 18, 40, 60][at]}+"}
            for name, at in zip("ABC", starts, strict=True)
        }
        doses = random.integers(1, 9, 3) * 100
        days = [f"2027-01-0{day}" for day in random.permutation(3) + 1]
        deliveries = list(zip(days, "ABC", doses, strict=True))
        campaign = campaign_of(people, products, deliveries)
        reached = campaign.allocation.doses.sum()
        # Each product is either used up, or has served all whom it is open to.
        most = min(
            doses[list(used_up)].sum()
            + sum(list(people.values())[min(np.compress(~np.array(used_up), starts), default=4) :])
            for used_up in map(np.array, itertools.product([False, True], repeat=3))
        )
        alert = alert_of(campaign)
        assert (alert is not None) == (most - reached >= 1)
        if alert:
            alerts += 1
            assert f"could reach {most - reached:,.0f} more" in alert
            assert REMEDY.search(alert)
            for name, ages, gain in REMEDY.findall(alert):
                changed = copy.deepcopy(products)
                changed[name]["ages"] = ages
                again = campaign_of(people, changed, deliveries).allocation.doses.sum()
                assert again - reached == pytest.approx(number(gain), abs=1)
    assert alerts >= 3
