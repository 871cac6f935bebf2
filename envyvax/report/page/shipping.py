"""The page's tables of what to send, and of the stock from which it comes."""

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.logistics.weekdays import WEEK, weekday_of
from envyvax.model.supply import day_name
from envyvax.report.facts.fact import Fact
from envyvax.report.page.parts import Cell, PageTable
from envyvax.report.words import in_words
from envyvax.results.campaign import Campaign

MOST_LISTED = 60  # regions
LARGEST_LISTED = 10  # where there are more


def named_day(campaign: Campaign, day: int) -> str:
    """Such as "Monday 2027-02-01", or "day 0" where no date is known."""
    start = campaign.scenario.supply.start
    return f"{weekday_of(start, day)} {day_name(start, day)}" if start else day_name(None, day)


def calendar(campaign: Campaign) -> str:
    """When shipments leave, such as "on Tuesdays and Fridays"."""
    shipping, start = campaign.scenario.stocks[0].shipping, campaign.scenario.supply.start
    if len(shipping.offsets) == shipping.every:
        return "every day"
    if not (start and shipping.every == WEEK):
        return f"every {shipping.every:,} days, from {day_name(start, 0)}"
    offsets = sorted(shipping.offsets, key=lambda day: (start.weekday() + day) % WEEK)
    weekdays = f"on {in_words([f'{weekday_of(start, day)}s' for day in offsets])}"
    if shipping.first_day in offsets:
        return weekdays
    return f"{weekdays}, and on the plan's first day, since no count says what the regions hold"


def by_product(campaign: Campaign, facts: list[Fact], chosen: int | None = None) -> PageTable:
    """A row for each of these facts, and a column for each product."""
    names = [product.name for product in campaign.scenario.vaccines] or ["Doses"]
    rows: list[list[str | Cell]] = [
        [Cell(fact.title, fact.remark), *(part or "–" for part in fact.by_product)]
        for fact in facts
    ]
    return PageTable(["", *names], rows, chosen)


def to_send(campaign: Campaign) -> tuple[dict[str, PageTable], dict[str, PageTable]]:
    """The regions' table for each product in the next shipment, and for others that they hold."""
    scenario, dispatch = campaign.scenario, campaign.dispatch
    assert scenario.regions and dispatch
    shipped: dict[str, PageTable] = {}
    only_held: dict[str, PageTable] = {}
    for index, product in enumerate(scenario.products):
        holds, sent, uses = dispatch.holds[index], dispatch.sent[index], dispatch.uses[index]
        if not (holds.any() or sent.any()):
            continue
        packs = {"Packs": sent // product.pack} if product.pack > 1 else {}
        columns = {"Holds": holds, "Send": sent, **packs, "Will use": uses}
        rows = _rows(scenario.regions.names, np.column_stack(list(columns.values())), sent)
        tables = shipped if sent.any() else only_held
        tables[product.name] = PageTable(["Region", *columns], rows)
    return shipped, only_held


def _rows(names: tuple[str, ...], table: Integers, sent: Integers) -> list[list[str]]:
    """Every region's row of `table` or, among many, the largest shipments' and the others' sum."""
    rows = list(zip(names, table, strict=True))
    if len(names) > MOST_LISTED:
        largest, others = np.split(np.argsort(-sent, kind="stable"), [LARGEST_LISTED])
        rows = [rows[region] for region in largest]
        rows.append((f"{len(others):,} other regions", table[others].sum(axis=0)))
    return [[name, *(f"{count:,}" for count in counts)] for name, counts in rows]


def packs(campaign: Campaign) -> PageTable:
    """For each product that comes in packs."""
    columns = campaign.packs[["vaccine", "pack", "held_back", "shipped", "left_in_regions"]]
    rows = [
        [vaccine, *(f"{count:,}" for count in counts)]
        for vaccine, *counts in columns.itertuples(index=False)
    ]
    headings = ["Vaccine", "Doses in a pack", "Kept for rounding", "Shipped", "Left in the regions"]
    return PageTable(headings, rows)
