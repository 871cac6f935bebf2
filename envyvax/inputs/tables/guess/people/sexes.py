"""Split a label into the sex that it counts and its *subject*, which is all else that it says.

label             sex       subject
Men, 2021         men       2021
Total 2021        (both)    2021       so these two are about the same people
Insured women     women     insured
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import is_only, is_total, words
from envyvax.inputs.tables.guess.dimensions import Dimension

Words = frozenset[str]


def sex_of(key: Dimension, label: str) -> Words:
    """The words or the code that confine one of a key's labels to one sex. Empty for both."""
    said = words(label)
    if _is_of_places(key) or (said & vocabulary.MALE and said & vocabulary.FEMALE):
        return frozenset()
    if key.says(vocabulary.SEX) and not is_total(label):
        return said - vocabulary.NEUTRAL
    if is_only(label, vocabulary.OTHER_SEX):
        return said
    return said & vocabulary.SEXES


def subject_of(key: Dimension, label: str) -> Words:
    """What a label is about, sex aside. Empty for everyone."""
    if _is_of_places(key):
        return frozenset() if is_total(label) and len(label) > 1 else frozenset([label])
    if key.says(vocabulary.SEX) or is_only(label, vocabulary.OTHER_SEX):
        return frozenset()
    return words(label) - vocabulary.NEUTRAL - vocabulary.SEXES


def by_subject(key: Dimension, labels: Iterable[str]) -> dict[Words, list[str]]:
    subjects = defaultdict(list)
    for label in labels:
        subjects[subject_of(key, label)].append(label)
    return subjects


def differ_only_in_sex(key: Dimension, labels: Iterable[str]) -> bool:
    return len(by_subject(key, labels)) == 1


def sexes_and_rest(key: Dimension, labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """The labels of one sex each, and the others."""
    sexes = [label for label in labels if sex_of(key, label)]
    return sexes, [label for label in labels if not sex_of(key, label)]


def both_sexes_if_any(key: Dimension, labels: Sequence[str]) -> str:
    """The first label that counts both sexes, or else the first."""
    return min(labels, key=lambda label: bool(sex_of(key, label)))


def _is_of_places(key: Dimension) -> bool:
    """A place may be called M, or Man."""
    return key.is_titled(vocabulary.SURE_PLACE, {"name", "code"})
