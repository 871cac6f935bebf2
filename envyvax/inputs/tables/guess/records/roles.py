"""Find the product, dose, group and region of each count, down the columns or in the titles."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from envyvax.basics.age_labels import fold, parse_age
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import split_ages
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.dose_numbers import FIRST, SECOND, dose_number, stated_dose
from envyvax.inputs.tables.cells.names import ProductNames
from envyvax.inputs.tables.cells.words import is_total, words
from envyvax.inputs.tables.guess.age_columns import age_column
from envyvax.inputs.tables.guess.dimensions import Column, Dimension, joined
from envyvax.inputs.tables.guess.keys import is_key_of_doses
from envyvax.inputs.tables.guess.records.counts import Wanted, numbers_in
from envyvax.inputs.tables.guess.records.names import (
    product_dimension,
    region_dimension,
    with_parents,
)
from envyvax.inputs.tables.guess.records.questions import (
    ask_for_codes,
    check_doses_are_not_added,
)
from envyvax.inputs.tables.guess.records.times import Times
from envyvax.inputs.tables.guess.records.titles import Titles
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.kinds import places_of
from envyvax.inputs.tables.request import Request

_SCHEDULE_TITLES = {"day", "vaccine", "dose", "group", "doses"}
_COUNTERS = vocabulary.BATCH - vocabulary.GROUP
_DOSE_TITLES = words("dose dosis impfserie impfschutz rang")
_BESIDE_DOSE = words("no nr n num number numero type tipo order de di of vaccine vaccinal")
_MAX_DOSE_LABELS = 20
_TITLES_OF_NO_GROUPS = vocabulary.SURE_PLACE.union(
    vocabulary.PRODUCT, vocabulary.SEX, vocabulary.REMARK, vocabulary.CODE, vocabulary.MEASURE
)


class Roles(NamedTuple):
    """What the columns of a record are.

    Attributes:
        counts: the columns of counts. Those that are added to each other have a name.
        named: role -> its dimension. The result keeps these apart.
        others: dimensions without a role, such as the sex. The result adds these up.
        unread: the other columns that might have counted doses.
        fields: those of `others` that are packed in the titles.
        are_doses_unsure: whether the doses are only a bare number in the titles.
    """

    times: Times
    counts: Mapping[Column, str]
    named: Mapping[str, Dimension]
    others: Sequence[Dimension]
    unread: Sequence[Column] = ()
    fields: Sequence[Dimension] = ()
    are_doses_unsure: bool = False


def _describing(table: Table, times: Times) -> list[Dimension]:
    """What may label the counts: text and keys, and with dates across, the rest of the header."""
    written = times.written
    found: list[Dimension] = []
    for column in table.columns:
        if column is written or not column.sample:
            continue
        describes = is_key_of_doses(column) if column.is_numeric else not is_date(column.sample[0])
        if describes:
            found.append(column)
    if written.across:
        found += [row for row in table.header_rows() if (row.codes != written.codes).any()]
    return found


def find_roles(table: Table, times: Times, request: Request, wanted: Wanted) -> Roles:
    """Each of a kind's roles is looked for down the columns, and then in the counts' titles."""
    kind, products, regions = wanted.kind, ProductNames(request.products), places_of(request)
    plan = _plan_columns(table, times) if wanted.are_given else []
    others = [key for key in _describing(table, times) if key not in plan]
    numeric = [
        column for column in table.columns if column.is_numeric and column is not times.written
    ]
    free = [key for key in dict.fromkeys([*others, *numeric]) if key not in plan]
    named: dict[str, Dimension] = {}

    def take(role: str, dimension: Dimension | None) -> None:
        if dimension is not None:
            named[role] = dimension
            for part in dimension.parts:
                free.remove(part)

    def lacks(role: str) -> bool:
        return role in kind.roles and role not in named

    if lacks("vaccine"):
        take("vaccine", product_dimension(products, others))
    if lacks("dose"):
        take("dose", _dose_dimension(free))
    if "dose" in named:
        named["dose"] = named["dose"].relabelled(lambda label: dose_number(label) or label)
    if plan:
        named["group"] = Dimension.of_header({column: column.name for column in plan})
    elif wanted.are_given:
        take("group", _titled_groups(table, free))
    if lacks("region"):
        take("region", region_dimension(regions, free))
    if lacks("region") and kind.is_level:  # each place's level holds until its own next row
        take("region", _any_places([key for key in others if key in free], times))
    if "region" in named:
        named["region"] = with_parents(regions, named["region"], free)
    if plan:
        return Roles(times, dict.fromkeys(plan, ""), named, [key for key in others if key in free])

    taken = [column for column in table.columns if column not in free and column.sample]
    titles = Titles(table, times, [*taken, times.written], wanted)
    if lacks("region") and not lacks("group"):
        titles.find_regions(regions)
    if lacks("vaccine"):
        titles.find_products(products)
    if lacks("dose"):
        titles.find_doses()
    if wanted.are_given and "group" not in named and not titles.find_ages() and lacks("group"):
        take("group", _untitled_groups(free))
        if "group" not in named and not titles.find_names():
            raise ask_for_codes(table, "group", times, named, titles)
    needs_products = request.kind == "doses by vaccine" and len(products.names) > 1
    if needs_products and "vaccine" not in {*named, *titles.labels}:
        raise ask_for_codes(table, "vaccine", times, named, titles)

    are_doses_unsure = lacks("dose") and titles.unpack()
    counts = titles.counts()
    if not counts:
        raise ask_for_codes(table, "group", times, named, titles)
    if lacks("dose"):
        check_doses_are_not_added(table, times, named, titles, counts)
    unread = [column for column in titles.found if column not in counts]
    fields = titles.fields()
    others = [*(key for key in others if key in free), *fields]
    named |= titles.dimensions()
    return Roles(times, counts, named, others, unread, fields, are_doses_unsure)


def is_a_runs_own(table: Table, times: Times) -> bool:
    """Whether a table is laid out as a run writes its plan or its schedule."""
    titles = {column.name for column in table.columns}
    return titles >= _SCHEDULE_TITLES or bool(_plan_columns(table, times))


def _plan_columns(table: Table, times: Times) -> list[Column]:
    """The columns of groups, whatever they are called, in a table laid out as plan.csv is."""
    batch, *rest = table.columns
    groups = [column for column in rest if column.is_numeric and column is not times.written]
    if fold(batch.name) != "batch" or table.choice.column or len(groups) < 2:
        return []
    is_long = any(fold(column.name) in ("group", "age", "doses") for column in rest)
    has_doses = any(stated_dose(column.name) and column.says(vocabulary.DOSES) for column in rest)
    has_ages = age_column([column for column in rest if not column.is_numeric]) is not None
    return [] if is_long or has_doses or has_ages else groups


def _dose_dimension(free: list[Dimension]) -> Dimension | None:
    """The dimension that says which dose a count is of, as in 1, 2 or "first", "second"."""
    has_other_numbers = sum(key.is_numeric for key in free) > 1
    for key in free:
        is_titled = key.is_titled(_DOSE_TITLES, _BESIDE_DOSE)
        if key.is_numeric:
            if is_titled and has_other_numbers and _are_dose_numbers(key.sample):
                return key
        elif is_titled:
            return key
        elif key.says(vocabulary.GROUP - {"category", "label"}):
            continue  # "First responders" is a group
        elif len(key.labels) < _MAX_DOSE_LABELS and key.mostly(dose_number):
            return key
    return None


def _are_dose_numbers(cells: list[str]) -> bool:
    """A column titled "dose" may hold counts. Beside 1 and 2, though, 11 is a booster's code."""
    longer = [cell for cell in cells if len(cell) > 1 and not is_total(cell)]
    if not all(map(dose_number, longer)):
        return False
    return {FIRST, SECOND} <= set(cells) or not any(map(str.isdecimal, longer))


def _titled_groups(table: Table, free: list[Dimension]) -> Dimension | None:
    """The column that the user chose, or the ages, or a column that is titled as groups."""
    columns = [key for key in free if isinstance(key, Column) and not key.is_titled(_COUNTERS)]
    for column in table.chosen_columns():
        if column in columns and column.is_text:
            return column
    if ages := age_column(columns):
        return _with_last_ages(ages, columns)
    for key in free:
        if key.across and split_ages(key.distinct):
            return key
    if split_ages(column.name for column in columns if column.is_numeric):
        return None  # the ages are in the titles
    texts = [
        column for column in columns if column.says(vocabulary.GROUP) and not column.is_numeric
    ]
    titled = texts or [column for column in columns if column.is_titled(vocabulary.GROUP)]
    return titled[0] if titled else None


def _with_last_ages(ages: Column, columns: list[Column]) -> Dimension:
    """The ages, or the bands that two neighbouring columns of ages give.

    age_min   age_max   doses
         15        19    1000      is the band 15-19
         80                 700      and this is 80+
    """
    numeric = [column for column in columns if column.is_numeric]
    ends = [
        each for each in numeric if each.says(vocabulary.AGE) and not each.says(vocabulary.DOSES)
    ]
    if len(ends) != 2 or ages not in ends or len(numeric) < 3:
        return ages
    firsts, lasts = numbers_in(ends)
    are_in_order = ((firsts <= lasts) | (lasts == 0)).all()
    bands = joined(ends, "-")
    return bands if are_in_order and bands.mostly(parse_age) else ages


def _any_places(keys: list[Dimension], times: Times) -> Dimension | None:
    """The one column that is titled as places, or else a table's only labels."""
    titled = [key for key in keys if key.says(vocabulary.PLACE)]
    texts = [key for key in keys if key.is_text and not key.says(vocabulary.PRODUCT)]
    if len(titled) == 1:
        return titled[0]
    return texts[0] if len(texts) == 1 and not times.role else None


def _untitled_groups(keys: list[Dimension]) -> Dimension | None:
    """The most varied text. One that never varies is no group, if a code varies beside it."""
    keys = [key for key in keys if not key.says(_TITLES_OF_NO_GROUPS)]
    has_repeating_key = any(1 < len(key.distinct) <= len(key.codes) / 2 for key in keys)
    fewest = 2 if has_repeating_key else 1
    texts = [key for key in keys if key.is_text and len(key.distinct) >= fewest]
    return max(texts, key=lambda key: len(key.distinct), default=None)
