"""Read the tables that a config names, and keep a record of each.

The readers load libraries that a run without tables has no use for, so each is imported late.
"""

import datetime
import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from envyvax.config.schema import Config
from envyvax.config.tables import DosesKeys, TableKeys
from envyvax.epidemic.observed import Reports
from envyvax.inputs.contacts import contacts_file, country_contacts
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.request import Kind, Proposal, Request
from envyvax.logistics.products import Product
from envyvax.model import checks
from envyvax.model.contacts import Contacts
from envyvax.model.counselors import ScoreTable, score_table
from envyvax.model.errors import InputError
from envyvax.model.notes import note
from envyvax.model.scenario import TIDY_TABLE, InputRecord
from envyvax.text import counted, listing

if TYPE_CHECKING:
    from pandas import DataFrame

    from envyvax.inputs.tables.kinds import Reading

_KEYS_OF_A_REQUEST = ("unit", "until", "cumulative", "day_first", "ages", "by")
_MOST_GROUPS_SHOWN = 9


class Reader:
    """Each public method reads one table of the config, and adds its record to `records`."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.products: tuple[Product, ...] = config.vaccines.as_products if config.vaccines else ()
        self._records: dict[str, InputRecord] = {}
        self._readings: dict[str, tuple[Request, Reading]] = {}

    @property
    def records(self) -> list[InputRecord]:
        return list(self._records.values())

    def people(self) -> tuple[Mapping[str, object] | None, "DataFrame | None"]:
        """The user's own people by label, if any, and the same by region, if it has regions."""
        table = self.config.population
        if not table:
            return None, None
        if table.is_literal:
            people = checks.mapping("population", table.file, "{'0-14': 18, '15-24': 13, ...}")
            self._record_literal(people)
            return people, None
        by_region: DataFrame = self._read("population", "population", table)
        totals = {str(label): float(count) for label, count in by_region.sum().items()}
        has_regions = list(by_region.index) != [""]
        content = f"{sum(totals.values()):,.0f} people in {_groups(totals)}"
        if has_regions:
            content += f" and {counted(len(by_region), 'region', 'regions')}"
        self._describe("population", content)
        return totals, by_region if has_regions else None

    def scores(self) -> ScoreTable:
        from envyvax.inputs.tables.scores import read_scores

        _refuse_layout("scores", self.config.scores)
        choice = self.config.scores.choice("scores")
        scores = score_table(read_scores(choice))
        self._record(choice, choice.content())
        groups = next(iter(scores.values()))
        self._describe("scores", f"{listing(scores)}, scoring {_groups(groups)}")
        return scores

    def deliveries(self) -> list[Mapping[Any, float]]:
        """For each product, its doses by date or by batch number."""
        by_name: dict[str, Mapping[Any, float]]
        by_name = self._read("supply", "deliveries", self.config.supply)
        totals = {name: sum(by_time.values()) for name, by_time in by_name.items()}
        times = [time for by_time in by_name.values() for time in by_time if by_time[time]]
        content = f"{sum(totals.values()):,.0f} doses"
        if self.products:
            shares = listing(f"{name} {doses:,.0f}" for name, doses in totals.items() if doses)
            content += f" ({shares}) in {counted(len(times), 'delivery', 'deliveries')}"
        else:
            content += f" in {counted(len(times), 'batch', 'batches')}"
        self._describe("supply", content + _span(times))
        return list(by_name.values())

    def doses(self, key: str, table: DosesKeys, regions: Sequence[str] = ()) -> "DataFrame":
        """The `doses` of each `group` and `dose`, with whichever other roles the table has."""
        rows: DataFrame = self._read(key, "doses", table, regions=tuple(regions))
        content = f"{_doses(rows)} in {_groups(rows['group'].unique())}"
        self._describe(key, content + _regions(rows) + _dates(rows))
        return rows

    def doses_by_vaccine(self) -> "DataFrame":
        """The `doses` of each `vaccine` and `dose`, and `date` if the table has dates."""
        table = self.config.given_by_vaccine
        rows: DataFrame = self._read("given_by_vaccine", "doses by vaccine", table)
        content = f"{_doses(rows)} of {listing(rows['vaccine'].unique())}"
        self._describe("given_by_vaccine", content + _dates(rows))
        return rows

    def capacity(self, regions: Sequence[str] = ()) -> "DataFrame":
        """The most `doses` a day, with `date` and `region` where the table has them."""
        table = self.config.capacity
        rows: DataFrame = self._read(
            "capacity", "capacity", table, regions=tuple(regions), counted="capacity"
        )
        least, most = rows["doses"].min(), rows["doses"].max()
        content = f"{least:,.0f}" if least == most else f"{least:,.0f} to {most:,.0f}"
        content += " doses a day"
        if "region" in rows:
            content += f" in each of {counted(rows['region'].nunique(), 'region', 'regions')}"
        self._describe("capacity", content + _dates(rows))
        return rows

    def stock(self, regions: Sequence[str] = ()) -> "DataFrame":
        """The `doses` on hand on the table's latest day, with its `date`, `vaccine` and `region`.

        It has those columns only where the table has them. The store's region is "".
        """
        rows: DataFrame = self._read("stock", "stock", self.config.stock, regions=tuple(regions))
        content = f"{rows['doses'].sum():,.0f} doses"
        if "vaccine" in rows:
            by_product = rows.groupby("vaccine", sort=False)["doses"].sum()
            content += f" ({listing(f'{name} {doses:,.0f}' for name, doses in by_product.items())})"
        if "region" in rows:
            content += f", {rows['doses'][rows['region'] == ''].sum():,.0f} of them in the store"
        if "date" in rows:
            content += f", on {rows['date'].max().date()}"
        self._describe("stock", content)
        return rows

    def observed(self) -> Reports:
        """Deaths or admissions as they were published. The fit applies `until` itself."""
        table = self.config.observed
        outcome = table.outcome or "deaths"
        reports: Reports = self._read("observed", "observed", table, until=None, counted=outcome)
        counts = list(reports.counts.values())
        total = counts[-1] if reports.cumulative else sum(counts)
        period = "daily" if reports.period_days == 1 else "weekly"
        form = "running totals" if reports.cumulative else "counts"
        content = f"{total:,.0f} {outcome} in {period} {form}"
        self._describe("observed", content + _span(list(reports.counts)))
        return reports

    def contacts(self) -> Contacts:
        """The user's matrix, or else a country's."""
        config = self.config
        named = config.epidemic.contacts if config.epidemic else None
        file = config.contacts.file if config.contacts else contacts_file(named)
        if file is None:
            if config.population and named is None:
                note(
                    "epidemic.contacts",
                    f"The epidemic borrows the contacts of {config.country.title}. Choose another "
                    "country's with epidemic.contacts, or your own table with contacts.file.",
                )
            return country_contacts(named, config.country.code)
        from envyvax.inputs.tables.contacts import read_contacts

        key = "contacts" if config.contacts else "epidemic.contacts"
        _refuse_layout(key, config.contacts)
        choice = replace(config.contacts.choice(key), file=file)
        bands, matrix = read_contacts(choice, config.contacts.ages or None)
        self._record(choice, choice.content())
        self._describe(key, f"contacts of {_groups(band.label for band in bands)}")
        return Contacts(bands, matrix, synthetic=False)

    def was_guessed(self, key: str) -> bool:
        """Whether the layout of a table that has been read is a guess, and not the user's word."""
        return key in self._readings and self._readings[key][1].is_guessed

    def ask(self, key: str, cause: str) -> InputError:
        """The refusal of a guess that cannot be true. It shows the layout, for the user to edit."""
        from envyvax.inputs.tables.question import Question

        request, reading = self._readings[key]
        problem = (
            f"{cause.rstrip('.')}. It was read as below: correct that, or confirm it as it is."
        )
        return Question(str(reading.tidy.source.error(problem)), key, _to_paste(request, reading))

    def _read(self, key: str, kind: Kind, table: TableKeys, **known: Any) -> Any:
        """The result of a table that has a layout, read once. `known` are fields of its Request."""
        if key in self._readings:
            return self._readings[key][1].result
        from envyvax.inputs.tables.cells.file import TableFile
        from envyvax.inputs.tables.question import as_yaml
        from envyvax.inputs.tables.stored import read_once_guessed

        keys: dict[str, Any] = {name: getattr(table, name, None) for name in _KEYS_OF_A_REQUEST}
        keys["ages"] = keys["ages"] or None
        if kind != "population":
            keys["products"] = {product.name: product.spellings for product in self.products}
        request = Request(kind, table.choice(key), **(keys | known))
        file = TableFile(request.choice)
        reading, guessed = read_once_guessed(file, request, table.layout, table.guessed)
        self._readings[key] = (request, reading)
        self._record(
            request.choice,
            file.content,
            stored_keys={"layout": reading.proposal.layout.as_data(), "guessed": guessed},
            tidy=reading.table(),
            left_out=tuple(map(str, reading.tidy.left_out)),
            unused_columns=tuple(reading.tidy.unused),
            as_yaml=as_yaml(key, _to_paste(request, reading)),
        )
        return reading.result

    def _record(self, choice: TableChoice, data: bytes, **reading: Any) -> None:
        """Begin a table's record, which `_describe` completes."""
        name = f"original_{choice.name}" if choice.name.lower() == TIDY_TABLE else choice.name
        sheet = f", in the sheet {choice.sheet}" if choice.sheet else ""
        sha256 = hashlib.sha256(data).hexdigest()
        self._records[choice.key] = InputRecord(choice.key, name, sha256, sheet, data, **reading)

    def _describe(self, key: str, content: str) -> None:
        """Say what a table held, before the sheet that it was in."""
        record = self._records[key]
        if not record.content.startswith(content):
            self._records[key] = replace(record, content=content + record.content)

    def _record_literal(self, people: Mapping[str, object]) -> None:
        """As a table, so that a saved run can be repeated by the command."""
        rows = ["group,people\n"]
        for label, value in people.items():
            quoted = label.replace('"', '""')
            rows.append(f'"{quoted}",{checks.non_negative(f"population.{label}", value):.16e}\n')
        self._record(self.config.population.choice("population"), "".join(rows).encode())
        self._describe("population", f"people in {_groups(people)}")


def _refuse_layout(key: str, table: TableKeys) -> None:
    if table.layout is not None:
        raise InputError(
            f"{key}.layout is not used, since this table holds no counts by role. Choose within "
            f"it by {key}.range, {key}.where and {key}.column."
        )


def _to_paste(request: Request, reading: "Reading") -> Proposal:
    """The layout with every key beside it that says how to read, whoever set that key."""
    settled = reading.proposal
    return Proposal(
        settled.layout,
        sheet=settled.sheet or request.choice.sheet,
        range=settled.range or request.choice.range,
        unit=settled.unit or request.unit,
        cumulative=settled.cumulative or request.cumulative or None,
        day_first=request.day_first if settled.day_first is None else settled.day_first,
    )


def _groups(names: Iterable[str]) -> str:
    labels = list(names)
    shown = labels if len(labels) <= _MOST_GROUPS_SHOWN else [*labels[:2], "...", labels[-1]]
    return f"{counted(len(labels), 'group', 'groups')} ({', '.join(shown)})"


def _doses(rows: "DataFrame") -> str:
    first, second = (rows["doses"][rows["dose"] == dose] for dose in (1, 2))
    if len(second):
        return f"{first.sum():,.0f} first and {second.sum():,.0f} second doses"
    return f"{first.sum():,.0f} first doses"


def _regions(rows: "DataFrame") -> str:
    if "region" not in rows:
        return ""
    return f" and {counted(rows['region'].nunique(), 'region', 'regions')}"


def _dates(rows: "DataFrame") -> str:
    if "date" not in rows or rows.empty:
        return ""
    return _span([rows["date"].min().date(), rows["date"].max().date()])


def _span(times: Sequence[datetime.date] | Sequence[int]) -> str:
    return f", {min(times)} to {max(times)}" if times else ""
