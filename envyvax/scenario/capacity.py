"""From the keys `capacity.daily` and `capacity.file` to each region's capacity on each day."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import InputError
from envyvax.basics.limits import MAX_PEOPLE
from envyvax.basics.notes import alert, note, remark
from envyvax.config.schema import Config
from envyvax.logistics.capacity import MAX_DAYS, Capacity
from envyvax.logistics.diary import Forecast
from envyvax.logistics.rounding import LEEWAY, rounded_to
from envyvax.logistics.weekdays import WEEK, day_in_first_week
from envyvax.model.counselors import check_someone_is_valued
from envyvax.model.scenario import Scenario
from envyvax.model.supply import day_name
from envyvax.scenario.reading import Reader
from envyvax.scenario.record import DoseRecord
from envyvax.text import listing

if TYPE_CHECKING:
    from pandas import DataFrame


def read_capacity(
    config: Config, reader: Reader, scenario: Scenario, start: datetime.date | None
) -> Capacity | None:
    """The capacity that was asked for, if any. `start` is the date of the plan's first day."""
    regions = scenario.regions
    if config.capacity.daily is not None:
        days, doses = np.zeros(1, np.int64), np.array([[config.capacity.daily]])
        is_by_region = False
    elif config.capacity.file is not None:
        rows = reader.capacity(regions.names if regions else ())
        is_by_region = "region" in rows
        days, doses = _steps(rows, start, regions.names if regions and is_by_region else None)
    else:
        return None

    whole = np.floor(np.minimum(doses, MAX_PEOPLE) + LEEWAY).astype(np.int64)
    if not regions:
        whole = whole.sum(axis=1, keepdims=True)
    elif not is_by_region:
        people = regions.people.sum(axis=1)
        whole = np.array([_shared(total, people) for total in whole[:, 0].tolist()])
    changes = np.append(True, np.diff(whole, axis=0).any(axis=1))
    return Capacity(days[changes], whole[changes], _factors(config.capacity.weekdays, start))


def _factors(weekdays: Mapping[str, float] | None, start: datetime.date | None) -> Floats:
    """The factors on the capacity of days 0 to 6."""
    factors = np.ones(WEEK)
    for weekday, factor in (weekdays or {}).items():
        factors[day_in_first_week(weekday, dated_start("capacity.weekdays", start))] = factor
    return factors


def dated_start(key: str, start: datetime.date | None) -> datetime.date:
    """The date of day 0, for a key that names weekdays."""
    if start is None:
        raise InputError(
            f"{key} needs dates, and this run has none. Give dated deliveries with supply.file, "
            f"or leave {key} out."
        )
    return start


def _steps(
    rows: "DataFrame", start: datetime.date | None, regions: tuple[str, ...] | None
) -> tuple[Integers, Floats]:
    """The days on which a table's capacity changes, and `[step, place]` from each.

    A row holds until its place's next one, and a place's first row also holds before it. The places
    are the `regions` or, if those are None, whichever the table names.
    """
    if "date" not in rows:
        day = np.zeros(len(rows), np.int64)
    elif start is None:
        raise InputError(
            "capacity.file has dates and the deliveries have none, so they cannot be put in order. "
            "Give dated deliveries with supply.file, or one figure with capacity.daily."
        )
    else:
        day = (rows["date"].to_numpy("datetime64[D]") - np.datetime64(start)).astype(np.int64)
    rows = rows.assign(day=day, place=rows["region"].astype(str) if "region" in rows else "")
    table = rows.pivot(index="day", columns="place", values="doses")
    if regions:
        if missing := [name for name in regions if name not in table]:
            raise InputError(
                f"capacity.file has no row for {listing(missing, 6)}. Give each region its doses "
                "a day, or 0 if it has no clinics."
            )
        table = table[list(regions)]
    days = np.union1d([0], day)
    table = table.reindex(days).ffill().bfill()
    return days[days >= 0], table.to_numpy(np.float64)[days >= 0]


def _shared(total: int, people: Floats) -> Integers:
    """A national figure in whole doses, in proportion to each region's people.

    A village whose share is under a dose gets one, if there are enough: with 0 it would be left
    out of the campaign by rounding alone.
    """
    exact = total * people / people.sum()
    inhabited = people > 0
    if total > inhabited.sum():
        while (inhabited & (exact < 1)).any():
            larger = exact > 1
            left = total - (inhabited & ~larger).sum()
            exact = np.where(larger, left * people / people[larger].sum(), inhabited)
    elif total == inhabited.sum():
        exact = inhabited.astype(np.float64)
    return rounded_to(exact, total)


def without_closed_regions(config: Config, scenario: Scenario) -> Scenario:
    """Put the people of regions that never have any capacity outside the campaign."""
    assert scenario.capacity
    closed, regions = scenario.capacity.always_closed, scenario.regions
    key = _key(config)
    if closed.all():
        raise InputError(
            f"{key} allows no dose on any day of the plan. Give at least 1 dose a day."
        )
    if not regions:
        return scenario
    willing = np.where(closed[:, None], scenario.dosed, regions.willing)
    left_out = (regions.willing - willing).sum(axis=1)
    if not left_out.any():
        return scenario
    alert(
        key,
        f"{key} leaves {listing(np.compress(left_out > 0, regions.names), 6)} with no capacity on "
        f"any day, so {left_out.sum():,.0f} willing people there are outside the campaign.",
    )
    people = scenario.population.people
    uptake = np.divide(willing.sum(axis=0), people, out=np.zeros(len(people)), where=people > 0)
    population = replace(scenario.population, uptake=uptake)
    if not uptake.any():
        raise InputError(f"{key} has capacity only where nobody is willing. Check its regions.")
    check_someone_is_valued(scenario.counselors, population)
    return replace(scenario, population=population, regions=replace(regions, willing=willing))


def check_ending(config: Config, scenario: Scenario, forecast: Forecast) -> None:
    """Refuse a plan that would not end within the limit, and say if the capacity ends it early."""
    capacity, supply, key = scenario.capacity, scenario.supply, _key(config)
    assert capacity
    stranded = forecast.stranded.sum()
    if not capacity.is_open[-1].any():
        if stranded >= 1:
            alert(
                key,
                f"{key} is 0 from {day_name(supply.start, int(capacity.days[-1]))} on, which ends "
                "the plan while people wait and doses are left. A later row would reopen it.",
            )
        return
    is_everyone_reached = supply.doses.sum() > scenario.waiting.sum() - 1
    shipping_days = [day for stock in scenario.stocks for day in stock.releases]
    if max(shipping_days, default=0) >= MAX_DAYS and not is_everyone_reached:
        raise InputError(
            f"With {key}, a plan may last {MAX_DAYS:,} days, and the deliveries run to day "
            f"{max(shipping_days):,}. Raise V, lower T or ship_every, or give an earlier "
            "supply.until."
        )
    if stranded >= 1:
        raise InputError(
            f"{key} is too small ever to finish: at {capacity.doses[-1].sum():,} a day, "
            f"{stranded:,.0f} people would still wait after the limit of {MAX_DAYS:,} days, with "
            "doses in stock. Raise it."
        )


def busiest_day(record: DoseRecord) -> float | None:
    """The most doses, first and second, on one day of a record. None unless it is a daily one.

    A daily record may skip Sundays or a holiday, so most of its dates must follow the one before.
    """
    tables = [record.first] if record.second is None else [record.first, record.second]
    days, day_of_row = np.unique(np.concatenate([t.day for t in tables]), return_inverse=True)
    if record.last is None or len(days) < 2 or np.median(np.diff(days)) > 1:
        return None
    return float(np.bincount(day_of_row, np.concatenate([t.count for t in tables])).max())


def note_idle_keys(config: Config, scenario: Scenario) -> None:
    """Say which of the keys for shipments change nothing in this run."""
    products = config.vaccines.as_products if config.vaccines else ()
    packed = [product.name for product in products if product.pack > 1]
    if config.plan:
        if packed or config.ship_every > 1:
            remark("ship_every", "ship_every and pack have no effect on strategy=from_file.")
        is_set = {
            "stock.file": bool(config.stock),
            "ship_on": bool(config.ship_on),
            "wastage": any(product.wastage for product in products),
            "grace_days": any(product.grace_days for product in products),
        }
        if idle := [key for key in is_set if is_set[key]]:
            remark("strategy.file", f"strategy=from_file takes no account of {listing(idle)}.")
    elif packed and not scenario.regions:
        remark("vaccines", f"The pack of {listing(packed)} has no effect without population.by.")


def note_empty_regions(scenario: Scenario) -> None:
    """Mid-campaign, regions still hold parts of earlier packs, and no count says how much."""
    has_packs = any(product.pack > 1 for product in scenario.products)
    if has_packs and scenario.regions and scenario.history and scenario.history.dated:
        note(
            "vaccines",
            "The whole opening stock counts as central, and each region starts with none. "
            "Say what the regions hold with stock.file.",
        )


def _key(config: Config) -> str:
    return "capacity.daily" if config.capacity.file is None else "capacity.file"
