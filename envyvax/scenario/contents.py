"""What a table holds, in one line: for `--check`, the report and the run's record."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from envyvax.epidemic.observed import Reports
from envyvax.text import counted, listing

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_GROUPS_SHOWN = 9


def groups(names: Iterable[str]) -> str:
    labels = list(names)
    shown = labels if len(labels) <= _MOST_GROUPS_SHOWN else [*labels[:2], "...", labels[-1]]
    return f"{counted(len(labels), 'group', 'groups')} ({', '.join(shown)})"


def deliveries(by_name: Mapping[str, Mapping[Any, float]], has_products: bool) -> str:
    totals = {name: sum(by_time.values()) for name, by_time in by_name.items()}
    times = [time for by_time in by_name.values() for time in by_time if by_time[time]]
    content = f"{sum(totals.values()):,.0f} doses"
    if has_products:
        shares = listing(f"{name} {total:,.0f}" for name, total in totals.items() if total)
        content += f" ({shares}) in {counted(len(times), 'delivery', 'deliveries')}"
    else:
        content += f" in {counted(len(times), 'batch', 'batches')}"
    return content + _span(times)


def all_doses(rows: "DataFrame") -> str:
    return f"{rows['doses'].sum():,.0f} doses"


def doses(rows: "DataFrame") -> str:
    together, first, second = (rows["doses"][rows["dose"] == dose] for dose in (0, 1, 2))
    if len(together):
        return f"{together.sum():,.0f} first and second doses together"
    if len(second):
        return f"{first.sum():,.0f} first and {second.sum():,.0f} second doses"
    return f"{first.sum():,.0f} first doses"


def capacity(rows: "DataFrame") -> str:
    least, most = rows["doses"].min(), rows["doses"].max()
    content = f"{least:,.0f}" if least == most else f"{least:,.0f} to {most:,.0f}"
    content += " doses a day"
    if "region" in rows:
        content += f" in each of {counted(rows['region'].nunique(), 'region', 'regions')}"
    return content + dates(rows)


def stock(rows: "DataFrame") -> str:
    content = all_doses(rows)
    if "vaccine" in rows:
        by_product = rows.groupby("vaccine", sort=False)["doses"].sum()
        content += f" ({listing(f'{name} {total:,.0f}' for name, total in by_product.items())})"
    if "region" in rows:
        content += f", {rows['doses'][rows['region'] == ''].sum():,.0f} of them in the store"
    if "date" in rows:
        content += f", on {rows['date'].max().date()}"
    return content


def reported(
    reports: Reports, outcome: str, since: datetime.date | None, until: datetime.date
) -> str:
    """The counts that are dated from `since`, if that is given, to `until`."""
    before = [count for date, count in reports.counts.items() if since and date < since]
    used = {
        date: count for date, count in reports.counts.items() if (since or date) <= date <= until
    }
    total = sum(used.values())
    if reports.cumulative:
        total = sum([*used.values()][-1:]) - sum(before[-1:])
    period = "daily" if reports.period_days == 1 else "weekly"
    form = "running totals" if reports.cumulative else "counts"
    return f"{total:,.0f} {outcome} in {period} {form}{_span(list(used))}"


def regions(rows: "DataFrame") -> str:
    if "region" not in rows:
        return ""
    return f" and {counted(rows['region'].nunique(), 'region', 'regions')}"


def dates(rows: "DataFrame") -> str:
    if "date" not in rows or rows.empty:
        return ""
    return _span([rows["date"].min().date(), rows["date"].max().date()])


def _span(times: Sequence[datetime.date] | Sequence[int]) -> str:
    return f", {min(times)} to {max(times)}" if times else ""
