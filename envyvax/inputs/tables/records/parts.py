"""Add only the parts of one whole: take out totals, and ask about measures and stages."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import is_only, is_total, names_total, words
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.long import Long, first, firsts
from envyvax.inputs.tables.records.record import Record
from envyvax.inputs.tables.totals import (
    LARGEST_SLIP,
    check_beyond_chance,
    find_totals,
    near_total,
    whole_levels,
)
from envyvax.model.age_labels import fold
from envyvax.model.limits import MAX_REGIONS
from envyvax.text import listing

_KINDS = words("type typ tipo kind art rodzaj item")  # these may also head products
_STEPS = words("status action akce movement mouvement transaction flow direction version level")
_NO = ("no", "n", "false")
_NOT_ADDED = vocabulary.COUNTRY | vocabulary.MEASURE
_MEASURES = words("""planned forecast expected promised actual passed forwarded transferred
    incoming outgoing out inbound outbound eingang ausgang réception expédition procured deployed
    imported released""").union(
    vocabulary.PACKS, vocabulary.RUNNING, vocabulary.POPULATION, *vocabulary.STAGES
)
_MOST_STAGES = 12
_NEAR = 0.03


def parts_alone(
    record: Record, stage: frozenset[str], cumulative: bool, names: Collection[str] = ()
) -> Record:
    """The counts that hold each dose once. `names`, of regions for example, are never totals."""
    table = record.long.table
    _check_units(record)
    record = replace(record, others=[*record.others, *_numbered_keys(record)])
    others = [each for each in record.others if record.long.count([each]) > 1]
    for each in others:
        if each not in record.long.listed:
            _check_addable(record, each, stage)
    totalled = [each for each in others if _total_names(record.long, each, names)]
    rest = [each for each in others if each not in totalled]
    keys = [*totalled, *record.long.telling_apart([*record.known, *totalled], rest)]
    keys.sort(key=lambda each: -len(each.labels))
    steps = [(key, [*record.known, *keys[index + 1 :]]) for index, key in enumerate(keys)]
    steps += [(key, [e for e in record.known if e is not key]) for key in record.named.values()]
    for key, within in steps:
        totals = _total_names(record.long, key, names)
        totals += [""] * _is_blank_total(record.long, key, within)
        if key in keys or key is record.named.get("region"):
            record = _without_unnamed(record, key, totals, names)
        record = _without_named(record, key, totals, within, cumulative)
    keys = record.long.telling_apart(record.known, others)
    for key in keys:
        table.warn(
            f"added up the rows of {key.name!r}: {listing(filter(None, record.long.held(key)))}. "
            f"{table.key}.where chooses among them."
        )
    if record.long.count([*record.known, *keys]) < len(record.long) and not cumulative:
        _note_repeats(record.long)
    return record


def _check_units(record: Record) -> None:
    long = record.long
    for key in (each for each in record.others if each.says({"unit", "units", "uom"})):
        if (at := first(long.having(key, lambda e: is_only(e, vocabulary.PACKS)))) is not None:
            problem = f"{key.name!r} holds {long.label(key, at)!r}, so this counts packs."
            raise long.error(f"{problem} Give the doses that they hold.", at)


def _numbered_keys(record: Record) -> list[Column]:
    """A column of a few numbers is a key, whatever its title, if it tells the rest apart."""
    long, read = record.long, record.long.sources()
    rest = [each for each in long.table.columns if each.is_numeric and each not in read]
    rest = [each for each in rest if 1 < len(each.distinct) <= len(each.codes) / 2]
    known = [*record.known, *record.others]
    if not rest or (count := long.count(known)) == len(long):
        return []
    crossed = [each for each in rest if count * len(each.distinct) < 2 * len(long)]
    return [each for each in crossed if long.count([*known, each]) == len(long)][:1]


def _check_addable(record: Record, key: Dimension, stage: frozenset[str]) -> None:
    """Countries are not added together, nor are the same doses at two stages of their way."""
    long = record.long
    labels = long.held(key)
    is_titled = key.is_titled(_NOT_ADDED, {"code", "name", "reporting"})
    may_be_stages = len(labels) <= _MOST_STAGES and not key.says(vocabulary.REMARK - {"status"})
    problem = (
        f"{key.name!r} holds {listing(labels)}, which are not known to be parts of one whole. "
        f"To add some of them up, list them in {long.table.key}.where."
    )
    if key.is_titled(vocabulary.LOST, {"is"}) and any(fold(label) in _NO for label in labels):
        raise long.ask(key, problem, (label for label in labels if fold(label) in _NO))
    if is_titled or (may_be_stages and (_are_stages(record, key) or _are_measures(record, key))):
        liked = (stage, vocabulary.RECEIVED | {"actual"})
        labels.sort(key=lambda e: [*(not words(e) & s for s in liked), bool(words(e) & _MEASURES)])
        raise long.ask(key, problem, labels)


def _stage(label: str) -> int:
    return max((at for at, said in enumerate(vocabulary.STAGES) if words(label) & said), default=-1)


def _are_stages(record: Record, key: Dimension) -> bool:
    long = record.long
    is_positive = long.values > 0
    stages = np.array([*map(_stage, key.labels)])[long.codes(key)][is_positive]
    found = np.unique(stages).tolist()
    if len(found) < 2:
        return False
    if found[-1] > vocabulary.STAGES.index(vocabulary.DELIVERED):
        return True
    # In a list of shipments, those that have come are followed by those still on order.
    whens = record.whens()[is_positive]
    spans = [whens[stages == each] for each in found[::-1] if each >= 0]
    return any(one.max() >= other.min() for one, other in pairwise(spans))


def _are_measures(record: Record, key: Dimension) -> bool:
    """Whether series of the same times are named as measures, or one is just short of another."""
    long = record.long
    sums = long.sums(long.keys([key]), long.keys([record.time]))
    is_given = sums > 0
    if (is_given.sum(axis=0) > 1).sum() <= is_given.sum(axis=1).min() / 2:
        return False
    labels = long.held(key)
    if len({words(label) & _MEASURES for label in labels if not names_total(label)}) > 1:
        return True
    if any(map(names_total, labels)) or words(" ".join(labels)) & vocabulary.BRANDS:
        return False
    if key.is_titled(_STEPS) or (key.is_titled(_KINDS) and all(map(str.islower, labels))):
        return True
    less, more = min(sums, key=sum), max(sums, key=sum)
    keeps_pace = ((0.8 * more <= less) & (less <= more)).all() and (less < more).any()
    return key.is_titled(_KINDS) and len(sums) == 2 and len(less) > 3 and bool(keeps_pace)


def _total_names(long: Long, key: Dimension, names: Collection[str]) -> list[str]:
    test = is_total if key.says(vocabulary.REMARK | vocabulary.SEX) else names_total
    return [label for label in long.held(key) if label not in names and test(label)]


def _is_blank_total(long: Long, key: Dimension, within: list[Dimension]) -> bool:
    """Whether rows with no label are always the sum of those beside them, and not a part."""
    if "" not in key.labels:
        return False
    is_blank, at = long.labelled(key, [""]), long.keys(within)
    parts = np.bincount(at, ~is_blank)[at[is_blank]]
    sums = np.bincount(at, long.values * ~is_blank)[at[is_blank]]
    return bool((parts > 1).any() and (sums == long.values[is_blank])[parts > 0].all())


def _without_named(
    record: Record, key: Dimension, totals: list[str], within: list[Dimension], cumulative: bool
) -> Record:
    """Check each total against the parts that stand beside it. One that has none is kept."""
    long, values = record.long, record.long.values
    if not totals or len(totals) == long.count([key]):
        return record
    is_stated, at = long.labelled(key, totals), long.keys(within)
    parts, stated = long.sums(is_stated.astype(np.int64), at)[:, at]
    has_parts = (np.bincount(at, ~is_stated) > 0)[at]
    # Subtotals at several levels each hold every part once.
    levels = np.clip(np.rint(stated / np.where(parts, parts, 1)), 1, np.bincount(at, is_stated)[at])
    is_right = (abs(values - parts) < 1e-6) | (abs(stated - levels * parts) < 1e-6)
    dose = long.keys(each for name, each in record.named.items() if name == "dose")
    wholes = np.bincount(dose, values * ~is_stated)
    is_grand = (values == wholes[dose]) | (values == wholes.sum())
    is_grand &= record.whens() == record.whens().max()
    is_off = is_stated & has_parts & ~is_right & ~is_grand
    # A record of doses given lacks some ages and places, where one of deliveries should not.
    slip = LARGEST_SLIP * ("group" in record.named)
    may_exceed = (values > parts) & (key is record.named.get("group"))
    is_wrong = is_off & (abs(values - parts) > slip * parts) & ~may_exceed
    named_totals = any(each.flags(is_total).any() for each in record.named.values())
    if len(within) == len(record.known) and not named_totals:  # no later step can find its parts
        may_stand_in = long.labelled(key, filter(is_total, totals)) & (is_stated.sum() > 1)
        is_wrong |= is_stated & ~has_parts & ~is_grand & (cumulative | ~may_stand_in)
    if (index := first(is_wrong if is_wrong.any() else is_off)) is not None:
        label = long.label(key, index)
        problem = (
            f"{label!r} is {long.values[index]:,.0f}, but the other rows of that time add up to "
            f"{parts[index]:,.0f}."
        )
        if is_wrong.any():
            raise long.ask(key, f"{problem} Correct or delete such rows.", [label], long.row(index))
        long.table.warn(f"{problem} Read the other rows.", long.row(index))
    return record.keep(~(is_stated & (has_parts | is_grand)))


def _without_unnamed(
    record: Record, key: Dimension, stated: list[str], names: Collection[str]
) -> Record:
    """Take out a country among its regions, and every level between."""
    long = record.long
    labels = long.held(key)
    are_parts = key in long.listed or {*labels} <= {*names}
    are_products = all(words(e) & vocabulary.BRANDS or e in stated for e in labels)
    if are_parts or are_products or not 2 < len(labels) <= 2 * MAX_REGIONS:
        return record
    members, at = long.keys([key]), long.keys(each for each in record.known if each is not key)
    # The country's series may begin before those of its regions.
    present = np.bincount(at)
    is_full = (present >= present.max() / 2)[at]
    counts = long.sums(members, np.where(is_full, at % 256 + 1, 0))
    named = np.isin(labels, stated)
    found = find_totals(counts[:, 1:], [np.argsort(labels)], named)
    found = whole_levels(long, key, counts[:, 1:], found)
    near = near_total(counts[:, 1:], found, named, _NEAR)
    totals = [row for row in found if not named[row] and labels[row] not in names]
    check_beyond_chance(long, key, counts, {row: found[row] for row in totals})
    misses = {row: abs(counts[row] - counts[found[row]].sum(axis=0)).sum() for row in totals}
    doubtful = [row for row in totals if misses[row] > LARGEST_SLIP * abs(counts[row].sum())]
    doubtful += [row for row in near if labels[row] not in names]
    if doubtful:
        largest = sorted({*totals, *doubtful}, key=lambda row: -counts[row].sum())
        problem = (
            f"{labels[doubtful[0]]!r} is nearly the sum of other rows of {key.name!r}, so adding "
            f"them may count doses twice. List those to add in {long.table.key}.where."
        )
        raise long.ask(key, problem, [labels[row] for row in largest])
    if sums := listing(repr(labels[row]) for row in sorted(totals)):
        each, remedy = "each of " * (len(totals) > 1), f"{long.table.key}.where lists those to add"
        long.table.warn(f"{each}{sums} is always the sum of other rows, and is left out. {remedy}.")
    return record.keep(~np.isin(members, totals))


def _note_repeats(long: Long) -> None:
    table = long.table
    rows = np.unique(long.rows[long.values != 0])
    keys = Long.of(table, table.columns[:1]).keep(rows).keys(table.columns)
    if len(repeats := np.delete(rows, firsts(keys))):
        lines = listing(table.lines[repeats])
        table.warn(f"rows that repeat an earlier one exactly are counted too: {lines}.")
