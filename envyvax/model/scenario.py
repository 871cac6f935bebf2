"""Everything that a campaign starts from, checked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.logistics.capacity import Capacity
from envyvax.logistics.count import Count
from envyvax.logistics.diary import Diary
from envyvax.logistics.doses import NO_DOSES, Doses, History
from envyvax.logistics.products import UNNAMED, Product, open_groups
from envyvax.logistics.regions import Regions
from envyvax.logistics.stock import Stock
from envyvax.model.counselors import Counselors
from envyvax.model.disease import Mixing
from envyvax.model.fit import Fit
from envyvax.model.mode import PAPER, Mode
from envyvax.model.population import Population
from envyvax.model.rules import CURRENT_RULES
from envyvax.model.supply import Supply

if TYPE_CHECKING:
    from pandas import DataFrame

TIDY_TABLE = "read.csv"  # beside the copy of a table


@dataclass(frozen=True)
class InputRecord:
    """A user's table: its config key, its file's name and hash, and what was read from it.

    Attributes:
        content: what it held, in words.
        data: the file's bytes.
        stored_keys: its layout, as the keys that a run stores so as to guess nothing again.
        tidy: the counts that were read, by role. Scores and contacts have none, nor what follows.
        left_out, unused_columns, as_yaml: what `--check` shows of it.
    """

    key: str
    file: str
    sha256: str
    content: str
    data: bytes = field(default=b"", repr=False)
    stored_keys: Mapping[str, object] = field(default_factory=dict, repr=False, compare=False)
    tidy: "DataFrame | None" = field(default=None, repr=False, compare=False)
    left_out: tuple[str, ...] = ()
    unused_columns: tuple[str, ...] = ()
    as_yaml: str = ""

    @property
    def stored_as(self) -> str:
        """Where a run's folder keeps its copy."""
        return f"inputs/{self.key.removeprefix('epidemic.')}/{self.file}"


@dataclass(frozen=True, eq=False, repr=False)
class Scenario:
    """The checked, read-only world of one campaign, as `Strategy.prepare` receives it.

    Attributes:
        population: its `groups`, by label, and each one's `people` and `willing`.
        counselors: their `names`, and `scores[counselor, group]` unless an epidemic scores.
        supply: the `doses` of each batch of first doses, and its `days` and `dates`.
        grid, slope, seed: the keys `d`, `B` and `seed`.
        notes: what was assumed about the inputs.

    The other attributes are internal. `replayed` holds the first doses of `strategy.file`, and
    `fit` says how the epidemic was fitted to `observed.file`.

    Example:
        >>> import envyvax
        >>> envyvax.simulate().scenario.population.groups
        ('0-14', '15-24', '25-64', '65+')
    """

    population: Population
    counselors: Counselors
    supply: Supply
    grid: float
    slope: float
    seed: int
    mixing: Mixing | None = None
    vaccines: tuple[Product, ...] = ()
    history: History | None = None
    regions: Regions | None = None
    replayed: Doses | None = None
    notes: tuple[str, ...] = ()
    inputs: tuple[InputRecord, ...] = ()
    mode: Mode = PAPER
    rules_version: int = CURRENT_RULES
    fit: Fit | None = None
    capacity: Capacity | None = None
    stocks: tuple[Stock, ...] = (Stock(UNNAMED),)  # one for each product
    count: Count | None = None
    busiest_on_record: float | None = None  # the most doses in a day of a daily given.file

    @property
    def has_schedule(self) -> bool:
        """Whether the run has more to tell than first doses by group, and so writes a schedule."""
        return bool(self.vaccines or self.history or self.regions or self.capacity or self.count)

    @property
    def products(self) -> tuple[Product, ...]:
        """What `supply.products` and the history's doses count in."""
        return self.vaccines or (UNNAMED,)

    @cached_property
    def open_to(self) -> Flags:
        """Whether each product is open to each group."""
        return open_groups(self.products, self.population.groups, self.population.ages)

    @cached_property
    def diary(self) -> Diary:
        """The stock and the room from which batches are drawn, and into which they are booked."""
        waiting = self.open_to.astype(np.float64) @ np.maximum(self.willing - self.dosed, 0).T
        history = self.history or History(NO_DOSES)
        return Diary(self.stocks, waiting, self.capacity, history.owed, history.settled)

    @property
    def opening_stock(self) -> tuple[float, ...]:
        """Each product's doses in hand on the eve of the plan."""
        return tuple(stock.opening for stock in self.stocks)

    @property
    def is_counted_by_region(self) -> bool:
        """Whether `stock.file` says what each region holds."""
        return bool(self.count and self.count.by_region)

    @property
    def is_booked(self) -> bool:
        """Whether clinics' room, or where the doses lie, has a say in when they are given.

        A replayed plan ignores both.
        """
        return bool(self.capacity or self.is_counted_by_region) and self.replayed is None

    @property
    def last_delivery_day(self) -> int:
        """The day on which the last doses arrive, or 0 if none is listed."""
        return max((day for stock in self.stocks for day in stock.deliveries), default=0)

    @property
    def _products_on_offer(self) -> Integers:
        """The products that have a batch, or that could have one under some plan."""
        if self.supply.is_forecast:
            return np.union1d(self.supply.products, np.flatnonzero(self.diary.courses))
        return np.unique(self.supply.products)

    @property
    def is_restricted(self) -> bool:
        """Whether some batch is closed to some of those who wait."""
        if not self.vaccines:
            return False
        open_by_product = self.open_to[self._products_on_offer]
        return not open_by_product[:, self.waiting > 0].all()

    @property
    def reachable(self) -> Floats | None:
        """Those who wait and can be served, or None if that differs from batch to batch."""
        if not self.is_restricted:
            return self.waiting
        lines = self.open_to[self._products_on_offer] * self.waiting
        return lines[0] if (lines == lines[0]).all() else None

    @property
    def batches_depend_on_plan(self) -> bool:
        """Whether `supply` only forecasts the batches, which the loop then takes from the diary."""
        return bool(self.supply.is_forecast and self.supply.doses.any() and self.reachable is None)

    @property
    def willing(self) -> Floats:
        """The people who would accept a dose, by region and group."""
        return self.regions.willing if self.regions else self.population.willing[None]

    @cached_property
    def dosed(self) -> Floats:
        """The people who had a first dose before the plan, by region and group."""
        regions = len(self.regions.names) if self.regions else 1
        first = self.history.first if self.history else NO_DOSES
        dosed = first.by_region_and_group(regions, len(self.population.groups))
        if self.regions and self.history and self.history.national:
            dosed = self.regions.shares * dosed[0]
        return dosed

    @property
    def waiting(self) -> Floats:
        """The willing people of each group who have had no dose when the plan starts."""
        if not self.history:
            return self.population.willing
        return self.population.left_after(self.dosed.sum(axis=0))

    def split_at(self, years: Iterable[float]) -> "Scenario":
        """The same scenario with its age groups cut at these ages. Each part keeps its scores.

        Whatever else is known by group is shared among the parts in proportion to their people.
        """
        years = tuple(years)
        ages = self.population.ages or ()
        if not any(band.start < year < band.stop for band in ages for year in years):
            return self
        population, parents = self.population.split_at(years)
        parent_of = {
            part: self.population.groups[parent]
            for part, parent in zip(population.groups, parents, strict=True)
        }
        shares = population.people / np.maximum(self.population.people[parents], 1e-300)
        return replace(
            self,
            population=population,
            counselors=self.counselors.for_parts(parents),
            vaccines=tuple(product.for_parts(parent_of) for product in self.vaccines),
            history=self.history and self.history.for_parts(parents, shares),
            regions=self.regions and self.regions.for_parts(parents, shares),
            replayed=None if self.replayed is None else self.replayed.for_parts(parents, shares),
        )
