"""The totals of the next shipment, and what whole packs cost over the plan."""

from envyvax.basics.arrays import Integers
from envyvax.model.supply import day_name
from envyvax.report.facts.fact import Fact
from envyvax.results.campaign import Campaign
from envyvax.text import counted


def dispatch_facts(campaign: Campaign) -> list[Fact]:
    """The whole shipment, and then facts with a part for every product. None without regions."""
    scenario, dispatch = campaign.scenario, campaign.dispatch
    if dispatch is None:
        return []
    day, last_day = (day_name(scenario.supply.start, d) for d in (dispatch.day, dispatch.last_day))
    regions = counted(int(dispatch.sent.any(axis=0).sum()), "region", "regions")
    doses = counted(int(dispatch.sent.sum()), "dose", "doses")
    whole = Fact("Next shipment", doses, f"on {day}, to {regions}")
    if not dispatch.sent.any():
        whole = whole._replace(value="none", remark=f"on {day} or later")

    def fact(title: str, totals: Integers, remark: str) -> Fact:
        return Fact.of_products(title, scenario, [f"{total:,}" for total in totals], remark)

    sent = []
    for product, total in zip(scenario.products, dispatch.sent.sum(axis=1).tolist(), strict=True):
        packs = f" ({counted(total // product.pack, 'pack', 'packs')})"
        sent.append(f"{total:,}{packs if total and product.pack > 1 else ''}")
    until = f"by the end of {last_day}"
    if any(product.wastage for product in scenario.products):
        until += ", waste included"
    return [
        whole,
        fact("In the store", dispatch.in_store, "with that day's deliveries"),
        Fact.of_products("To send", scenario, sent, ""),
        fact("Left in the store", dispatch.left_in_store, ""),
        fact("Regions hold", dispatch.holds.sum(axis=1), "before the shipment"),
        fact("Regions will use", dispatch.uses.sum(axis=1), until),
    ]


def pack_facts(campaign: Campaign) -> list[Fact]:
    """None unless some product is shipped in packs."""
    packs = campaign.packs
    if packs.empty:
        return []
    held_back, left = (int(packs[name].sum()) for name in ("held_back", "left_in_regions"))
    return [
        Fact("Kept for rounding", counted(held_back, "dose", "doses"), "to whole packs"),
        Fact("Left in the regions", counted(left, "dose", "doses"), "at the end"),
    ]
