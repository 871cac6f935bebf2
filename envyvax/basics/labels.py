"""Match tables to groups by label, never by position."""

import itertools
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from envyvax.basics.age_labels import parse_age
from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError
from envyvax.text import listing, suggestion

Value = TypeVar("Value")


def ordered_ages(key: str, labels: Iterable[str]) -> dict[str, AgeRange] | None:
    """The ages of each label, youngest first, or None unless every label is an age."""
    ages = {}
    for label in labels:
        if (band := parse_age(label)) is None:
            return None
        ages[label] = band
    ordered = sorted(ages, key=ages.__getitem__)
    for younger, older in itertools.pairwise(ordered):
        if ages[younger].stop > ages[older].start:
            raise InputError(
                f"{key}: the groups {younger} and {older} overlap. Put each age in one group."
            )
    return {label: ages[label] for label in ordered}


def match_labels(key: str, table: Mapping[str, Value], groups: Sequence[str]) -> dict[str, Value]:
    """The table's value for each group. Case, spacing and the spelling of an age may differ."""
    if table.keys() == set(groups):
        return {group: table[group] for group in groups}
    values = {_comparable(label): value for label, value in table.items()}
    known = {_comparable(group) for group in groups}
    missing = [group for group in groups if _comparable(group) not in values]
    extra = [label for label in table if _comparable(label) not in known]
    faults = []
    if missing:
        faults.append(f"it lacks {listing(missing, 6)}")
    if extra:
        faults.append(f"the scores have no {listing(extra, 6)}")
    if len(values) < len(table) or len(known) < len(groups):
        faults.append("two labels differ only in spelling")
    if faults:
        raise InputError(
            f"{key} does not match the scores' groups: {', and '.join(faults)}. "
            "Use the same labels in both."
        )
    return {group: values[_comparable(group)] for group in groups}


def find_label(key: str, label: str, groups: Sequence[str]) -> int:
    """The position of the group with this label, however it is spelt."""
    try:
        return [_comparable(group) for group in groups].index(_comparable(label))
    except ValueError:
        raise InputError(f"{key}: there is no group {label}. {suggestion(label, groups)}") from None


def _comparable(label: str) -> str:
    """One spelling for all the ways to write a label: "65+" for "65 and over"."""
    if age := parse_age(label):
        return age.label
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())
