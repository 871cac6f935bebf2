"""plan.xlsx: the plan, the schedule, each group's progress, and what the plan was made from."""

import datetime
import math
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

from envyvax.basics.notes import Level, at_level
from envyvax.report.alerts import all_alerts
from envyvax.report.facts import facts_of
from envyvax.report.facts.fact import Fact
from envyvax.report.fit import deaths_averted, fit_sentence
from envyvax.report.title import plan_title
from envyvax.report.words import DISCLAIMER
from envyvax.results.campaign import Campaign
from envyvax.results.coverage import BEFORE_THE_PLAN, group_progress, has_second_doses
from envyvax.results.regions import regional_coverage
from envyvax.results.shipments import dispatch_table, left_in_regions, next_shipments

# The CSV files that are sheets too, up to so many cells: 100,000 take about a second.
MOST_CELLS = {
    "plan": 2_500_000,
    "schedule": 150_000,
    "shipments": 250_000,
    "stock": 150_000,
    "daily": 150_000,
}
MOST_CELLS_IN_MEMORY = 100_000
PROSE_WIDTH = 90  # letters
LINE_POINTS = 15
WARNING_INK = "#B3261E"
FIRST_EXCEL_DATE = datetime.date(1900, 3, 1)


def write_workbook(path: Path, campaign: Campaign, tables: Mapping[str, pd.DataFrame]) -> None:
    """`tables` are the run's CSV files, by name."""
    mode = "in_memory" if tables["plan"].size <= MOST_CELLS_IN_MEMORY else "constant_memory"
    # Opening the file here keeps a failure an OSError, which XlsxWriter would wrap in its own.
    with path.open("wb") as file, xlsxwriter.Workbook(file, {mode: True}) as book:
        for name in MOST_CELLS:
            if name in tables:
                _write_table(_Sheet(book, name.title()), name, tables[name])
        if campaign.dispatch:
            to_send = dispatch_table(campaign.scenario, campaign.dispatch)
            _Sheet(book, "To send").add_list(to_send)
        if "shipments" in tables:
            _Sheet(book, "Next shipments").add_table(next_shipments(tables["shipments"]), fixed=0)
        if len(campaign.packs):
            _Sheet(book, "Packs").add_table(campaign.packs)
        _write_groups(_Sheet(book, "Groups"), campaign)
        if campaign.scenario.regions:
            _write_regions(_Sheet(book, "Regions"), campaign)
        if campaign.scenario.fit:
            _Sheet(book, "Fit").add_table(tables["fit"])
        _write_about(_Sheet(book, "About"), campaign)


class _Sheet:
    """Rows are added from the top. Text is always text: never a formula, a link or a number."""

    def __init__(self, book: Any, name: str) -> None:
        self.cells = book.add_worksheet(name)
        self._row = 0
        heading = {"bold": True, "bottom": 1, "text_wrap": True}
        self._text_heading = book.add_format({**heading, "indent": 1})
        self._number_heading = book.add_format({**heading, "align": "right"})
        self._text = book.add_format({"indent": 1})
        self._date = book.add_format({"num_format": "yyyy-mm-dd", "indent": 1})
        self._whole = book.add_format({"num_format": "#,##0"})
        self.left = book.add_format({"align": "left"})
        self._count = book.add_format({"num_format": "#,##0", "align": "left"})
        self._title = book.add_format({"bold": True, "font_size": 14})
        prose = {"text_wrap": True, "valign": "top"}
        self._prose = book.add_format(prose)
        self._warning = book.add_format({**prose, "bold": True, "font_color": WARNING_INK})
        self._tenths = book.add_format({"num_format": "0.0"})
        self._percent = book.add_format({"num_format": "0.0%"})

    def add_table(
        self,
        table: pd.DataFrame,
        shares: Sequence[str] = (),
        tenths: Sequence[str] = (),
        fixed: int = 1,
    ) -> None:
        """Numbers show as whole, but for the columns of `shares` and those shown to `tenths`.

        The first `fixed` columns stay in view.
        """
        styles = dict.fromkeys(shares, self._percent) | dict.fromkeys(tenths, self._tenths)
        for index, (title, column) in enumerate(table.items()):
            style, heading = self._text, self._text_heading
            if column.dtype.kind in "if":
                style, heading = styles.get(str(title), self._whole), self._number_heading
            self.cells.set_column(index, index, _column_width(str(title), column), style)
            self._write_text(index, str(title), heading)
        self.cells.freeze_panes(1, fixed)
        self._row += 1
        for row in table.itertuples(index=False, name=None):
            self.add_row(row)

    def add_list(self, table: pd.DataFrame) -> None:
        """A table whose rows the reader can filter."""
        self.add_table(table, fixed=0)
        self.cells.autofilter(0, 0, len(table), table.shape[1] - 1)

    def add_fact(self, fact: Fact) -> None:
        """A count is a number, with its remark in the next cell."""
        if fact.number is None:
            self.add_prose(fact.title, fact.text)
            return
        self._write_text(0, fact.title)
        self.cells.write_number(self._row, 1, fact.number, self._count)
        self._write_text(2, fact.remark)
        self._row += 1

    def add_title(self, title: str) -> None:
        self._write_text(0, title, self._title)
        self._row += 1

    def add_prose(self, label: str, text: str, is_warning: bool = False) -> None:
        """A label, and beside it sentences that wrap in a column of PROSE_WIDTH."""
        style = self._warning if is_warning else self._prose
        # LibreOffice does not make a row taller for text that wraps.
        lines = len(textwrap.wrap(text, PROSE_WIDTH - 10)) or 1
        self.cells.set_row(self._row, LINE_POINTS * lines)
        self._write_text(0, label, style)
        self._write_text(1, text, style)
        self._row += 1

    def add_row(self, values: Sequence[object]) -> None:
        """Numbers and dates as such, and all else as text. A missing value leaves a blank."""
        for column, value in enumerate(values):
            if isinstance(value, int | float | np.integer) and not isinstance(value, bool):
                if math.isfinite(value):
                    self.cells.write_number(self._row, column, value)
            elif isinstance(value, datetime.date) and value >= FIRST_EXCEL_DATE:
                self.cells.write_datetime(self._row, column, value, self._date)
            elif value is not None and value is not pd.NA:
                self._write_text(column, str(value))
        self._row += 1

    def _write_text(self, column: int, text: str, *style: object) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter takes this for its XML
            self.cells.write_rich_string(self._row, column, text[0], text[1], text[2:], *style)
        else:
            self.cells.write_string(self._row, column, text, *style)


def _column_width(title: str, column: pd.Series) -> int:
    """In letters: enough for a number, the title and the longest name, within reason."""
    widths = [12, min(len(title), 34)]
    if column.dtype.kind not in "if":
        widths += [min(len(str(name)), 58) for name in column.unique()]
    return max(widths) + 3


def _write_table(sheet: _Sheet, name: str, table: pd.DataFrame) -> None:
    """One of the CSV files as a sheet, or where it is too large, a pointer to that file."""
    if table.size > MOST_CELLS[name] and name == "shipments":
        # What must be sent next is of use by itself, so the first days stay.
        days = table["day"].to_numpy()
        most_rows = MOST_CELLS[name] // 2 // table.shape[1]
        first = table[days < days[most_rows]]
        remark = "These are only the first days. All are in shipments.csv."
        sheet.add_table(first.assign(**{remark: None}), fixed=0)
    elif table.size > MOST_CELLS[name]:
        sheet.add_row([f"This table has over {MOST_CELLS[name]:,} cells. It is in {name}.csv."])
    elif name == "plan":
        labels = [column for column in table.columns[:3] if column in ("batch", "date", "vaccine")]
        sheet.add_table(table, fixed=len(labels))
    else:
        sheet.add_list(table)


def _write_groups(sheet: _Sheet, campaign: Campaign) -> None:
    """Each group's coverage, and the batch or date at which it reaches each milestone."""
    scenario, progress = campaign.scenario, pd.DataFrame(group_progress(campaign), dtype=object)
    dates = campaign.given.supply.dates

    def when(batch: int | None) -> object:
        if batch == BEFORE_THE_PLAN:
            return "before the plan"
        return dates[batch - 1] if dates and batch else batch

    table = progress[["group", "people", "willing", "doses", "coverage"]].infer_objects()
    for milestone, title in {
        "first": "first dose",
        "half": "half the willing",
        "full": "all the willing",
        "nearly_all": "99% of the willing",
    }.items():
        table[f"{title} ({'date' if dates else 'batch'})"] = progress[milestone].map(when)
    if scenario.history:
        table["coverage before"] = progress["before"].astype(float)
    if has_second_doses(scenario):
        table["whole course"] = progress["finished"].astype(float)
    sheet.add_table(table, shares=("coverage", "coverage before", "whole course"))


def _write_regions(sheet: _Sheet, campaign: Campaign) -> None:
    """Each region's coverage and, where they apply, its waits and the doses left with it."""
    regions = campaign.scenario.regions
    assert regions
    before, after = regional_coverage(campaign.scenario, campaign.schedule)
    shares = {"coverage before": before.overall, "coverage": after.overall}
    table = pd.DataFrame({"region": regions.names, "people": regions.people.sum(axis=1), **shares})
    if waits := campaign.waits:
        table["mean wait (days)"] = waits.mean_by_region
        table["longest wait (days)"] = waits.longest_by_region
    if len(campaign.packs):
        table["doses left at the end"] = left_in_regions(campaign.scenario, campaign.schedule).sum(
            axis=0
        )
    sheet.add_table(table, list(shares), tenths=["mean wait (days)"])


def _write_about(sheet: _Sheet, campaign: Campaign) -> None:
    """The warnings and notes, the facts, what went in, and last the harmless remarks."""
    about, scenario = campaign.about, campaign.scenario
    sheet.cells.set_column(0, 0, 44, sheet.left)
    sheet.cells.set_column(1, 1, PROSE_WIDTH, sheet.left)
    sheet.add_title(plan_title(campaign))
    alerts = all_alerts(campaign)
    for alert in alerts:
        sheet.add_prose("Warning", alert, is_warning=True)
    if alerts:  # the workbook opens here, though Plan stays the first sheet for those who read it
        sheet.cells.activate()
        sheet.cells.set_tab_color(WARNING_INK)
    for assumption in at_level(campaign.notes, Level.ASSUMPTION):
        sheet.add_prose("Note", assumption)
    if scenario.fit:
        sheet.add_prose("Epidemic", fit_sentence(scenario.fit))
        sheet.add_prose("Deaths averted", deaths_averted(campaign.metrics))
    sheet.add_row([])
    sheet.add_row([DISCLAIMER])
    sheet.add_row(["Population", about.place])
    sheet.add_row(["Scores", about.utility])
    sheet.add_row(["Strategy", about.title, about.rule])
    for topic in filter(None, facts_of(campaign)):
        sheet.add_row([])
        for fact in topic:
            sheet.add_fact(fact)
    rows: list[Sequence[object]] = [
        [],
        *([record.key, record.file, f"SHA-256 {record.sha256}"] for record in about.inputs),
        [],
        ["Parameters"],
        *([key, value] for key, value in about.parameters.items() if value is not None),
    ]
    for row in rows:
        sheet.add_row(row)
    if remarks := at_level(campaign.notes, Level.REMARK):
        sheet.add_row([])
        sheet.add_row(["Remarks that change no number"])
        for remark in remarks:
            sheet.add_prose("Remark", remark)
