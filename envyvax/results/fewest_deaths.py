"""Whether the plan with the fewest deaths is the same, whatever the contacts to come."""

from collections.abc import Mapping
from typing import NamedTuple

from envyvax.model.outcomes import DEATHS_AVERTED, OTHER_CONTACTS

TIE = 1e-6  # plans within this share of the most deaths averted are all the best


class Verdict(NamedTuple):
    """In a `sentence`, and whether the best plan `depends` on the contacts."""

    sentence: str
    depends: bool


def fewest_deaths(plans: Mapping[str, Mapping[str, float]]) -> Verdict | None:
    """The verdict on plans' metrics by title. None unless there are two, in a fitted epidemic."""
    cases = {DEATHS_AVERTED: "contacts as fitted"}
    cases |= {other.name_of(DEATHS_AVERTED): other.words for other in OTHER_CONTACTS}
    if len(plans) < 2 or not all(cases.keys() <= metrics.keys() for metrics in plans.values()):
        return None
    best = {name: _best_plans(plans, name) for name in cases}
    always = [title for title in plans if all(title in titles for titles in best.values())]
    if always:
        others = " and with ".join(other.words for other in OTHER_CONTACTS)
        return Verdict(
            f"Of the plans compared, the fewest die under {' or '.join(always)}. That holds with "
            f"{others} too.",
            depends=False,
        )
    leaders = "; ".join(f"{' or '.join(best[name])} with {words}" for name, words in cases.items())
    return Verdict(
        "Which of the plans compared has the fewest deaths depends on the contacts to come: "
        f"{leaders}.",
        depends=True,
    )


def _best_plans(plans: Mapping[str, Mapping[str, float]], averted: str) -> list[str]:
    most = max(metrics[averted] for metrics in plans.values())
    return [title for title, metrics in plans.items() if most - metrics[averted] <= TIE * abs(most)]
