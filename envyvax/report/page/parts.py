"""What the sections hand to the templates, which lay each kind out in one way."""

from collections.abc import Sequence
from typing import NamedTuple

from envyvax.model.supply import Supply
from envyvax.report.facts.fact import Fact
from envyvax.report.words import METRIC_WORDS, format_metric
from envyvax.results.campaign import Campaign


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
