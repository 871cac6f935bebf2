"""Campaigns that are small enough to work out by hand. Day 0 is a Monday."""

import pandas as pd

import envyvax
from envyvax.report.alerts import all_alerts
from tests.results.test_capacity import SCORES, table

STORE = "Central store"
PEOPLE = {"0-59": 6000, "60+": 4000}
REGIONS = pd.DataFrame({"region": ["East", "North"], "0-59": [4000, 2000], "60+": [100, 3900]})
BY_REGION = {"file": REGIONS, "by": "region"}
RECORD = "date,age,first doses,second doses"
REGIONAL_RECORD = "date,region,age,first doses,second doses"


def vaccine(after_days=None, grace_days=None, dropout=None, **keys):
    if after_days:
        second = {"after_days": after_days, "grace_days": grace_days, "dropout": dropout}
        keys["second"] = second | keys.get("second", {})
    return {"products": {"Alfavax": keys}}


def count(day=-1, store=0, **regions):
    return table(
        "date,region,doses", (day, STORE, store), *((day, *row) for row in regions.items())
    )


def record(*rows, until=None):
    columns = RECORD if len(rows[0]) == 4 else REGIONAL_RECORD
    return {"file": table(columns, *rows), "cumulative": False, "until": until}


def run(population=PEOPLE, deliveries=(), strategy="oldest_first", **keys):
    if deliveries:
        keys["supply"] = table("date,doses", *deliveries)
    return envyvax.simulate(population, SCORES, strategy, N="all", **keys)


def doses(campaign, *by, **where):
    """The schedule's totals by some of its columns, in the rows that have these values."""
    rows = campaign.schedule
    for column, value in where.items():
        rows = rows[rows[column] == value]
    return rows.groupby(list(by), observed=True)["doses"].sum().to_dict()


def shipped(campaign):
    return campaign.shipments.set_index(["day", "region"])["doses"].to_dict()


def warnings(campaign):
    return " ".join(all_alerts(campaign))


def notes(campaign):
    return " ".join(campaign.notes)
