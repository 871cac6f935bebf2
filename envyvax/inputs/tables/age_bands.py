"""Reduce rows of ages, with their subtotals, to the finest bands that count everyone once."""

import math
from collections.abc import Collection
from itertools import pairwise

from envyvax.inputs.tables.table import Table
from envyvax.model.ages import AgeRange


def finest_bands(ages: Collection[AgeRange]) -> list[AgeRange] | None:
    """The most bands that run from the youngest age to the oldest. Earlier rows win a tie."""
    rank = {age: index for index, age in enumerate(ages)}
    chains: dict[float, list[AgeRange]] = {min(ages).start: []}
    for age in sorted(ages):
        if age.start in chains:
            rivals = [chains.get(age.stop, []), [*chains[age.start], age]]
            chains[age.stop] = max(
                rivals, key=lambda chain: (len(chain), -sum(map(rank.__getitem__, chain)))
            )
    return chains.get(max(age.stop for age in ages))


def check_contiguous(table: Table, ages: Collection[AgeRange], hint: str = "") -> None:
    """Refuse the first gap or overlap."""
    for younger, older in pairwise(sorted(ages)):
        if younger.stop < older.start:
            gap = AgeRange(int(younger.stop), older.start)
            raise table.error(
                f"the ages have a gap at {gap.label}.{hint} Fill it, with 0 for nobody."
            )
        if younger.stop > older.start:
            raise overlap(table, younger, older)


def overlap(table: Table, one: AgeRange, other: AgeRange) -> Exception:
    return table.error(
        f"the ages {one.label} and {other.label} overlap. Give each age once: both ends of a band "
        "count, as in 0-9, 10-19."
    )


def agrees(total: float, parts: Collection[float]) -> bool:
    """Whether the parts add up to the total, but for the rounding that their digits show."""
    step = next(
        (
            step
            for step in (1000, 100, 10, 1, 0.1, 0.01)
            if all(abs(value / step - round(value / step)) < 1e-6 for value in (total, *parts))
        ),
        0.001,
    )
    rounding = min(step * (len(parts) + 1) / 2, max(step if step <= 1 else 0, 0.002 * total))
    return abs(total - math.fsum(parts)) <= rounding * (1 + 1e-9)
