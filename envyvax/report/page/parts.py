"""What the sections hand to the templates, which lay each kind out in one way."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from envyvax.model.supply import Supply, day_name
from envyvax.report.words import METRIC_WORDS, format_metric
from envyvax.results.campaign import Campaign


class Fact(NamedTuple):
    """A tile with one figure: its title above it, and a remark in small print below."""

    title: str
    value: str
    remark: str


class Cell(NamedTuple):
    """Under the text come a `remark`, and a bar of `colour` over a share of the cell's width."""

    text: str
    remark: str = ""
    bar: float = 0.0
    colour: str = ""


class PageTable(NamedTuple):
    """Each row starts with its name."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    chosen: int | None = None  # the row that stands out


def metric_fact(campaign: Campaign, name: str, remark: str) -> Fact:
    return Fact(METRIC_WORDS[name], format_metric(name, campaign.metrics[name]), remark)


def batch_name(supply: Supply, batch: int) -> str:
    """A batch's date, or else its number. `batch` counts from 1."""
    return str(supply.dates[batch - 1]) if supply.dates else f"batch {batch:,}"


def span(first: object, last: object) -> str:
    """ "first to last", or one alone where they are the same."""
    return str(first) if first == last else f"{first} to {last}"


def day_span(day_0: datetime.date | None, first: int, last: int) -> str:
    """From one day to another, by their dates if that of day 0 is known."""
    return span(day_name(day_0, first), day_name(day_0, last))
