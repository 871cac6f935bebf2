"""The fit of an epidemic to reported counts, in the words that the page, the workbook and the
terminal share."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from envyvax.model.fit import Fit
from envyvax.model.outcomes import DEATHS_AVERTED, OUTCOMES, at_other_contacts
from envyvax.report.words import format_count, in_words
from envyvax.text import counted

if TYPE_CHECKING:
    import pandas as pd


def what_was_reported(fit: Fit) -> str:
    """Such as "the deaths reported in the 4 weeks to 2021-02-28"."""
    weeks = counted(len(fit.week_ends), "week", "weeks")
    return f"the {OUTCOMES[fit.outcome].title.lower()} reported in the {weeks} to {fit.until}"


def fit_sentence(fit: Fit) -> str:
    """What was fitted to what, with the values, and the date from which totals count."""
    values = []
    if "R0" in fit.fitted:
        interval = f" ({r0_interval(fit)})" if fit.interval else ""
        values.append(f"R0 {fit.reproduction_number:.2f}{interval}")
    if "seeds" in fit.fitted:
        values.append(f"{small_share(fit.seeds)} infected")
    if fit.immune is not None:
        values.append(f"{small_share(fit.immune)} immune")
    if not values:
        return f"Nothing is fitted to {what_was_reported(fit)}. Totals count from {fit.start}."
    return (
        f"Fitted to {what_was_reported(fit)}: {in_words(values)} on {fit.start}, "
        "from which totals count."
    )


def deaths_averted(metrics: Mapping[str, float]) -> str:
    """The figure, with those for other contacts beside it."""
    beside = at_other_contacts(DEATHS_AVERTED, [metrics], format_count)
    return f"{format_count(metrics[DEATHS_AVERTED])}{beside}"


def r0_interval(fit: Fit) -> str:
    assert fit.interval
    low, high = fit.interval
    return f"95% range {low:.2f} to {high:.2f}"


def small_share(share: float) -> str:
    """A percentage to three digits, since the share infected may be far under 0.1%."""
    digits = f"{100 * share:.3g}"
    if "e" in digits:
        digits = f"{100 * share:.6f}".rstrip("0").rstrip(".")
    return f"{digits}%"


def fit_table(fit: Fit) -> "pd.DataFrame":
    """As in fit.csv."""
    import pandas as pd

    columns = {"week_ending": fit.week_ends, "observed": fit.observed, "modelled": fit.modelled}
    return pd.DataFrame(columns)
