"""Pick the counts that hold everyone once: a total, or else the sexes, to be added.

    age    year   Men   Women   Total
    0-64   2020   900     950    1850      of the columns, Total is read
    0-64   2021   910     960    1870      between the years, the user must choose

A *part* is a set of counts that is added to the other parts, such as those of the men.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from envyvax.basics.age_labels import parse_age
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import agrees
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import is_rate, is_total, same_text, words
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.people.census import Census
from envyvax.inputs.tables.guess.people.several import Choices, ask_which_population
from envyvax.inputs.tables.guess.people.sexes import (
    both_sexes_if_any,
    by_subject,
    differ_only_in_sex,
    sex_of,
    sexes_and_rest,
)
from envyvax.text import listing

_MAX_CODES_TRIED_AS_TOTAL = 4


def everyone(census: Census, places: Sequence[Dimension]) -> tuple[list[Long], list[Dimension]]:
    """The parts to add, and the dimensions of their places: these, and any that `where` lists.

    In each part, a group has one count for each place.
    """
    narrowing = _Narrowing(census, list(places))
    parts = narrowing.parts_of(census.long)
    if narrowing.undecided:
        raise ask_which_population(census, narrowing.undecided, may_offer_regions=not places)
    table = census.long.table
    if len(parts) == 1 and not (table.choice.where or table.choice.column):
        title = parts[0].label(census.header, 0)
        sex = " ".join(sex_of(census.header, title))
        # A letter within a title is more often a unit or a preposition, as in "v tis."
        if len(sex) > 1 or (sex and same_text(title, sex)):
            table.note(f"the counts seem to be of one sex only ({sex}).")
    return parts, narrowing.places


def of_groups(long: Long, group: Dimension) -> Long:
    """Without totals, headings and notes, whose other labels may be anything."""
    is_group = long.having(group, lambda label: label and not is_total(label))
    return long.keep(is_group & (long.having(group, parse_age) | long.holding(bool)))


class _Narrowing:
    """Settles one dimension at a time, sexes last, until a group has one count in each place.

    A dimension that only the user can settle goes into `undecided`. The narrowing then goes on
    with its first choice, so that one message can ask about every such dimension.
    """

    def __init__(self, census: Census, places: list[Dimension]) -> None:
        self.census = census
        self.places = places
        self.undecided: Choices = {}

    def parts_of(self, long: Long) -> list[Long]:
        census = self.census
        body = of_groups(long, census.group)
        others = [key for key in (*census.others, census.header) if key not in self.places]
        keys = body.telling_apart([census.group, *self.places], others)
        if not keys:
            return [long]
        key = min(keys, key=lambda key: (differ_only_in_sex(key, body.held(key)), key.across))
        labels = self._labels_of_people(body, key)

        if _are_listed(body, key, labels) and not key.across:
            # Listed places are added up first, since a small one may lack some groups.
            self.places.append(key)
            return self.parts_of(long.only(key, labels))
        to_add = _to_add(census.group, body, key, labels)
        if not to_add:
            choices = self.undecided.setdefault(key, _choices(body, key, labels))
            to_add = [both_sexes_if_any(key, choices[0])]
        parts = []
        for label in to_add:
            if len(part := long.only(key, [label])):
                parts += self.parts_of(part)
        return parts

    def _labels_of_people(self, body: Long, key: Dimension) -> list[str]:
        """A key's labels, without those of shares and of empty sets of columns."""
        labels = body.held(key)
        of_shares = set(filter(is_rate, labels))
        if key.across:
            of_shares |= {key.cell(each.position) for each in body.sources() if each.is_share}
        labels = [label for label in labels if label not in of_shares] or labels
        if key.across and self.census.group.across and not differ_only_in_sex(key, labels):
            filled = body.keep(body.holding(bool)).held(key) or labels
            empty = [label for label in labels if label not in filled]
            body.table.leave_out("the empty columns of", empty, is_harmless=True)
            labels = [label for label in labels if label in filled] or labels
        return labels


def _are_listed(body: Long, key: Dimension, labels: list[str]) -> bool:
    """Whether the user has listed these labels, to be added. Years and totals never are."""
    if differ_only_in_sex(key, labels):
        return False
    if key.across:
        return body.table.lists_columns(len(labels))
    return key in body.listed and not key.is_time and not any(map(is_total, labels))


def _to_add(group: Dimension, body: Long, key: Dimension, labels: list[str]) -> list[str]:
    """The labels whose counts make up everyone, or none if the user must choose."""
    table, subjects = body.table, by_subject(key, labels)
    if len(subjects) == 1:
        return _both_sexes(group, body, key, labels)
    if _are_listed(body, key, labels):
        return labels
    sexes, rest = sexes_and_rest(key, labels)
    if len(sexes) == 2 and len(rest) == 1 and _adds_up(group, body, key, rest[0], sexes):
        return rest

    # "Population" beside "Urban population": every other subject narrows the broadest one.
    broadest = min(subjects, key=len)
    label = both_sexes_if_any(key, subjects[broadest])
    said = {word for word in words(label) if len(word) > 1}
    names_everyone = bool(said & (vocabulary.TOTAL | vocabulary.PEOPLE)) or (
        key.across and not label
    )
    if not names_everyone or not all(broadest <= subject for subject in subjects):
        return []
    table.note(
        f"read the counts of {label or 'all'}, of {key.name}: {listing(filter(None, labels), 6)}. "
        f"{table.key}.{'column' if key.across else 'where'} chooses another, and "
        f"{table.key}.by reads regions."
    )
    return _both_sexes(group, body, key, subjects[broadest])


def _both_sexes(group: Dimension, body: Long, key: Dimension, labels: list[str]) -> list[str]:
    """Of labels that differ only in sex: their total, or the sexes to add, or none if unsure."""
    table = body.table
    sexes, totals = sexes_and_rest(key, labels)
    said = [sex_of(key, label) for label in sexes]
    names = sorted(" ".join(sorted(sex)) for sex in said)
    is_lone_letter = bool(totals) and len("".join(names)) == 1  # W beside E is Wales, not women
    if len(totals) > 1 or len(set(names)) < len(names) or is_lone_letter:
        return []
    if totals:
        if len(sexes) > 1 and not _adds_up(group, body, key, totals[0], sexes):
            table.note("the sexes do not add up to their total. Read the total.")
        return totals
    if len(sexes) == 1 or names == ["h", "m"]:  # hombres and mujeres
        return sexes
    if names == ["1", "2"]:  # ISO 5218
        table.note("the sexes 1 and 2 are added, as men and women.")
        return sexes
    men = sum(bool(sex & vocabulary.MALE) for sex in said)
    women = sum(bool(sex & vocabulary.FEMALE) for sex in said)
    if men == women == 1 and all(sex & (vocabulary.SEXES | vocabulary.OTHER_SEX) for sex in said):
        return sexes
    if len(sexes) > 2:  # codes such as 1, 2 and 9, one of which may be the total
        for label in sexes[:_MAX_CODES_TRIED_AS_TOTAL]:
            if _adds_up(group, body, key, label, set(sexes) - {label}):
                return [label]
    return []


def _adds_up(group: Dimension, body: Long, key: Dimension, total: str, of: Iterable[str]) -> bool:
    """Whether, in every group, one of a key's labels counts the sum of some others."""
    is_age = body.having(group, parse_age)
    if is_age.any():
        body = body.keep(is_age)
    codes = [key.labels.index(label) for label in (total, *of)]
    for decimal in ".,":  # the table's own is not settled yet
        known = body.parsed(decimal)
        known = known.keep(~np.isnan(known.values))
        sums = abs(known.sums(known.codes(key), known.keys([group])))
        if len(known) <= len(body) / 2 or len(sums) <= max(codes):
            continue
        is_over_places = len(known) > known.count([group]) * known.count([key])
        max_miss = tolerances.ROUNDING if is_over_places else 0
        complete_groups = filter(all, sums[codes].T.tolist())
        if all(
            agrees(whole, parts) or abs(whole - sum(parts)) < max_miss * whole
            for whole, *parts in complete_groups
        ):
            return True
    return False


def _choices(body: Long, key: Dimension, labels: list[str]) -> list[list[str]]:
    """What there is to choose from. A column that never varies counts no population."""
    subjects = list(by_subject(key, labels).values())
    if not key.across or len(subjects) == 1:
        return [[label] for label in labels]
    constant = {key.cell(each.position) for each in body.sources() if len(each.distinct) < 2}
    return [subject for subject in subjects if not constant >= set(subject)] or subjects
