"""Give each key one column and one spelling, even if it is packed in a cell or indented."""

import re
import unicodedata

import numpy as np

from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.grid import Grid
from envyvax.inputs.tables.columns import Column, numbered
from envyvax.model.arrays import Integers

_MOST_KEYS = 100_000
_PACKED = re.compile(r"\w+([,;|:])[\w\\]+(\1[\w\\]+)*")


def spelt_alike(column: Column) -> Column:
    """A key that is typed on many rows takes its first spelling: "north." is "North"."""
    if len(column.labels) > min(0.8 * len(column.codes), _MOST_KEYS) or column.is_numeric:
        return column
    seen: dict[str, str] = {}

    def first(label: str) -> str:
        plain = " ".join(unicodedata.normalize("NFKC", label).casefold().split())
        return seen.setdefault(re.sub(r"(?<=[^\W\d])\.$", "", plain), label)

    return column.relabelled(first)


def unpacked(column: Column) -> list[Column]:
    """Split a column such as "unit,sex,age" over "NR,F,Y5", or any over "North|0-17"."""
    if column.header and (packed := _PACKED.fullmatch(column.header[-1])):
        mark, names = packed[1], packed[0].split(packed[1])
    elif column.mostly(lambda cell: "|" in cell and any(map(is_written_age, cell.split("|")))):
        mark, names = "|", [f"key {at + 1}" for at in range(column.sample[0].count("|") + 1)]
    else:
        return [column]
    if column.is_numeric or any(cell.count(mark) != len(names) - 1 for cell in column.distinct):
        return [column]
    parts = [cell.split(mark) if cell else [""] * len(names) for cell in column.labels]
    return [
        Column.of(-1, [name.split("\\")[0]], *numbered(column.codes, labels))
        for name, labels in zip(names, zip(*parts, strict=True), strict=False)
    ]


def unnested(column: Column, grid: Grid, rows: Integers) -> list[Column]:
    """Split a column whose labels repeat under headings that are indented less."""
    written = grid.codes[rows, column.position]
    indents = {code: _indent(grid.written[code]) for code in np.unique(written).tolist() if code}
    repeated = np.bincount(column.codes)[column.codes] > 1
    if len(set(indents.values())) < 2 or column.is_numeric or repeated.mean() < 0.5:
        return [column]
    paths: list[list[str]] = []
    above: list[int] = []
    for code in written.tolist():
        if code:
            above = [*(each for each in above if indents[each] < indents[code]), code]
        paths.append([grid.texts[each] for each in above] if code else [])
    # Branches may differ in depth, so each label goes to the deepest level at which it is found.
    levels: dict[str, int] = {}
    for path in paths:
        levels |= {text: max(depth, levels.get(text, 0)) for depth, text in enumerate(path)}
    # Stray spaces nest nothing: a heading has others under it wherever it stands.
    headings = {text for path in paths for text in path[:-1]}
    if len(set(map(tuple, paths))) < 0.9 * len(paths) or len(headings) < 2:
        return [column]
    # A heading with counts of its own is the total of what stands under it.
    rests = np.where(grid.codes[rows, column.position + 1 :].any(axis=1), "Total", "").tolist()
    placed = [
        ({levels[text]: text for text in path if rest}, rest)
        for path, rest in zip(paths, rests, strict=True)
    ]
    return [
        Column.made(f"level {at + 1}", [row.get(at, rest) for row, rest in placed])
        for at in range(max(levels.values()) + 1)
    ]


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())
