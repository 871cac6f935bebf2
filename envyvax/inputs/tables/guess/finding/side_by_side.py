"""Find tables that stand side by side, so that none borrows its neighbour's labels.

age    2020        age    2021
0-64    900        0-17    310      the second "age" begins another table
65+     300        18+     920
"""

from itertools import pairwise

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.guess.dimensions import Column
from envyvax.inputs.tables.guess.table import Table


def side_by_side(table: Table) -> list[str]:
    """The range of each table, such as "A1:B3", if there are several. Otherwise nothing."""
    columns, grid = table.columns, table.grid
    starts = [0]
    for at in range(1, len(columns)):
        if columns[at - 1].is_numeric and _begins_table(columns[starts[-1] : at], columns[at:]):
            starts.append(at)
    if len(starts) < 2 or not any(column.is_numeric for column in columns[starts[-1] :]):
        return []
    edges = [0, *(columns[at].place for at in starts[1:]), grid.codes.shape[1]]
    bottom = table.lines[-1] - grid.top
    return [grid.block(0, bottom, left, right).address() for left, right in pairwise(edges)]


def _begins_table(left: list[Column], right: list[Column]) -> bool:
    """Whether the first column of `right` begins a table, given the table to its `left`."""
    column, *rest = right
    if not column.stands_alone:
        return False
    is_apart = left[-1].stands_alone and column.place > left[-1].place + 1
    if not column.sample or (column.is_numeric and not column.says(vocabulary.AGE)):
        # Counts without labels of their own are a table only if they stop well short.
        lower_half = column.passing(bool)[(len(column.codes) + 1) // 2 :]
        keys_to_the_left = sum(not other.is_numeric for other in left)
        return is_apart and not lower_half.any() and keys_to_the_left > 1

    holds_flags = column.mostly(lambda cell: len(cell) == 1 and cell.isalpha())
    if not rest or holds_flags or column.says(vocabulary.REMARK):
        return False
    keys = [other for other in left if not other.is_numeric or other.says(vocabulary.AGE)]
    # Labels that repeat the only labels to their left, row by row, belong to the same table.
    repeats = [key.cells == column.cells for key in keys]
    if all(repeats) or (any(repeats) and rest[0].says(vocabulary.SEXES)):
        return False

    titles = {other.name for other in left}
    if column.name in titles:
        return True
    if not column.is_numeric and (is_apart or rest[0].name in titles):
        return True
    both_have_ages = column.mostly(is_written_age) and any(k.mostly(is_written_age) for k in keys)
    return both_have_ages and not column.cell(-1)
