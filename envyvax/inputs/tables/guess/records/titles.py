"""Read what the titles of counts name: a region, a product, a dose or a group.

title                   vaccine   dose   what is left
Alfavax dose 1 65+      Alfavax   1      65+
Alfavax dose 2 65+      Alfavax   2      65+
"""

import re
from collections.abc import Collection

import numpy as np

from envyvax.basics.age_labels import find_age, fold, parse_age
from envyvax.inputs.tables.adding_up.agreement import adds_up
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age, split_ages
from envyvax.inputs.tables.cells.dose_numbers import (
    FIRST,
    LATER,
    SECOND,
    dose_number,
    implied_dose,
    stated_dose,
)
from envyvax.inputs.tables.cells.names import ProductNames, RegionNames
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.doubts import override
from envyvax.inputs.tables.guess.records.counts import (
    Wanted,
    candidates,
    numbers_in,
    one_for_each,
)
from envyvax.inputs.tables.guess.records.packed_titles import packed_fields
from envyvax.inputs.tables.guess.records.times import Times
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.layout import LABEL_ROLES, OPEN
from envyvax.text import listing

_BESIDE_GROUPS = vocabulary.DOSES.union(
    vocabulary.USED, vocabulary.RUNNING, vocabulary.DAILY, words("at least")
)
_NO_NAME = _BESIDE_GROUPS.union(
    vocabulary.PEOPLE, vocabulary.TOTAL, vocabulary.LINK, vocabulary.SEXES
)
_NO_PRODUCT = _NO_NAME.union(vocabulary.PRODUCT, *vocabulary.STAGES)
_OF_BOTH_DOSES = vocabulary.DOSES | vocabulary.SUM
_LETTER_AND_NUMBER = re.compile(r"(?<![a-z])[a-z](?=[ _.]?\d)")


class Titles:
    """Each `find_` step takes one role's labels out of the titles, if they hold any.

    Attributes:
        found: the columns that may count doses.
        labels: role -> each column's label in it.
    """

    def __init__(
        self, table: Table, times: Times, taken: Collection[Dimension], wanted: Wanted
    ) -> None:
        self._table = table
        self._wanted = wanted
        self._are_times = times.written.across
        self.found = candidates(table, times, taken)
        self.labels: dict[str, dict[Column, str]] = {}
        likely = self.found if table.choice.column else list(filter(wanted.may_be_in, self.found))
        self._rest: dict[Column, str] = {}  # what is left of each title
        if not self._are_times:
            self._rest = {column: column.name for column in likely or self.found}

    def counts(self) -> dict[Column, str]:
        """The columns to read, as `one_for_each` gives them. Empty if no title has every role."""
        table = self._table
        if self._are_times:
            return dict.fromkeys(self.found, "")
        # Beside a column of orders, an untitled one is not sure to hold the deliveries.
        columns = self._rest if self.labels or self._wanted.are_given else self.found
        meanings = {
            column: tuple(of_role[column] for of_role in self.labels.values())
            for column in columns
            if all(column in of_role for of_role in self.labels.values())
        }
        counts = one_for_each(table, meanings, self._wanted)
        if counts and (rest := [column.name for column in self.found if column not in counts]):
            read = f"in {listing((column.name for column in counts), most=4)}"
            if len(counts) == 1:
                read = f"as if given {override(f'{table.key}.column', table.unique_name(*counts))}"
            table.note(f"left out the columns {listing(rest, most=4)}, and read the counts {read}")
        return counts

    def dimensions(self) -> dict[str, Dimension]:
        """The dimension of each role that the titles hold."""
        roles = [role for role in self.labels if role in LABEL_ROLES]
        return {role: Dimension.of_header(self.labels[role]) for role in roles}

    def fields(self) -> list[Dimension]:
        """The dimensions of the fields of packed titles that have no role."""
        names = [name for name in self.labels if name not in LABEL_ROLES]
        return [Dimension.of_header(self.labels[name], name) for name in names]

    def _take(self, role: str, found: dict[Column, tuple[str, str]]) -> None:
        """`found` has each column's label, and what is then left of its title."""
        if found:
            self.labels[role] = {column: label for column, (label, _) in found.items()}
            self._rest |= {column: rest for column, (_, rest) in found.items()}

    def find_regions(self, regions: RegionNames) -> None:
        """The first row of the header that holds a region's name."""
        titled = [column for column in self._rest if column.header]
        for level, row in enumerate(zip(*(column.header for column in titled), strict=True)):
            if any(map(regions.called, row)):
                found = {}
                for column, text in zip(titled, row, strict=True):
                    rest = column.header[:level] + column.header[level + 1 :]
                    found[column] = (text, " ".join(rest))
                self._take("region", found)
                return

    def find_products(self, products: ProductNames) -> None:
        """A column that is titled like those of products, but with an unknown name, is one too.

        The reader refuses it if it has doses.
        """
        found = {}
        for column, title in self._rest.items():
            name, rest = products.within(title)
            if name:
                found[column] = (name, rest)
        stems = {words(rest): rest for _, rest in found.values()}
        for column, title in self._rest.items():
            for stem, rest in stems.items():
                is_alike = stem < words(title) and not (words(title) - stem) & _NO_PRODUCT
                if column not in found and is_alike:
                    found[column] = (_without_words(title, stem), rest)
        self._take("vaccine", found)

    def find_doses(self) -> None:
        table = self._table
        found = self._stated_doses()
        stated = {dose for dose, _ in found.values()}
        for column, title in self._rest.items():
            implied = None if column in found else implied_dose(title)
            if implied and implied[0] not in stated:
                found[column] = implied
                if implied[0] == SECOND:
                    table.note(f"{column.name!r} is read as second doses.")
        later = [column for column, (dose, _) in found.items() if dose == LATER]
        if 0 < len(later) < len(self._rest):
            table.remark("boosters and third doses are left out.")
            for column in later:
                del self._rest[column], found[column]
        if {dose for dose, _ in found.values()} == {SECOND}:
            found |= {
                column: (FIRST, self._rest[column]) for column in self._untitled_firsts(found)
            }
        self._leave_out_one_dose_only(found)
        self._take("dose", found)

    def _stated_doses(self) -> dict[Column, tuple[str, str]]:
        """The D of "D_1" is a dose, but not beside "M_1" and "W_1", where it is a sex."""
        shapes: dict[str, list[Column]] = {}
        for column, title in self._rest.items():
            shapes.setdefault(_LETTER_AND_NUMBER.sub("?", fold(title)), []).append(column)
        found: dict[Column, tuple[str, str]] = {}
        for columns in shapes.values():
            doses = {column: stated_dose(self._rest[column]) for column in columns}
            if all(doses.values()):
                found |= {column: dose for column, dose in doses.items() if dose}
        return found

    def _untitled_firsts(self, seconds: Collection[Column]) -> list[Column]:
        """Beside second doses, a column of doses may count both, but one of people cannot."""
        table = self._table
        others = [column for column in self._rest if column not in seconds]
        firsts = [each for each in others if table.choice.column or not each.says(_OF_BOTH_DOSES)]
        if not firsts:
            nearest = table.open_layout(count=None, first=OPEN, second=next(iter(seconds)))
            problem = (
                'has second doses, but no column titled "first doses". Add one, or name it here:'
            )
            raise table.ask(problem, nearest)
        return firsts

    def _leave_out_one_dose_only(self, found: dict[Column, tuple[str, str]]) -> None:
        """Of two columns for one dose, one may count those who have had just that one.

        at least 1 dose   1 dose   2 doses
                   5000     3000      2000      the first is the sum of the other two
        """
        if self._table.choice.column:
            return
        firsts = [column for column, (dose, _) in found.items() if dose == FIRST]
        seconds = [column for column, (dose, _) in found.items() if dose == SECOND]
        if len(firsts) != 2 or len(seconds) != 1:
            return
        for everyone, just_one in (firsts, firsts[::-1]):
            at_least_one, only_one, both = numbers_in([everyone, just_one, *seconds])
            if at_least_one.sum() > only_one.sum() and adds_up(
                at_least_one, np.array([only_one, both])
            ):
                del self._rest[just_one], found[just_one]
                return

    def find_ages(self) -> bool:
        """Whether the titles hold ages. Those that hold none are then names."""
        bare = {column: _without_words_for_doses(title) for column, title in self._rest.items()}
        splits = split_ages(bare.values())
        ages = {column: splits[text].label for column, text in bare.items() if text in splits}
        ages = ages or _ages_beside_the_word_age(bare)
        if ages:
            self.labels["group"] = self._names() | ages
        return bool(ages)

    def unpack(self) -> bool:
        """Whether the titles with ages name no dose, but hold a number that may be one's.

        If so, their fields become the only labels.
        """
        aged = [
            column for column, label in self.labels.get("group", {}).items() if parse_age(label)
        ]
        if any(column in self.labels.get("dose", {}) for column in aged):
            return False
        fields = packed_fields(aged)
        if fields:
            fields["dose"] = {column: dose_number(n) or n for column, n in fields["dose"].items()}
            self.labels = fields
        return bool(fields)

    def find_names(self) -> bool:
        """With no groups down the side, what is left of the titles names them, if anything is."""
        with_all_roles = set(self._rest).intersection(*self.labels.values())
        are_names = any(not words(self._rest[column]) <= _NO_NAME for column in with_all_roles)
        if are_names:
            self.labels["group"] = self._names()
        return are_names

    def _names(self) -> dict[Column, str]:
        return {
            column: title.strip() if _without_words_for_doses(title) else "Total"
            for column, title in self._rest.items()
        }


def _ages_beside_the_word_age(titles: dict[Column, str]) -> dict[Column, str]:
    """The bands of titles that all say "age", and differ in nothing else: "jab age 40-64"."""
    ages = {}
    surroundings = set()
    for column, title in titles.items():
        before, label, after = find_age(title) or ("", "", "")
        if not label or not is_written_age(label) or not words(title) & vocabulary.AGE:
            return {}
        ages[column] = label
        surroundings.add(words(f"{before} {after}") - vocabulary.AGE)
    return ages if len(surroundings) == 1 and len(set(ages.values())) > 1 else {}


def _without_words_for_doses(title: str) -> str:
    return title if parse_age(title) else _without_words(title, _BESIDE_GROUPS)


def _without_words(title: str, unwanted: frozenset[str]) -> str:
    kept = re.sub(r"[^\W\d_]+", lambda word: "" if fold(word[0]) in unwanted else word[0], title)
    return kept.strip(" _-:,()")
