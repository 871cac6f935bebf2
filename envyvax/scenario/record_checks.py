"""Hold a record of doses against the population, itself and the table by product."""

import datetime
import math
from collections.abc import Sequence

import numpy as np

from envyvax.basics.age_labels import parse_age
from envyvax.basics.notes import alert, note
from envyvax.inputs.tables.layout import Open
from envyvax.inputs.tables.tolerances import TWO_TABLES
from envyvax.logistics.doses import NO_DOSES, Doses
from envyvax.model.population import Population
from envyvax.model.rules import SECOND_RULES
from envyvax.model.scenario import Scenario
from envyvax.scenario.reading import Reader
from envyvax.scenario.record_products import DosesByProduct
from envyvax.text import listing

MOST_FIRST_DOSES_A_PERSON = 2
_CONFIRM = "It was read as below: correct that, or confirm it as it is."


def refuse_an_impossible_guess(
    reader: Reader, key: str, first: Doses, population: Population
) -> None:
    """Two tables may disagree a little. Beyond that, a guessed layout has the wrong counts."""
    doses = first.count.sum()
    if doses > MOST_FIRST_DOSES_A_PERSON * population.total and reader.was_guessed(key):
        raise reader.ask(
            key,
            f"it gives {doses:,.0f} first doses for {population.total:,.0f} people. {_CONFIRM}",
        )


def check_second_doses(reader: Reader, first: Doses, second: Doses) -> None:
    """A table without dates counts the whole campaign, in which nobody has only a second dose."""
    firsts, seconds = first.count.sum(), second.count.sum()
    if seconds <= firsts * (1 + TWO_TABLES):
        return
    cause = (
        f"{seconds:,.0f} second doses and only {firsts:,.0f} first. If those are the people with "
        "one dose alone, name the column of second doses under `first` too"
    )
    if reader.was_guessed("given"):
        raise reader.ask("given", f"it gives {cause}. {_CONFIRM}")
    note("given.file", f"given.file has {cause}.")


def holds_all_doses(
    reader: Reader, first: Doses, second: Doses | None, table: DosesByProduct
) -> bool:
    """Whether a table by product that names no dose holds first and second doses together.

    Its total must be near the record's first doses, or near all of them, up to its own last date.
    """
    end = table.first.day[table.first.count > 0].max(initial=0) if table.is_dated else math.inf
    total = table.first.count.sum()
    misses: dict[bool, float] = {}  # by whether the table holds both; a share of the record
    for until in (math.inf, end):
        firsts, seconds = (
            each.count[each.day <= until].sum() for each in (first, second or NO_DOSES)
        )
        for holds_both, doses in (False, firsts), (True, firsts + seconds):
            miss = abs(total - doses) / max(doses, 1)
            misses[holds_both] = min(miss, misses.get(holds_both, math.inf))
    if min(misses.values()) <= TWO_TABLES:
        return bool(misses[True] < misses[False])
    if second is not None and not second.count.any():  # both readings are then the same
        return False
    if reader.config.rules_version <= SECOND_RULES:  # a stored run repeats, with its warning
        return False
    which = Open("1 for first doses alone, or all for first and second together")
    recorded = f"{first.count.sum():,.0f} first"
    recorded += "" if second is None else f" and {second.count.sum():,.0f} second"
    problem = f"it gives {total:,.0f} doses, and given.file has {recorded} doses."
    raise reader.ask(
        "given_by_vaccine",
        f"{problem} Say which it counts:",
        lambda layout: layout.with_dose(which),
    )


def note_other_totals(first: Doses, second: Doses | None, table: DosesByProduct) -> None:
    """Give both totals if the tables differ, with an alert if that moves the stock by much."""
    differences = []
    compared = surplus = 0.0  # the doses by age, and how many more they are than those by product
    pairs = [("first", first, table.first), ("second", second, table.second)]
    if table.holds_all:
        both = None if second is None else Doses.joined(first, second)
        pairs = [("first and second", both, table.first)]
    for name, by_age, by_product in pairs:
        if by_age is None or by_product is None:
            continue
        compared += by_age.count.sum()
        surplus += by_age.count.sum() - by_product.count.sum()
        if abs(by_age.count.sum() - by_product.count.sum()) >= 1:
            differences.append(
                f"{by_age.count.sum():,.0f} and {by_product.count.sum():,.0f} {name} doses"
            )
    if not differences:
        return
    text = (
        f"given.file and given_by_vaccine.file differ: {'; '.join(differences)}. "
        "The one decides who has been dosed, and the other the stock."
    )
    if abs(surplus) <= TWO_TABLES * compared:
        note("given_by_vaccine.file", text)
        return
    text += f" So the stock may be {abs(surplus):,.0f} too {'high' if surplus > 0 else 'low'}."
    if table.is_dated and surplus > 0:
        ends = [_last_date(*doses) for doses in ((first, second), (table.first, table.second))]
        if ends[1] < ends[0]:
            text += f" The table by product stops on {ends[1]}: bring it up to {ends[0]}."
    alert("given_by_vaccine.file", text)


def _last_date(first: Doses, second: Doses | None) -> datetime.date:
    both = Doses.joined(first, second or NO_DOSES)
    return datetime.date.fromordinal(both.day[both.count > 0].max(initial=1))


def note_strays(key: str, labels: Sequence[str], strays: Doses) -> None:
    strays = strays[strays.count > 0]
    if len(strays):
        note(
            key,
            f"{key} has {strays.count.sum():,.0f} doses for "
            f"{listing(labels[label] for label in np.unique(strays.group))}, whom the population "
            "lacks. They go to no group.",
        )


def note_finer_ages(key: str, labels: Sequence[str], scenario: Scenario) -> None:
    if scenario.mixing and (groups := _groups_with_a_band_inside(labels, scenario.population)):
        note(
            key,
            f"{key} has finer ages than the groups {listing(groups, 6)}, "
            "and the epidemic spreads its doses over each whole group. Use finer scores.",
        )


def _groups_with_a_band_inside(labels: Sequence[str], population: Population) -> list[str]:
    """The groups within which a band starts, as far as the population's own ages can tell."""
    oldest_known = max(population.census).start
    starts = [band.start for band in map(parse_age, labels) if band and band.start <= oldest_known]
    return [
        group
        for group, ages in zip(population.groups, population.ages or (), strict=True)
        if any(ages.start < start < ages.stop for start in starts)
    ]
