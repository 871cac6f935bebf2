"""Find the dimensions that name products and regions, whatever their titles and spellings."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import is_total, names_total, words
from envyvax.inputs.tables.columns import Dimension, combined
from envyvax.inputs.tables.records.record import Record
from envyvax.inputs.tables.table import Table
from envyvax.model.age_labels import fold
from envyvax.text import listing, suggestion

_BESIDE_PRODUCTS = vocabulary.PRODUCT | vocabulary.LINK | words("covid 19")
_BESIDE_TITLE = _BESIDE_PRODUCTS | {"name", "type"}
_GENERIC = "Vaccine"  # the one product of a run that names none
_NO_REGIONS = vocabulary.DOSES.union(
    vocabulary.USED, vocabulary.AGE, vocabulary.PEOPLE - {"no", "number"}
)
_ESCAPED = re.compile(r"^'(?=\s*[=+\-@＝＋－＠])")
_MOST_LABELS = 100_000


def unescaped(text: str) -> str:
    """Without the apostrophe that a run's own files put before what looks like a formula."""
    return _ESCAPED.sub("", text)


def _tokens(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", fold(text))


@lru_cache(maxsize=65_536)
def _plain(text: str) -> str:
    return "".join(_tokens(text)) or text


class Products:
    def __init__(self, spellings: Mapping[str, Sequence[str]]) -> None:
        self.names = list(spellings)
        pairs = [(text, name) for name, others in spellings.items() for text in others]
        pairs += zip(spellings, spellings, strict=True)
        self._by_spelling = {_plain(text): name for text, name in pairs}
        longest_first = sorted(self._by_spelling, key=len, reverse=True)
        loose = "|".join(r"[\W_]*".join(map(re.escape, text)) for text in longest_first)
        self._pattern = re.compile(rf"(?<![^\W_])({loose or '(?!)'})(?![^\W\d_])")

    def within(self, text: str) -> tuple[str | None, str]:
        """The one product that a text names, and the rest of the text."""
        if (whole := unescaped(text)) in self.names:
            return whole, ""
        if name := self._by_spelling.get(_plain(text)):
            return name, ""
        for spaced in (fold(text), fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text))):
            found = {self._by_spelling[_plain(each)] for each in self._pattern.findall(spaced)}
            if len(found) == 1:
                return found.pop(), self._pattern.sub(" ", spaced)
        return None, text

    def called(self, label: str) -> str | None:
        name, rest = self.within(label)
        return name if words(rest) <= _BESIDE_PRODUCTS else None

    def find(self, dimensions: Iterable[Dimension]) -> Dimension | None:
        """The dimension that names the most products, or else one that should have named some."""
        few = [each for each in dimensions if len(each.labels) <= 1000]
        merits = {each: len({*map(self.called, each.distinct)} - {None}) for each in few}
        if any(merits.values()):
            return max(few, key=lambda each: (merits[each], each.mostly(self.called)))
        return next(self._titled(few), None) if self.names not in ([], [_GENERIC]) else None

    def _titled(self, dimensions: Iterable[Dimension]) -> Iterator[Dimension]:
        for each in dimensions:
            is_sure = each.is_titled(vocabulary.PRODUCT - {"supplier"}, _BESIDE_TITLE)
            is_titled = is_sure or (each.says(vocabulary.PRODUCT) and len(self.names) > 1)
            if is_titled and not words(" ".join(each.sample)) <= _BESIDE_PRODUCTS:
                yield each

    def named(self, dimension: Dimension) -> Dimension:
        return dimension.relabelled(lambda label: self.called(label) or label)

    def checked(self, record: Record) -> Record:
        """Refuse the labels that match no product. Totals alone name none."""
        long = record.long
        if (dimension := record.named.get("vaccine")) is None:
            for each in self._titled(record.others) if self.names == [_GENERIC] else ():
                long.table.warn(f"read as one product: {listing(filter(None, long.held(each)))}.")
            return record
        if all(map(is_total, long.held(dimension))):
            return record.without("vaccine")
        is_known = long.labelled(dimension, self.names)
        if len(unknown := long.keep(~is_known & (long.values != 0))):
            remedy = f" Or choose rows with {long.table.key}.where."
            raise unknown.error(self.mismatch(unknown.held(dimension)) + remedy, 0)
        return record.keep(is_known)

    def mismatch(self, labels: Iterable[str]) -> str:
        return (
            f"no product is called {listing(map(repr, labels))}. The products are "
            f"{listing(self.names, 20)}. Add the product, or the spelling under its `names`, in "
            "a vaccines file."
        )


class Regions:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = dict.fromkeys(names)
        alike = Counter(map(self._key, names))
        self._by_spelling = {self._key(name): name for name in names if alike[self._key(name)] == 1}

    @staticmethod
    def _key(text: str) -> str:
        """A spreadsheet drops the zeros of 007."""
        return _plain(text).lstrip("0") if text.isdecimal() else _plain(text)

    def called(self, label: str) -> str | None:
        label = unescaped(label)
        return label if label in self.names else self._by_spelling.get(self._key(label))

    def find(self, dimensions: Sequence[Dimension]) -> Dimension | None:
        """The dimension that holds the most regions, or else one that should have held some."""
        if not self.names:
            return None

        def merit(each: Dimension) -> int:
            matched = len({*map(self.called, each.distinct)} - {None})
            is_titled = each.says(vocabulary.PLACE | vocabulary.CODE)
            is_doubtful = matched < len(each.distinct) or each.says(_NO_REGIONS)
            is_count = each.is_numeric and not is_titled and is_doubtful
            return 0 if is_count else matched

        few = [each for each in dimensions if len(each.labels) <= _MOST_LABELS]
        best = max(few, key=merit, default=None)
        if best and merit(best):
            return best
        titled = (each for each in few if each.says(vocabulary.SURE_PLACE - {"country"}))
        return next((each for each in titled if len(each.distinct) > 1), None)

    def named(self, table: Table, dimension: Dimension, others: Sequence[Dimension]) -> Dimension:
        """With the regions' own names. Namesakes are told apart by a second column."""
        found = {label: self.called(label) for label in dimension.labels}
        for other in others if any(", " in name for name in self.names) else ():
            if other.across == dimension.across and not all(found.values()):
                pairs = combined([dimension, other])
                if any(pair in self.names for pair in pairs.labels):
                    own = dict(zip(pairs.cells, dimension.cells, strict=True))
                    names = [self.called(p) or found[own[p]] or own[p] for p in pairs.labels]
                    return pairs.recoded(pairs.codes, names)
        unused = self.names.keys() - found.values()
        unknown = [label for label, name in found.items() if label and not name]
        guesses = {}
        for label in unknown if len(unknown) * len(unused) < 10_000 else ():
            if len(fitting := [name for name in unused if _abridges(name, label)]) == 1:
                guesses[label] = fitting[0]
        if read := listing(f"{label!r} as {name!r}" for label, name in guesses.items()):
            table.warn(f"read {read}.")
        return dimension.relabelled(lambda label: found[label] or guesses.get(label, label))

    def checked(self, record: Record) -> Record:
        if (dimension := record.named.get("region")) is None:
            return record
        long = record.long
        if all(label not in self.names and names_total(label) for label in long.held(dimension)):
            return record.without("region")
        if len(unknown := long.keep(~long.labelled(dimension, self.names))):
            name, *rest = unknown.held(dimension)
            problem = f"the population has no region {name!r}. {suggestion(name, self.names)}"
            more = f" Also unknown: {listing(rest, 5)}." * bool(rest)
            raise unknown.error(f"{problem}{more} Use the same names in both tables.", 0)
        return record


def _abridges(one: str, other: str) -> bool:
    """True of "P.A. Bolzano" and "Provincia Autonoma Bolzano / Bozen", either way round."""
    for ours, theirs in product(map(_tokens, one.split("/")), map(_tokens, other.split("/"))):
        pairs = [sorted(pair, key=len) for pair in zip(ours, theirs, strict=False)]
        are_alike = all(a == b or (a == b[0] and b.isalpha()) for a, b in pairs)
        if len(ours) == len(theirs) and are_alike and any(len(a) > 2 for a, _ in pairs):
            return True
    return False
