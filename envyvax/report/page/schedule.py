"""What is to be done next, and what becomes of each product."""

from envyvax.logistics.products import Product
from envyvax.model.supply import day_name
from envyvax.report.page.parts import PageTable, day_span
from envyvax.report.page.plan import most_served
from envyvax.report.words import in_words
from envyvax.results.campaign import Campaign
from envyvax.text import counted

NEXT_DAYS = 14
BOTH_DOSES = {1: "First doses", 2: "Second doses"}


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
    stock, rows = campaign.stock, []
    for product in campaign.scenario.products:
        own = stock[stock["vaccine"] == product.name]
        delivered, first, second = own[["delivered", "first_doses", "second_doses"]].sum()
        counts = (f"{count:,}" for count in (delivered, first, second, delivered - first - second))
        rows.append([product.name, *counts, _open_to(product), _course(product)])
    headings = ["Vaccine", "Supplied", "First doses", "Second doses", "Left"]
    return PageTable([*headings, "Open to", "Second dose after"], rows)


def _open_to(product: Product) -> str:
    if product.groups and len(product.groups) > 2:
        return f"{len(product.groups):,} groups"
    if product.ages:
        return product.ages.label
    return in_words(product.groups) if product.groups else "everyone"


def _course(product: Product) -> str:
    return "none" if product.interval is None else counted(product.interval, "day", "days")
