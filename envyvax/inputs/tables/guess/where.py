"""Apply the user's `where`, which gives values and leaves their dimensions to be found.

place   year   people
North   2020      900      where=[North, 2021] keeps the second row: both values must hold
North   2021      910      where=[2020, 2021] keeps both: values of one dimension are alternatives
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Flags
from envyvax.basics.errors import InputError
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.doubts import Doubt, Offer
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.openings import keeping_count, open_rows
from envyvax.text import listing, suggestion

_MAX_LABELS_SUGGESTED_FROM = 20_000


def chosen_by_where(long: Long, dimensions: Sequence[Dimension]) -> Long:
    """The counts that have every value of `where`, each in one of these dimensions."""
    choice = long.table.choice
    if not choice.where:
        return long
    wanted: dict[Dimension, Flags] = {}  # for each label of a dimension, whether it is chosen
    listed = []
    is_kept = np.ones(len(long), bool)
    for value in choice.where:
        spellings = {dimension: dimension.spellings(value) for dimension in dimensions}
        hits = {
            dimension: int((is_kept & found[long.codes(dimension)]).sum())
            for dimension, found in spellings.items()
            if found.any()
        }
        if not hits:
            raise _not_held(long, value, dimensions)
        best = _dimension_meant(hits, wanted)
        if best in wanted:
            listed.append(best)
            wanted[best] = wanted[best] | spellings[best]
        elif hits[best]:
            wanted[best] = spellings[best]
        else:
            held = listing(filter(None, long.keep(is_kept).held(best)))
            raise long.table.error(
                f"{choice.key}.where: no row holds all of {listing(choice.where)}. "
                f"In place of {value!r}, choose from {held}."
            )
        is_kept = np.all([flags[long.codes(each)] for each, flags in wanted.items()], axis=0)
    return replace(long.keep(is_kept), listed=tuple(listed))


def _dimension_meant(hits: Mapping[Dimension, int], used: Mapping[Dimension, Flags]) -> Dimension:
    """One dimension answers for a value, or the year 2020 would also find a code 2020.

    `hits` says how many of the counts kept so far have the value in each dimension that holds it.
    """

    def merit(dimension: Dimension) -> tuple[bool, bool, bool, int]:
        narrows = hits[dimension] > 0 and dimension not in used
        is_alternative = hits[dimension] == 0 and dimension in used
        return not dimension.across, hits[dimension] > 0, narrows or is_alternative, hits[dimension]

    return max(hits, key=merit)


def _not_held(long: Long, value: str, dimensions: Sequence[Dimension]) -> InputError:
    table = long.table
    alike = [dimension for dimension in dimensions if dimension.is_numeric == is_number(value)]
    searched = alike or [dimension for dimension in dimensions if not dimension.across]
    labels = [label for each in searched for label in each.distinct[:_MAX_LABELS_SUGGESTED_FROM]]
    remedy = suggestion(value, labels) if labels else "Leave it out."
    problem = f"{table.key}.where: no row holds {value!r}"
    for column in long.sources():
        if column.holds(value):
            problem += f", except as a count in {column.name!r}, which `where` does not choose by."
            return table.doubt(f"{problem} {remedy}", [], None, keeping_count(table, column, value))
    return table.error(f"{problem}. {remedy}")


def where_with(long: Long, labels: Mapping[Dimension, Sequence[str]]) -> tuple[str, ...]:
    """The user's `where`, with these labels in place of any that it lists in their dimensions."""
    replaced = [dimension for dimension in labels if dimension in long.listed]
    typed = long.table.choice.where
    kept = [value for value in typed if not any(each.holds(value) for each in replaced)]
    return (*kept, *(label for chosen in labels.values() for label in chosen))


def ask_which(
    long: Long,
    key: Dimension,
    problem: str,
    labels: Iterable[str],
    row: int | None = None,
) -> Doubt:
    """Ask which labels of `key` to read. `labels` are those to offer, likeliest first."""
    options = [{"where": where_with(long, {key: [label]})} for label in labels if label]
    offer = Offer("To read just one, add", options)
    return long.table.doubt(problem, [offer], row, open_rows(long, [key]))
