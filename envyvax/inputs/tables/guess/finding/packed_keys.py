"""Give each key one column, even if it is packed in a cell or indented."""

import re
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.grid import Grid
from envyvax.inputs.tables.guess.dimensions import Column
from envyvax.inputs.tables.guess.drafting import packed_name

_MIN_SHARE_REPEATED = 0.5  # of indented labels: the same ones stand under each heading
_MIN_SHARE_DISTINCT = 0.9  # of their paths: the headings tell them apart
_PACKED_TITLE = re.compile(r"\w+([,;|:])[\w\\]+(\1[\w\\]+)*")


def unpacked(column: Column) -> list[Column]:
    """A column for each key that is packed in this one, or else itself.

    sex,age,geo               key
    F,Y5,KM          or       North|0-17        whose keys are called "key 1" and "key 2"
    """
    title = _PACKED_TITLE.fullmatch(column.header[-1]) if column.header else None
    if title:
        mark = title[1]
        names = [name.split("\\")[0] for name in title[0].split(mark)]  # Eurostat's "geo\TIME"
    elif column.mostly(lambda cell: "|" in cell and any(map(is_written_age, cell.split("|")))):
        mark = "|"
        names = [f"key {number + 1}" for number in range(column.sample[0].count(mark) + 1)]
    else:
        return [column]
    if column.is_numeric or any(cell.count(mark) != len(names) - 1 for cell in column.distinct):
        return [column]

    packing = mark.join(f"{{{packed_name(name)}}}" for name in names)
    cells = [label.split(mark) if label else [""] * len(names) for label in column.labels]
    keys = []
    for at, name in enumerate(names):
        key = Column.of(column.place, [name], column.codes, [parts[at].strip() for parts in cells])
        keys.append(replace(key, packing=packing))
    return keys


def unnested(column: Column, grid: Grid, rows: Integers) -> list[Column]:
    """A column for each level of indented labels, or else the column itself.

        North      1200               North   Total   1200
          0-64      900       is      North   0-64     900
          65+       300               North   65+      300

    `rows` are the grid's rows of data. The columns are called "level 1", "level 2" and so on.
    """
    if column.is_numeric:
        return [column]
    written = grid.codes[rows, column.position]
    used = np.flatnonzero(np.bincount(written)).tolist()
    indents = {code: _indent(grid.written[code]) for code in used if code}
    if len(set(indents.values())) < 2:
        return [column]
    is_repeated = np.bincount(column.codes)[column.codes] > 1
    if is_repeated.mean() < _MIN_SHARE_REPEATED:
        return [column]

    paths = _paths(grid, written.tolist(), indents)
    # Stray spaces nest nothing: a heading has others under it wherever it stands.
    headings = {text for path in paths for text in path[:-1]}
    if len(set(paths)) < _MIN_SHARE_DISTINCT * len(paths) or len(headings) < 2:
        return [column]
    # Branches may differ in depth, so each label goes to the deepest level at which it is found.
    levels: dict[str, int] = {}
    for path in paths:
        for depth, text in enumerate(path):
            levels[text] = max(depth, levels.get(text, 0))

    has_counts = np.count_nonzero(grid.codes[rows, column.position + 1 :], axis=1) > 0
    cells = [[""] * len(paths) for _ in range(max(levels.values()) + 1)]  # by level and row
    for row, path in enumerate(paths):
        if has_counts[row]:
            by_level = {levels[text]: text for text in path}
            for level, of_level in enumerate(cells):
                # A heading with counts of its own is the total of what stands under it.
                of_level[row] = by_level.get(level, "Total")
    return [Column.made(f"level {level + 1}", of_level) for level, of_level in enumerate(cells)]


def _paths(grid: Grid, codes: list[int], indents: dict[int, int]) -> list[tuple[str, ...]]:
    """For each cell, the less indented labels above it and then its own."""
    paths: list[tuple[str, ...]] = []
    path: list[int] = []
    for code in codes:
        if not code:
            paths.append(())
            continue
        path = [*(above for above in path if indents[above] < indents[code]), code]
        paths.append(tuple(grid.texts[step] for step in path))
    return paths


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())
