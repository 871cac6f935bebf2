"""What regions, capacity and packs add to a whole run, with 17 groups and two doses.

The plan of 52 weekly batches is the worst for regions, since uniform coverage gives every region
and group a row in every batch. The plan of daily batches is the default strategy's.
"""

from pathlib import Path

import numpy as np
import pandas as pd

import envyvax
from tests.benchmarks.measuring import Row, baseline, megabytes, seconds
from tests.benchmarks.processes import FOLDER, in_turns, peak_megabytes
from tests.command import COMMAND

AGES = [*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+"]
PEOPLE = 240_000_000
KEYS = {"vaccines": "two_dose", "second_doses": "reserved", "N": "all"}
UNIFORM = ["strategy=priority", "strategy.ages=0+"]


DAILY = [
    "vaccines=two_dose",
    "+vaccines.products.Vaccine.pack=60",
    "population.by=district",
    f"capacity.daily={PEOPLE // 200}",
    "second_doses=reserved",
]


def write_tables(folder, regions):
    folder.mkdir()
    shares = np.random.default_rng(0).lognormal(0, 0.5, (regions, len(AGES)))
    districts = pd.Index([f"District {n}" for n in range(regions)], name="district")
    people = pd.DataFrame(np.rint(shares / shares.sum() * PEOPLE).astype(int), districts, AGES)
    people.to_csv(folder / "population.csv")
    scores = pd.DataFrame({"age": AGES, "Risk": np.arange(1, 18) ** 2, "Spread": range(17, 0, -1)})
    scores.to_csv(folder / "scores.csv", index=False)
    weeks = pd.date_range("2027-01-04", periods=52, freq="7D")
    supply = pd.DataFrame({"date": weeks, "doses": PEOPLE // 30})
    supply.to_csv(folder / "supply.csv", index=False)
    return folder


def files(folder):
    return [f"{key}.file={folder.name}/{key}.csv" for key in ("population", "scores", "supply")]


def command(folder):
    return [*COMMAND, *files(folder), *UNIFORM, *(f"{key}={value}" for key, value in KEYS.items())]


def tables(folder):
    """From reading the files to the schedule and the stock."""
    population = {"file": folder / "population.csv", "by": "district"}
    scores, supply = folder / "scores.csv", folder / "supply.csv"
    uniform = {"name": "priority", "ages": "0+"}
    campaign = envyvax.simulate(population, scores, uniform, supply=supply, **KEYS)
    assert len(campaign.schedule) == campaign.scenario.regions.people.size * 52 * 2
    return campaign.stock


def regions():
    one, few, many = (write_tables(Path(FOLDER.name, f"of_{n}"), n) for n in (1, 320, 3200))
    by_region = [[*command(folder), "population.by=district"] for folder in (few, many)]
    national, smaller, larger = (
        taken for taken, _ in in_turns(command(one), *by_region, repeats=3)
    )
    what = "3,200 regions, 17 groups and 52 weekly batches add to a run"
    yield Row(f"time that {what}; R", larger - national, baseline(), 10)
    added = peak_megabytes(by_region[1]) - peak_megabytes(command(one))
    yield Row("memory that they add; 1 GB", added, 1000, 1, "MB")
    yield Row("time of that run; with 320 regions", larger, smaller, 12)
    calls = [lambda: tables(many), lambda: tables(few)]
    what = "its schedule and stock from Python; with 320 regions"
    yield Row(f"time of {what}", *(seconds(call, 3) for call in calls), 12)
    yield Row(f"memory of {what}", *map(megabytes, calls), 12, "MB")


def daily_command(folder, regions=3200):
    """A delivery on every day of a year, under a capacity that the full flow only just fits."""
    write_tables(folder, regions)
    days = pd.date_range("2027-01-04", periods=365)
    supply = pd.DataFrame({"date": days, "doses": PEOPLE // 210})
    supply.to_csv(folder / "supply.csv", index=False)
    return [*COMMAND, *files(folder), *DAILY]


def capacity():
    year = daily_command(Path(FOLDER.name, "daily"))
    ((taken, _),) = in_turns(year, repeats=1)
    what = "3,200 regions with capacity and packs, and a year of daily batches"
    yield Row(f"{what}, whole process; R", taken, baseline(), 30)
    yield Row("its peak memory; 1 GB", peak_megabytes(year), 1000, 1, "MB")


def counted_command(regions):
    """The same year with Monday shipments, from a count. A region holds ten days' doses or so."""
    folder = Path(FOLDER.name, f"counted_{regions}")
    command = daily_command(folder, regions)
    districts = pd.read_csv(folder / "population.csv")["district"]
    held = np.random.default_rng(1).exponential(10 * PEOPLE / 200 / regions, regions).astype(int)
    count = pd.DataFrame({"date": "2027-01-03", "region": districts, "doses": held})
    count.to_csv(folder / "stock.csv", index=False)
    return [*command, f"stock.file={folder.name}/stock.csv", "ship_on=Mon"]


def counted():
    few, many = counted_command(320), counted_command(3200)
    (smaller, _), (larger, _) = in_turns(few, many, repeats=1)
    yield Row("the same with counted stock, whole process; R", larger, baseline(), 30)
    yield Row("its peak memory; 1 GB", peak_megabytes(many), 1000, 1, "MB")
    yield Row("its time; with 320 regions", larger, smaller, 12)
