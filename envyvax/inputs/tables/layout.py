"""The Layout: what the columns of a table are, so that nothing about them has to be guessed.

A *count* is a cell that holds a number of people, doses or events. A *role* is one of the things
that a count is of: its date, its group, its region, its vaccine or its dose. A *label* is the text
that gives a count's role, such as "65+". A *title* is the text above a column.

    jour,clage,n_dose1,n_dose2      columns: {date: jour, group: clage,
    2021-01-04,24,900,40                      first: n_dose1, second: n_dose2}
    2021-01-04,0,900,40             labels: {group: {"24": 18-24, "0": null}}

A *name* is whatever labels counts: a column by its title, a name in braces in `titles` or `split`,
or one that `counts` or `rows` gives. Any of these but a title has a role if it is spelt like one.
Every column can also be named by its letter, as "column C".
"""

import dataclasses
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from envyvax.basics.errors import InputError
from envyvax.text import listing, suggestion

TIME_ROLES = ("date", "day", "batch")
LABEL_ROLES = (*TIME_ROLES, "region", "group", "vaccine", "dose")
ALL_DOSES = "all"  # the dose of a count that is of first and second doses together
COUNT_ROLES = ("count", "first", "second", ALL_DOSES)
OPEN = "?"  # marks the choice that a question leaves to the user

Texts = tuple[str, ...]
Meaning = str | Texts | None  # several only for a count that is of both doses; None leaves it out

_BRACES = re.compile(r"\{([^{}]+)\}")
_ROWS = re.compile(r"([1-9]\d*)(-([1-9]\d*)?)?")
_CELL = re.compile(r"([A-Z]{1,3})([1-9]\d*)")


class Open(str):
    """`OPEN` in a layout that a question shows, with the `choices` that may stand in its place."""

    choices: str

    def __new__(cls, choices: str | Iterable[str]) -> Self:
        made = super().__new__(cls, OPEN)
        made.choices = choices if isinstance(choices, str) else listing(choices, most=20)
        return made


WHICH_DOSE = Open("1, 2, or null to leave it out")
WHICH_NUMBER = Open("a number, or null to leave it out")


@dataclass(frozen=True)
class Layout:
    """docs/tables.md has each key with an example. Rows are numbered as a spreadsheet shows them.

    Attributes:
        columns: role -> names. Several columns of counts are added, and several of labels joined.
        titles: a template. Each column without a role whose title fits it holds counts.
        counts: title -> its labels by name, for columns of counts that fit no template.
        keep: name -> the labels whose counts stay.
        drop: name -> the labels whose counts go.
        labels: role -> what a label, or under "count" a cell, means.
        date_format: as for `strptime`.
        series: with running totals, the names without a role that tell one series from another.
        header_rows: how many rows the titles take, which may be 0.
        header_row: where they begin. By default, the first row that has the layout's titles.
        split: title -> a template that splits each cell of that column into names.
        fill_down: the names whose empty cells take the text above them, as merged cells do.
        rows: name -> {rows: label}, for labels that only a row's position shows.
        skip: rows ("7", "9-12", "40-") and cells ("C4") that are left out.
        row_count: the rows of the file that `rows` and `skip` were written for. Others are refused.
        decimal: the decimal mark, where the numbers do not show it.
    """

    columns: Mapping[str, Texts] = field(default_factory=dict)
    titles: str | None = None
    counts: Mapping[str, Mapping[str, str | Texts]] = field(default_factory=dict)
    keep: Mapping[str, Texts] = field(default_factory=dict)
    drop: Mapping[str, Texts] = field(default_factory=dict)
    labels: Mapping[str, Mapping[str, Meaning]] = field(default_factory=dict)
    date_format: str | None = None
    series: Texts = ()
    header_rows: int = 1
    header_row: int | None = None
    split: Mapping[str, str] = field(default_factory=dict)
    fill_down: Texts = ()
    rows: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    skip: Texts = ()
    row_count: int | None = None
    decimal: str | None = None

    @classmethod
    def parse(cls, key: str, written: object) -> "Layout":
        """The Layout that a user wrote, from plain data. `key` is its config key, for messages."""
        if not isinstance(written, Mapping):
            example = "{columns: {date: Day, count: Doses}}"
            raise InputError(f"{key}={written} is not allowed. Give its keys, as in {example}.")
        fields = {}
        for name, value in written.items():
            if name not in _PARSERS:
                known = suggestion(str(name), _PARSERS)
                raise InputError(f"{key}.{name} is not a key of a layout. {known}")
            if value is not None:
                fields[name] = _PARSERS[name](f"{key}.{name}", value)
        layout = cls(**fields)
        _check_roles(f"{key}.columns", layout.columns, (*LABEL_ROLES, *COUNT_ROLES))
        _check_roles(f"{key}.labels", layout.labels, (*LABEL_ROLES, "count"))
        return layout

    def as_data(self) -> dict[str, Any]:
        """Plain data without the defaults, from which `parse` makes the same Layout."""
        default = Layout()
        data = {}
        for each in dataclasses.fields(self):
            value = getattr(self, each.name)
            if value != getattr(default, each.name):
                data[each.name] = _as_data(value)
        for role, names in data.get("columns", {}).items():
            if len(names) == 1:
                data["columns"][role] = names[0]
        return data

    def with_labels(self, role: str, meanings: Mapping[str, Meaning]) -> "Layout":
        """The same, with these further meanings of a role's labels."""
        of_role = {**self.labels.get(role, {}), **meanings}
        return dataclasses.replace(self, labels={**self.labels, role: of_role})

    def without(self, name: str, labels: Iterable[str]) -> "Layout":
        """The same, with these further labels of a name dropped."""
        dropped = (*self.drop.get(name, ()), *labels)
        return dataclasses.replace(self, drop={**self.drop, name: dropped})

    def with_dose(self, dose: str) -> "Layout":
        """The same, with all its counts of this dose."""
        columns = {role: names for role, names in self.columns.items() if role not in COUNT_ROLES}
        titles = [title for role in COUNT_ROLES for title in self.columns.get(role, ())]
        if not titles:
            return dataclasses.replace(self, rows={**self.rows, "dose": {"1-": dose}})
        counts = {title: {"dose": dose} for title in titles}
        return dataclasses.replace(self, columns=columns, counts={**self.counts, **counts})

    def with_columns(self, **names: str) -> "Layout":
        """The same, with these roles given to these names."""
        added = {role: (name,) for role, name in names.items()}
        return dataclasses.replace(self, columns={**self.columns, **added})


def template_names(template: str) -> list[str]:
    """The names in a template's braces, in order."""
    return _BRACES.findall(template)


def fit_template(template: str, text: str) -> dict[str, str] | None:
    """What each name in braces stands for, as short as will fit, or None if the text does not fit.

    "Gruppe_{group}_{dose}" and "Gruppe_65+_2" give {"group": "65+", "dose": "2"}.
    """
    start, *pieces = _BRACES.split(template)
    if not text.startswith(start) or not pieces:
        return {} if text == template else None
    names, fixed_texts = pieces[::2], pieces[1::2]
    end = fixed_texts[-1]
    if not text.endswith(end):
        return None
    rest = text[len(start) : len(text) - len(end)]
    found = {}
    for name, following in zip(names[:-1], fixed_texts[:-1], strict=True):
        stop = rest.find(following, 1)
        if stop < 0:
            return None
        found[name] = rest[:stop].strip()
        rest = rest[stop + len(following) :]
    if not rest:
        return None
    found[names[-1]] = rest.strip()
    return found


def row_span(text: str) -> tuple[int, int | None] | None:
    """The first and last row of "7", "9-12" or "40-", which has no last. None for other text."""
    match = _ROWS.fullmatch(text)
    if match is None:
        return None
    first = int(match[1])
    if not match[2]:
        return first, first
    return first, int(match[3]) if match[3] else None


def cell_address(text: str) -> tuple[str, int] | None:
    """The letters and the row of a cell such as "C4". None for other text."""
    match = _CELL.fullmatch(text)
    return (match[1], int(match[2])) if match else None


def _as_data(value: object) -> Any:
    if isinstance(value, Mapping):
        return {str(name): _as_data(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [_as_data(item) for item in value]
    return str(value) if isinstance(value, str) and value != OPEN else value


def _check_roles(key: str, by_role: Mapping[str, object], roles: Texts) -> None:
    for role in by_role:
        if role not in roles:
            raise InputError(f"{key}.{role} is not a role. {suggestion(role, roles)}")


# Each parser below takes a config key and the value that was written for it.


def _text(key: str, value: object) -> str:
    if isinstance(value, bool | None | Mapping | list | tuple):
        raise InputError(
            f"{key} needs text, and has {value}. Put the text in quotation marks: YAML takes no, "
            "on, null and {braces} for something else."
        )
    return str(value)


def _settled_text(key: str, value: object) -> str:
    if value == OPEN:
        raise InputError(f"{key} is still open. Put your choice in place of the {OPEN}.")
    return _text(key, value)


def _one_or_several(parse: Callable[[str, object], str]) -> Callable[[str, object], Texts]:
    def parse_all(key: str, value: object) -> Texts:
        values = value if isinstance(value, list | tuple) else [value]
        return tuple(parse(key, item) for item in values)

    return parse_all


_texts = _one_or_several(_settled_text)


def _table_of(
    parse: Callable[[str, object], object], keeps_null: bool = False
) -> Callable[[str, object], dict[str, Any]]:
    """A parser of a mapping. An entry of null is no entry, so that an override can remove one."""

    def parse_table(key: str, value: object) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise InputError(f"{key}={value} is not allowed. Give {{name: value, ...}}.")
        table = {}
        for name, item in value.items():
            if item is not None or keeps_null:
                table[_text(key, name)] = parse(f"{key}.{name}", item)
        return table

    return parse_table


def _label(key: str, value: object) -> str | Texts:
    if isinstance(value, list | tuple):
        if sorted(_texts(key, value)) != ["1", "2"]:
            raise InputError(f"{key} takes one label. Only a dose may be a list, of 1 and 2.")
        return ("1", "2")
    return _settled_text(key, value)


def _meaning(key: str, value: object) -> Meaning:
    return None if value is None else _label(key, value)


def _template(key: str, value: object) -> str:
    template = _settled_text(key, value)
    names = template_names(template)
    if not names or len(set(names)) < len(names):
        raise InputError(f'{key} needs names in braces, each once, as in "Age_{{group}}_{{sex}}".')
    return template


def _whole_from(least: int) -> Callable[[str, object], int]:
    def parse(key: str, value: object) -> int:
        if not str(value).isdecimal() or int(str(value)) < least:
            raise InputError(f"{key}={value} is not allowed. Give a whole number from {least}.")
        return int(str(value))

    return parse


def _labels_by_rows(key: str, value: object) -> dict[str, str]:
    labels = _table_of(_settled_text)(key, value)
    for rows in labels:
        if row_span(rows) is None:
            raise InputError(f"{key}: {rows} names no rows. Write them like 7, 9-12 or 40-.")
    return labels


def _position(key: str, value: object) -> str:
    text = _settled_text(key, value)
    if row_span(text) is None and cell_address(text) is None:
        raise InputError(f"{key}: {text} is no row or cell. Write them like 7, 9-12, 40- or C4.")
    return text


def _decimal_mark(key: str, value: object) -> str:
    if value not in (".", ","):
        raise InputError(f'{key}={value} is not allowed. Give "." or ",".')
    return str(value)


_PARSERS: dict[str, Callable[[str, object], Any]] = {
    "columns": _table_of(_texts),
    "titles": _template,
    "counts": _table_of(_table_of(_label)),
    "keep": _table_of(_texts),
    "drop": _table_of(_one_or_several(_text)),  # "?" may well be a label to drop
    "labels": _table_of(_table_of(_meaning, keeps_null=True)),
    "date_format": _settled_text,
    "series": _texts,
    "header_rows": _whole_from(0),
    "header_row": _whole_from(1),
    "split": _table_of(_template),
    "fill_down": _texts,
    "rows": _table_of(_labels_by_rows),
    "skip": _one_or_several(_position),
    "row_count": _whole_from(1),
    "decimal": _decimal_mark,
}
