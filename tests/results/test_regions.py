from dataclasses import replace

import numpy as np
import pytest

from envyvax.basics.errors import InputError
from envyvax.logistics.levelling import levelled
from envyvax.results.regions import regional_coverage
from envyvax.results.shipments import shipments_table
from envyvax.results.size import check_size
from tests.results.by_hand import ONCE, TWICE, history, rows, scenario, schedule_of


def poured(willing, dosed, doses):
    """The level that takes these doses, found by halving, and what each region then gets."""
    low, high = 0.0, 1.0
    for _ in range(60):
        level = (low + high) / 2
        shares = [max(level * people - had, 0) for people, had in zip(willing, dosed, strict=True)]
        low, high = (level, high) if sum(shares) < doses else (low, level)
    return np.array(shares)


def random_regions(random, largest):
    """A scenario and its whole plan, which often ends with the last fraction of a person."""
    shape = random.integers(1, 9), random.integers(1, 4)
    people = np.ceil(random.uniform(0, largest, shape)) * (random.random(shape) < 0.85)
    uptake = random.choice([1, 0.77])
    dosed = people * uptake * random.choice([0, 0, 0.25, 0.25, random.random(), 1], shape)
    first = [(-1, 0, *cell, dosed[cell]) for cell in np.ndindex(*shape)]
    count = random.integers(1, 9)
    waiting = np.ceil((people * uptake - dosed).sum(axis=0) - 1e-9).astype(np.int64)
    reached = np.sort(np.minimum(random.uniform(0, 1.3, (count, shape[1])), 1), axis=0)
    whole = np.diff((reached * waiting).astype(np.int64), axis=0, prepend=0)
    batches = [(day, 0, doses) for day, doses in enumerate(whole.sum(axis=1))]
    case = scenario(people, batches, uptake=uptake, vaccines=(TWICE,), history=history(first))
    return case, whole


@pytest.mark.parametrize("largest", [3, 40, 1e10])
def test_regions_are_levelled_and_stay_within_a_dose(largest):
    random = np.random.default_rng(0)
    for _ in range(20):
        case, whole = random_regions(random, largest)
        schedule = schedule_of(case, whole)
        assert np.all(schedule["doses"] > 0)
        given = np.zeros((2, len(whole), *case.dosed.shape), np.int64)
        for day, _, dose, region, group, doses in rows(schedule):
            given[dose - 1, day - 7 * (dose - 1), int(region), ord(group) - ord("a")] += doses
        assert np.array_equal(given[0].sum(axis=1), whole)
        assert np.array_equal(given[0], given[1])
        for group, totals in enumerate(np.cumsum(whole, axis=0).T):
            willing, dosed = case.regions.willing[:, group], case.dosed[:, group]
            exact = np.array([poured(willing, dosed, total) for total in totals])
            shares = levelled(totals, case.dosed[:, group], case.regions.willing[:, group])
            assert shares == pytest.approx(exact, abs=1e-12 * largest)
            assert np.abs(np.cumsum(given[0, :, :, group], axis=0) - exact).max() < 1


BEHIND = scenario(
    [[100, 40], [300, 0], [100, 10]],
    [(0, 0, 40), (0, 1, 5), (7, 0, 110)],
    uptake=0.8,
    vaccines=(TWICE, ONCE),
    history=history(first=[(-9, 0, 0, 0, 40), (-9, 0, 2, 0, 10)], owed=[(0, 0, 2, 0, 10)]),
)
SCHEDULE = schedule_of(BEHIND, np.array([[30, 10], [0, 5], [110, 0]]))


def test_regions_that_are_behind_catch_up_and_keep_their_names():
    assert list(SCHEDULE) == ["day", "date", "vaccine", "dose", "region", "group", "doses"]
    assert rows(SCHEDULE[(SCHEDULE["group"] == "a") & (SCHEDULE["day"] < 14)]) == [
        (0, "Twice", 1, "001", "a", 30),
        (0, "Twice", 2, "002", "a", 10),
        (7, "Twice", 1, "001", "a", 83),
        (7, "Twice", 1, "002", "a", 27),
        (7, "Twice", 2, "001", "a", 30),
    ]


def test_shipments_add_up_the_groups_and_both_doses():
    table = shipments_table(BEHIND, SCHEDULE)
    assert list(table) == ["day", "date", "region", "vaccine", "doses"]
    assert rows(table) == [
        (0, "000", "Twice", 8),
        (0, "000", "Once", 4),
        (0, "001", "Twice", 30),
        (0, "002", "Twice", 12),
        (0, "002", "Once", 1),
        (7, "000", "Twice", 8),
        (7, "001", "Twice", 113),
        (7, "002", "Twice", 29),
        (14, "001", "Twice", 83),
        (14, "002", "Twice", 27),
    ]
    assert shipments_table(BEHIND, SCHEDULE.iloc[:0]).empty


def test_coverage_before_and_after():
    before, after = regional_coverage(BEHIND, SCHEDULE)
    np.testing.assert_allclose(before.by_group, [[0.4, 0], [0, np.nan], [0.1, 0]])
    np.testing.assert_allclose(after.by_group, [[0.4, 0.3], [0.375, np.nan], [0.375, 0.3]])
    np.testing.assert_allclose(before.overall, [40 / 140, 0, 10 / 110])
    np.testing.assert_allclose(after.overall, [52 / 140, 0.375, 40.5 / 110])
    np.testing.assert_allclose([before.gaps, after.gaps], [[0.4, 0], [0.025, 0]], atol=1e-12)


def test_too_many_cells_are_refused_with_the_remedy():
    most = scenario(np.ones((3000, 20)), [(day, 0, 1) for day in range(500)])
    check_size(most)
    with pytest.raises(InputError, match=r"3,000 regions.*501 batches.*Use larger regions"):
        check_size(replace(most, history=history(owed=[(0, 0, 0, 0, 1), (0, 0, 1, 0, 1)])))
