"""Two real records name their products. Hidden, those show how well they are inferred."""

import functools

import numpy as np
import pandas as pd
import pytest

from envyvax.config.arguments import from_arguments
from envyvax.scenario.build import build_scenario
from tests.command import ROOT

SHARED = ROOT.parent / "shared"
pytestmark = [
    pytest.mark.skipif(not SHARED.is_dir(), reason="The records are not beside the checkout"),
    pytest.mark.filterwarnings("ignore::envyvax.InputWarning"),
]
AGES = ["0-19", "20-29", "30-39", "40-49", "50-59", "60-69", "70-79", "80+"]
SCORES = {"A": dict.fromkeys(AGES, 1), "B": dict.fromkeys(AGES, 2)}
ROLES = ["date", "group", "vaccine", "first", "second"]
UNTIL = "2021-03-31"


@functools.cache
def tables(country):
    """The deliveries and the record, summed over regions with pandas."""
    if country == "ITA":
        supply = pd.read_csv(SHARED / "italy/consegne.csv")[
            ["data_consegna", "forn", "numero_dosi"]
        ]
        record = pd.read_csv(SHARED / "italy/somministrazioni.csv")
        titles = ["data_somministrazione", "fascia_anagrafica", "fornitore"]
        record = record[[*titles, "prima_dose", "seconda_dose"]]
    else:
        supply = pd.read_csv(SHARED / "records/cz_distribuce.csv").query("akce == 'Příjem'")
        supply = supply[["datum", "ockovaci_latka", "pocet_davek"]]
        record = pd.read_csv(SHARED / "records/cz_ockovani.csv").query("vekova_skupina < 'a'")
        record = record[["datum", "vekova_skupina", "vakcina", "prvnich_davek", "druhych_davek"]]
    supply = supply.set_axis(["date", "vaccine", "count"], axis=1).query("date < '2021-06'")
    return supply, record.set_axis(ROLES, axis=1).query("date <= @UNTIL")


def keys_of(frame, *roles):
    summed = frame.groupby(list(roles), as_index=False).sum(numeric_only=True)
    return {"file": summed, "layout": {"columns": {role: role for role in summed}}}


def stock_and_owed(country, *roles, **keys):
    supply, record = tables(country)
    keys |= {"supply": keys_of(supply, "date", "vaccine"), "given": keys_of(record, *roles)}
    config = from_arguments(
        {"country": country, "utility": SCORES, "vaccines": "covid19_2021"} | keys
    )
    scenario = build_scenario(config)
    owed = scenario.history.owed
    return np.array(scenario.opening_stock), np.bincount(owed.product, owed.count, 4)


def misplaced(estimate, truth):
    """The products' errors, whatever their signs, as a share of the true total."""
    return np.abs(estimate - truth).sum() / truth.sum()


@pytest.mark.parametrize(("country", "name"), [("ITA", "Italy"), ("CZE", "Czechia")])
def test_the_table_by_product_gives_the_stock_and_the_manual_says_what_is_lost_without(
    country, name
):
    stock, owed = stock_and_owed(country, "date", "group", "vaccine")
    by_product = keys_of(tables(country)[1], "date", "vaccine")
    with_table = stock_and_owed(country, "date", "group", given_by_vaccine=by_product)
    without = stock_and_owed(country, "date", "group")
    np.testing.assert_allclose(with_table[0], stock, atol=1e-6)
    errors = (
        misplaced(with_table[1], owed),
        misplaced(without[0], stock),
        misplaced(without[1], owed),
    )
    row = f"| {name} | {stock.sum():,.0f} | {owed.sum():,.0f} | 0 | " + " | ".join(
        f"{e:.1%}" for e in errors
    )
    assert row in (ROOT / "docs/records.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("country", "name"), [("ITA", "Italy"), ("CZE", "Czechia")])
def test_a_table_of_all_doses_together_gives_the_stock_and_nearly_the_doses_owed(country, name):
    stock, owed = stock_and_owed(country, "date", "group", "vaccine")
    record = tables(country)[1]
    together = record.assign(count=record["first"] + record["second"])[["date", "vaccine", "count"]]
    by_product = keys_of(together, "date", "vaccine")
    estimate = stock_and_owed(country, "date", "group", given_by_vaccine=by_product)
    np.testing.assert_allclose(estimate[0], stock, atol=1e-6)
    assert f"{misplaced(estimate[1], owed):.1%} in {name}" in (ROOT / "docs/records.md").read_text(
        encoding="utf-8"
    )
