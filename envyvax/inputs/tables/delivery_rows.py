"""Tell the rows that are deliveries from the totals and notes among them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.numbers import NIL, is_missing, is_number, parse_number
from envyvax.inputs.tables.table import Column, Table
from envyvax.inputs.tables.words import is_total, stated_unit, words
from envyvax.model.errors import listing


class Delivery(NamedTuple):
    when: int
    row: int
    doses: float


def delivery_rows(
    table: Table, time: Column | None, times: dict[str, int], doses: Column, cumulative: bool
) -> list[Delivery]:
    """The rows with a time and doses. Without a column of times, each row is the next batch."""
    if doses.says(vocabulary.PACKS) and not table.choice.column:
        raise table.error(
            f"{doses.name!r} seems to count packs, not doses. Add a column of doses or, if these "
            f"are doses, add {table.override('column', doses.name)}"
        )
    if doses.says(vocabulary.USED) and not table.choice.column:
        table.warn(f"{doses.name!r} is read as doses delivered.")
    unit = 1.0
    if stated := stated_unit([doses.name, *doses.cells[:1], *table.notes]):
        unit = stated[0]
        table.warn(f"the doses are multiplied by {unit:,.0f}, because the file says {stated[1]!r}.")
    decimal = table.decimal_mark(doses.distinct, "whole" if unit == 1 else "scaled")
    numbers = {cell: parse_number(cell, decimal) for cell in doses.distinct if "%" not in cell}
    rows: list[Delivery] = []
    totals, empty, undated = [], [], []
    for row, cell in enumerate(doses.cells):
        when = times.get(time.cells[row]) if time else len(rows) + 1
        count = numbers.get(cell)
        if count is None:
            if when is None or not (time or is_number(cell) or row < len(doses.cells) - 1):
                continue
            if not is_missing(cell):
                raise table.not_a_number(doses, row)
            empty += [] if cell in NIL else [table.lines[row]]
            continue
        count *= unit
        if abs(count - round(count)) > 1e-6:
            raise table.error(f"{cell} is not a whole number of doses. Correct it.", row)
        if time and when is None:
            texts = [each.cells[row] for each in table.columns if not is_number(each.cells[row])]
            is_bare_sum = not any(texts) and len(rows) > 1 and count == sum(r.doses for r in rows)
            if is_bare_sum or any(map(_names_total, texts)):
                totals.append((row, count))
                continue
            if time.cells[row] or not rows or not any(texts):
                raise table.too_odd(f"{time.cells[row]!r} is not a date or a batch number", row)
            undated.append(table.lines[row])
        rows.append(Delivery(rows[-1].when if when is None else when, row, float(round(count))))
    if undated:
        table.warn(f"rows with no date take the one above them: {listing(undated)}.")
    if empty and not cumulative:
        table.warn(f"rows with nothing in {doses.name!r} are left out: {listing(empty)}.")
    if totals and not cumulative:
        _check_grand_total(table, totals, rows)
    return rows


def _names_total(text: str) -> bool:
    return (is_total(text) and len(text) > 1) or bool(words(text) & vocabulary.SUM)


def _check_grand_total(table: Table, totals: list[tuple[int, float]], rows: list[Delivery]) -> None:
    added = sum(each.doses for each in rows)
    stated = [count for _, count in totals]
    if added not in (*stated, sum(stated)):
        row, count = totals[-1]
        table.warn(f"the total is {count:,.0f}, but the rows add up to {added:,.0f}.", row)


def without_totals(table: Table, rows: list[Delivery], described: list[Column]) -> list[Delivery]:
    """Count each dose once, where a date has both a row for each place and a row for all."""
    for column in described:
        sums: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for each in rows:
            sums[column.cells[each.row]][each.when] += each.doses
        if len(sums) < 2:
            continue
        overall = _added(sums.values())
        is_remark = column.says(vocabulary.REMARK)
        totals = {name for name in sums if (is_total if is_remark else _names_total)(name)}
        totals = totals or _unnamed_total(table, sums, overall)
        if not totals:
            continue
        stated = _added(sums[name] for name in totals)
        parted = {when for name in sums.keys() - totals for when in sums[name]}
        for each in rows:
            name = column.cells[each.row]
            is_wrong = name in totals and 2 * stated[each.when] != overall[each.when]
            if is_wrong and (each.when in parted or not is_total(name) or len(stated) == 1):
                raise table.error(
                    f"{name!r} is {each.doses:,.0f}, but the other rows of that time add up to "
                    f"{overall[each.when] - stated[each.when]:,.0f}. Delete such rows, or read "
                    f"them alone with {table.override('where', name)}",
                    each.row,
                )
        rows = [r for r in rows if column.cells[r.row] not in totals or r.when not in parted]
    return rows


def _added(parts: Iterable[dict[int, float]]) -> dict[int, float]:
    total: dict[int, float] = defaultdict(float)
    for part in parts:
        for when, doses in part.items():
            total[when] += doses
    return total


def _unnamed_total(
    table: Table, sums: dict[str, dict[int, float]], overall: dict[int, float]
) -> set[str]:
    """A country among its regions: at every time it has as many doses as all the others."""
    if len(sums) > 2 and len(overall) > 1:
        for name, doses in sums.items():
            if all(2 * doses.get(when, 0) == total for when, total in overall.items()):
                table.warn(f"{name!r} is always the sum of the other rows, and is left out.")
                return {name}
    return set()
