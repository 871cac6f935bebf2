"""Tell ages from counts, and find them within longer texts."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import NamedTuple

from envyvax.basics.age_labels import find_age, parse_age
from envyvax.basics.ages import AgeRange
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.cells.words import words

_FIELDS = re.compile(r"!!| - |[_;|,]")
_BESIDE_AGES = vocabulary.SEXES | vocabulary.NEUTRAL
# Bare numbers are ages if they begin so.
_COUNTING_UP = ("|0|1|2|3|4|5|6|", "|0|5|10|15|20|25|", "|0|1|5|10|15|", "|0|10|20|30|40|50|")


class Split(NamedTuple):
    """A text such as "Male 0-4", as whom it counts and their age."""

    whose: tuple[str, ...]
    label: str


def is_written_age(cell: str) -> bool:
    """An age label that cannot be taken for a count."""
    return parse_age(cell) is not None and not is_number(cell)


def fields(text: str) -> tuple[str, ...]:
    """The pieces of a title such as "Count ; Male_2021"."""
    return tuple(filter(None, (field.strip(" .:-()") for field in _FIELDS.split(text))))


def split_ages(texts: Iterable[str]) -> dict[str, Split]:
    """The texts that differ from their neighbours by an age, alone or within other words.

    Texts with the same other words are a *family*, such as "Male 0-4" and "Male 5-9". One band
    could be anything, so it takes a family of them to show that they are ages.
    """
    families: dict[frozenset[str], dict[str, Split]] = defaultdict(dict)
    for text in dict.fromkeys(texts):
        if parse_age(text):
            families[frozenset()][text] = Split((), text)
        elif re.search(r"\d", text) and not is_number(text) and (found := find_age(text)):
            before, label, after = found
            rest = f"{before};{after}"
            families[words(rest) - vocabulary.AGE][text] = Split(fields(rest), label)
    splits: dict[str, Split] = {}
    for other_words, family in families.items():
        labels = [split.label for split in family.values()]
        are_ages = _are_ages if other_words <= _BESIDE_AGES else _are_ages_from_birth
        if are_ages(labels):
            whose = next(iter(family.values())).whose
            splits |= {text: Split(whose, split.label) for text, split in family.items()}
    return splits


def _are_ages(labels: list[str]) -> bool:
    """True of three written bands, of two that do not overlap, and of numbers that count up."""
    written = sorted(age for label in labels if is_written_age(label) and (age := parse_age(label)))
    if len({age.start for age in written}) > 2:
        return True
    if any(younger.stop <= older.start for younger, older in pairwise(written)):
        return True
    starts = "".join(f"|{age.start}" for age in map(parse_age, labels) if age) + "|"
    return any(run in starts for run in _COUNTING_UP)


def _are_ages_from_birth(labels: list[str]) -> bool:
    """Beside unknown words, as in "At risk 18-64", bands must begin at birth and go on."""
    ages = {age for label in labels if (age := parse_age(label))}
    return any(map(is_written_age, labels)) and len(ages) > 2 and min(ages).start == 0


def cover_all_ages(ages: Collection[AgeRange]) -> bool:
    """Whether bands begin at birth and end open. They may still have gaps."""
    return bool(ages) and min(ages).start == 0 and max(ages).is_open
