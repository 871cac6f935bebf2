"""The example, planned again every Monday as the analyst's guide describes it."""

import datetime
import math

import pandas as pd
import pytest
from omegaconf import OmegaConf

import envyvax
from envyvax.report.alerts import all_alerts
from envyvax.results.run import compared
from envyvax.runner.example import write_example

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

STORE = "Central store"
FIRST_MONDAY = datetime.date(2027, 2, 1)


def keys_of(folder):
    """campaign.yaml, as the arguments of `simulate`."""
    text = (folder / "campaign.yaml").read_text().replace("${config_dir:}", folder.as_posix())
    keys = OmegaConf.to_container(OmegaConf.create(text))
    for default in keys.pop("defaults"):
        if isinstance(default, dict):
            keys |= {group.removeprefix("override "): name for group, name in default.items()}
    return keys


def add_rows(file, rows):
    rows[pd.read_csv(file).columns].to_csv(file, mode="a", header=False, index=False)


def carry_out(campaign, folder, monday, products):
    """Ship, and give the week's doses. Then count, and add both to the tables."""
    counts, deliveries = (pd.read_csv(folder / name) for name in ("counts.csv", "deliveries.csv"))
    latest = counts[counts.date == counts.date.max()]
    stock = latest.set_index(["district", "vaccine"]).doses.to_dict()
    for row in deliveries[deliveries.date == str(monday)].itertuples():
        stock[STORE, row.vaccine] += row.doses
    for row in campaign.shipments.query("day < 7").itertuples():
        assert row.date == monday
        stock[STORE, row.vaccine] -= row.doses
        stock[row.region, row.vaccine] += row.doses
    week = campaign.schedule.query("day < 7").rename(columns={"region": "district", "group": "age"})
    assert set(week.day) <= set(range(6))
    by_place = week.groupby(["district", "vaccine"], observed=True).doses.sum()
    for (district, vaccine), given in by_place.items():
        stock[district, vaccine] -= math.ceil(given / (1 - products[vaccine]["wastage"]) - 1e-9)
    assert min(stock.values()) >= 0

    sunday = monday + datetime.timedelta(6)
    count = [(sunday, *place, doses) for place, doses in stock.items()]
    add_rows(folder / "counts.csv", pd.DataFrame(count, columns=counts.columns))
    first, second = (week.doses * (week.dose == dose) for dose in (1, 2))
    add_rows(folder / "doses_so_far.csv", week.assign(first_doses=first, second_doses=second))
    return first.sum()


def test_ten_weeks_need_no_edit_and_bring_no_warning_or_late_dose(tmp_path):
    write_example(tmp_path)
    keys = keys_of(tmp_path)
    for week in range(10):
        monday = FIRST_MONDAY + datetime.timedelta(weeks=week)
        campaign = compared(envyvax.simulate(**keys))
        assert campaign.scenario.supply.start == monday
        assert all_alerts(campaign) == [], monday
        assert (campaign.second_doses["late"], campaign.second_doses["missed"]) == (0, 0)
        assert carry_out(campaign, tmp_path, monday, keys["vaccines"]["products"]) > 1000
