"""Hold rows that are labelled as totals against their parts. The caller says which labels are."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from envyvax.inputs.tables.cells.column import CodedColumn, combinations, first_true, spellings
from envyvax.inputs.tables.counts import Counts
from envyvax.inputs.tables.selection import Selection
from envyvax.model.arrays import Floats, Integers

IsTotal = Callable[[str], bool]

_ROUNDING = 1e-4  # of a total


def refuse_added_totals(
    selection: Selection,
    indices: Integers,
    roles: Mapping[str, Integers],
    values: Floats,
    is_total: IsTotal,
) -> None:
    """Refuse a total that would be added to its parts: counts that share all its other roles.

    `roles` and `values` are the codes and the numbers of the counts that are read, at `indices`.
    """
    counts = selection.counts
    for role, column in _labellings(selection):
        explained = selection.meanings(role) if role else {}
        totals = [label for label in column.labels if label not in explained and is_total(label)]
        if not totals:
            continue
        column = column.take(indices)
        keys = combinations((codes for name, codes in roles.items() if name != role), len(indices))
        is_part = ~column.among(totals)
        parts = np.bincount(keys, values * is_part)[keys]
        has_parts = np.bincount(keys, is_part)[keys] > 0
        for label in totals:
            beside_parts = column.among([label]) & has_parts
            index = first_true(beside_parts)
            if index is None:
                continue
            is_small = values[beside_parts].sum() < parts[beside_parts].sum() / 2
            if is_small and _may_be_a_name(counts, column.name, label):
                continue
            raise _added_total(counts, role, column.name, label, indices[index])


def check_left_out_totals(selection: Selection, values: Floats, is_total: IsTotal) -> None:
    """Note a total that the layout leaves out, if the counts that it keeps do not add up to it."""
    counts = selection.counts
    exclusions_met = np.zeros(len(counts), np.int8)
    for exclusion in selection.exclusions:
        exclusions_met += exclusion.excludes
    kept = selection.kept & ~np.isnan(values)
    added = float(values[kept].sum())
    for _, labels, excludes in selection.exclusions:
        if labels is None:
            continue
        only_by_this = excludes & (exclusions_met == 1) & ~np.isnan(values)
        stated = {}
        for label in filter(is_total, labels.take(only_by_this).held()):
            stated[label] = float(values[only_by_this & labels.among([label])].sum())
        if not stated:
            continue
        # A subtotal speaks only of the counts that share its roles, such as its province.
        roles = [column.codes for role, column in selection.written.items() if role != "count"]
        keys = combinations(roles, len(counts))
        has_total = np.isin(keys, keys[only_by_this & labels.among(stated)])
        sums = [added, float(values[kept & has_total].sum())]
        totals = [*stated.values(), sum(stated.values())]
        if any(abs(total - part) <= _ROUNDING * part for total in totals for part in sums):
            continue
        label = min(stated, key=lambda label: abs(stated[label] - added))
        counts.source.note(
            f"{label!r} in {labels.name!r} comes to {stated[label]:,.0f}, but what the layout "
            f"keeps comes to {added:,.0f}. Check that nothing is missing or counted twice."
        )


def _labellings(selection: Selection) -> Iterator[tuple[str | None, CodedColumn]]:
    """Everything that labels counts, with its role if it has one."""
    counts = selection.counts
    for role in ("region", "group", "vaccine"):
        if role in selection.written:
            yield role, selection.written[role]
    for name in counts.made_without_role():
        yield None, counts.labels(name)
    for place in counts.unused_places():
        yield None, counts.labels(counts.body.name_of(place))
    if len(counts.layout.columns.get("count", ())) > 1:
        yield None, counts.titles()


def _may_be_a_name(counts: Counts, name: str, label: str) -> bool:
    """A lone letter may be a code, and a place that `keep` lists may be called Sum."""
    return len(label) == 1 or any(spellings(counts.layout.keep.get(name, ()), [label]).values())


def _added_total(counts: Counts, role: str | None, name: str, label: str, index: int) -> Exception:
    layout, row = counts.layout, counts.row_number(index)
    problem = f"{label!r} in {name!r} is labelled as a total, and would be added to its parts."
    if role:
        problem += " Leave it out as below or, if it is no total, give it its own name there."
        return counts.ask(problem, layout.with_labels(role, {label: None}), "", row)
    if label == counts.title(index):
        return counts.source.error(f"{problem} Name either it or them in {counts.key}.columns.")
    nearest = replace(layout, drop={**layout.drop, name: (*layout.drop.get(name, ()), label)})
    return counts.ask(f"{problem} Drop it as below, or keep it alone.", nearest, "", row)
