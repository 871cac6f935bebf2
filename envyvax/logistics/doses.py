"""Doses in long form, and what was done before the plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers, ReadOnly


@dataclass(frozen=True, eq=False)
class Doses(ReadOnly):
    """A table with a row for each `count` of doses, kept as columns of one length.

    `product`, `region` and `group` are positions in the scenario's lists, and `region` is 0
    without regions. `day` is 0 on the plan's first. Indexing chooses rows, as in
    `doses[doses.day < 0]`.
    """

    day: Integers
    product: Integers
    region: Integers
    group: Integers
    count: Floats

    def __len__(self) -> int:
        return len(self.count)

    def __getitem__(self, rows: Flags | Integers) -> "Doses":
        return Doses(*(column[rows] for column in vars(self).values()))

    @staticmethod
    def joined(*parts: "Doses") -> "Doses":
        """The rows of all the parts, one part after another."""
        columns = zip(*(vars(part).values() for part in (NO_DOSES, *parts)), strict=True)
        return Doses(*map(np.concatenate, columns))

    def later_by(self, days: int) -> "Doses":
        return replace(self, day=self.day + days)

    def summed(self) -> "Doses":
        """One row for each day, product, region and group that has doses, in that order."""
        given = self[self.count > 0]
        given = given[np.lexsort((given.group, given.region, given.product, given.day))]
        is_new = np.zeros(len(given), np.bool_)
        is_new[:1] = True
        for column in (given.day, given.product, given.region, given.group):
            is_new[1:] |= column[1:] != column[:-1]
        starts = np.flatnonzero(is_new)
        return replace(given[starts], count=np.add.reduceat(given.count, starts))

    def running_total(self, series: Integers) -> Floats:
        """For each row, the doses of its series up to and including it, in order of days.

        `series` has a number for each row. Rows with the same number are added up together.
        """
        order = np.lexsort((self.day, series))
        count, series = self.count[order], series[order]
        running = np.cumsum(count)
        before_series = (running - count)[series.searchsorted(series)]
        totals = np.zeros(len(self))
        totals[order] = running - before_series
        return totals

    def regrouped(self, shares: Floats) -> "Doses":
        """These doses in other groups, by `shares[old group, new group]`."""
        parts = []
        for new, column in enumerate(shares.T):
            rows = self[(column > 0)[self.group]]
            count = rows.count * column[rows.group]
            parts.append(replace(rows, group=np.full(len(rows), new), count=count))
        return Doses.joined(*parts).summed()

    def for_parts(self, parents: list[int], shares: Floats) -> "Doses":
        """These doses among finer groups: part i has `shares[i]` of group `parents[i]`'s."""
        shares_of_parent = np.zeros((max(parents) + 1, len(parents)))
        shares_of_parent[parents, np.arange(len(parents))] = shares
        return self.regrouped(shares_of_parent)

    def spread(self, shares: Floats) -> "Doses":
        """National doses among the regions, by `shares[region, group]`."""
        rows, regions = np.nonzero(shares.T[self.group])
        doses = self[rows]
        return replace(doses, region=regions, count=doses.count * shares[regions, doses.group])

    def by_batch(self, groups: int) -> tuple[Integers, Integers, Floats]:
        """The days and products that have doses, in order, and their `doses[batch, group]`."""
        given = self[self.count > 0]
        batches, batch = np.unique([given.day, given.product], axis=1, return_inverse=True)
        doses = np.zeros((batches.shape[1], groups))
        np.add.at(doses, (batch.ravel(), given.group), given.count)
        return batches[0], batches[1], doses

    def by_day_and_place(self, days: Integers, places: int) -> Floats:
        """The totals `[day, place]`, where `days` has all of theirs, in order.

        The places are the regions, or the nation if there is one.
        """
        place = self.region if places > 1 else 0
        cells = days.searchsorted(self.day) * places + place
        totals = np.bincount(cells, self.count, len(days) * places)
        return totals.reshape(len(days), places).astype(np.float64)

    def by_region(self, regions: int) -> Floats:
        """The total of each of so many regions."""
        return np.bincount(self.region, self.count, regions).astype(np.float64)

    def by_region_and_group(self, regions: int, groups: int) -> Floats:
        """The totals `[region, group]`, for so many regions and groups."""
        totals = np.bincount(self.region * groups + self.group, self.count, regions * groups)
        return totals.reshape(regions, groups).astype(np.float64)


_NO_INDEX = np.zeros(0, np.int64)
NO_DOSES = Doses(_NO_INDEX, _NO_INDEX, _NO_INDEX, _NO_INDEX, np.zeros(0))


@dataclass(frozen=True, eq=False)
class History:
    """The doses given before the plan, and the second doses owed from them.

    Attributes:
        first, second: the doses given.
        dated: if not, the people of `first` have had their whole course, and the rest is empty.
        owed: the second doses still to give, on the days on which they fall due. Those that are
            overdue have the day whose grace ends on day 0.
        settled: the same on the days on which they can be given, which no plan changes.
        gone: the first doses of those who will never come for their second.
        dropout_on_record: by product, the share who have not come back, where the record can tell.
        national: whether the record names no region. Then only `owed` and `settled` have regions.
    """

    first: Doses
    dated: bool = False
    second: Doses = NO_DOSES
    owed: Doses = NO_DOSES
    settled: Doses = NO_DOSES
    gone: Doses = NO_DOSES
    dropout_on_record: Mapping[int, float] = field(default_factory=dict)
    national: bool = False

    def for_parts(self, parents: list[int], shares: Floats) -> "History":
        """The same history among finer groups, as in `Doses.for_parts`."""
        first, second, owed, settled, gone = (
            doses.for_parts(parents, shares)
            for doses in (self.first, self.second, self.owed, self.settled, self.gone)
        )
        return replace(self, first=first, second=second, owed=owed, settled=settled, gone=gone)
