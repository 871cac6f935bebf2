"""Split titles that pack an age, a number that may be the dose's, and more, into their fields.

    Gruppe_65+_M_1   Gruppe_65+_W_1   Gruppe_65+_M_2   Gruppe_65+_W_2

No word says what the number is. The guess goes on as if it were the dose's, so that the question
at its end can show a whole layout.
"""

import re
from collections.abc import Collection, Sequence

from envyvax.basics.age_labels import parse_age
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dose_numbers import FIRST, SECOND
from envyvax.inputs.tables.guess.dimensions import Column

_SEPARATOR = re.compile(r"[_. ]")
_DOSE_NUMBERS = {FIRST, SECOND, "3", "4"}


def packed_fields(columns: Sequence[Column]) -> dict[str, dict[Column, str]]:
    """Each field in which the titles differ, by name: "group", "dose", and such as "part3".

    Empty unless the titles have the same fields, of which one holds ages and one 1 and 2.
    """
    split = [_SEPARATOR.split(column.name) for column in columns]
    if len({len(fields) for fields in split}) != 1:
        return {}
    if columns[0].says(vocabulary.SEX | vocabulary.PLACE):  # these are numbered too
        return {}
    found = {}
    for number, texts in enumerate(zip(*split, strict=True), start=1):
        if len(set(texts)) == 1:
            continue
        if "dose" not in found and _may_be_doses(texts):
            name = "dose"
        elif "group" not in found and all(map(parse_age, texts)):
            name = "group"
        else:
            name = f"part{number}"
        found[name] = dict(zip(columns, texts, strict=True))
    return found if {"dose", "group"} <= found.keys() else {}


def _may_be_doses(texts: Collection[str]) -> bool:
    return {FIRST, SECOND} <= set(texts) <= _DOSE_NUMBERS
