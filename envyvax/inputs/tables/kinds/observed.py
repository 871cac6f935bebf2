"""Deaths or admissions by date, as they were reported: daily or weekly, new or running totals."""

import datetime
import re

import numpy as np

from envyvax.epidemic.observed import Reports
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.kinds import series
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.layout import Open
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.request import TRUE_OR_FALSE, Proposal, Request
from envyvax.inputs.tables.running import may_be_running
from envyvax.inputs.tables.tidy import Tidy

_WEEK = 7
_ENDING = re.compile(r"(\b|_|week)end", re.IGNORECASE)


def reports(tidy: Tidy, request: Request) -> Reports:
    """The counts of all places and ages, by the last day that each row covers.

    Running totals stay so. Each place's holds until its next row, so a missing row makes no fall.
    """
    source = tidy.source
    if request.guessed and not request.choice.column:
        _check_outcome(tidy, request.counted)
    if tidy.frame.empty:
        raise source.error("the chosen rows hold no counts. Choose others.")
    if request.cumulative is None and series.keep_rising(tidy, request):
        problem = f"{may_be_running(source.key)} or, if not, {source.key}.cumulative=false"
        raise ask(source, problem, Proposal(tidy.layout, cumulative=TRUE_OR_FALSE))
    if not request.cumulative:
        series.note_gaps(tidy)
    by_date = tidy.frame.groupby("date")["count"].sum()
    days = by_date.index.to_numpy()
    period = _period(tidy, np.diff(days))
    if period == _WEEK:
        days = days + _days_to_end_of_week(tidy)
    counts = by_date.cumsum() if request.cumulative else by_date
    dates = map(datetime.date.fromordinal, days.tolist())
    return Reports(dict(zip(dates, counts.tolist(), strict=True)), bool(request.cumulative), period)


def _period(tidy: Tidy, steps: np.ndarray) -> int:
    """The days that a row covers, going by the usual step between dates."""
    usual = int(np.median(steps)) if len(steps) else 1
    if tidy.period == "week" or usual == _WEEK:
        return _WEEK
    if usual > _WEEK and (steps % _WEEK).any():
        raise tidy.source.error(f"its dates are about {usual} days apart. Give days or weeks.")
    return _WEEK if usual > _WEEK else 1


def _days_to_end_of_week(tidy: Tidy) -> int:
    if series.begin_weeks(tidy):
        return _WEEK - 1
    if _ENDING.search(" ".join(tidy.layout.columns.get("date", ()))):
        return 0
    tidy.source.note(
        "each date is read as the last day of its week. If it is the first, title the column "
        '"week beginning".'
    )
    return 0


def _check_outcome(tidy: Tidy, outcome: str) -> None:
    """The only column of numbers may hold cases, a rate, or the other outcome."""
    for title in tidy.layout.columns.get("count", ()):
        said = words(title)
        if "per" in said and not said & {"day", "week"}:
            problem = f"{title!r} seems to be a rate, not a count."
        elif outcome in said:
            continue
        elif said & vocabulary.OUTCOMES:
            problem = f"{title!r} does not seem to hold {outcome}. Check observed.outcome."
        else:
            tidy.source.note(f"read {title!r} as {outcome}.")
            continue
        raise ask(tidy.source, problem, tidy.layout.with_columns(count=Open([title, *tidy.unused])))


OBSERVED = Declaration(
    "the header date,deaths and rows such as 2021-03-25,41",
    reports,
    roles=("date",),
    added=("region", "group"),
    needs="date",
    counted="counts",
)
