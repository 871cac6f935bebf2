"""Read what the titles of counts name: a region, a product, a dose or a group."""

import re
from collections.abc import Collection

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import split_ages
from envyvax.inputs.tables.cells.dose_numbers import FIRST, LATER, SECOND, implied_dose, stated_dose
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.records.counts import candidates, may_count, one_for_each
from envyvax.inputs.tables.records.names import Products, Regions
from envyvax.inputs.tables.records.times import Times
from envyvax.inputs.tables.remedies import override
from envyvax.inputs.tables.table import Table
from envyvax.model.age_labels import fold, parse_age
from envyvax.text import listing

_BESIDE_GROUPS = vocabulary.DOSES.union(
    vocabulary.USED, vocabulary.RUNNING, vocabulary.DAILY, words("at least")
)
_NO_NAME = _BESIDE_GROUPS.union(
    vocabulary.PEOPLE, vocabulary.TOTAL, vocabulary.LINK, vocabulary.SEXES
)
_NO_PRODUCT = _NO_NAME.union(vocabulary.PRODUCT, *vocabulary.STAGES)
_OF_BOTH_DOSES = vocabulary.DOSES | vocabulary.SUM


class Titles:
    """Each `find_` step takes one dimension's labels out of the titles, if they hold any."""

    def __init__(
        self, table: Table, times: Times | None, taken: Collection[Dimension], stage: frozenset[str]
    ) -> None:
        """`stage` has the words for the doses that are wanted: delivered, or given."""
        self._table, self._stage = table, stage
        self._found = candidates(table, times, taken)
        self._are_times = times is not None and times.written.across
        likely = [each for each in self._found if table.choice.column or may_count(each, stage)]
        self._rest = {each: each.name for each in likely or self._found if not self._are_times}
        self.labels: dict[str, dict[Column, str]] = {}

    def counts(self, cumulative: bool) -> tuple[dict[Column, str], dict[str, Dimension]]:
        """The columns to read, as `one_for_each` gives them, and the dimensions found."""
        table, labels = self._table, self.labels.values()
        if self._are_times:
            return dict.fromkeys(self._found, ""), {}
        # Beside a column of orders, an untitled one is not sure to hold the deliveries.
        columns = self._rest if labels or self._stage == vocabulary.USED else self._found
        complete = [each for each in columns if all(each in found for found in labels)]
        if not (meanings := {each: tuple(found[each] for found in labels) for each in complete}):
            raise table.too_odd("found no doses by age or by named group")
        counts = one_for_each(table, meanings, self._stage, cumulative)
        if rest := [each.name for each in self._found if each not in counts]:
            read = f"in {listing(each.name for each in counts)}"
            if len(counts) == 1:
                read = f"as if given {override(f'{table.key}.column', table.unique_name(*counts))}"
            table.warn(f"left out the columns {listing(rest, 6)}, and read the doses {read}")
        return counts, {name: Dimension.of_header(each) for name, each in self.labels.items()}

    def _take(self, name: str, found: dict[Column, tuple[str, str]]) -> None:
        if found:
            self.labels[name] = {column: label for column, (label, _) in found.items()}
            self._rest |= {column: rest for column, (_, rest) in found.items()}

    def find_regions(self, regions: Regions) -> None:
        headers = {each: each.header for each in self._rest if each.header}
        for at, row in enumerate(zip(*headers.values(), strict=True)):
            if any(map(regions.called, row)) and "region" not in self.labels:
                names = (regions.called(text) or text for text in row)
                self.labels["region"] = dict(zip(headers, names, strict=True))
                self._rest |= {e: " ".join(h[:at] + h[at + 1 :]) for e, h in headers.items()}

    def find_products(self, products: Products) -> None:
        """A column that is titled like those of products, but with an unknown name, is refused."""
        split = {each: products.within(rest) for each, rest in self._rest.items()}
        found = {each: (name, rest) for each, (name, rest) in split.items() if name}
        stems = {words(rest) for _, rest in found.values()}
        for column, rest in self._rest.items():
            extras = (words(rest) - stem for stem in stems if stem < words(rest))
            if column not in found and any(not each & _NO_PRODUCT for each in extras):
                remedy = f"Or list the columns to read in {self._table.key}.column."
                raise self._table.error(f"{products.mismatch([column.name])} {remedy}")
        self._take("vaccine", found)

    def find_doses(self) -> None:
        table = self._table
        found = {each: dose for each, rest in self._rest.items() if (dose := stated_dose(rest))}
        stated = {dose for dose, _ in found.values()}
        for column, rest in self._rest.items():
            if column not in found and (dose := implied_dose(rest)) and dose[0] not in stated:
                found[column] = dose
                if dose[0] == SECOND:
                    table.warn(f"{column.name!r} is read as second doses.")
        later = [each for each, (dose, _) in found.items() if dose == LATER]
        for column in later if len(later) < len(self._rest) else ():
            table.warn("boosters and third doses are left out.")
            del self._rest[column], found[column]
        if {dose for dose, _ in found.values()} == {SECOND}:
            # Beside second doses, a column of doses may count both, but one of people cannot.
            plain = [each for each in self._rest if each not in found]
            firsts = [e for e in plain if table.choice.column or not e.says(_OF_BOTH_DOSES)]
            if not firsts:
                raise table.error('has second doses, but no column titled "first doses". Add one.')
            found |= {each: (FIRST, self._rest[each]) for each in firsts}
        self._take("dose", found)

    def find_ages(self) -> bool:
        bare = {each: _bare(rest) for each, rest in self._rest.items()}
        if splits := split_ages(bare.values()):
            ages = {each: splits[text].label for each, text in bare.items() if text in splits}
            self.labels["group"] = self._names() | ages
        return bool(splits)

    def find_names(self) -> bool:
        """With no groups down the side, what is left of the titles names them."""
        read = {*self._rest}.intersection(*self.labels.values())
        if are_names := not all(words(self._rest[each]) <= _NO_NAME for each in read):
            self.labels["group"] = self._names()
        return are_names

    def _names(self) -> dict[Column, str]:
        return {each: rest.strip() if _bare(rest) else "Total" for each, rest in self._rest.items()}


def _bare(title: str) -> str:
    kept = re.sub(r"[^\W\d_]+", lambda word: word[0] * (fold(word[0]) not in _BESIDE_GROUPS), title)
    return title if parse_age(title) else kept.strip(" _-:,()")
