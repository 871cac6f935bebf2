"""What is to be done next, and what becomes of each product."""

from collections.abc import Sequence

from envyvax.logistics.products import Product
from envyvax.logistics.weekdays import WEEKDAYS, day_in_first_week
from envyvax.model.supply import day_name
from envyvax.report.page.parts import Cell, PageTable
from envyvax.report.page.plan import most_served
from envyvax.report.words import day_span, format_share, in_words
from envyvax.results.campaign import Campaign
from envyvax.text import counted

NEXT_DAYS = 14
BOTH_DOSES = {1: "First doses", 2: "Second doses"}
FLOWS = {
    "delivered": "Supplied",
    "first_doses": "First doses",
    "second_doses": "Second doses",
    "wasted": "Wasted",
}


def next_days(campaign: Campaign) -> str:
    return day_span(campaign.scenario.supply.start, 0, NEXT_DAYS - 1)


def last_delivery(campaign: Campaign) -> str:
    return day_name(campaign.scenario.supply.start, campaign.scenario.last_delivery_day)


def next_served(campaign: Campaign) -> list[tuple[str, str]]:
    """The groups that get the most first doses in the coming two weeks."""
    soon = campaign.given.supply.days < NEXT_DAYS
    return most_served(campaign, campaign.given.whole[soon].sum(axis=0))


def next_doses(campaign: Campaign) -> dict[str, PageTable]:
    """A table by group and dose for each product that is given in the coming two weeks."""
    scenario, schedule = campaign.scenario, campaign.schedule
    soon = schedule[schedule["day"] < NEXT_DAYS]
    tables = {}
    for product in scenario.products:
        own = soon[soon["vaccine"] == product.name]
        if own.empty:
            continue
        headings = {1: "Doses"} if product.interval is None else BOTH_DOSES
        sums = own.groupby(["group", "dose"], observed=True)["doses"].sum()
        by_group = sums.unstack(fill_value=0).reindex(columns=list(headings), fill_value=0)
        rows = [*by_group.itertuples(name=None), ("Total", *by_group.sum())]
        texts = [[group, *(f"{count:,}" for count in counts)] for group, *counts in rows]
        tables[product.name] = PageTable(["Group", *headings.values()], texts, chosen=len(by_group))
    return tables


def products(campaign: Campaign) -> PageTable:
    """Each product's doses over the whole plan, whom it is open to, and its interval."""
    products = campaign.scenario.products
    by_product = campaign.stock.groupby("vaccine", observed=False)
    counts = {
        title: by_product[name].sum() for name, title in FLOWS.items() if name in campaign.stock
    }
    counts["Left"] = by_product["stock"].last().fillna(0)
    columns: dict[str, Sequence[str | Cell]] = {
        "Vaccine": [product.name for product in products],
        **{title: [f"{count:,.0f}" for count in column] for title, column in counts.items()},
        "Open to": [_open_to(product) for product in products],
        "Second dose after": [_course(product) for product in products],
    }
    return PageTable(list(columns), list(zip(*columns.values(), strict=True)))


def rates(campaign: Campaign, name: str) -> str:
    """The products' `wastage` or `dropout`, as in "10% for Alfavax". Empty if all are 0."""
    shares = {product.name: getattr(product, name) for product in campaign.scenario.products}
    return in_words([f"{format_share(share)} for {of}" for of, share in shares.items() if share])


def short_days(campaign: Campaign) -> str:
    """The weekdays with a factor on capacity, as in "0% on Sundays". Empty if there are none."""
    capacity, start = campaign.scenario.capacity, campaign.scenario.supply.start
    if not (capacity and start):
        return ""
    factors = {
        name: capacity.factors[day_in_first_week(key, start)] for key, name in WEEKDAYS.items()
    }
    return in_words(
        [f"{format_share(share)} on {day}s" for day, share in factors.items() if share != 1]
    )


def _open_to(product: Product) -> str:
    if product.groups and len(product.groups) > 2:
        return f"{len(product.groups):,} groups"
    if product.ages:
        return product.ages.label
    return in_words(product.groups) if product.groups else "everyone"


def _course(product: Product) -> str | Cell:
    if product.interval is None:
        return "none"
    interval = counted(product.interval, "day", "days")
    if product.grace_days:
        return Cell(interval, f"with {counted(product.grace_days, 'day', 'days')} of grace")
    return interval
