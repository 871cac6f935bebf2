"""The title, colour and marker of each plan in the figures of an epidemic.

A plan's name is its strategy's, followed by its ages or goals if it has any: "oldest_first",
"priority 60+" or "optimal deaths".
"""

import itertools
from collections.abc import Iterable
from typing import NamedTuple

from envyvax.report.style import INK, strategy_colour, strategy_marker
from envyvax.report.words import shorten
from envyvax.strategies import title_of

PRIORITY_COLOURS = ("#CC6677", "#0072B2", "#66AADD", "#AA4499", "#888888", "#663300")
PRIORITY_MARKERS = "v^DPXph"


class Look(NamedTuple):
    title: str
    colour: str
    marker: str


OPTIMAL_LOOKS = {
    "optimal infections": Look("Best for infections", INK, ">"),
    "optimal deaths": Look("Best for deaths", INK, "<"),
    "optimal infections, deaths": Look("Fairest to both", INK, "*"),
    "optimal": Look("Optimal", INK, "*"),
    "hedged": Look("Optimal, hedged", INK, "d"),
}


def looks_of(plans: Iterable[str]) -> dict[str, Look]:
    """By plan, in order of first appearance. Each priority takes the next colour and marker."""
    colours = itertools.cycle(PRIORITY_COLOURS)
    markers = itertools.cycle(PRIORITY_MARKERS)
    looks = {}
    for plan in dict.fromkeys(plans):
        strategy, _, ages = plan.partition(" ")
        if plan in OPTIMAL_LOOKS:
            looks[plan] = OPTIMAL_LOOKS[plan]
        elif strategy == "priority" and ages:
            title = "All ages alike" if ages == "0+" else f"{shorten(ages, 16)} first"
            looks[plan] = Look(title, next(colours), next(markers))
        else:
            title = shorten(title_of(plan), 24)
            looks[plan] = Look(title, strategy_colour(plan), strategy_marker(plan))
    return looks
