"""Choose the columns that count doses. *Rivals* are columns whose titles give the same labels.

age   male   female   first doses   second doses
65+     50       40            90             30      the first three are rivals
"""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass

import numpy as np

from envyvax.basics.arrays import Flags, Floats
from envyvax.inputs.tables.adding_up.agreement import adds_up
from envyvax.inputs.tables.adding_up.sums import find_totals
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.date_column import NEVER
from envyvax.inputs.tables.cells.dose_numbers import dose_number
from envyvax.inputs.tables.cells.numbers import parse_number
from envyvax.inputs.tables.cells.words import (
    is_per_head,
    is_total,
    names_running,
    stated_unit,
    words,
)
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.doubts import Doubt, Offer, Settings
from envyvax.inputs.tables.guess.keys import is_key_of_doses
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.openings import open_columns
from envyvax.inputs.tables.guess.records.times import Times
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.text import listing

_NEVER_DOSES = words("cost price eligible target").union(
    vocabulary.PACKS, vocabulary.ORDERED, vocabulary.STOCK, vocabulary.LOST
)


@dataclass(frozen=True)
class Wanted:
    """The counts that a guess looks for.

    Attributes:
        stage: the words for them, such as `vocabulary.DELIVERED`.
        cumulative: whether the user has said that they are running totals.
        is_late: for each row, whether it is dated after `until`, if that is given.
    """

    kind: Declaration
    stage: frozenset[str]
    cumulative: bool
    is_late: Flags | None = None

    @property
    def are_given(self) -> bool:
        return self.stage == vocabulary.USED

    @property
    def are_doses(self) -> bool:
        return self.kind.counted.startswith("doses")

    @property
    def other_stages(self) -> frozenset[str]:
        return (vocabulary.USED | vocabulary.DELIVERED | vocabulary.ORDERED) - self.stage

    def may_be_in(self, column: Column) -> bool:
        """Whether a column's title allows that it counts them."""
        is_other_stage = column.says(self.other_stages) and not column.says(self.stage)
        is_population = column.says(vocabulary.POPULATION) and not column.says(vocabulary.REST)
        return not (is_other_stage or is_population or column.says(_NEVER_DOSES - self.stage))


def candidates(table: Table, times: Times, taken: Collection[Dimension]) -> list[Column]:
    """The columns that the user chose, or else all that may count doses."""
    free = [column for column in table.columns if column not in taken]
    numeric = [column for column in free if column.is_numeric and not is_key_of_doses(column)]
    if times.written.across:
        free = [column for column in free if times.whens[column.position] != NEVER]
        undated = (column.name for column in numeric if column not in free)
        table.leave_out("the columns that have no date", undated)
        numeric = free
    chosen = [column for column in table.chosen_columns() if column in free]
    for column in chosen:
        if is_per_head(column.name) or (column.is_share and _has_fractions(column)):
            raise table.ask(
                f"{column.name!r} holds rates, not doses or people. Give a column of counts."
            )
    found = chosen or [column for column in numeric if not column.is_share]
    if not found:
        rates = listing((column.name for column in numeric), most=4)
        raise table.unreadable(
            "found no column of counts" + (f", only rates: {rates}" if rates else "")
        )
    return found


def _has_fractions(column: Column) -> bool:
    return any(re.search(r"%|[.,](\d?[1-9]|\d{4,})$", cell) for cell in column.sample)


def one_for_each(
    table: Table, meanings: Mapping[Column, Hashable], wanted: Wanted
) -> dict[Column, str]:
    """Of each set of rivals, the one to read, or the several to add. Only these have a name."""
    by_meaning = defaultdict(list)
    for column, meaning in meanings.items():
        by_meaning[meaning].append(column)
    counts: dict[Column, str] = {}
    for rivals in by_meaning.values():
        if len(rivals) == 1 or table.lists_columns(len(meanings)):
            kept = rivals
        else:
            kept = _likeliest(table, rivals, wanted)
        if not kept:
            raise _ask_which_column(table, rivals, list(by_meaning.values()), wanted)
        counts |= {column: column.name if len(kept) > 1 else "" for column in kept}
    if not table.choice.column:
        for column in counts:
            _check_title(table, column, wanted)
    return {column: counts[column] for column in table.columns if column in counts}


def _check_title(table: Table, column: Column, wanted: Wanted) -> None:
    if column.says(vocabulary.PACKS):
        raise table.ask(
            f"{column.name!r} seems to count packs, not doses. Add a column of doses or, if "
            f"these are doses, name it in {table.key}.column."
        )
    if column.says(wanted.other_stages) and not column.says(wanted.stage):
        table.note(f"{column.name!r} is read as {wanted.kind.counted}.")


def _likeliest(table: Table, rivals: list[Column], wanted: Wanted) -> list[Column]:
    """The one rival that the titles point to, or the parts of a whole, or none."""
    likely = list(filter(wanted.may_be_in, rivals))
    likely = [each for each in likely if names_running(each.name) == wanted.cumulative] or likely
    sexes = [column for column in likely if column.says(vocabulary.SEXES)]
    stems = {words(column.name) - vocabulary.SEXES for column in sexes}
    if len(sexes) == len(likely) == 2 and len(stems) == 1:
        return sexes
    if (
        wanted.are_given
        and len(likely) > 1
        and all(each.says(vocabulary.BRANDS) for each in likely)
    ):
        return likely
    if table.choice.column:
        return []

    # The k of "Doses (k)" is a unit, not a sex.
    rest = [column for column in likely if column not in sexes or stated_unit([column.name])]
    clues = [
        [column for column in rest if column.says(vocabulary.TOTAL) and _is_sum(column, likely)],
        [column for column in rest if column.says(vocabulary.DOSES | wanted.stage)],
    ]
    if not wanted.kind.has_repeats:  # "deaths" or "stock" says more than "total" or "doses"
        titled = [column for column in rest if column.says(wanted.stage)]
        clues = [titled, *clues] if wanted.are_doses else [titled]
    if wanted.are_given:
        clues.append(_with_plainest_title(rest))
        # A total of columns that are not understood may be one of first and second doses.
        not_understood = [
            c for c in rest if not c.says(vocabulary.BRANDS) and not dose_number(c.name)
        ]
        if len(not_understood) > 1 and not sexes:
            clues = [[each for each in clue if not each.says(vocabulary.SUM)] for clue in clues]
    elif wanted.is_late is not None and len(likely) == len(rivals):
        clues.append([column for column in rest if column.passing(bool)[~wanted.is_late].any()])
    best = next((clue for clue in clues if len(clue) == 1), [])
    if best and len(sexes) > 1 and best[0] not in sexes:
        # Beside the sexes, a smaller column is a third part, such as "unknown", and no whole.
        sizes = np.nansum(numbers_in([*best, *sexes]), axis=1)
        if sizes[0] < sizes[1:].min():
            return []
    return best


def _with_plainest_title(columns: list[Column]) -> list[Column]:
    """First doses in all have a plainer title than those of some people, and are never fewer."""
    for column in columns:
        said = words(column.name) - vocabulary.TOTAL
        others = [other for other in columns if other is not column]
        if all(said < words(other.name) for other in others):
            alike = [other for other in others if not names_running(other.name)]
            sizes = numbers_in([column, *alike]).sum(axis=1)
            return [column] if sizes[0] == sizes.max() else []
    return []


def _ask_which_column(
    table: Table, rivals: list[Column], all_rivals: list[list[Column]], wanted: Wanted
) -> Doubt:
    likely = list(filter(wanted.may_be_in, rivals))
    # A column that never changes is a population or a price, unless it says otherwise.
    varied = [
        each for each in likely if each.says(vocabulary.DOSES) or not _is_constant(table, each)
    ]
    offered = [column for column in varied if not column.numbers_rows] or varied or likely
    total = None
    if offered and not wanted.are_given:  # a total of doses given may be of first and second ones
        numbers = numbers_in(offered)
        row = max(find_totals(numbers), key=lambda row: numbers[row].sum(), default=None)
        total = None if row is None else offered[row]

    def merit(column: Column) -> tuple[bool, ...]:
        has_arrived = not wanted.are_given and column.says(vocabulary.RECEIVED)
        is_titled = (column.says(wanted.stage), has_arrived, column.says(vocabulary.DOSES))
        return *is_titled, is_total(column.name), column is total

    def with_partners(column: Column) -> Settings:
        """The column, and from each other set of rivals the one that is titled most like it."""
        said = words(column.name)
        partners = [
            column if column in others else max(others, key=lambda c: len(words(c.name) & said))
            for others in all_rivals
        ]
        return {"column": ",".join(map(table.unique_name, partners))}

    best = max(map(merit, offered), default=None)
    favourites = [column for column in offered if merit(column) == best]
    problem = (
        f"several columns may hold the counts: {listing(column.name for column in rivals)}. "
        f"{table.key}.column names those to read, with commas between any to be added."
    )
    if wanted.are_given:
        problem += ' Second doses need a title such as "dose 2".'
    offer = Offer("For example, add", [with_partners(column) for column in favourites])
    choices = [column for others in all_rivals for column in others]
    return table.doubt(problem, [offer], opening=open_columns(table, choices))


def _is_constant(table: Table, column: Column) -> bool:
    """Whether a column has one value throughout, or one for each place."""
    long = Long.of(table, [column])
    texts = [other for other in table.columns if not other.is_numeric and not other.is_time]
    keys = [key for key in texts if len(key.labels) <= len(long) / 2]
    return len(column.labels) == 1 or any(long.count([k, column]) == long.count([k]) for k in keys)


def _is_sum(total: Column, columns: list[Column]) -> bool:
    """Whether one of some columns is the sum of the others."""
    return adds_up(numbers_in([total])[0], numbers_in([c for c in columns if c is not total]))


def numbers_in(columns: list[Column]) -> Floats:
    """A row of numbers for each column, with 0 for a cell that has none."""
    return np.array([np.array([*map(whole_number, each.labels)])[each.codes] for each in columns])


def whole_number(cell: str) -> float:
    """Doses are whole, so a mark that may be one of thousands is."""
    return parse_number(cell.replace(".", ","), ".") or parse_number(cell, ".") or 0.0
