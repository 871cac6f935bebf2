"""Find the *keys*, the labellings without a role over which counts are added, and name them."""

from itertools import chain

import numpy as np

from envyvax.inputs.tables.adding_up.labellings import Labelling
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.column import (
    CodedColumn,
    count_combinations,
    spellings,
    telling_apart,
)
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_number, is_year
from envyvax.inputs.tables.cells.words import is_only, words
from envyvax.inputs.tables.counts import TITLES
from envyvax.inputs.tables.layout import TIME_ROLES
from envyvax.inputs.tables.read import Addends
from envyvax.inputs.tables.request import Request
from envyvax.text import listing

_MOST_LABELS_SHOWN = 6
_TITLES_OF_PARTS = vocabulary.PARTS | {"lot", "batch"}  # a lot is some of a product
_MOST_REGIONS_PER_PLACE = 1.5  # on average, since some towns of different regions are namesakes


def added_over(addends: Addends, others: list[Labelling]) -> list[Labelling]:
    """The fewest labellings that tell apart the counts of each sum, known parts first."""
    keys = [each for each in others if _may_be_a_key(addends, each.column)]

    def plainness(labelling: Labelling) -> tuple[bool, bool, int]:
        column = labelling.column
        are_codes = column.mostly(lambda label: label.isupper() or label[-1].isdigit())
        return _are_parts(column), not are_codes, -len(column.labels)

    keys.sort(key=plainness, reverse=True)
    candidates = ((each, each.column.codes[addends.indices]) for each in keys)
    return telling_apart([addends.keys], candidates, len(addends.indices))


def _may_be_a_key(addends: Addends, column: CodedColumn) -> bool:
    """False of other counts, of further dates, of remarks, and of what only numbers the rows."""
    counts = addends.selection.counts
    said, rows = words(column.name), len(counts.body.rows)
    if column.mostly(lambda label: is_date(label) or is_year(label)):
        return not addends.roles.keys() & set(TIME_ROLES)
    if said & vocabulary.REMARK - {"status"}:
        return False
    if said == {"dose"} or is_only(column.name, _TITLES_OF_PARTS, vocabulary.CODE):
        return True
    if not column.mostly(is_number):
        return len(column.labels) < rows or rows <= 2 or addends.sums <= len(counts.columns)
    # Counts tell rows apart too, but a key's labels each go with most of the other labels.
    is_crossed = addends.sums * len(column.labels) < 2 * len(addends.indices)
    return len(column.labels) <= rows / 2 and is_crossed


def _are_parts(column: CodedColumn) -> bool:
    """Whether its title or its labels show places, ages, sexes or products."""

    def is_a_part(label: str) -> bool:
        return is_written_age(label) or bool(words(label) & (vocabulary.SEXES | vocabulary.BRANDS))

    is_titled = column.name == TITLES or bool(words(column.name) & _TITLES_OF_PARTS)
    return is_titled or column.mostly(is_a_part)


def say_what_is_added(addends: Addends, column: CodedColumn, request: Request) -> None:
    """Adding up parts, or what the user has listed, is harmless. Anything else may not be."""
    counts = addends.selection.counts
    source, is_known = counts.source, _are_parts(column)
    column = column.take(addends.indices)
    labels = column.held()
    typed = [*request.choice.where, *counts.layout.keep.get(column.name, ())]
    is_known |= set(labels) <= {*request.regions, *chain(*spellings(typed, labels).values())}
    if (regions := addends.roles.get("region")) is not None and regions.any():
        pairs = count_combinations([regions, column.codes], len(regions))
        is_known |= pairs < _MOST_REGIONS_PER_PLACE * len(labels)  # they are finer places
    if not is_known:
        sums = dict(zip(column.labels, np.bincount(column.codes, addends.amounts), strict=False))
        shown = listing((f"{label!r} {sums[label]:,.0f}" for label in labels), _MOST_LABELS_SHOWN)
        source.alert(
            f"added up the rows of {column.name!r}, which may not be parts of one whole: {shown}. "
            f"List those to read in {source.key}.{'where' if request.guessed else 'layout.keep'}."
        )
    elif request.guessed and request.kind != "population" and column.name != TITLES:
        shown = listing(filter(None, labels), _MOST_LABELS_SHOWN)
        source.remark(f"added up the rows of {column.name!r}: {shown}.")
