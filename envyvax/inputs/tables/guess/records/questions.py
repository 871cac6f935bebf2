"""Ask what the columns of a record are, where no override could say: codes, and odd titles.

Each question shows a layout with all that the guess has found so far.
"""

from collections.abc import Mapping
from dataclasses import replace

from envyvax.basics.errors import InputError
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dose_numbers import FIRST, SECOND, ordinal_within
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.records.times import Times
from envyvax.inputs.tables.guess.records.titles import Titles
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.layout import Layout, Open
from envyvax.text import listing

_MAX_CODES = 30
_MAX_DIGITS_IN_A_CODE = 3


def ask_for_codes(
    table: Table, role: str, times: Times, named: Mapping[str, Dimension], titles: Titles
) -> InputError:
    """The refusal of a table in which nothing gives the group, or the vaccine. Codes may.

    clage   n_dose1
       39       200      39 may be an age, the last of a band, or no age at all
        0      6200
    """
    layout = _known_so_far(table, times, named, titles)
    problem = "found no doses by age or by named group"
    if role == "vaccine":
        problem = "found no names of products"
    elif table.key == "given" and "vaccine" in {*named, *titles.labels}:
        problem += ". Doses by product alone belong in given_by_vaccine.file"
    with_doses = titles.labels.get("dose", {})
    coded = [
        column
        for column in table.columns
        if column.stands_alone and column not in with_doses and column not in named.values()
        if not column.says(vocabulary.DOSES) and _may_hold_codes(column)
    ]
    if len(coded) != 1 or sum(column.is_numeric for column in table.columns) < 2:
        return table.unreadable(
            problem, nearest=layout.with_columns(**{role: table.which_column(role)})
        )
    layout = layout.with_columns(**{role: table.layout_titles(coded)[0]})
    meaning = "a band such as 18-24" if role == "group" else "a product"
    which = Open(f"{meaning}, or null to leave a total out")
    return table.ask(
        f"{problem}. If {coded[0].name!r} holds their codes, say what each stands for:",
        layout.with_labels(role, dict.fromkeys(coded[0].distinct, which)),
    )


def _may_hold_codes(column: Column) -> bool:
    are_short = all(
        cell.isdecimal() and len(cell) <= _MAX_DIGITS_IN_A_CODE for cell in column.sample
    )
    return are_short and 1 < len(column.sample) <= _MAX_CODES


def check_doses_are_not_added(
    table: Table,
    times: Times,
    named: Mapping[str, Dimension],
    titles: Titles,
    counts: Mapping[Column, str],
) -> None:
    """Ask before adding up columns that may be first and second doses.

    n_firstvacc   n_secondvacc      or      vacc_1   vacc_2
    """
    if "dose" in titles.labels:
        return
    added = [column for column, name in counts.items() if name]
    doses = {column: ordinal_within(column.name) for column in added}
    if not {FIRST, SECOND} <= set(doses.values()) or added[0].says(
        vocabulary.SEX | vocabulary.PLACE
    ):
        return
    which = Open(table.layout_titles(added))
    raise table.ask(
        f"{listing(column.name for column in added)} would be added up, but may be first and "
        "second doses. Say which are which. To add them, list them all under first:",
        with_labels_only(table, times, named).with_columns(first=which, second=which),
    )


def with_labels_only(table: Table, times: Times, named: Mapping[str, Dimension]) -> Layout:
    """A layout of the roles that run down, without counts."""
    roles: dict[str, Dimension | None] = dict.fromkeys(table.expected.roles)
    if times.role:
        roles[times.role] = times.written
    layout = table.open_layout(**(roles | dict(named)))
    return replace(layout, date_format=times.date_format)


def _known_so_far(
    table: Table, times: Times, named: Mapping[str, Dimension], titles: Titles
) -> Layout:
    """The same with the counts, each of which is open unless only one column can hold it."""
    layout = with_labels_only(table, times, named)
    doses = titles.labels.get("dose", {})
    columns = {"count": titles.found}
    if doses:
        columns = {
            role: [column for column in doses if doses[column] == dose]
            for role, dose in (("first", FIRST), ("second", SECOND))
        }
    for role, found in columns.items():
        daily = [column for column in found if not column.says(vocabulary.RUNNING)] or found
        if names := table.layout_titles(daily):
            layout = layout.with_columns(**{role: names[0] if len(names) == 1 else Open(names)})
    return layout
