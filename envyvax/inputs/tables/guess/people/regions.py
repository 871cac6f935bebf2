"""Find the regions of a population table, and tell them from their totals.

A *place* is the finest thing that the file gives people for. A *region* is what `by` names, and is
one place or several:

    province   district   people
    North      Ashby         900      with by=province, Ashby and Corwen are places of the region
    North      Corwen        300      North
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.basics.limits import MAX_REGIONS
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import agrees
from envyvax.inputs.tables.adding_up.search import Parts
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import first_appearances
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_fault, is_year
from envyvax.inputs.tables.cells.words import is_only, is_rate, names_total, same_text
from envyvax.inputs.tables.guess import totals
from envyvax.inputs.tables.guess.dimensions import Column, Dimension, joined
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.people.census import HEADER, Census
from envyvax.inputs.tables.guess.people.everyone import of_groups
from envyvax.inputs.tables.guess.people.sexes import differ_only_in_sex
from envyvax.inputs.tables.kinds.population import too_many_regions
from envyvax.inputs.tables.selection import short_names
from envyvax.text import listing, suggestion

_NO_PLACE = vocabulary.SEXES | vocabulary.TOTAL | vocabulary.PEOPLE | vocabulary.OTHER_SEX
_SEX_IN_A_TITLE = vocabulary.SEXES | vocabulary.TOTAL | {"persons"}
_PLACE_AND_SEX = (
    re.compile(r"(?P<place>.+?)[\W_]+(?P<sex>[^\W_]+)\W?"),
    re.compile(r"(?P<sex>[^\W_]+)[\W_]+(?P<place>.+?)"),
)


class Places(NamedTuple):
    """Where a table's people live.

    Attributes:
        each: labels the finest places, such as towns.
        region: what `by` names.
        parents: the coarser columns that tell regions of one name apart.
    """

    each: Dimension
    region: Dimension
    parents: list[Dimension]


def find_places(census: Census, by: str) -> tuple[Census, Places]:
    """The places that `by` names. Where they run across, the census's header loses their names."""
    table = census.long.table
    # by=headings names the dimension that is called "the headings".
    names = [by, f"the {by}", *(column.name for column in table.named(by))]
    named = [key for key in census.others if any(same_text(key.name, name) for name in names)]
    if not named and by == HEADER:
        return _in_header(census)
    if not named:
        known = suggestion(by, [*(key.name for key in census.others), HEADER])
        raise table.error(f"{table.key}.by: no column of places is called {by!r}. {known}")
    region = named[0]
    group_counts = of_groups(census.long, census.group)
    if (count := group_counts.count([region])) > 2 * MAX_REGIONS:  # as many again may be totals
        raise table.error(too_many_regions(count))
    others = [key for key in census.others if key is not region and not key.is_time]
    keys = group_counts.telling_apart([census.group, census.header, region], others, of_places=True)
    nested = [
        key
        for key in keys
        if not differ_only_in_sex(key, group_counts.held(key))
        and _are_nested(group_counts, region, key)
    ]
    parents = [key for key in nested if group_counts.count([key]) < group_counts.count([region])]
    return census, Places(joined([region, *nested]), region, parents)


def _are_nested(group_counts: Long, one: Dimension, other: Dimension) -> bool:
    """Whether most labels of the finer dimension lie within one label of the other."""
    finer = max(one, other, key=lambda key: group_counts.count([key]))
    pairs = group_counts.keep(first_appearances(group_counts.keys([one, other])))
    is_place = pairs.having(finer, lambda label: label and not names_total(label))
    partners = np.bincount(pairs.codes(finer)[is_place])
    return bool((partners == 1).sum() > (partners > 1).sum())


def _in_header(census: Census) -> tuple[Census, Places]:
    """The regions are the piece of the titles that varies most, sexes and years aside."""
    titles = census.long.held(census.header)
    pieces = {title: census.pieces[title] or (title,) for title in titles}
    with_sexes_apart = {title: _with_sex_apart(pieces[title]) for title in titles}
    if sum(with_sexes_apart[title] != pieces[title] for title in titles) > len(titles) / 2:
        pieces = with_sexes_apart

    def variety(level: int) -> int:
        texts = {of_title[level] for of_title in pieces.values() if len(of_title) > level}
        return sum(map(_may_be_place, texts))

    level = max(range(max(map(len, pieces.values()))), key=variety)
    if not variety(level) or titles == [""]:
        table = census.long.table
        raise table.ask(
            f"{table.key}.by: the header names no regions. Give the name of the column that "
            f"holds them: {listing(key.name for key in census.others) or 'there is none'}."
        )
    names = {title: pieces[title][min(level, len(pieces[title]) - 1)] for title in titles}
    has_one_column_each = len(set(names.values())) == len(names)
    rests = {}
    for title in titles:
        rest = [piece for piece in pieces[title] if piece != names[title]]
        # The rest of a region's only title tells nothing apart, unless it marks a share.
        rests[title] = tuple(filter(is_rate, rest) if has_one_column_each else rest)
    region = census.header.relabelled(lambda title: names.get(title, ""))
    header = census.header.relabelled(lambda title: " ".join(rests.get(title, ())))
    census = replace(census, header=header, pieces={" ".join(r): r for r in rests.values()})
    return census, Places(region, region, [])


def _may_be_place(text: str) -> bool:
    return not (is_only(text, _NO_PLACE) or is_rate(text) or is_year(text) or is_date(text))


def _with_sex_apart(pieces: tuple[str, ...]) -> tuple[str, ...]:
    """Split a last piece such as "North male" or "Male_North" into the place and the sex."""
    for pattern in _PLACE_AND_SEX:
        match = pattern.fullmatch(pieces[-1])
        if match and is_only(match["sex"], _SEX_IN_A_TITLE):
            return (*pieces[:-1], match["place"], match["sex"])
    return pieces


def without_totals(
    census: Census, parts: list[Long], places: Places
) -> tuple[list[Long], Dimension]:
    """The parts without the places that are totals, and the dimension that names their regions."""
    bodies = [of_groups(part, census.group) for part in parts]
    one_each = _one_count_of_each_place(bodies[0], places)
    people = np.zeros((len(places.each.labels), len(census.group.labels)))
    for group_counts in bodies:
        sums = abs(
            group_counts.sums(group_counts.codes(places.each), group_counts.codes(census.group))
        )
        people[: len(sums), : sums.shape[1]] += sums
    if people.any():
        people = people[:, people.any(axis=0)]
    one_each = one_each.keep(_are_no_totals(census, places, one_each, people))
    kept = one_each.held(places.each)
    return [part.only(places.each, kept) for part in parts], _named_regions(one_each, places)


def _one_count_of_each_place(group_counts: Long, places: Places) -> Long:
    """A count to stand for each place that has any."""
    counted = group_counts.counted()
    if not len(counted):
        group_counts.check_numbers()
        raise group_counts.table.unreadable("found no groups")
    counted = counted.keep(first_appearances(counted.keys([places.each])))
    blank = set(group_counts.held(places.each)) - {*counted.held(places.each), ""}
    group_counts.keep(group_counts.holding(is_fault)).only(places.each, blank).check_numbers()
    group_counts.table.leave_out("the places that have no counts", sorted(blank))
    return counted


def _are_no_totals(census: Census, places: Places, one_each: Long, people: Floats) -> Flags:
    """For each place of `one_each`, whether it is a real one. `people` is by place and group."""
    table, labels = one_each.table, one_each.held(places.each)
    named = np.array([names_total(label) or "" in label.split(", ") for label in labels], bool)
    series = totals.Series(
        one_each, places.each, labels, people[one_each.codes(places.each)], named
    )
    is_listed = places.region in one_each.listed or table.lists_columns(len(labels))
    orders = [] if places.each.across else [_sorted_by(one_each, key) for key in census.others]
    found: Parts = {}
    if named.any() or not is_listed:
        found = totals.sums_of_others(series, orders, max_miss=tolerances.SLIP)
    if not named.any() and len(labels) == one_each.count([places.region]):
        by_region = replace(series, key=places.region, labels=one_each.held(places.region))
        totals.check_beyond_chance(by_region, found)
    is_real = ~np.isin(np.arange(len(labels)), list(found))
    for label in np.array(labels, object)[named & is_real]:  # the reader refuses a large one
        table.note(f"{label!r} is no sum of other places, and is read as a place.")
    sizes = series.counts.sum(axis=1)
    if missed := [row for row, parts in found.items() if not agrees(sizes[row], sizes[parts])]:
        row = missed[0]
        totals.weigh(table, labels[row], sizes[row], sizes[found[row]].tolist(), must_fit=False)
    return is_real


def _sorted_by(long: Long, key: Dimension) -> Integers:
    """Sorted by a code or by a parent, the parts of a total come together."""
    ranks = np.argsort(np.argsort(np.array(key.labels, object)))
    return np.argsort(ranks[long.codes(key)], kind="stable")


def _named_regions(one_each: Long, places: Places) -> Dimension:
    """Regions that share a name are told apart by their parents, as in "Washington, Oregon"."""
    levels = [places.region, *places.parents]
    if one_each.count(levels) == one_each.count([places.region]):
        return places.region
    full = joined(levels)
    if all(isinstance(level, Column) and not level.is_made for level in levels):
        return full  # the reader cuts the names back
    return full.renamed(short_names(full, places.region, one_each.held(full)))
