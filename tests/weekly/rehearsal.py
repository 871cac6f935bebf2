"""Play a campaign week by week, as a ministry would, and count what goes wrong in the clinics.

Each Sunday night envyvax plans again, with the same keys and newer tables. The plan's first week is
then carried out as printed, in a world where people miss appointments, some never come back, vials
are spoilt and a delivery slips. Every figure is invented.
"""

import datetime
from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

import envyvax

MONDAY = datetime.date(2027, 3, 1)
GROUPS = ["12-17", "18-39", "40-59", "60-74", "75+"]
SCORES = pd.DataFrame({"age": GROUPS, "spread": [8, 10, 6, 3, 1], "severity": [1, 2, 5, 14, 30]})
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
STORE = "Central store"
PACKS = {"Betavax": 100, "Alfavax": 300}
UPTAKE = 0.8
RECORD_COLUMNS = ["date", "region", "vaccine", "age", "first doses", "second doses"]


@dataclass
class World:
    """What is true. The planner never learns of the no-shows, and of a slip the night before."""

    seed: int = 1
    weeks: int = 14
    regions: int = 6
    after_days: int = 30
    grace_days: int = 4
    reserve_days: float = 7
    dropout: float = 0.0
    wastage: float = 0.0
    most_no_shows: float = 0.35  # each region has its own share, up to this
    slips: tuple = (6,)  # the weeks whose delivery of Alfavax comes a week late
    ship_on: tuple = ("Mon",)
    count_on: str = "Sun"
    weekdays: dict = field(default_factory=lambda: {"Sat": 0.5, "Sun": 0})


def iso(day):
    return str(MONDAY + datetime.timedelta(int(day)))


class Rehearsal:
    """`told` may give the planner another `dropout` or `wastage` than the world's."""

    def __init__(self, world, strategy="oldest_first", **told):
        self.world = world
        random = self.random = np.random.default_rng(world.seed)
        names = [f"District {letter}" for letter in "ABCDEFGHIJKL"[: world.regions]]
        sizes = random.integers(30_000, 120_000, world.regions)
        people = [
            (name, group, int(size * share))
            for name, size in zip(names, sizes, strict=True)
            for group, share in zip(GROUPS, random.dirichlet([16, 70, 60, 36, 18]), strict=True)
        ]
        doses_a_day = (sizes * random.uniform(0.009, 0.014, world.regions)).astype(int)
        self.capacity = dict(zip(names, doses_a_day.tolist(), strict=True))
        self.keys = self._keys(people, strategy, **told)
        shares = random.uniform(0, world.most_no_shows, len(names))
        self.no_shows = dict(zip(names, shares, strict=True))

        total, weeks = sum(row[2] for row in people), range(world.weeks + 10)
        self.deliveries = [
            [7 * w, "Alfavax", int(total * random.uniform(0.03, 0.06))] for w in weeks
        ]
        self.deliveries += [[7 * week, "Betavax", int(total * 0.02)] for week in weeks[::3]]
        self.stock = {(place, vaccine): 0.0 for place in [STORE, *names] for vaccine in PACKS}
        self.stock[names[0], "Alfavax"], self.stock[STORE, "Betavax"] = 9000.0, 1500.0
        self.waiting = {(name, group): number * UPTAKE for name, group, number in people}
        self.expected = defaultdict(list)  # by region and group: [due day, people who will come]
        self.record = []
        self.totals = Counter()
        self.count_stock(-1)

    def _keys(self, people, strategy, dropout=None, wastage=None):
        world = self.world
        second = {"after_days": world.after_days, "grace_days": world.grace_days}
        second["dropout"] = world.dropout if dropout is None else dropout
        products = {"Betavax": {"ages": "18+"}, "Alfavax": {"ages": "12+", "second": second}}
        for name, product in products.items():
            product |= {
                "pack": PACKS[name],
                "wastage": world.wastage if wastage is None else wastage,
            }
        population = pd.DataFrame(people, columns=["region", "age", "people"])
        clinics = pd.DataFrame(self.capacity.items(), columns=["region", "doses"])
        return {
            "population": {"file": population, "by": "region"},
            "scores": SCORES,
            "strategy": strategy,
            "vaccines": {"products": products},
            "capacity": {"file": clinics, "weekdays": world.weekdays},
            "ship_on": list(world.ship_on),
            "reserve_days": world.reserve_days,
            "uptake": UPTAKE,
        }

    def weeks(self):
        """Each week's plan, before it is carried out."""
        for week in range(self.world.weeks):
            if week in self.world.slips:
                self.deliveries[week][0] += 7
            plan = envyvax.simulate(**self.keys, **self._tables(week))
            yield plan
            for day in range(7):
                self._ship(7 * week + day, plan.shipments[plan.shipments["day"] == day])
                self._give(7 * week + day, plan.schedule[plan.schedule["day"] == day])
                if WEEKDAYS[day] == self.world.count_on:
                    self.count_stock(7 * week + day)
        overdue = 7 * self.world.weeks - self.world.grace_days
        cohorts = [cohort for queue in self.expected.values() for cohort in queue]
        self.totals["late"] += sum(people for due, people in cohorts if due < overdue)

    def _tables(self, week):
        deliveries = [(iso(day), *rest) for day, *rest in sorted(self.deliveries)]
        tables = {
            "supply": pd.DataFrame(deliveries, columns=["date", "vaccine", "doses"]),
            "stock": pd.DataFrame(self.count, columns=["date", "region", "vaccine", "doses"]),
        }
        if self.record:
            record = pd.DataFrame(self.record, columns=RECORD_COLUMNS)
            tables["given"] = {"file": record, "until": iso(7 * week - 1)}
        return tables

    def count_stock(self, day):
        self.count = [(iso(day), *key, int(doses + 1e-6)) for key, doses in self.stock.items()]

    def _ship(self, day, shipments):
        for when, vaccine, doses in self.deliveries:
            self.stock[STORE, vaccine] += doses * (when == day)
        for row in shipments.itertuples():
            leaves = WEEKDAYS[day % 7] in self.world.ship_on
            sent = min(row.doses, self.stock[STORE, row.vaccine]) * leaves
            self.totals["not in the store"] += row.doses - sent
            self.totals["impossible"] += row.doses % PACKS[row.vaccine]
            self.stock[STORE, row.vaccine] -= sent
            self.stock[row.region, row.vaccine] += sent

    def _give(self, day, schedule):
        world = self.world
        for region, doses in schedule.groupby("region", observed=True)["doses"].sum().items():
            room = int(self.capacity[region] * world.weekdays.get(WEEKDAYS[day % 7], 1))
            self.totals["impossible"] += max(doses - room, 0)
        for row in schedule.sort_values("dose", ascending=False, kind="stable").itertuples():
            came = self._come_first(row) if row.dose == 1 else self._come_back(day, row)
            place = row.region, row.vaccine
            given = min(came, int(self.stock[place] * (1 - world.wastage) + 1e-6))
            self.totals["turned away"] += came - given
            self.stock[place] -= given / (1 - world.wastage)
            if given:
                doses = (given, 0) if row.dose == 1 else (0, given)
                self.record.append((iso(day), *place, row.group, *doses))
            (self._start if row.dose == 1 else self._finish)(day, row, given)

    def _come_first(self, row):
        is_open = (row.vaccine, row.group) != ("Betavax", "12-17")
        possible = min(row.doses, int(self.waiting[row.region, row.group] + 1) * is_open)
        self.totals["impossible"] += row.doses - possible
        return self.random.binomial(possible, 1 - self.no_shows[row.region])

    def _come_back(self, day, row):
        queue = self.expected[row.region, row.group]
        came = min(row.doses, sum(people for due, people in queue if due <= day))
        self.totals["empty slots"] += row.doses - came
        return came

    def _start(self, day, row, given):
        self.totals["started"] += given
        self.waiting[row.region, row.group] -= given
        if row.vaccine == "Alfavax":
            returning = round(given * (1 - self.world.dropout))
            self.expected[row.region, row.group].append([day + self.world.after_days, returning])

    def _finish(self, day, row, given):
        self.totals["second doses"] += given
        for cohort in self.expected[row.region, row.group]:
            served = min(given, cohort[1])
            cohort[1] -= served
            given -= served
            self.totals["late"] += served * (day > cohort[0] + self.world.grace_days)
