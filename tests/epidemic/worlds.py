"""Scenarios built by hand, on nine ten-year bands with a given contact matrix."""

import datetime
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from envyvax.basics.ages import AgeRange
from envyvax.config.epidemic import EpidemicKeys
from envyvax.epidemic.course import Epidemic as RunningEpidemic
from envyvax.epidemic.mixing import mix
from envyvax.inputs.presets import load_preset
from envyvax.logistics.doses import Doses, History
from envyvax.logistics.products import Product, Protection
from envyvax.model.contacts import Contacts
from envyvax.model.counselors import Counselors
from envyvax.model.population import gather
from envyvax.model.scenario import Scenario
from envyvax.model.supply import Supply

COVID = EpidemicKeys.checked(load_preset("epidemic", "covid19")).disease
AGES = tuple(COVID.fatality)
BANDS = [band.label for band in AGES]
FIRST_DAY = datetime.date(2027, 3, 1)
PRODUCTS = (
    Product(
        "Alfa",
        interval=21,
        protection=(Protection(0.5, 0.85, 0.4, 14), Protection(0.9, 0.96, 0.5, 7)),
        waning_days=90,
    ),
    Product(
        "Beta",
        ages=AgeRange(60, math.inf),
        interval=30,
        protection=(Protection(0.4, 0.8, 0, 0), Protection(0.7, 0.9, 0, 0)),
    ),
    Product("Uno", ages=AgeRange(20, 70), protection=(Protection(0.6, 0.8, 0.1, 10),)),
)


def outside_file(name):
    """Runs of Bubar et al.'s program, and what rests on their inputs."""
    path = Path(__file__).parents[3] / "shared/epidemic" / name
    if not path.exists():
        pytest.skip("Bubar et al.'s runs are under the GPL, so they are not bundled")
    return json.loads(path.read_text())


def by_age(values):
    return dict(zip(AGES, values, strict=True))


def world(people, matrix, uptake=0.7, groups=BANDS, **changes):
    """`changes` are to COVID-19. There is a batch each day, of whatever size a test gives it."""
    population = gather(dict(zip(BANDS, people, strict=True)), groups).with_uptake(uptake)
    contacts = Contacts(AGES, np.array(matrix), synthetic=False)
    tables = {key: changes.pop(key, table) for key, table in COVID.tables.items()}
    tables = {key: table for key, table in tables.items() if table}
    mixing = mix(replace(COVID, tables=tables, **changes), contacts, population.census)
    rising = np.arange(1.0, len(groups) + 1)
    counselors = Counselors(("A", "B"), np.array([rising[::-1], rising**2]))
    return Scenario(population, counselors, batches(np.ones(365)), math.inf, math.inf, 0, mixing)


def random_world(seed, **changes):
    generator = np.random.default_rng(seed)
    return world(generator.uniform(1e3, 1e4, 9), generator.uniform(0.1, 5, (9, 9)), **changes)


def batches(sizes, days=None, products=0):
    days = np.arange(len(sizes)) if days is None else np.array(days)
    products = np.zeros(len(sizes), int) + products
    return Supply(np.array(sizes, float), days, products, FIRST_DAY, 0.0, False)


def given(*rows):
    """Doses from rows of day, product, group and count."""
    day, product, group, count = map(np.array, zip(*rows, strict=True))
    return Doses(day, product, 0 * day, group, count.astype(float))


def real_world(seed, size=400, **changes):
    """Three products, by turns every fourth day, after a dated history."""
    scenario = random_world(seed, **{"horizon": 120, "reproduction_number": 2} | changes)
    last = len(scenario.population.groups) - 1
    first, second = given((-40, 0, last, 300), (-5, 1, last, 200)), given((-19, 0, last, 300))
    owed = given((25, 1, last, 200))
    supply = batches([size] * 15, np.arange(15) * 4, np.arange(15) % 3)
    history = History(first, True, second, owed, owed)
    return replace(scenario, vaccines=PRODUCTS, supply=supply, history=history)


def run_outbreak(scenario, doses):
    """The scenario's epidemic under the first doses `doses[batch, group]`."""
    epidemic = RunningEpidemic(scenario)
    epidemic.doses[: len(doses)] = doses
    return epidemic.outbreak()


def assert_same_course(one, other, rtol=1e-10):
    assert list(one.by_day) == list(other.by_day)
    np.testing.assert_allclose(list(one.by_day.values()), list(other.by_day.values()), rtol=rtol)
