"""Italy's campaign of 2021, from the published files as they are. They cannot be bundled."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
import yaml

import envyvax
from envyvax.strategies import optimal
from tests.command import ROOT

FILES = ROOT.parent / "shared/italy"
pytestmark = [
    pytest.mark.skipif(not FILES.is_dir(), reason="Italy's files are not beside the checkout"),
    pytest.mark.filterwarnings("ignore::envyvax.InputWarning"),
]
PAGE = (ROOT / "docs/italy.md").read_text(encoding="utf-8")
PROSE = " ".join(PAGE.split())
GUIDELINES, CAPACITY = (
    pd.read_csv(io.StringIO(text)) for text in re.findall(r"```csv\n(.*?)```", PAGE, re.DOTALL)
)
RECORD = FILES / "somministrazioni.csv"
WORLD = {
    "population": {"file": FILES / "platea.csv", "by": "area"},
    "utility": GUIDELINES,
    "given": {"file": RECORD, "until": "2021-02-28"},
}


def table_under(heading):
    """The percentages of the table whose first cell is `heading`, as shares."""
    table = PAGE[PAGE.index(f"| {heading} |") :].split("\n\n")[0]
    rows = [re.findall(r"([\d.]+)% \|", line) for line in table.splitlines()[2:]]
    return np.array(rows, dtype=float) / 100


def plan_to_august(strategy, **changes):
    keys = yaml.safe_load(re.search(r"```yaml\n(.*?)```", PAGE, re.DOTALL)[1])
    return envyvax.simulate(
        strategy=strategy,
        vaccines={"name": "covid19_2021", **keys["vaccines"]},
        supply=keys["supply"] | {"file": FILES / keys["supply"]["file"]},
        capacity=CAPACITY,
        ship_on=keys["ship_on"],
        **WORLD | changes,
    )


@pytest.fixture(scope="module")
def plan():
    return plan_to_august("envy_free")


def test_the_plan_from_1_march_has_the_expected_stock_debts_and_first_doses():
    campaign = envyvax.simulate(
        supply={"file": FILES / "consegne.csv", "until": "2021-05-31"},
        vaccines="covid19_2021",
        **WORLD,
    )
    (by_product,) = json.loads((FILES / "expected.json").read_text(encoding="utf-8")).values()
    schedule, stock, history = campaign.schedule, campaign.stock, campaign.scenario.history
    assert schedule["region"].nunique() == 21
    assert stock["stock"].min() >= 0
    for index, (product, expected) in enumerate(
        zip(campaign.scenario.vaccines, by_product.items(), strict=True)
    ):
        assert expected[0] in (product.name, *product.spellings)
        firsts = schedule[(schedule["vaccine"] == product.name) & (schedule["dose"] == 1)]
        delivered = stock.loc[stock["vaccine"] == product.name, "delivered"].sum()
        assert {
            "opening stock": campaign.scenario.opening_stock[index],
            "second doses owed": history.owed.count[history.owed.product == index].sum(),
            "delivered later": delivered - campaign.scenario.opening_stock[index],
            "first doses": firsts["doses"].sum(),
            "first doses in the first 14 days": firsts.loc[firsts["day"] < 14, "doses"].sum(),
        } == pytest.approx(expected[1], abs=2)


def test_the_manuals_capacity_is_the_records_busiest_day_in_each_fortnight():
    record = pd.read_csv(RECORD, index_col="data_somministrazione", parse_dates=True)
    daily = (record["prima_dose"] + record["seconda_dose"]).groupby(level=0).sum()
    busiest = daily["2021-03-01":].resample("14D").max()
    assert CAPACITY.to_numpy().tolist() == [[f"{day:%Y-%m-%d}", n] for day, n in busiest.items()]


def test_no_day_of_the_plan_passes_the_capacity(plan):
    daily = plan.schedule.groupby("date")["doses"].sum()
    for date, doses in daily.items():
        assert doses <= CAPACITY.loc[CAPACITY["date"] <= f"{date:%Y-%m-%d}", "doses"].iloc[-1]


def test_the_manual_says_who_is_covered_at_the_end(plan):
    campaigns = plan, plan_to_august("nash"), plan_to_august("oldest_first")
    coverage = [list(campaign.coverage.values()) for campaign in campaigns]
    assert table_under("With a first dose") == pytest.approx(np.array(coverage), abs=0.005)
    assert np.average(coverage[0], weights=plan.scenario.population.people) == pytest.approx(
        int(re.search(r"reach (\d+)% of the people", PROSE)[1]) / 100, abs=0.005
    )


def test_the_manuals_doubts_are_true_of_the_plan(plan):
    firsts = plan.schedule.query("dose == 1")
    dates = firsts.groupby("group")["date"]
    astrazeneca = firsts.query("vaccine == 'AstraZeneca'").groupby("group")["doses"].sum() / 1e6

    def words(date):
        return f"{date.day} {date:%B}"

    for sentence in (
        f"starts {firsts['doses'].sum() / 1e6:.1f} million more people",
        f"12-17 are finished on {words(dates.max()['12-17'])}",
        f"60-69 start only on {words(dates.min()['60-69'])}",
        f"50-59 on {words(dates.min()['50-59'])}",
        f"{astrazeneca['20-29']:.1f} million people of 20-29",
        f"{astrazeneca['80+']:.1f} million of 80 and over",
    ):
        assert sentence in PROSE


def test_a_count_by_region_replaces_most_of_the_first_shipment(plan):
    sent = pd.read_csv(FILES / "consegne.csv").query("data_consegna < '2021-03-01'")
    sent = sent.groupby(["area", "forn"])["numero_dosi"].sum().rename_axis(["region", "vaccine"])
    given = pd.read_csv(RECORD).query("data_somministrazione < '2021-03-01'")
    given = given.groupby(["area", "fornitore"])[["prima_dose", "seconda_dose"]].sum().sum(axis=1)
    held = sent.sub(given.rename_axis(sent.index.names), fill_value=0).rename("doses")
    with pytest.raises(envyvax.InputError, match=r"row \d+: .*-227"):  # the Aosta Valley
        plan_to_august("envy_free", stock=held.reset_index())

    counted = plan_to_august("envy_free", stock=held.clip(lower=0).reset_index())
    assert sum(counted.scenario.opening_stock) == held.sum() + 227
    assert counted.second_doses["late"] == counted.second_doses["missed"] == 0
    assert counted.coverage == pytest.approx(plan.coverage, abs=0.001)
    for campaign in plan, counted:
        assert f"{campaign.shipments.query('day == 0')['doses'].sum():,} doses" in PROSE


def short_if_late(campaign):
    """For each week, the second doses that would find no stock if its deliveries came a week late.

    No first doses are given meanwhile.
    """
    stock = campaign.stock.assign(week=campaign.stock["day"] // 7)
    weekly = stock.groupby(["week", "vaccine"], observed=False)
    due = weekly["second_doses"].sum().unstack()
    at_start = weekly["stock"].last().unstack().ffill().shift()
    return (due - at_start).clip(lower=0).sum(axis=1)[1:]


def test_the_manual_gives_what_a_reserve_costs_and_what_it_saves():
    page = (ROOT / "docs/stock.md").read_text(encoding="utf-8")
    mean_days = []
    for days in 0, 7, np.inf:
        campaign = plan_to_august("oldest_first", reserve_days=days)
        first = campaign.stock["first_doses"]
        mean_days.append(campaign.stock["day"] @ first / first.sum())
        short = short_if_late(campaign)
        later = mean_days[-1] - mean_days[0]
        row = f"| {days} | {later:.1f} | {(short > 0).sum()} | {short.max():,.0f} |"
        assert row in page


def test_the_manuals_table_is_what_the_record_and_its_rivals_score(monkeypatch):
    # The second search, by the epidemic's bands, only makes a note.
    monkeypatch.setattr(optimal, "_split_at_bands", lambda scenario: scenario)
    record = {"name": "from_file", "file": RECORD}
    fitted = envyvax.compare(
        [record, "envy_free", "nash", "oldest_first", "optimal"],
        country="ITA",
        vaccines="covid19_2021",
        epidemic="covid19",
        observed={"file": FILES / "andamento.csv", "column": "deceduti"},
        **WORLD,
    )
    gap, infections = table_under("Plan").T
    averted = fitted["infections_averted"].to_numpy()
    assert gap == pytest.approx(fitted["cumulative_gap"].to_numpy(), abs=0.007)
    shares = averted / (averted + fitted["infections"].to_numpy())
    assert infections == pytest.approx(shares, abs=0.001)
    rows = re.findall(r"% \| ([\d,]+) \| ([\d,]+) \| ([\d,]+) \|$", PAGE, re.MULTILINE)
    printed = np.char.replace(rows, ",", "").astype(float)
    deaths = fitted.filter(like="deaths_averted").to_numpy()
    assert printed[:4] == pytest.approx(deaths[:4], abs=0.6)
    assert printed[4] == pytest.approx(deaths[4], rel=0.02)  # a search varies by machine
    lead = fitted["deaths_averted"]["oldest_first"] - fitted["deaths_averted"]["envy_free"]
    assert f"some {round(lead, -1):.0f} lives" in PROSE
