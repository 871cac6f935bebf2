"""Seeded random campaigns as a user would give them, with what must follow worked out slowly."""

import datetime
import math
from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd

import envyvax

DAY_0 = datetime.date(2027, 3, 1)
BANDS = {"0-11": 0, "12-19": 12, "20-39": 20, "40-59": 40, "60-69": 60, "70-79": 70, "80+": 80}
SCORED_AGES = ["0-19", "20-39", "40-59", "60-79", "80+"]  # so products' ages split some groups
AGES = {"12+": (12, 999), "20-69": (20, 70), "60+": (60, 999), "0-59": (0, 60)}
NAMED = ["Nurses", "Teachers", "Carers", "Drivers", "Others"]
REGIONS = ["Northmoor", "Eastvale", "Southport", "Westfield"]
VACCINES = ["Alfavax", "Betavax", "Gammavax"]
COLUMNS = ["day", "vaccine", "dose", "region", "group", "doses"]
HORIZON = 120
PROTECTION = {"infection": 0.6, "severe": 0.9}


class Vaccine(NamedTuple):
    interval: int | None
    open_to: list[str]


class World:
    """`people[region, band]`, `deliveries[day, vaccine]` and the rows `given`, all before day 0."""

    def __init__(self, seed, strategy, counselors=2, regions=(1, 1, 3, 4), products=3):
        random = self.random = np.random.default_rng(seed)
        self.named = random.random() < 0.3 and strategy not in ("priority", "optimal")
        self.bands = NAMED if self.named else list(BANDS)
        self.regions = REGIONS[: random.choice(regions)]
        self.size = int(random.choice([12, 3000, 10**7]))
        self.people = random.integers(
            self.size // 4, self.size, (len(self.regions), len(self.bands))
        )
        self.vaccines, entries = {}, {}
        for name in VACCINES[: random.integers(1, products + 1)]:
            entries[name], self.vaccines[name] = self._vaccine(strategy not in ("balanced", "nash"))
        self.given = self._history() if random.random() < 0.6 else pd.DataFrame(columns=COLUMNS)
        self.deliveries = self._deliveries()

        scored = NAMED if self.named else SCORED_AGES
        self.uptake = float(random.choice([1, 0.77]))
        scores = random.uniform(0.1, 9, (counselors, len(scored))).tolist()
        self.options = {
            "utility": {
                f"Guide{n}": dict(zip(scored, row, strict=True)) for n, row in enumerate(scores)
            },
            "strategy": strategy,
            "epidemic": {"R0": 3, "horizon_days": 20} if strategy == "optimal" else None,
            "N": "all",
            "uptake": self.uptake,
            "vaccines": {"products": entries},
            "second_doses": str(random.choice(["from_deliveries", "reserved"])),
        }

    def _vaccine(self, may_be_closed):
        random, entry, open_to = self.random, {"first": PROTECTION}, self.bands
        if interval := [None, 7, 21, 40][random.integers(4)]:
            entry["second"] = {"after_days": interval, **PROTECTION}
        if may_be_closed and random.random() < 0.7:
            if self.named:
                open_to = entry["groups"] = random.permutation(NAMED)[:3].tolist()
            else:
                entry["ages"] = str(random.choice(list(AGES)))
                start, stop = AGES[entry["ages"]]
                open_to = [band for band, age in BANDS.items() if start <= age < stop]
        return entry, Vaccine(interval, open_to)

    def _history(self):
        """It reaches day -1, and never more than a group's willing people."""
        random, rows = self.random, []
        for day in [-1, *random.integers(-45, 0, 7).tolist()]:
            name = str(random.choice(list(self.vaccines)))
            interval, open_to = self.vaccines[name]
            region, band = str(random.choice(self.regions)), str(random.choice(open_to))
            first = int(random.integers(1, max(self.size // 50, 2)))
            rows.append((day, name, 1, region, band, first))
            if interval and day + interval < 0:
                rows.append(
                    (day + interval, name, 2, region, band, int(random.integers(first + 1)))
                )
        return pd.DataFrame(rows, columns=COLUMNS)

    def _deliveries(self):
        """From too few for the second doses owed to more than everyone needs."""
        random, deliveries = self.random, Counter()
        largest = self.people.sum() * random.choice([0.002, 0.05, 0.4]) + 6
        for name in self.vaccines:
            for day in random.integers(0, 60, random.integers(1, 7)).tolist():
                deliveries[day, name] += int(random.integers(2, largest))
            if used := self.given["doses"][self.given["vaccine"] == name].sum():
                deliveries[-50, name] = math.ceil(used * random.choice([0.9, 1, 1.5, 4]))
        deliveries[0, VACCINES[0]] += 2
        return deliveries

    def simulate(self, given=None, until=None, **changes):
        """`given` are rows of a schedule, which stand in for the history up to the day `until`."""
        people = pd.DataFrame(self.people, pd.Index(self.regions, name="region"), self.bands)
        people = people.melt(var_name="group", value_name="people", ignore_index=False)
        population = {"file": people.reset_index(), "by": "region"}
        supply = pd.DataFrame([(*key, n) for key, n in self.deliveries.items()])
        supply = dated(supply.set_axis(["day", "vaccine", "doses"], axis=1).sort_values("day"))
        supply = supply.drop(columns="day")
        if given is None:  # a few random rows may rise like running totals
            given, keys = dated(self.given).drop(columns="day"), {"cumulative": False}
        else:
            given, keys = dated(given), {"until": str(date(until))}
        if len(self.regions) == 1:
            population, given = people.reset_index(drop=True), given.drop(columns="region")
        if len(given):
            changes["given"] = {"file": given, **keys}
        return envyvax.simulate(population, **{"supply": supply, **self.options, **changes})

    def members(self, campaign):
        """The group of the campaign that each band is in."""
        if self.named:
            return {band: band for band in NAMED}
        starts = {g: int(g.rstrip("+").split("-")[0]) for g in campaign.scenario.population.groups}
        return {
            b: max((s, g) for g, s in starts.items() if s <= age)[1] for b, age in BANDS.items()
        }

    def have(self, name):
        """The opening stock and the deliveries since, by day."""
        before = sum(n for (day, v), n in self.deliveries.items() if v == name and day < 0)
        opening = max(before - self.given["doses"][self.given["vaccine"] == name].sum(), 0)
        return opening + np.cumsum([self.deliveries[day, name] for day in range(HORIZON)])

    def owed(self, name, rows):
        """The second doses due by each day, from these rows of the history."""
        rows, interval = rows[rows["vaccine"] == name], self.vaccines[name].interval
        due = np.zeros(HORIZON)
        for row in rows.itertuples() if interval else ():
            if row.dose == 1:
                due[max(row.day + interval, 0) :] += row.doses
            else:
                due -= row.doses
        return due

    def batches(self):
        """The day, vaccine and doses of each batch, as if people never ran out."""
        found = []
        for name, (interval, _) in self.vaccines.items():
            have = self.have(name)
            free = have - self.owed(name, self.given)
            for day in np.flatnonzero(np.diff(have, prepend=0)).tolist():
                cost = (np.arange(HORIZON) >= day) * 1.0
                if interval:
                    cost[day + interval :] = 2
                if interval and self.options["second_doses"] == "reserved":
                    most = (free[-1] - (have[-1] - have[day])) // 2
                else:
                    most = min(free[day:] // cost[day:])
                if most > 0:
                    found.append((day, name, most))
                    free -= most * cost
        return sorted(found)


def date(day):
    return DAY_0 + datetime.timedelta(int(day))


def dated(table):
    table = table.copy()
    table.insert(1, "date", [str(date(day)) for day in table["day"]])
    return table
