"""Guess a population's layout, step by step."""

import re
from dataclasses import replace

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.bands import ages_of
from envyvax.inputs.tables.cells.numbers import is_number, is_year
from envyvax.inputs.tables.cells.words import is_rate, words
from envyvax.inputs.tables.guess.age_columns import has_ages
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.doubts import Offer, open_key
from envyvax.inputs.tables.guess.drafting import Draft
from envyvax.inputs.tables.guess.long import Long, with_numbers
from envyvax.inputs.tables.guess.people.census import Census, take_census
from envyvax.inputs.tables.guess.people.counting import Counted, count_people
from envyvax.inputs.tables.guess.people.everyone import everyone
from envyvax.inputs.tables.guess.people.regions import find_places, without_totals
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.guess.units import unit_of
from envyvax.inputs.tables.kinds.population import POPULATION
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.request import Proposal, Request
from envyvax.text import listing

EXPECTED = Expected(POPULATION.plain, has_ages, roles=("group", "count"))
_MEASURE_TITLES = vocabulary.MEASURE | {"unit", "words"}
_MAX_TEXTS_JUDGED = 200
_MILLIONS_OR_MEN = re.compile(r"\(m\)", re.IGNORECASE)


def guess(table: Table, request: Request) -> Proposal:
    """The layout that counts everyone once, by group, and by region if the request has `by`."""
    census = take_census(table, request.ages or None, request.by)
    places = None
    if request.by is not None:
        census, places = find_places(census, request.by)
    parts, kept_apart = everyone(census, [places.each] if places else [])
    unit = _unit(census, parts, request.unit)
    parts = with_numbers(parts, unit)
    _note_years(parts)
    region = None
    if places:
        parts, region = without_totals(census, parts, places)
    counted = [count_people(part, census.group, kept_apart) for part in parts]
    _check_sexes_match(table, counted)

    proposal = replace(table.proposal(_layout(census, counted, region)), unit=unit)
    for part, people in zip(parts, counted, strict=True):
        people.kept.check_not_shifted(proposal)
        part.keep(~part.holding(bool)).check_not_shifted(proposal)
    return proposal


def _unit(census: Census, parts: list[Long], given: float | None) -> float | None:
    """What 1 stands for. Shares need the user to say, and so does "Population (m)"."""
    long = parts[0]
    table, middle = long.table, len(long) // 2
    column, row = long.column(middle), long.row(middle)
    if given is None:
        measures = [key.cell(row) for key in census.others if key.says(_MEASURE_TITLES)]
        shares = [column.name] if column.is_share else list(filter(is_rate, measures))
        if shares:
            raise table.ask(
                f"{shares[0]!r} holds shares, not people. Give counts, or set "
                f"{table.key}.unit to the number of people that 1 stands for."
            )
    titles = [column.name, *table.columns[0].header]
    labels = [key.cell(row) for key in census.others if not key.is_numeric]
    powers = [f"{key.name}={key.cell(row)}" for key in table.columns if key.says({"mult"})]
    without_numbers = np.flatnonzero(~long.holding(is_number))[:_MAX_TEXTS_JUDGED].tolist()
    asides = [
        f"{long.label(census.group, at)} {long.cells.cell(at)}".strip() for at in without_numbers
    ]
    unit = unit_of(table, [*titles, *labels, *powers, *asides], given, "people")

    women = vocabulary.FEMALE
    has_women = any(other.is_numeric and words(other.name) & women for other in table.columns)
    if unit is None and _MILLIONS_OR_MEN.search(column.name) and not has_women:
        raise table.doubt(
            f"the m of {column.name!r} may stand for millions.",
            [Offer("If it does not, add", [{"unit": 1}]), Offer("If it does,", [{"unit": 10**6}])],
            opening=open_key("unit", "1 or 1000000"),
        )
    return unit


def _note_years(parts: list[Long]) -> None:
    cell, *others = {cell for part in parts for cell in part.cells.held()}
    if len(parts[0]) > 2 and not others and is_year(cell):
        parts[0].table.note(f"every count is {cell}, which looks like a year. Check the column.")


def _check_sexes_match(table: Table, counted: list[Counted]) -> None:
    first, *others = counted
    for other in others:
        groups = set(first.groups.values()) ^ set(other.groups.values())
        if unmatched := groups or first.places ^ other.places:
            raise table.ask(
                f"only one sex has a count for {listing(sorted(unmatched))}. "
                "Give both the same groups, with 0 for nobody."
            )


def _layout(census: Census, counted: list[Counted], region: Dimension | None) -> Layout:
    draft = Draft([people.kept for people in counted])
    if region is not None:
        draft.give_role("region", region)
    group, meanings = _groups(census, counted)
    draft.give_role("group", group, meanings)
    draft.choose_rows_by([*census.others, group])
    return draft.layout()


def _groups(census: Census, counted: list[Counted]) -> tuple[Dimension, dict[str, str]]:
    """The dimension of the groups, and the bands of any labels that the reader would take amiss."""
    table, group = census.long.table, census.group
    groups = {label: name for people in counted for label, name in people.groups.items()}
    ages = ages_of(table.source, groups)
    if not all(people.are_ages for people in counted):
        if group.across and len(counted) == 1:  # a named group keeps the whole title of its column
            group = Dimension.of_header({column: column.name for column in table.columns})
        return group, {}
    # A row that is left out may have helped to explain its neighbours.
    if all(label in ages and ages[label].label == band for label, band in groups.items()):
        return group, {}
    changes = (f"{label} as {band}" for label, band in groups.items() if label != band)
    table.note(f"read the ages {listing(changes, most=4)}.")
    return group, groups
