"""Hold a layout against the sums that its table's numbers show."""

from collections.abc import Collection
from itertools import chain

import numpy as np

from envyvax.basics.limits import MAX_REGIONS
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.labellings import Labelling, family_of, leaving_out
from envyvax.inputs.tables.adding_up.sums import as_series, find_totals, near_total
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.column import (
    Test,
    combinations,
    spellings,
)
from envyvax.inputs.tables.counts import TITLES
from envyvax.inputs.tables.question import inline
from envyvax.inputs.tables.read import Addends
from envyvax.text import listing


def warn_of_sums(addends: Addends, labelling: Labelling, names: Collection[str]) -> None:
    selection, (role, column) = addends.selection, labelling
    layout, source = selection.counts.layout, selection.counts.source
    meant = selection.meant[role] if role else column
    are_known = all(label in names for label in meant.labels) or meant.mostly(is_written_age)
    if are_known or not 2 < len(column.labels) <= 2 * MAX_REGIONS:
        return
    column = column.take(addends.indices)
    labels = column.held()
    members = combinations([column.codes], len(column.codes))
    counts = as_series(members, family_of(addends, [role]), addends.amounts)[:, 1:]
    totals = find_totals(counts, [np.argsort(labels)])
    totals |= near_total(counts, np.zeros(len(labels), bool), totals)
    typed = [*layout.keep.get(column.name, ()), *layout.keep.get(role or "", ())]
    typed += layout.labels.get(role or "", ())
    confirmed = {*names, *chain(*spellings(typed, labels).values())}
    if sums := [labels[row] for row in sorted(totals) if labels[row] not in confirmed]:
        is_one_name = column.name != TITLES and len(layout.columns.get(role or "", ())) < 2
        nearest = leaving_out(addends, Labelling(None, column) if is_one_name else labelling, sums)
        name, line = next(
            item for item in nearest.as_data().items() if item[1] != layout.as_data().get(item[0])
        )
        source.alert(
            f"in {column.name!r}, others add up to {listing(map(repr, sums))}, and may be counted "
            f"twice. If so, give {source.key}.layout the line {name}: {inline(line)}. If not, "
            "list them all under keep."
        )


def check_left_out_totals(addends: Addends, reads_as_total: Test) -> None:
    """Note a total that the layout leaves out, if the counts that it keeps do not add up to it."""
    selection, values = addends.selection, addends.comparable
    counts = selection.counts
    exclusions_met = sum(exclusion.excludes.astype(np.int8) for exclusion in selection.exclusions)
    for _, labels, excludes in selection.exclusions:
        if labels is None:
            continue
        only_by_this = excludes & (exclusions_met == 1) & ~np.isnan(values)
        stated = {
            label: float(values[only_by_this & labels.among([label])].sum())
            for label in filter(reads_as_total, labels.take(only_by_this).held())
        }
        if not stated:
            continue
        # A subtotal speaks only of the counts that share its roles, such as its province.
        roles = [column.codes for role, column in selection.written.items() if role != "count"]
        keys = combinations(roles, len(counts))
        has_total = np.isin(keys, keys[only_by_this & labels.among(stated)])
        added = np.nansum(values[selection.kept])
        sums = [added, np.nansum(values[selection.kept & has_total])]
        totals = [*stated.values(), sum(stated.values())]
        if any(
            abs(total - part) <= tolerances.UNREMARKED * part for total in totals for part in sums
        ):
            continue
        label = min(stated, key=lambda label: abs(stated[label] - added))
        counts.source.note(
            f"{label!r} in {labels.name!r} comes to {stated[label]:,.0f}, but what the layout "
            f"keeps comes to {added:,.0f}. Check that nothing is missing or counted twice."
        )
