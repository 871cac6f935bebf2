"""Find the regions of a population table, and tell them from their totals."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_fault, is_year
from envyvax.inputs.tables.cells.words import is_only, is_rate, names_total, same_text, words
from envyvax.inputs.tables.columns import Dimension, combined
from envyvax.inputs.tables.long import Long, firsts
from envyvax.inputs.tables.people.census import HEADER, Census
from envyvax.inputs.tables.people.choice import grouped, is_of_sexes
from envyvax.inputs.tables.totals import (
    LARGEST_SLIP,
    agrees,
    check_beyond_chance,
    find_totals,
    near_total,
    whole_levels,
)
from envyvax.model.arrays import Flags, Floats, Integers
from envyvax.model.limits import MAX_REGIONS
from envyvax.text import listing, suggestion

_NO_PLACE = vocabulary.SEXES | vocabulary.TOTAL | vocabulary.PEOPLE | vocabulary.OTHER_SEX


class Places(NamedTuple):
    """`each` tells apart the places of the file, several of which may lie in one `region`."""

    each: Dimension
    region: Dimension
    parents: list[Dimension]  # these tell apart the regions of one name


def find_places(census: Census, by: str) -> tuple[Census, Places]:
    table = census.long.table
    names = [by, f"the {by}", *(column.name for column in table.named(by))]
    named = [each for each in census.others if any(same_text(each.name, name) for name in names)]
    if not named and by == HEADER:
        return _in_header(census)
    if not named:
        known = suggestion(by, [*(each.name for each in census.others), HEADER])
        raise table.error(f"{table.key}.by: no column of places is called {by!r}. {known}")
    region = named[0]
    body = grouped(census.long, census.group)
    _check_size(body, region, 2 * MAX_REGIONS)
    others = [each for each in census.others if each is not region and not each.is_time]
    nested = [
        each
        for each in body.telling_apart([census.group, census.header, region], others, True)
        if not is_of_sexes(each, body.held(each)) and _is_nested(body, region, each)
    ]
    parents = [each for each in nested if body.count([each]) < body.count([region])]
    return census, Places(combined([region, *nested]), region, parents)


def _is_nested(body: Long, one: Dimension, other: Dimension) -> bool:
    """Whether most labels of the finer dimension lie within one label of the other."""
    finer = max(one, other, key=lambda each: body.count([each]))
    pairs = body.keep(firsts(body.keys([one, other])))
    is_place = pairs.having(finer, lambda label: label and not names_total(label))
    partners = np.bincount(pairs.codes(finer)[is_place])
    return bool((partners == 1).sum() > (partners > 1).sum())


def _in_header(census: Census) -> tuple[Census, Places]:
    """The regions are the part of the header that varies most, sexes and years aside."""
    labels = census.long.held(census.header)
    parts = {label: census.parts[label] or (label,) for label in labels}
    split = {label: _sex_apart(each) for label, each in parts.items()}
    if sum(split[label] != parts[label] for label in labels) > len(labels) / 2:
        parts = split

    def variety(level: int) -> int:
        texts = {each[level] for each in parts.values() if len(each) > level}
        return sum(map(_may_be_place, texts))

    level = max(range(max(map(len, parts.values()))), key=variety)
    if not variety(level) or labels == [""]:
        table = census.long.table
        raise table.error(
            f"{table.key}.by: the header names no regions. Give the name of the column that "
            f"holds them: {listing(each.name for each in census.others) or 'there is none'}."
        )
    names = {label: each[min(level, len(each) - 1)] for label, each in parts.items()}
    rests = {label: tuple(p for p in each if p != names[label]) for label, each in parts.items()}
    if len(set(names.values())) == len(names):
        rests = {label: tuple(filter(is_rate, each)) for label, each in rests.items()}
    region = census.header.relabelled(lambda label: names.get(label, ""))
    header = census.header.relabelled(lambda label: " ".join(rests.get(label, ())))
    census = replace(census, header=header, parts={" ".join(each): each for each in rests.values()})
    return census, Places(region, region, [])


def _may_be_place(text: str) -> bool:
    return not (is_only(text, _NO_PLACE) or is_rate(text) or is_year(text) or is_date(text))


def _sex_apart(parts: tuple[str, ...]) -> tuple[str, ...]:
    """Split "North male" or "Male_North" into the place and the sex."""
    place, sex = "(?P<place>.+?)", r"(?P<sex>[^\W_]+)"
    for pattern in (rf"{place}[\W_]+{sex}\W?", rf"{sex}[\W_]+{place}"):
        match = re.fullmatch(pattern, parts[-1])
        if match and is_only(match["sex"], vocabulary.SEXES | vocabulary.TOTAL | {"persons"}):
            return (*parts[:-1], match["place"], match["sex"])
    return parts


def without_totals(
    census: Census, parts: list[Long], places: Places
) -> tuple[list[Long], dict[str, str]]:
    """The counts of the places that are no totals, and each place's region, in the file's order."""
    bodies = [grouped(part, census.group) for part in parts]
    if not len(counted := bodies[0].counted()):
        bodies[0].check_numbers()
        raise counted.table.too_odd("found no groups")
    counted = counted.keep(firsts(counted.keys([places.each])))  # one count for each place
    blank = {*bodies[0].held(places.each)} - {*counted.held(places.each), ""}
    faults = bodies[0].keep(bodies[0].holding(is_fault))
    faults.only(places.each, blank).check_numbers()
    counted.table.leave_out("the places that have no counts", sorted(blank))
    counts = np.zeros((len(places.each.labels), len(census.group.labels)))
    for body in bodies:
        sums = abs(body.sums(body.codes(places.each), body.codes(census.group)))
        counts[: len(sums), : sums.shape[1]] += sums
    counts = counts[counted.codes(places.each)][:, counts.any(axis=0) | ~counts.any()]
    counted = counted.keep(_are_regions(census, places, counted, counts))
    kept = counted.held(places.each)
    _check_size(counted, places.region, MAX_REGIONS)
    parts = [part.only(places.each, kept) for part in parts]
    return parts, dict(zip(kept, _names(counted, places), strict=True))


def _are_regions(census: Census, places: Places, counted: Long, counts: Floats) -> Flags:
    table, labels, sizes = counted.table, counted.held(places.each), counts.sum(axis=1)
    named = np.array([names_total(label) or "" in label.split(", ") for label in labels], bool)
    is_listed = places.region in counted.listed or table.lists_columns(len(labels))
    orders = [_order(counted, each) for each in census.others if not places.each.across]
    totals = find_totals(counts, orders, named) if named.any() or not is_listed else {}
    if not named.any() and len(labels) == counted.count([places.region]):
        check_beyond_chance(counted, places.region, counts, totals)
    if not is_listed:
        totals = whole_levels(counted, places.each, counts, totals)
        totals |= near_total(counts, totals, named, LARGEST_SLIP)
    is_region = ~np.isin(np.arange(len(labels)), list(totals))
    for row in np.flatnonzero(named & is_region).tolist() if is_region.sum() > 1 else ():
        # A town may be called Sum or Alle, but it is then not the largest.
        is_sure = not labels[row] or is_only(labels[row], words("total totals"))
        if is_sure or sizes[row] == sizes[is_region].max():
            raise counted.error(
                f"{labels[row]!r} counts {sizes[row]:,.12g}, but the other places add up to "
                f"{sizes[is_region & ~named].sum():,.12g}. Correct it, or list the regions to read "
                f"in {table.key}.where.",
                row,
            )
    if unnamed := [labels[row] for row in sorted(totals) if not named[row]]:
        table.warn(f"these places are sums of others, and so no regions: {listing(unnamed)}.")
    for row in [row for row in totals if not agrees(sizes[row], sizes[totals[row]].tolist())][:1]:
        table.warn(
            f"{labels[row]!r} is {sizes[row]:,.12g}, but its parts add up to "
            f"{sizes[totals[row]].sum():,.12g}. Read the parts."
        )
    return is_region


def _order(long: Long, dimension: Dimension) -> Integers:
    """Sorted by a code or by a parent, the parts of a total come together."""
    ranks = np.argsort(np.argsort(np.array(dimension.labels, object)))
    return np.argsort(ranks[long.codes(dimension)], kind="stable")


def _names(long: Long, places: Places) -> list[str]:
    """Regions that share a name are told apart by their parents, as in "Washington, Oregon"."""
    levels = (places.region, *places.parents)
    paths = [tuple(long.label(each, index) for each in levels) for index in range(len(long))]
    namesakes = Counter(path[0] for path in set(paths))
    return [", ".join(path) if namesakes[path[0]] > 1 else path[0] for path in paths]


def _check_size(long: Long, region: Dimension, most: int) -> None:
    if (count := long.count([region])) > most:
        raise long.table.error(
            f"has {count:,} regions, and the limit is {MAX_REGIONS:,}. Use larger regions, or "
            f"choose some with {long.table.key}.where."
        )
