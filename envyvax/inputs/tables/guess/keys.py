"""Tell a column of numbers that describes its rows, a *key*, from one that counts something.

    code   year   people
    0101   2021     5200      "code" and "year" are keys, and "people" holds counts
    0102   2021     3100

`is_key` has the signs that hold in any table. The other functions add what holds in one kind.
"""

from itertools import pairwise

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.numbers import is_year
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Column

COUNT_WORDS = vocabulary.PEOPLE | vocabulary.TOTAL | vocabulary.SEXES  # these title people

_NUMBER = frozenset({"no", "number"})
_MAX_WORDS_IN_A_CODES_TITLE = 3
_KEY_TITLES_OF_PEOPLE = vocabulary.SEX.union(
    vocabulary.TIME, vocabulary.DATE, vocabulary.GROUP, vocabulary.REMARK
)
_KEY_TITLES_OF_DOSES = vocabulary.PLACE | vocabulary.SEX | {"istat", "scenario"}
_BATCH_TITLES = vocabulary.BATCH - {"delivery", "shipment"}  # those two may title doses
_MAX_PAIRS_PER_ROW = 1.2  # a key's labels times the groups, if it repeats for every group
_MAX_DIGITS_IN_AN_AGE = 3
_ROWS_JUDGED = 20


def is_key(column: Column) -> bool:
    """Whether a column is an index, or holds codes, sexes or years."""
    if column.is_index or column.is_titled(vocabulary.SEX) or _is_padded_with_zeros(column):
        return True
    said = words(column.name)
    if said & vocabulary.CODE and len(said) <= _MAX_WORDS_IN_A_CODES_TITLE:
        return True
    # "Year 2021" titles the counts of that year, however much they look like years.
    is_titled_as_time = bool(said & (vocabulary.TIME | vocabulary.DATE))
    if is_titled_as_time and not any(map(is_year, said)):
        return all(map(is_year, column.sample))
    return False


def _is_padded_with_zeros(column: Column) -> bool:
    """True of 007, 012 and 130."""
    cells = column.sample
    if not all(cell.isdecimal() and len(cell) == len(cells[0]) for cell in cells):
        return False
    return any(cell.startswith("0") and cell.strip("0") for cell in cells)


def is_key_of_doses(column: Column) -> bool:
    """In a table of doses, the numbers of doses, batches and places are keys too."""
    if column.says(vocabulary.DOSES):
        numbers_doses = column.is_titled(frozenset({"dose"}), _NUMBER)
        return numbers_doses and set(column.sample) <= {"1", "2", "3"}
    return (
        is_key(column)
        or column.says(vocabulary.CODE)
        or column.is_titled(_BATCH_TITLES, _NUMBER)
        or column.is_titled(_KEY_TITLES_OF_DOSES)
    )


def is_key_of_people(column: Column, groups: Column | None = None) -> bool:
    """In a population, so are the numbers of times, groups and footnotes.

    Where `groups` run down a column, a key is also known by how it stands beside them:

        area   age    people
           7   0-64      900      "area" stands before the groups, and repeats for each of them
           7   65+       300
    """
    if is_key(column) or column.is_titled(_KEY_TITLES_OF_PEOPLE):
        return True
    if groups is None or column.says(COUNT_WORDS - _NUMBER) or is_year(column.name):
        return False
    pairs = len(column.distinct) * len(groups.distinct)
    repeats = pairs <= _MAX_PAIRS_PER_ROW * len(column.codes)
    if column.position <= groups.position:
        return repeats or _steps_by_one(column) or column.says(vocabulary.AGE | vocabulary.GROUP)
    is_short = all(len(cell) <= _MAX_DIGITS_IN_AN_AGE for cell in column.sample)
    if column.says(vocabulary.AGE) and is_short:  # the last age or the width of each band
        return True
    return repeats and len(column.distinct) > 1 and holds_places_or_years(column)


def holds_places_or_years(column: Column) -> bool:
    return column.says(vocabulary.PLACE) or all(map(is_year, column.sample))


def _steps_by_one(column: Column) -> bool:
    cells = column.distinct[:_ROWS_JUDGED]
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 9]
    return {abs(one - other) for one, other in pairwise(numbers)} == {1}
