"""Match a table's labels to the run's products and regions, however they are spelt."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import product

from envyvax.basics.age_labels import fold
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.cells.words import words
from envyvax.text import listing

GENERIC_PRODUCT = "Vaccine"  # the one product of a run that names none
BESIDE_PRODUCTS = vocabulary.PRODUCT | vocabulary.LINK | words("covid 19")
_ESCAPE = re.compile(r"^'(?=\s*[=+\-@＝＋－＠])")
_CAMEL_CASE_BREAK = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_MOST_COMPARISONS = 10_000


def unescaped(text: str) -> str:
    """Without the apostrophe that a run's own files put before what looks like a formula."""
    return _ESCAPE.sub("", text)


class ProductNames:
    """The run's products. `spellings` gives each name's other spellings."""

    def __init__(self, spellings: Mapping[str, Sequence[str]]) -> None:
        self.names = list(spellings)
        self._by_spelling = {
            _squeezed(text): name for name, others in spellings.items() for text in others
        }
        self._by_spelling |= {_squeezed(name): name for name in spellings}
        # Any spelling as whole words, with any punctuation between its letters.
        longest_first = sorted(self._by_spelling, key=len, reverse=True)
        loose = "|".join(r"[\W_]*".join(map(re.escape, text)) for text in longest_first)
        self._pattern = re.compile(rf"(?<![^\W_])({loose or '(?!)'})(?![^\W\d_])")

    def within(self, text: str) -> tuple[str | None, str]:
        """The one product that a text names, or None, and the rest of the text."""
        if unescaped(text) in self.names:
            return unescaped(text), ""
        if name := self._by_spelling.get(_squeezed(text)):
            return name, ""
        for spaced in (fold(text), fold(_CAMEL_CASE_BREAK.sub(" ", text))):
            found = {self._by_spelling[_squeezed(hit)] for hit in self._pattern.findall(spaced)}
            if len(found) == 1:
                return found.pop(), self._pattern.sub(" ", spaced)
        return None, text

    def called(self, label: str) -> str | None:
        """The product that a label names with no other words than such as "vaccine"."""
        name, rest = self.within(label)
        return name if words(rest) <= BESIDE_PRODUCTS else None

    def mismatch(self, labels: Iterable[str]) -> str:
        """What to say of labels that name no product."""
        return (
            f"no product is called {listing(map(repr, labels))}. The products are "
            f"{listing(self.names, 20)}. Add the product, or the spelling under its `names`, in "
            "a vaccines file."
        )


class RegionNames:
    """The run's regions. A spelling that would fit two of them fits neither."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = dict.fromkeys(names)
        keys = {name: _region_key(name) for name in self.names}
        uses = Counter(keys.values())
        self._by_spelling = {key: name for name, key in keys.items() if uses[key] == 1}

    def called(self, label: str) -> str | None:
        label = unescaped(label)
        return label if label in self.names else self._by_spelling.get(_region_key(label))

    def matched(self, source: Source, labels: Sequence[str]) -> dict[str, str]:
        """The region of each label that has one. A label that only abridges one draws a note."""
        found = {label: name for label in labels if (name := self.called(label))}
        unused = self.names.keys() - found.values()
        unknown = [label for label in labels if label and label not in found]
        if len(unknown) * len(unused) >= _MOST_COMPARISONS:
            return found
        abridged = {}
        for label in unknown:
            fitting = [name for name in unused if _abridges(name, label)]
            if len(fitting) == 1:
                abridged[label] = fitting[0]
        if abridged:
            readings = listing(f"{label!r} as {name!r}" for label, name in abridged.items())
            source.note(f"read {readings}.")
        return found | abridged


def _tokens(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", fold(text))


@lru_cache(maxsize=65_536)
def _squeezed(text: str) -> str:
    """The letters and digits alone, without case or accents."""
    return "".join(_tokens(text)) or text


def _region_key(text: str) -> str:
    """A spreadsheet drops the zeros of 007."""
    return _squeezed(text).lstrip("0") if text.isdecimal() else _squeezed(text)


def _abridges(one: str, other: str) -> bool:
    """True of "P.A. Bolzano" and "Provincia Autonoma Bolzano / Bozen", either way round."""
    for ours, theirs in product(map(_tokens, one.split("/")), map(_tokens, other.split("/"))):
        if len(ours) != len(theirs):
            continue
        pairs = [sorted(pair, key=len) for pair in zip(ours, theirs, strict=True)]
        are_alike = all(
            short == full or (short == full[0] and full.isalpha()) for short, full in pairs
        )
        if are_alike and any(len(short) > 2 for short, _ in pairs):
            return True
    return False
