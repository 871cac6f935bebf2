"""Read the tables that a config names, and keep a record of each.

The readers load libraries that a run without tables has no use for, so each is imported late.
"""

import contextlib
import datetime
import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from envyvax.basics import checks
from envyvax.basics.age_labels import fold, parse_age
from envyvax.basics.errors import InputError
from envyvax.basics.notes import note
from envyvax.config.schema import Config
from envyvax.config.tables import DosesKeys, TableKeys
from envyvax.epidemic.observed import Reports
from envyvax.inputs.contacts import contacts_file, country_contacts
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.layout import Layout, Open
from envyvax.inputs.tables.request import Kind, Proposal, Request
from envyvax.logistics.products import Product
from envyvax.model.contacts import Contacts
from envyvax.model.counselors import ScoreTable, score_table
from envyvax.model.scenario import TIDY_TABLE, InputRecord
from envyvax.scenario import contents
from envyvax.text import counted, listing

if TYPE_CHECKING:
    from pandas import DataFrame

    from envyvax.inputs.tables.kinds import Reading
    from envyvax.model.fit import Fit

_KEYS_OF_A_REQUEST = ("unit", "until", "cumulative", "day_first", "ages", "by")
_MOST_LABELS_ASKED = 12

Edit = Callable[[Layout], Layout]


class Reader:
    """Each public method reads one table of the config, and adds its record to `records`."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.products: tuple[Product, ...] = config.vaccines.as_products if config.vaccines else ()
        self._records: dict[str, InputRecord] = {}
        self._sheets: dict[str, str] = {}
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
        content = f"{sum(totals.values()):,.0f} people in {contents.groups(totals)}"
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
        self._describe("scores", f"{listing(scores)}, scoring {contents.groups(groups)}")
        return scores

    def deliveries(self) -> list[Mapping[Any, float]]:
        """For each product, its doses by date or by batch number."""
        by_name: dict[str, Mapping[Any, float]]
        by_name = self._read("supply", "deliveries", self.config.supply)
        self._describe("supply", contents.deliveries(by_name, bool(self.products)))
        return list(by_name.values())

    def doses(self, key: str, table: DosesKeys, regions: Sequence[str] = ()) -> "DataFrame":
        """The `doses` of each `group` and `dose`, with whichever other roles the table has."""
        rows: DataFrame = self._read(key, "doses", table, regions=tuple(regions))
        content = f"{contents.doses(rows)} in {contents.groups(rows['group'].unique())}"
        self._describe(key, content + contents.regions(rows) + contents.dates(rows))
        return rows

    def doses_by_vaccine(self, last: datetime.date | None = None) -> "DataFrame":
        """The `doses` of each `vaccine` and `dose`, and `date` if the table has dates.

        The dose 0 is first and second doses together. Doses after `last` count as none.
        """
        table = self.config.given_by_vaccine
        rows: DataFrame = self._read("given_by_vaccine", "doses by vaccine", table)
        used = rows
        if last and "date" in rows:
            is_in_time = rows["date"].dt.date <= last
            rows, used = rows.assign(doses=rows["doses"] * is_in_time), rows[is_in_time]
        doses = (
            contents.doses(used)
            if self.states_doses("given_by_vaccine")
            else contents.all_doses(used)
        )
        content = f"{doses} of {listing(rows['vaccine'].unique())}"
        self._describe("given_by_vaccine", content + contents.dates(used))
        return rows

    def capacity(self, regions: Sequence[str] = ()) -> "DataFrame":
        """The most `doses` a day, with `date` and `region` where the table has them."""
        table = self.config.capacity
        rows: DataFrame = self._read(
            "capacity", "capacity", table, regions=tuple(regions), counted="capacity"
        )
        self._describe("capacity", contents.capacity(rows))
        return rows

    def stock(self, regions: Sequence[str] = ()) -> "DataFrame":
        """The `doses` on hand on the table's latest day, with its `date`, `vaccine` and `region`.

        It has those columns only where the table has them. The store's region is "".
        """
        rows: DataFrame = self._read("stock", "stock", self.config.stock, regions=tuple(regions))
        self._describe("stock", contents.stock(rows))
        return rows

    def observed(self) -> Reports:
        """Deaths or admissions as they were published. The fit applies `until` itself."""
        table = self.config.observed
        outcome = table.outcome or "deaths"
        reports: Reports = self._read("observed", "observed", table, until=None, counted=outcome)
        self._describe("observed", contents.reported(reports, outcome, None, datetime.date.max))
        return reports

    def describe_fit(self, fit: "Fit") -> None:
        """Describe `observed` anew, by only those counts that the fit has used."""
        since = self.config.observed.since
        content = contents.reported(self.observed(), fit.outcome, since, fit.until)
        weeks = counted(len(fit.week_ends), "fitted week", "fitted weeks")
        self._describe("observed", f"{content}; {fit.observed.sum():,.0f} in the {weeks}")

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
        self._describe(key, f"contacts of {contents.groups(band.label for band in bands)}")
        return Contacts(bands, matrix, synthetic=False)

    def was_guessed(self, key: str) -> bool:
        """Whether the layout of a table that has been read is a guess, and not the user's word."""
        return key in self._readings and self._readings[key][1].is_guessed

    def states_doses(self, key: str) -> bool:
        """Whether a table that has been read says which doses it counts."""
        return "dose" in self._readings[key][1].tidy.frame

    def last_day(self, key: str) -> datetime.date:
        """The last day of which a dated table speaks. A week's row speaks of all its days."""
        from envyvax.inputs.tables.kinds.series import last_day

        return last_day(self._readings[key][1].tidy)

    def ask(self, key: str, problem: str, edit: Edit = lambda layout: layout) -> InputError:
        """The refusal of a table that has been read. It shows its layout, after any `edit`."""
        from envyvax.inputs.tables.question import ask

        request, reading = self._readings[key]
        nearest = _to_paste(request, reading)
        return ask(reading.tidy.source, problem, replace(nearest, layout=edit(nearest.layout)))

    @contextlib.contextmanager
    def matching_groups(self, key: str, groups: Sequence[str]) -> Iterator[None]:
        """Within this block, a refusal shows the table's layout if some labels fit no group."""
        try:
            yield
        except InputError as fault:
            if key not in self._readings:
                raise
            misfits = _misfits(self._readings[key][1].tidy.held("group"), groups)
            if not misfits:
                raise
            cause = str(fault).removeprefix(f"{key}.file: ")
            problem = f"{cause} Or say which group each label is, or choose another column:"
            raise self.ask(key, problem, lambda layout: _opened(layout, misfits, groups)) from None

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
        self._sheets[choice.key] = f", in the sheet {choice.sheet}" if choice.sheet else ""
        sha256 = hashlib.sha256(data).hexdigest()
        self._records[choice.key] = InputRecord(choice.key, name, sha256, "", data, **reading)

    def _describe(self, key: str, content: str) -> None:
        """Say what a table held, before the sheet that it was in."""
        self._records[key] = replace(self._records[key], content=content + self._sheets[key])

    def _record_literal(self, people: Mapping[str, object]) -> None:
        """As a table, so that a saved run can be repeated by the command."""
        rows = ["group,people\n"]
        for label, value in people.items():
            quoted = label.replace('"', '""')
            rows.append(f'"{quoted}",{checks.non_negative(f"population.{label}", value):.16e}\n')
        self._record(self.config.population.choice("population"), "".join(rows).encode())
        self._describe("population", f"people in {contents.groups(people)}")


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


def _misfits(labels: Sequence[str], groups: Sequence[str]) -> list[str]:
    """The labels that are no group's name, and no age where the groups are ages."""
    are_ages = all(map(parse_age, groups))
    names = {fold(group) for group in groups}
    return [
        each for each in labels if fold(each) not in names and not (are_ages and parse_age(each))
    ]


def _opened(layout: Layout, misfits: Sequence[str], groups: Sequence[str]) -> Layout:
    """The layout with the meaning left open of each label that has come to be one of `misfits`."""
    meanings = layout.labels.get("group", {})
    renamed = [label for label, meaning in meanings.items() if meaning in misfits]
    unchanged = [label for label in misfits if label not in meanings.values()]
    which = Open(f"{listing(groups, _MOST_LABELS_ASKED) or 'an age'}, or null to leave it out")
    return layout.with_labels(
        "group", dict.fromkeys([*renamed, *unchanged][:_MOST_LABELS_ASKED], which)
    )
