"""The one list of a plan's facts, from which the terminal, the page and the workbook take theirs.

opening     where the campaign stands on the eve of the plan
totals      its people, its doses and what becomes of them, and its coverage
shipping    the next shipment, and what whole packs cost
clinics     how busy they are, and what held the campaign back
"""

from typing import NamedTuple

from envyvax.report.facts.clinics import clinic_facts
from envyvax.report.facts.fact import Fact
from envyvax.report.facts.opening import opening_facts
from envyvax.report.facts.shipping import dispatch_facts, pack_facts
from envyvax.report.facts.totals import total_facts
from envyvax.results.campaign import Campaign


class Facts(NamedTuple):
    """The facts by topic. A topic that does not apply to the run has none."""

    opening: list[Fact]
    totals: list[Fact]
    dispatch: list[Fact]
    packs: list[Fact]
    clinics: list[Fact]


def facts_of(campaign: Campaign) -> Facts:
    return Facts(
        opening=opening_facts(campaign.scenario),
        totals=total_facts(campaign),
        dispatch=dispatch_facts(campaign),
        packs=pack_facts(campaign),
        clinics=clinic_facts(campaign),
    )
