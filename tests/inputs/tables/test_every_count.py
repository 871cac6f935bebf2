"""A random record in many shapes: each count is read, left out by the layout, or refused."""

import csv
import datetime
import io
import itertools
import random
from collections import Counter

import pytest

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.request import Request

NAMES = ("date", "place", "group", "dose")
TITLES = {"date": "Date", "place": "Region", "group": "Age", "dose": "Dose"}
ACROSS = {"date": "{date}", "group": "{group}", "dose": "dose {dose}"}
STRAYS = ("~2500", "12 34x", "<5", "see note")
SEEDS = range(120)


def random_record(rng):
    """Doses by date, place, age and dose. No count is the sum of others by chance."""
    days = rng.sample(range(200), rng.randint(2, 4))
    dates = [str(datetime.date(2021, 1, 1) + datetime.timedelta(day)) for day in sorted(days)]
    places = ["North", "South", "East"][: rng.randint(2, 3)]
    keys = itertools.product(dates, places, ["0-17", "18-64", "65+"], "12")
    return {key: rng.randint(100, 99_999) for key in keys}


def running(record):
    so_far, totals = Counter(), {}
    for key, count in record.items():
        so_far[key[1:]] += count
        totals[key] = so_far[key[1:]]
    return totals


class Written:
    """A record as a file, with its layout, and the sum of the counts that the layout leaves out."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.record = random_record(rng)
        self.cumulative = rng.random() < 0.3
        counts = running(self.record) if self.cumulative else dict(self.record)
        self.layout = {"series": "Region"}
        self.left_out = 0
        self.has_totals = rng.random() < 0.5
        if self.has_totals:
            for (date, _, group, dose), count in list(counts.items()):
                counts[date, "Total", group, dose] = (
                    counts.get((date, "Total", group, dose), 0) + count
                )
                self.left_out += count
            self.layout["drop"] = {"Region": "Total"}
        rows = self._shaped(rng, counts)
        self.stray = rng.choice(STRAYS) if rng.random() < 0.25 else None
        if self.stray:
            rng.choice([row for row in rows[1:] if "Total" not in row])[-1] = self.stray
        if rng.random() < 0.4:
            rows.insert(rng.randint(2, len(rows)), [])
        if rng.random() < 0.4:
            rows = [["Vaccinations so far"], [], *rows]
        if rng.random() < 0.4:
            rows += [[], ["Source: the ministry"], ["Counts may be revised without notice."]]
        text = io.StringIO()
        csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)
        self.content = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))

    def _shaped(self, rng, counts):
        across = rng.choice([[], ["dose"], ["group"], ["date"], ["group", "dose"]])
        down = [name for name in NAMES if name not in across]
        rng.shuffle(down)
        template = " ".join(ACROSS[name] for name in across)
        self.layout["columns"] = {name: TITLES[name] for name in down if name != "place"}
        if across:
            self.layout["titles"] = template
        else:
            self.layout["columns"]["count"] = "Doses"
        by_row = {}
        mark = rng.choice(["", " "])
        for key, count in counts.items():
            labels = dict(zip(NAMES, key, strict=True))
            cells = by_row.setdefault(tuple(labels[name] for name in down), {})
            cells[template.format(**labels) or "Doses"] = f"{count:,}".replace(",", mark)
        body = [[*labels, *cells.values()] for labels, cells in by_row.items()]
        if rng.random() < 0.5:
            rng.shuffle(body)
        return [[*(TITLES[name] for name in down), *next(iter(by_row.values()))], *body]

    def read(self, saved, layout):
        request = Request("doses", saved("given", self.content), cumulative=self.cumulative)
        with collecting_notes([]):
            return load(request, layout and Layout.parse("layout", layout))

    def check(self, reading):
        expected = Counter()
        for (date, _, group, dose), count in self.record.items():
            expected[date, group, int(dose)] += count
        rows = reading.result.itertuples()
        assert {(str(row.date.date()), row.group, row.dose): row.doses for row in rows} == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_with_its_layout(saved, seed):
    written = Written(seed)
    if written.stray:
        with pytest.raises(InputError, match=f"holds '{written.stray}'"):
            written.read(saved, written.layout)
        return
    reading = written.read(saved, written.layout)
    written.check(reading)
    assert sum(each.total for each in reading.tidy.left_out) == written.left_out
    if written.has_totals:
        with pytest.raises(InputError, match="labelled as a total"):
            written.read(saved, written.layout | {"drop": None})


def test_a_guess_is_right_or_refused_and_its_layout_reads_the_same(saved):
    read = 0
    for written in map(Written, SEEDS):
        try:
            reading = written.read(saved, None)
        except InputError:
            continue
        assert not written.stray
        written.check(reading)
        written.check(written.read(saved, reading.proposal.layout.as_data()))
        read += 1
    assert read > len(SEEDS) / 2
