"""Choose the columns that count doses."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dose_numbers import dose_number
from envyvax.inputs.tables.cells.numbers import parse_number
from envyvax.inputs.tables.cells.words import is_total, names_running, stated_unit, words
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.long import Long
from envyvax.inputs.tables.records.times import NEVER, Times
from envyvax.inputs.tables.remedies import Settings, Undecided
from envyvax.inputs.tables.table import Table
from envyvax.inputs.tables.totals import find_totals
from envyvax.model.arrays import Floats
from envyvax.text import listing

_NEVER_DOSES = words("cost price eligible target").union(
    vocabulary.PACKS, vocabulary.ORDERED, vocabulary.STOCK, vocabulary.LOST
)


def is_key(column: Column) -> bool:
    """Whether a column of numbers describes its rows, as a code, a place or a batch does."""
    if column.says(vocabulary.DOSES):  # "dose number" is 1 or 2, for first and second doses
        is_titled = column.is_titled(frozenset({"dose"}), {"no", "number"})
        return is_titled and set(column.sample) <= {*"123"}
    is_batch = column.is_titled(vocabulary.BATCH - {"delivery", "shipment"}, {"no", "number"})
    is_place = column.is_titled(vocabulary.PLACE | vocabulary.SEX | {"istat", "scenario"})
    return column.is_key or is_batch or is_place or column.says(vocabulary.CODE)


def candidates(table: Table, times: Times | None, taken: Collection[Dimension]) -> list[Column]:
    """The columns that the user chose, or else all that may count doses."""
    free = [e for e in table.columns if e not in taken and e is not (times and times.written)]
    numbers = [each for each in free if each.is_numeric and not is_key(each)]
    if times and times.written.across:
        free = [each for each in free if times.whens[each.position] != NEVER]
        table.leave_out("the columns that have no date", (e.name for e in numbers if e not in free))
        numbers = free
    chosen = [each for each in table.chosen_columns() if each in free]
    if not (found := chosen or [each for each in numbers if not each.is_share]):
        raise table.too_odd("found no column of doses")
    return found


def one_for_each(
    table: Table, meanings: Mapping[Column, Hashable], stage: frozenset[str], cumulative: bool
) -> dict[Column, str]:
    """Of the columns with one meaning, the one to read, or the several to add, with their names."""
    rivals = defaultdict(list)
    for column, meaning in meanings.items():
        rivals[meaning].append(column)
    counts: dict[Column, str] = {}
    for columns in rivals.values():
        is_settled = len(columns) == 1 or table.lists_columns(len(meanings))
        kept = columns if is_settled else _likeliest(table, columns, stage, cumulative)
        if not kept:
            raise _question(table, columns, [*rivals.values()], stage)
        counts |= {each: each.name * (len(kept) > 1) for each in kept}
    for column in counts if not table.choice.column else ():
        if column.says(vocabulary.PACKS):
            raise table.error(
                f"{column.name!r} seems to count packs, not doses. Add a column of doses or, if "
                f"these are doses, name it in {table.key}.column."
            )
        if column.says(_other_stages(stage)) and not column.says(stage):
            done = "given" if stage == vocabulary.USED else "delivered"
            table.warn(f"{column.name!r} is read as doses {done}.")
    return dict(sorted(counts.items(), key=lambda item: item[0].position))


def may_count(column: Column, stage: frozenset[str]) -> bool:
    is_of_stage = column.says(stage) or not column.says(_other_stages(stage))
    is_population = column.says(vocabulary.POPULATION) and not column.says(vocabulary.REST)
    return is_of_stage and not is_population and not column.says(_NEVER_DOSES)


def _other_stages(stage: frozenset[str]) -> frozenset[str]:
    return (vocabulary.USED | vocabulary.DELIVERED | vocabulary.ORDERED) - stage


def _likeliest(
    table: Table, columns: list[Column], stage: frozenset[str], cumulative: bool
) -> list[Column]:
    """The one column that the titles point to, or the parts of a whole, or none."""
    likely = [each for each in columns if may_count(each, stage)]
    likely = [each for each in likely if names_running(each.name) == cumulative] or likely
    sexes = [each for each in likely if each.says(vocabulary.SEXES)]
    stems = {words(each.name) - vocabulary.SEXES for each in sexes}
    if len(sexes) == len(likely) == 2 and len(stems) == 1:
        return sexes
    rest = [each for each in likely if each not in sexes or stated_unit([each.name])]  # as (k)
    sums = [each for each in rest if each.says(vocabulary.TOTAL) and _is_sum(each, likely)]
    found = [sums, [each for each in rest if each.says(vocabulary.DOSES | stage)]]
    if stage == vocabulary.USED:
        if len(likely) > 1 and all(each.says(vocabulary.BRANDS) for each in likely):
            return likely
        # First doses in all, beside those of some sexes or categories, have the plainest title.
        said = {each: words(each.name) - vocabulary.TOTAL for each in rest}
        found += [[e for e in rest if all(said[e] < words(o.name) for o in rest if o is not e)]]
        # A total of columns that are not understood may be one of first and second doses.
        unknown = [e for e in rest if not (e.says(vocabulary.BRANDS) or dose_number(e.name))]
        if len(unknown) > 1 and not sexes:
            found = [[e for e in each if not e.says(vocabulary.SUM)] for each in found]
    return next((each for each in found if len(each) == 1 and not table.choice.column), [])


def _question(
    table: Table, columns: list[Column], rivals: list[list[Column]], stage: frozenset[str]
) -> Undecided:
    likely = [each for each in columns if may_count(each, stage)]
    # A column that never changes is a population or a price, unless it says otherwise.
    varied = [e for e in likely if e.says(vocabulary.DOSES) or not _is_constant(table, e)]
    offered = [each for each in varied if not each.numbers_rows] or varied or likely
    if stage != vocabulary.USED and offered:  # there, a total may be of first and second doses
        counts = _numbers(offered)
        totals = sorted(find_totals(counts), key=lambda at: -counts[at].sum())
        offered = [*(offered[at] for at in totals[:1]), *offered]
    offered.sort(key=lambda e: (-e.says(stage), -e.says(vocabulary.DOSES), -is_total(e.name)))

    def with_partners(column: Column) -> Settings:
        partners = (
            max(each, key=lambda e: (e is column, len(words(e.name) & words(column.name))))
            for each in rivals
        )
        return {"column": ",".join(map(table.unique_name, partners))}

    seconds = ' Second doses need a title such as "dose 2".' * (stage == vocabulary.USED)
    return table.undecided(
        f"several columns may hold the doses: {listing(each.name for each in columns)}. "
        f"{table.key}.column names those to read, with commas between any to be added.{seconds}",
        {"For example, add": map(with_partners, offered)},
    )


def _is_constant(table: Table, column: Column) -> bool:
    """Whether a column has one value throughout, or one for each place."""
    long = Long.of(table, [column])
    texts = [each for each in table.columns if not (each.is_numeric or each.is_time)]
    keys = [[], *([each] for each in texts if len(each.labels) <= len(long) / 2)]
    return any(long.count([*key, column]) == long.count(key) for key in keys)


def _is_sum(total: Column, columns: list[Column]) -> bool:
    return np.array_equal(2 * _numbers([total])[0], _numbers(columns).sum(axis=0))


def _numbers(columns: list[Column]) -> Floats:
    """The first numbers of each. Doses are whole, so any mark is one of thousands."""
    cells = ([each.labels[code] for code in each.codes[:100].tolist()] for each in columns)
    return np.array([[parse_number(c.replace(".", ","), ".") or 0.0 for c in row] for row in cells])
