"""From counts as they were published to the whole weeks that an epidemic is fitted to.

Daily or weekly, new or cumulative, the counts become one *running total*. A week's count is the
rise in it over seven days, so a weekly rhythm of reporting does no harm.
"""

import datetime
import itertools
from collections.abc import Sequence

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.basics.notes import note, remark
from envyvax.epidemic.observed import WEEK, Reports
from envyvax.text import counted, listing

KEY = "observed.file"
LONGEST_BRIDGED_GAP = 10  # days between two totals: a week, and a holiday that put one off
RARE_EVENTS_A_DAY = 5  # below this a day with none is common, and a file may leave it out
# A file seems to begin mid-epidemic if its first week has this many events, and this share of the
# greatest fitted week, while its total at the start is no more than this many such weeks.
BUSY_WEEK_EVENTS = 10
BUSY_WEEK_SHARE = 0.05
FEW_WEEKS_BEFORE = 1.5
YEAR = 365


def last_date_used(
    reports: Reports, until: datetime.date | None, plan_start: datetime.date | None
) -> datetime.date:
    """The date of the last count up to `until` or, without it, before the plan starts."""
    if not reports.counts:
        raise InputError(f"{KEY} holds no counts. Check observed.column and observed.where.")
    first, last = min(reports.counts), max(reports.counts)
    if until and (until - last).days >= reports.period_days:
        raise InputError(
            f"{KEY} ends on {last}, before observed.until={until}. Give a later file, or leave "
            "observed.until out."
        )
    if until:
        limit, its_name = until, f"observed.until={until}"
    elif plan_start:
        limit, its_name = plan_start - datetime.timedelta(1), f"the plan's start on {plan_start}"
    else:
        return last
    if first > limit:
        raise InputError(
            f"{KEY} begins on {first}, which is too late for {its_name}. Give earlier counts, "
            "or a later observed.until."
        )
    used = max(date for date in reports.counts if date <= limit)
    if until and used != until:
        remark("observed.until", f"The fit ends on {used}, with the last count up to {until}.")
    elif used != limit and last > limit:
        note(
            KEY,
            f"The fit ends on {used}. The next count in {KEY} reaches past {limit}, the day before "
            "the plan, and is not used.",
        )
    return used


class RunningTotal:
    """All that had been reported by each date, as it was known on `until`.

    A fall is a correction, and comes off the days just before it:

        published   10  14  19  16  20
        corrected   10  14  16  16  20

    Counts that are dated before `since` are dropped, and the total starts from 0 after them.

    Attributes:
        begins: the first date on which the total is known.
    """

    def __init__(self, reports: Reports, since: datetime.date | None, until: datetime.date) -> None:
        self._until = until
        self._is_cumulative = reports.cumulative
        self._period = reports.period_days
        self._counts = {d: reports.counts[d] for d in sorted(reports.counts) if d <= until}
        self._is_new_by_day = not reports.cumulative and reports.period_days == 1
        days = [date.toordinal() for date in self._counts]
        totals = list(self._counts.values())
        if not reports.cumulative:
            days = [days[0] - reports.period_days, *days]
            totals = np.cumsum([0.0, *totals]).tolist()
        self._days, self._published = np.array(days), np.array(totals, np.float64)
        lowest_from_here = np.minimum.accumulate(self._published[::-1])[::-1]
        self._totals = np.maximum(lowest_from_here, 0.0)
        self._since = since if since and since > min(self._counts) else None
        if self._since:
            self._drop_before(self._since)
        self.begins = datetime.date.fromordinal(int(self._days[0]))

    def _drop_before(self, since: datetime.date) -> None:
        last_dropped = int(np.searchsorted(self._days, since.toordinal())) - 1
        self._counts = {date: count for date, count in self._counts.items() if date >= since}
        self._days, self._published = self._days[last_dropped:], self._published[last_dropped:]
        self._totals = self._totals[last_dropped:] - self._totals[last_dropped]

    def on(self, date: datetime.date) -> float:
        """The total at the end of a date. Between two counts it rises evenly.

        New counts by day are the exception: a day that they leave out adds nothing.
        """
        if self._is_new_by_day:
            last_count = int(np.searchsorted(self._days, date.toordinal(), side="right")) - 1
            return float(self._totals[max(last_count, 0)])
        return float(np.interp(date.toordinal(), self._days, self._totals))

    @property
    def whole_weeks(self) -> int:
        """How many the counts cover, up to `until`."""
        return (self._until - self.begins).days // WEEK

    def _edges(self, weeks: int) -> list[datetime.date]:
        return [self._until - datetime.timedelta(WEEK * back) for back in range(weeks, -1, -1)]

    def latest(self, weeks: int) -> Floats:
        """The counts of so many weeks up to `until`, or of as many as there are. Gaps may show."""
        return np.diff([self.on(edge) for edge in self._edges(min(weeks, self.whole_weeks))])

    def weekly(self, weeks: int) -> tuple[list[datetime.date], Floats]:
        """The last dates and the counts of so many weeks, up to `until`.

        Raises InputError if the file does not cover them.
        """
        covered = self.whole_weeks
        if covered < weeks:
            remedy = f", or observed.weeks={covered}" if covered >= 2 else ""
            if self._since:
                raise InputError(
                    f"observed.since={self._since} leaves "
                    f"{counted(covered, 'whole week', 'whole weeks')} up to {self._until}, and the "
                    f"fit takes {weeks}. Give an earlier date{remedy}."
                )
            raise InputError(
                f"{KEY} has {counted(covered, 'whole week', 'whole weeks')} up to {self._until}, "
                f"and the fit takes {weeks}. Give earlier counts{remedy}."
            )
        edges = self._edges(weeks)
        if self._is_new_by_day:
            self._check_missing_days(edges[0])
        else:
            self._check_missing_edges(edges)
        self._note_corrections(edges[0])
        return edges[1:], self.latest(weeks)

    def before_fit(self, date: datetime.date, busiest_week: float) -> float:
        """The total on a date before the fitted weeks, with a note if it may mislead.

        `busiest_week` is the greatest count among those weeks.
        """
        opening = self.on(self.begins)
        first_week = self.on(self.begins + datetime.timedelta(WEEK)) - opening
        is_busy = first_week >= max(BUSY_WEEK_EVENTS, BUSY_WEEK_SHARE * busiest_week)
        if is_busy and opening <= FEW_WEEKS_BEFORE * first_week and not self._since:
            note(
                KEY,
                f"{KEY} seems to begin mid-epidemic, with {first_week:,.0f} in its first week, so "
                "epidemic.immune leaves out those infected earlier. Give the whole series, or "
                'your own epidemic.immune with "observed.fit=[R0,seeds]".',
            )
        if not self._is_cumulative:
            self._note_earlier_gaps(date)
        counted_from = self._since or min(self._counts)
        if (self._until - counted_from).days > YEAR:
            note(
                "observed.since",
                f"Immunity is counted from {counted_from}, over a year back, and is taken to last. "
                "To leave out earlier seasons, give a later date as observed.since.",
            )
        if date < self.begins and opening:
            note(KEY, f"{KEY} has no total for {date}, so one is carried back from its first week.")
            return max(opening - first_week * (self.begins - date).days / WEEK, 0.0)
        return self.on(date)

    def _note_earlier_gaps(self, before: datetime.date) -> None:
        """New counts that a file leaves out are lost from the total, and so from the immune."""
        gaps = [
            f"from {earlier} to {later}"
            for earlier, later in itertools.pairwise(self._counts)
            if earlier < before
            and (later - earlier).days > LONGEST_BRIDGED_GAP
            and max(self._counts[earlier], self._counts[later]) * WEEK / self._period
            >= BUSY_WEEK_EVENTS
        ]
        if gaps:
            note(
                KEY,
                f"{KEY} has no counts {listing(gaps, 3)}, so epidemic.immune leaves out those "
                "infected then. Add them, or give running totals.",
            )

    def _check_missing_days(self, after: datetime.date) -> None:
        """Days without a new count are taken as 0 only where the file shows why they are absent."""
        length = (self._until - after).days
        dates = [after + datetime.timedelta(day) for day in range(1, length + 1)]
        missing = [date for date in dates if date not in self._counts]
        if not missing:
            return
        weekdays_with_counts = {date.weekday() for date in dates if date in self._counts}
        unexplained = [date for date in missing if date.weekday() in weekdays_with_counts]
        daily_mean = (self.on(self._until) - self.on(after)) / (length - len(missing))
        if not unexplained and length > WEEK:
            note(
                KEY,
                f"{KEY} skips the same days every week. Their events are taken to be in the next "
                "count.",
            )
        elif daily_mean < RARE_EVENTS_A_DAY and 0 not in self._counts.values():
            days = counted(len(missing), "day", "days")
            note(KEY, f"{KEY} has no count for {days} of the fitted weeks. Each is taken as 0.")
        else:
            raise InputError(
                f"{KEY} has no count for {listing(unexplained or missing, 4)}. Add each, as 0 if "
                "there were none or they were reported later, or fit other weeks with "
                "observed.until."
            )

    def _check_missing_edges(self, edges: Sequence[datetime.date]) -> None:
        """A week's end may fall in a short gap between two counts, and not in a long one."""
        bridged = [edge for edge in edges if edge.toordinal() not in self._days]
        for edge in bridged:
            following = int(np.searchsorted(self._days, edge.toordinal()))
            before, after = self._days[following - 1 : following + 1].tolist()
            if after - before > LONGEST_BRIDGED_GAP:
                raise InputError(
                    f"{KEY} has no count between {datetime.date.fromordinal(before)} and "
                    f"{datetime.date.fromordinal(after)}. Add those that are missing, or fit "
                    "other weeks with observed.until and observed.weeks."
                )
        if bridged:
            note(
                KEY,
                f"{KEY} has no count for {listing(bridged, 4)}, where a fitted week ends. The next "
                "count is spread evenly over the gap.",
            )

    def _note_corrections(self, after: datetime.date) -> None:
        falls = -np.diff(self._published)
        corrections = [
            f"{fall:,.0f} on {datetime.date.fromordinal(day)}"
            for day, fall in zip(self._days[1:].tolist(), falls.tolist(), strict=True)
            if fall > 0 and day > after.toordinal()
        ]
        if corrections:
            note(
                KEY,
                f"The total in {KEY} falls by {listing(corrections, 4)}. That is taken as a "
                "correction, and comes off the days before.",
            )
