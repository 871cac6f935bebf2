"""The two shapes of a table of contacts: a row for each pair of bands, or a square.

participant,contact,mean        age,0-19,20+
0-19,0-19,7.9                   0-19,7.9,5.4
0-19,20+,5.4                    20+,1.8,9.2
"""

import re
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from envyvax.basics.age_labels import parse_age
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.cells.words import is_total, words
from envyvax.inputs.tables.guess.age_columns import ages_across, stacked_headings
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.keys import is_key
from envyvax.inputs.tables.guess.table import Table
from envyvax.text import listing

_CONVENTIONAL_BANDS = {  # by their number: those of Prem et al. (2017) and of Mistry et al. (2021)
    16: [*(f"{age}-{age + 4}" for age in range(0, 75, 5)), "75+"],
    85: [*map(str, range(84)), "84+"],
}
_PARTICIPANT = words("participant contactor respondent répondant participante teilnehmer ego")
_AT_RISK = _PARTICIPANT | words("part individual from row i")
_MET = words("contact contacts contactee cotactee contacted contacto kontakt cnt alter to column j")
_STATISTICS = words("lower upper low high sd se ci var variance n participants population")


class Shape(NamedTuple):
    """The columns that hold contacts, the two sides' bands, and whatever else labels them."""

    counts: list[Column]
    at_risk: Dimension
    met: Dimension
    others: list[Dimension]


def as_pairs(table: Table) -> Shape | None:
    """The shape of a table with two columns of ages, or None for any other."""
    sides = [column for column in table.columns if _holds_ages(column)]
    if len(sides) != 2 or ages_across(table.columns):
        return None
    at_risk, met = sides
    if _leaning_to_risk(met) > _leaning_to_risk(at_risk):
        at_risk, met = met, at_risk
    elif _leaning_to_risk(met) == _leaning_to_risk(at_risk):
        table.note(f"{at_risk.name!r} is read as the age of the person who has the contacts.")

    rest = [column for column in table.columns if column not in sides]
    numbers = _measured_columns(rest, matrices=len(table.lines) / len(at_risk.distinct) ** 2)
    chosen = [column for column in table.chosen_columns() if column in rest]
    means = [column for column in numbers if column.says(_MET) or not column.says(_STATISTICS)]
    counts = chosen or means or numbers
    if not counts:
        raise table.unreadable("found no column of contacts")
    if left_out := [column.name for column in numbers if column not in counts]:
        table.note(f"left out the columns {listing(left_out)}.")
    others: list[Dimension] = [column for column in rest if column not in (*numbers, *counts)]
    others.append(Dimension.of_header({column: column.name for column in counts}))
    return Shape(counts, at_risk, met, others)


def _holds_ages(column: Column) -> bool:
    """Bare numbers need a title that says so, and must repeat as the bands of pairs do."""
    if len(column.distinct) < 2:
        return False
    if column.mostly(is_written_age):
        return True
    is_titled = column.says(vocabulary.AGE | _AT_RISK | _MET)
    repeats = len(column.distinct) ** 2 <= len(column.codes)
    return is_titled and repeats and all(map(parse_age, column.sample))


def _leaning_to_risk(column: Column) -> int:
    """1 if its title speaks only of the person at risk, -1 if only of those met, and else 0."""
    return int(column.says(_AT_RISK)) - int(column.says(_MET))


def _measured_columns(columns: list[Column], matrices: float) -> list[Column]:
    """The numbers that are no keys. A key, such as a wave, has at most a value for each matrix."""
    numeric = [column for column in columns if column.is_numeric]
    numeric = [column for column in numeric if not column.is_time and not is_key(column)]
    return [column for column in numeric if not 1 < len(column.distinct) <= matrices] or numeric


def as_square(table: Table, given: Sequence[str]) -> Shape:
    """The shape of a matrix, or of several.

    A side with no labels takes the other's, or else the `given` bands, or else conventional ones.
    """
    if table.choice.column is not None:
        raise table.error("a matrix is read whole. Leave out contacts.column.")
    across = ages_across(table.columns)
    numeric = [column for column in table.columns if column.is_numeric and not column.is_index]
    counts = list(across) or numeric
    rest = [column for column in table.columns if column not in counts]
    side = _column_of_bands(rest)
    rest = [column for column in rest if column is not side]
    spare = [each.name for each in rest if each.is_numeric and each.position > counts[0].position]
    table.leave_out("the columns that name no band", (name for name in spare if not is_total(name)))

    side, titles = _without_mere_numbering(side, [split.label for split in across.values()])
    if not titles and side:
        titles = [label for label in side.distinct if parse_age(label)]
    titles = titles or list(given) or _conventional_bands(table, len(counts))
    if len(titles) != len(counts):
        raise table.unreadable(f"has {len(titles)} bands, but {len(counts)} columns of numbers")
    down = side or _labelled_like_header(table, counts, list(dict.fromkeys(titles)))
    top = Dimension.of_header(dict(zip(counts, titles, strict=True)))

    others: list[Dimension] = [column.filled_down() for column in rest]
    if headings := stacked_headings(table, down, others, counts[0]):
        others.append(headings)
    other_words = {column: " ".join(across[column].whose) if across else "" for column in counts}
    others.append(Dimension.of_header(other_words, "the header"))
    if _has_participants_across(side.name if side else "", counts[0].name):
        table.note("the titles put the participants across the top, so the matrix is transposed.")
        return Shape(counts, at_risk=top, met=down, others=others)
    return Shape(counts, at_risk=down, met=top, others=others)


def _column_of_bands(columns: list[Column]) -> Column | None:
    """The first with bands such as 0-4, or else the first with ages of any kind."""
    for is_age in (is_written_age, parse_age):
        for column in columns:
            if column.mostly(is_age):
                return column
    return None


def _without_mere_numbering(
    side: Column | None, titles: list[str]
) -> tuple[Column | None, list[str]]:
    """Numbers that only count the rows or the columns, as pandas and R write them, are no ages."""
    has_conventional_size = len(titles) in _CONVENTIONAL_BANDS
    if side and side.numbers_rows and (not titles or has_conventional_size):
        side = None
    if not side and has_conventional_size and titles == [str(n) for n in range(len(titles))]:
        titles = []
    return side, titles


def _has_participants_across(corner: str, first_title: str) -> bool:
    """A corner such as "contact \\ participant" names the side and then the top."""
    side, *top = re.split(r"[\\/]", corner)
    of_side, of_top = words(side), words(" ".join([*top, first_title]))
    return bool(of_top & _PARTICIPANT and of_side & _MET) and not of_side & _PARTICIPANT


def _conventional_bands(table: Table, width: int) -> list[str]:
    if width not in _CONVENTIONAL_BANDS:
        raise table.unreadable(f"the first of {width} columns is not an age band, nor is any title")
    bands = _CONVENTIONAL_BANDS[width]
    table.note(
        f"has no labels, so it is read with the conventional bands {listing(bands[:2])}, ..., "
        f"{listing(bands[-2:])}. contacts.ages gives others."
    )
    return bands


def _labelled_like_header(table: Table, counts: list[Column], bands: list[str]) -> Dimension:
    """Label the rows of numbers as the columns are. Other rows are passed over, as totals are."""
    rows = np.flatnonzero(counts[0].passing(is_number)).tolist()
    first_row = [column.cell(0) for column in counts]
    is_numbering = first_row == [str(number) for number in range(1, len(counts) + 1)]
    if is_numbering and len(rows) % len(bands) == 1:  # a header of 1, 2, 3
        rows = rows[1:]
    if len(rows) % len(bands):
        raise table.unreadable(f"has {len(bands)} bands, but {len(rows)} rows of numbers")
    labels = dict(zip(rows, cycle(bands), strict=False))
    return Dimension.of_cells("age", [labels.get(row, "Total") for row in range(len(table.lines))])
