"""Refuse a whole that its label shows: a total beside its parts, or a band beside finer ones."""

from collections.abc import Mapping

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables.adding_up.labellings import (
    Labelling,
    family_of,
    leaving_out,
    without_role,
)
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.bands import Ages, ages_of
from envyvax.inputs.tables.cells.column import (
    CodedColumn,
    Test,
    first_true,
    spellings,
)
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.cells.words import is_only, is_total, is_unknown, words
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.read import Addends

_NEVER_A_NAME = words("total totals")


def refuse_named_totals(
    addends: Addends, labelling: Labelling, reads_as_total: Test, is_guessed: bool
) -> None:
    selection, (role, column), values = addends.selection, labelling, addends.amounts
    explained = selection.meanings(role) if role else {}
    is_remark = bool(words(column.name) & vocabulary.REMARK)  # it may only mention a total
    has_sexes = sum(is_only(label, vocabulary.SEXES) for label in column.labels[:9]) > 1
    totals = [
        label
        for label in column.labels
        if (reads_as_total(label) and (is_total(label) or not is_remark))
        or (has_sexes and is_only(label, vocabulary.PEOPLE - {"n", "no"}))
        if label not in explained
    ]
    if not totals:
        return
    column = column.take(addends.indices)
    is_part = ~column.among(totals)
    for label in totals:
        is_stated = column.among([label])
        # A total that names no product, say, is that of them all.
        unnamed = [
            name
            for name, other in selection.written.items()
            if not other.take(addends.indices[is_stated]).passing(bool).any()
        ]
        family = family_of(addends, [role, *unnamed])
        beside_parts = is_stated & (np.bincount(family, is_part) > 0)[family]
        index = first_true(beside_parts)
        if index is None:
            continue
        parts = np.bincount(family, values * is_part)[family]
        # A lone letter may be a code, and a place that was chosen may be called Sum.
        kept = selection.counts.layout.keep.get(column.name, ())
        may_be_a_name = is_guessed or len(label) == 1 or any(spellings(kept, [label]).values())
        may_be_a_name &= not is_only(label, _NEVER_A_NAME)
        if may_be_a_name and values[beside_parts].sum() < parts[beside_parts].sum() / 2:
            continue
        problem = (
            f"{label!r} in {column.name!r} is labelled as a total, and would be added to its "
            "parts. Leave it out as below"
        )
        problem += " or, if it is no total, give it its own name there." if role else "."
        row = selection.counts.row_number(addends.indices[index])
        raise ask(selection.counts.source, problem, leaving_out(addends, labelling, [label]), row)


def refuse_wider_bands(addends: Addends, labelling: Labelling) -> None:
    """Bands may change with time, place or product, but a band beside its parts counts twice."""
    selection, (role, written) = addends.selection, labelling
    counts = selection.counts
    if role != "group" and (role or not written.mostly(is_written_age)):
        return
    bands = (selection.meant[role] if role else written).take(addends.indices)
    known = [label for label in bands.held() if not is_total(label) and not is_unknown(label)]
    ages = ages_of(counts.source, known)
    if len(ages) < len(known) or not (finer := finer_bands(ages, ages)):
        return
    has_counts = addends.amounts != 0
    others = [each for each in without_role(addends) if each.column.name != written.name]
    apart = [each for each in others if words(each.column.name) & vocabulary.PARTS - vocabulary.AGE]

    def overlapping(*further: Labelling) -> list[str]:
        family = family_of(addends, [role], *apart, *further)
        return stand_beside(finer, bands.take(has_counts), family[has_counts])

    if not (wide := overlapping()):
        return
    problem = f"the ages {wide[0]} and {finer[wide[0]][0]} overlap, and would count twice."
    for other in others if "region" not in addends.roles else []:
        if not other.column.mostly(is_number) and not overlapping(other):
            problem += f" If {other.column.name!r} holds places with bands of their own, say so:"
            raise ask(counts.source, problem, counts.layout.with_columns(region=other.column.name))
    labels = written.take(addends.indices[bands.among(wide)]).held()
    nearest = leaving_out(addends, labelling, labels)
    raise ask(counts.source, f"{problem} Give each age once, as below.", nearest)


def finer_bands(spans: Ages, ages: Ages) -> dict[str, list[str]]:
    """For each of `spans` that holds any of the other `ages`, the finest of those."""
    inner = {
        label: [each for each, age in ages.items() if span.contains(age) and age != ages.get(label)]
        for label, span in spans.items()
    }
    return {label: [e for e in held if not inner[e]] for label, held in inner.items() if held}


def stand_beside(finer: Mapping[str, list[str]], bands: CodedColumn, family: Integers) -> list[str]:
    """The wide bands that share a family with one of their finer ones."""
    return [
        wide
        for wide, inner in finer.items()
        if np.isin(family[bands.among([wide])], family[bands.among(inner)]).any()
    ]
