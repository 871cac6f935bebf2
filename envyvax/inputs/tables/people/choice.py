"""Pick the counts that hold everyone once: a total, or the sexes to be added."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import is_only, is_rate, is_total, same_text, words
from envyvax.inputs.tables.columns import Dimension
from envyvax.inputs.tables.long import Long
from envyvax.inputs.tables.people.census import HEADER, Census
from envyvax.inputs.tables.remedies import Settings, Undecided
from envyvax.inputs.tables.totals import agrees
from envyvax.model.age_labels import parse_age
from envyvax.text import listing

_MEASURES = vocabulary.DOSES | {"number", "count"}
_MOST_EXAMPLES = 4
_MOST_LISTED = 12

Choices = dict[Dimension, list[list[str]]]  # each choice is some labels that go together


def everyone(census: Census, places: Sequence[Dimension]) -> list[Long]:
    """The sets of counts to add. In each, a group has one count for each of the places."""
    undecided: Choices = {}
    parts = _settled(census, census.long, places, undecided)
    if undecided:
        raise _question(census, undecided, may_offer_regions=not places)
    table, label = census.long.table, parts[0].label(census.header, 0)
    sex = " ".join(_sex(census.header, label))
    # A letter within a header is more often a unit or a preposition, as in "v tis."
    is_sure = len(sex) > 1 or (sex and same_text(label, sex))
    if is_sure and len(parts) == 1 and not (table.choice.where or table.choice.column):
        table.warn(f"the counts seem to be of one sex only ({sex}).")
    return parts


def grouped(long: Long, group: Dimension) -> Long:
    """Without totals, headings and notes, whose other labels may be anything."""
    is_group = long.having(group, lambda label: label and not is_total(label))
    return long.keep(is_group & (long.having(group, parse_age) | long.holding(bool)))


def is_of_sexes(dimension: Dimension, labels: Sequence[str]) -> bool:
    return len({_subject(dimension, label) for label in labels}) == 1


def _settled(
    census: Census, long: Long, places: Sequence[Dimension], undecided: Choices
) -> list[Long]:
    """Settle one dimension at a time, sexes last. An undecided one goes on with an example."""
    body = grouped(long, census.group)
    others = [each for each in (*census.others, census.header) if each not in places]
    keys = body.telling_apart([census.group, *places], others)
    if not keys:
        return [long]
    key = min(keys, key=lambda each: (is_of_sexes(each, body.held(each)), each.across))
    shares = [key.cell(each.position) for each in body.sources() if key.across and each.is_share]
    labels = body.held(key)
    labels = [label for label in labels if not (is_rate(label) or label in shares)] or labels
    if key.across and census.group.across and not is_of_sexes(key, labels):
        filled = body.keep(body.holding(bool)).held(key) or labels
        body.table.leave_out("the empty columns of", (e for e in labels if e not in filled))
        labels = [label for label in labels if label in filled] or labels
    if not (added := _to_add(census.group, body, key, labels)):
        undecided.setdefault(key, _choices(body, key, labels))
        added = [min(undecided[key][0], key=lambda label: bool(_sex(key, label)))]
    parts = filter(len, (long.only(key, [label]) for label in added))
    return [each for part in parts for each in _settled(census, part, places, undecided)]


def _to_add(group: Dimension, body: Long, key: Dimension, labels: list[str]) -> list[str]:
    """The labels whose counts make up everyone, or none if the user must choose."""
    table, subjects = body.table, _by_subject(key, labels)
    if len(subjects) == 1:
        return _both_sexes(group, body, key, labels)
    is_listed = table.lists_columns(len(labels)) if key.across else key in body.listed
    if is_listed and (key.across or not (key.is_time or any(map(is_total, labels)))):
        return labels
    sexes, rest = _sexes_and_rest(key, labels)
    if len(sexes) == 2 and len(rest) == 1 and _adds_up(group, body, key, rest[0], sexes):
        return rest
    broadest = min(subjects, key=len)
    label = min(subjects[broadest], key=lambda each: bool(_sex(key, each)))
    said = {word for word in words(label) if len(word) > 1}
    names_all = (key.across and not label) or said & (vocabulary.TOTAL | vocabulary.PEOPLE)
    if not names_all or not all(broadest <= subject for subject in subjects):
        return []
    table.warn(
        f"read the counts of {label or 'all'}, of {key.name}: {listing(filter(None, labels))}. "
        f"{table.key}.{'column' if key.across else 'where'} chooses another, and "
        f"{table.key}.by reads regions."
    )
    return _both_sexes(group, body, key, subjects[broadest])


def _both_sexes(group: Dimension, body: Long, key: Dimension, labels: list[str]) -> list[str]:
    sexes, totals = _sexes_and_rest(key, labels)
    said = [_sex(key, label) for label in sexes]
    names = sorted(" ".join(sorted(each)) for each in said)
    is_lone_letter = totals and len("".join(names)) == 1  # W beside E is Wales, not women
    if len(totals) > 1 or len(set(names)) < len(names) or is_lone_letter:
        return []
    if totals and len(sexes) > 1 and not _adds_up(group, body, key, totals[0], sexes):
        body.table.warn("the sexes do not add up to their total. Read the total.")
    if totals or len(sexes) == 1:
        return totals or sexes
    if names == ["1", "2"]:  # ISO 5218
        body.table.warn("the sexes 1 and 2 are added, as men and women.")
        return sexes
    counts = [sum(bool(e & sex) for e in said) for sex in (vocabulary.MALE, vocabulary.FEMALE)]
    are_known = all(each & (vocabulary.SEXES | vocabulary.OTHER_SEX) for each in said)
    if (are_known and counts == [1, 1]) or names == ["h", "m"]:  # hombres and mujeres
        return sexes
    likely = sexes[:4] if len(sexes) > 2 else ()
    return [each for each in likely if _adds_up(group, body, key, each, {*sexes} - {each})][:1]


def _sexes_and_rest(key: Dimension, labels: list[str]) -> tuple[list[str], list[str]]:
    return [e for e in labels if _sex(key, e)], [e for e in labels if not _sex(key, e)]


def _sex(key: Dimension, label: str) -> frozenset[str]:
    """The words or the code that confine a label to one sex."""
    said = words(label)
    if _is_of_places(key) or (said & vocabulary.MALE and said & vocabulary.FEMALE):
        return frozenset()
    if key.says(vocabulary.SEX) and not is_total(label):
        return said - vocabulary.NEUTRAL
    return said if is_only(label, vocabulary.OTHER_SEX) else said & vocabulary.SEXES


def _subject(key: Dimension, label: str) -> frozenset[str]:
    """What a label is about, sex aside."""
    if _is_of_places(key):
        return frozenset() if is_total(label) and len(label) > 1 else frozenset([label])
    if key.says(vocabulary.SEX) or is_only(label, vocabulary.OTHER_SEX):
        return frozenset()
    return words(label) - vocabulary.NEUTRAL - vocabulary.SEXES


def _is_of_places(key: Dimension) -> bool:
    return key.is_titled(vocabulary.SURE_PLACE, {"name", "code"})


def _by_subject(key: Dimension, labels: list[str]) -> dict[frozenset[str], list[str]]:
    subjects = defaultdict(list)
    for label in labels:
        subjects[_subject(key, label)].append(label)
    return subjects


def _adds_up(group: Dimension, body: Long, key: Dimension, total: str, of: Iterable[str]) -> bool:
    is_age = body.having(group, parse_age)
    body = body.keep(is_age) if is_age.any() else body
    order = [key.labels.index(label) for label in (total, *of)]
    for decimal in ".,":
        known = body.parsed(decimal)
        known = known.keep(~np.isnan(known.values))
        sums = abs(known.sums(known.codes(key), known.keys([group])))
        if len(known) > len(body) / 2 and len(sums) > max(order):
            is_pooled = len(known) > known.count([group]) * known.count([key])  # over places
            rows = filter(all, sums[order].T.tolist())
            if all(agrees(n, r) or (is_pooled and abs(n - sum(r)) < n / 500) for n, *r in rows):
                return True
    return False


def _choices(body: Long, key: Dimension, labels: list[str]) -> list[list[str]]:
    """What there is to choose from. A column that never varies counts no population."""
    subjects = list(_by_subject(key, labels).values())
    if not key.across or len(subjects) == 1:
        return [[label] for label in labels]
    constant = {key.cell(each.position) for each in body.sources() if len(each.distinct) < 2}
    return [each for each in subjects if not constant >= {*each}] or subjects


def _spoken(census: Census, key: Dimension, labels: list[str]) -> str:
    """The fewest words that choose these labels: for columns, one row of the header if it can."""
    for part in census.parts.get(labels[0], ()) if key.across else ():
        is_named = census.group.across or census.long.table.named(part)
        if is_named and {*labels} == {each for each in census.parts if part in census.parts[each]}:
            return part
    return ",".join(_sexes_and_rest(key, labels)[1][:1] or labels)


def _question(census: Census, undecided: Choices, may_offer_regions: bool) -> Undecided:
    def listed(key: Dimension) -> str:
        choices = [each for each in undecided[key] if any(each)]
        spoken = [_spoken(census, key, each) for each in choices[:_MOST_LISTED]]
        return f"{key.name}: {listing([*spoken, *choices[_MOST_LISTED:]], _MOST_LISTED)}"

    places = [key for key in undecided if may_offer_regions and _may_be_places(key)]
    places.sort(key=lambda key: (key.across, not key.says(vocabulary.PLACE), -len(undecided[key])))
    regions = [{"by": HEADER if key.across else key.name} for key in places[:1]]
    adding = " To add columns up, list them with commas." * all(key.across for key in undecided)
    if any(not (key.across or key.is_time) for key in undecided):
        adding = f" To add rows up, list them all in {census.long.table.key}.where."
    return census.long.table.undecided(
        f"holds more than one population.{adding} Choose from "
        f"{'; and from '.join(map(listed, undecided))}.",
        {
            "If these are regions to plan for, use": regions,
            "To read just one, add": _examples(census, undecided),
        },
    )


def _may_be_places(key: Dimension) -> bool:
    title = " ".join(key.distinct) if key.across else ""
    is_measure = re.search(r"(19|20)\d\d", title) or words(title) & _MEASURES
    return not (key.is_time or key.says(vocabulary.SEX | vocabulary.MEASURE) or is_measure)


def _examples(census: Census, undecided: Choices) -> Iterator[Settings]:
    """The first choice in every dimension, and then the next ones in one dimension at a time."""
    usable = {key: [each for each in choices if all(each)] for key, choices in undecided.items()}
    if not all(usable.values()):
        return
    first = {key: choices[0] for key, choices in usable.items()}
    others = [{key: each} for key in usable for each in usable[key][1:_MOST_EXAMPLES]]
    for other in [{}, *others]:
        picks = {key: _spoken(census, key, each) for key, each in (first | other).items()}
        column = picks.pop(census.header, None)
        rows = {key: [label] for key, label in picks.items()}
        where = {"where": census.long.narrowed(rows)} if rows else {}
        yield where if column is None else {**where, "column": column}
