"""What the epidemic starts from: its fit to reported counts, and the level of contacts."""

import numpy as np

from envyvax.epidemic.outbreak import Outbreak
from envyvax.model.fit import Fit
from envyvax.model.supply import day_name
from envyvax.report.facts.fact import Fact
from envyvax.report.fit import r0_interval, small_share
from envyvax.report.page.parts import PageTable
from envyvax.report.words import format_count, format_share


def fitted_values(fit: Fit) -> list[Fact]:
    """A tile for each value that was fitted, and for no other."""
    facts, on_day_0 = [], f"of all people on {fit.start}"
    if "R0" in fit.fitted:
        remark = f"{r0_interval(fit)}, from the scatter of the counts alone" if fit.interval else ""
        facts.append(Fact("Fitted R0", f"{fit.reproduction_number:.2f}", remark))
    if "seeds" in fit.fitted:
        facts.append(Fact("Infected at the start", small_share(fit.seeds), on_day_0))
    if fit.immune is not None:
        facts.append(Fact("Immune at the start", small_share(fit.immune), on_day_0))
    return facts


def fitted_weeks(fit: Fit) -> PageTable:
    rows = [
        [str(end), format_count(observed), format_count(modelled)]
        for end, observed, modelled in zip(fit.week_ends, fit.observed, fit.modelled, strict=True)
    ]
    return PageTable(["Week ending", "Reported", "In the model"], rows)


def contact_levels(outbreak: Outbreak) -> PageTable | None:
    """A row for day 0 and for each change, or None where contacts are at level 1 throughout."""
    levels = outbreak.contact_level
    if (levels == 1).all():
        return None
    changes = np.flatnonzero(np.diff(levels, prepend=-1.0)).tolist()
    rows = [[day_name(outbreak.start, day), format_share(levels[day])] for day in changes]
    return PageTable(["From", "Level of contacts"], rows)
