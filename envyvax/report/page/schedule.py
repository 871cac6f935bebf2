"""What is to be done next, and what becomes of each product."""

from envyvax.model.vaccines import Product
from envyvax.report.page.parts import Table, span
from envyvax.report.page.plan import most_served
from envyvax.report.words import day_name, in_words
from envyvax.results.campaign import Campaign
from envyvax.text import counted

NEXT_DAYS = 14
BOTH_DOSES = {1: "First doses", 2: "Second doses"}


def next_days(campaign: Campaign) -> str:
    return span(*(day_name(campaign.scenario.supply.start, day) for day in (0, NEXT_DAYS - 1)))


def last_delivery(campaign: Campaign) -> str:
    supply = campaign.scenario.supply
    return day_name(supply.start, max(day for day, _ in supply.deliveries))


def next_served(campaign: Campaign) -> list[tuple[str, str]]:
    soon = campaign.scenario.supply.days < NEXT_DAYS
    return most_served(campaign, campaign.whole[soon].sum(axis=0))


def next_doses(campaign: Campaign) -> dict[str, Table]:
    """A table by group and dose for each product that is given in those days."""
    scenario, schedule = campaign.scenario, campaign.schedule
    soon = schedule[schedule["day"] < NEXT_DAYS]
    tables = {}
    for product in scenario.products:
        own = soon[soon["vaccine"] == product.name]
        if len(own):
            doses = {1: "Doses"} if product.interval is None else BOTH_DOSES
            sums = own.groupby(["group", "dose"], observed=True)["doses"].sum()
            table = sums.unstack(fill_value=0).reindex(columns=list(doses), fill_value=0)
            rows = [*table.itertuples(name=None), ("Total", *table.sum())]
            tables[product.name] = Table(
                ["Group", *doses.values()],
                [[group, *(f"{count:,}" for count in counts)] for group, *counts in rows],
                chosen=len(table),
            )
    return tables


def products(campaign: Campaign) -> Table:
    stock, rows = campaign.stock, []
    for product in campaign.scenario.products:
        own = stock[stock["vaccine"] == product.name]
        delivered, first, second = own[["delivered", "first_doses", "second_doses"]].sum()
        counts = (f"{count:,}" for count in (delivered, first, second, delivered - first - second))
        rows.append([product.name, *counts, _open_to(product), _course(product)])
    headings = ["Vaccine", "Supplied", "First doses", "Second doses", "Left"]
    return Table([*headings, "Open to", "Second dose after"], rows)


def _open_to(product: Product) -> str:
    if product.groups and len(product.groups) > 2:
        return f"{len(product.groups):,} groups"
    return product.ages.label if product.ages else in_words(product.groups or ["everyone"])


def _course(product: Product) -> str:
    return "none" if product.interval is None else counted(product.interval, "day", "days")
