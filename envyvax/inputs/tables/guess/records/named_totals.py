"""Check the rows that are labelled as totals against their parts, and leave them out.

    2021-01-04   North   800
    2021-01-04   South   100
    2021-01-04   Total   900      left out
    2021-01-11   Total   500      kept, since it stands in for parts that are not given

A total's *parts* are the other counts that have the same labels in the dimensions `within`.
"""

from collections.abc import Collection

import numpy as np

from envyvax.basics.arrays import Flags
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import misses
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.cells.words import is_total, names_total
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.where import ask_which


def total_labels(long: Long, key: Dimension, names: Collection[str]) -> list[str]:
    """The labels of a key that read like totals. `names`, such as the run's regions, never do."""
    # A lone T is a total among sexes, and a remark may mention a total without being one.
    test = is_total if key.says(vocabulary.REMARK | vocabulary.SEX) else names_total
    totals = {label for label in key.labels if label not in names and test(label)}
    return [label for label in long.held(key) if label in totals] if totals else []


def is_blank_a_total(long: Long, key: Dimension, within: list[Dimension]) -> bool:
    """Whether the rows with no label are always the sum of those beside them, and not a part."""
    if "" not in key.labels:
        return False
    is_blank, family = long.labelled(key, [""]), long.keys(within)
    parts = np.bincount(family, ~is_blank)[family[is_blank]]
    sums = np.bincount(family, long.values * ~is_blank)[family[is_blank]]
    return bool((parts > 1).any() and (sums == long.values[is_blank])[parts > 0].all())


def without_named_totals(
    record: Record, key: Dimension, totals: list[str], within: list[Dimension], cumulative: bool
) -> Record:
    """Without the counts of these labels that have parts. One that is far from them asks.

    The reader notes a smaller miss.
    """
    long, values = record.long, record.long.values
    if not totals or len(totals) == long.count([key]):
        return record
    is_stated, family = long.labelled(key, totals), long.keys(within)
    parts, miss = misses(values, is_stated, ~is_stated, family)
    has_parts = (np.bincount(family, ~is_stated) > 0)[family]
    is_grand = _is_grand_total(record, is_stated)

    # A record of doses given lacks some ages and places, where one of deliveries should not.
    max_slip = tolerances.SLIP if "group" in record.named else 0
    is_wrong = is_stated & has_parts & ~is_grand & (miss > max_slip * abs(parts) + tolerances.EXACT)
    if key is record.named.get("group"):  # the total has those of unknown age too
        is_wrong &= values <= parts
    roles_have_totals = any(named.flags(is_total).any() for named in record.named.values())
    if len(within) == len(record.known) and not roles_have_totals:  # no later step has its parts
        is_orphan = is_stated & ~has_parts & ~is_grand
        if not cumulative and is_stated.sum() > 1:  # a plain "Total" may stand in for its parts
            is_orphan &= ~long.labelled(key, filter(is_total, totals))
        is_wrong |= is_orphan

    if (index := first_true(is_wrong)) is not None:
        label = long.label(key, index)
        problem = (
            f"{label!r} is {values[index]:,.0f}, but the other rows of that time add up to "
            f"{parts[index]:,.0f}. Correct or delete such rows."
        )
        raise ask_which(long, key, problem, [label], long.row(index))
    return record.keep(~(is_stated & (has_parts | is_grand)))


def _is_grand_total(record: Record, is_stated: Flags) -> Flags:
    """For each count, whether it stands last and is the sum of all parts, or of one dose's."""
    long, whens = record.long, record.whens()
    dose = long.keys([record.named["dose"]] if "dose" in record.named else [])
    wholes = np.bincount(dose, long.values * ~is_stated)
    is_whole = (long.values == wholes[dose]) | (long.values == wholes.sum())
    return np.asarray(is_whole & (whens == whens.max()))
