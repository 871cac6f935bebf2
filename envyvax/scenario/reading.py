"""Read the tables that a config names, and keep a record of each.

The readers load libraries that a run without tables has no use for, so each is imported late.
"""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from envyvax.config.schema import Config
from envyvax.config.tables import DosesKeys
from envyvax.inputs.contacts import contacts_file, country_contacts
from envyvax.inputs.table_choice import TableChoice
from envyvax.model import checks
from envyvax.model.contacts import Contacts
from envyvax.model.counselors import ScoreTable, score_table
from envyvax.model.notes import warn
from envyvax.model.scenario import InputRecord
from envyvax.model.vaccines import Product
from envyvax.text import counted, listing

if TYPE_CHECKING:
    from pandas import DataFrame


class Reader:
    """Each method reads one table of the config, and adds to `records`."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.products: tuple[Product, ...] = config.vaccines.as_products if config.vaccines else ()
        self.records: list[InputRecord] = []

    def people(self) -> tuple[Mapping[str, object] | None, "DataFrame | None"]:
        """The user's own people by label, if any, and the same by region."""
        table, regions = self.config.population, None
        if not table:
            return None, None
        choice = table.choice("population")
        if table.is_literal:
            people = checks.mapping("population", table.file, "{'0-14': 18, '15-24': 13, ...}")
            self._keep_literal(people)
            return people, None
        from envyvax.inputs.tables import population

        if table.by:
            regions = population.read_regions(choice, table.by, table.unit, table.ages or None)
            people = {str(label): float(count) for label, count in regions.sum().items()}
        else:
            people = population.read_population(choice, table.unit, table.ages or None)
        places = "" if regions is None else f" and {counted(len(regions), 'region', 'regions')}"
        self._keep(choice, f"{sum(people.values()):,.0f} people in {_groups(people)}{places}")
        return people, regions

    def scores(self) -> ScoreTable:
        from envyvax.inputs.tables.scores import read_scores

        scores = score_table(read_scores(choice := self.config.scores.choice("scores")))
        self._keep(choice, f"{listing(scores)}, scoring {_groups(next(iter(scores.values())))}")
        return scores

    def deliveries(self) -> list[Mapping[Any, float]]:
        """For each product, its doses by date or by batch number."""
        from envyvax.inputs.tables import deliveries

        table = self.config.supply
        choice, options = (
            table.choice("supply"),
            (bool(table.cumulative), table.day_first, table.until),
        )
        found: list[Mapping[Any, float]]
        if self.products:
            by_name = deliveries.read_product_deliveries(choice, self._spellings, *options)
            found = [by_name.get(product.name, {}) for product in self.products]
        else:
            found = [deliveries.read_deliveries(choice, *options)]
        moments, totals = (
            [when for one in found for when in one if one[when]],
            [sum(f.values()) for f in found],
        )
        content = f"{sum(totals):,.0f} doses"
        if self.products:
            shares = (f"{p.name} {n:,.0f}" for p, n in zip(self.products, totals, strict=True) if n)
            content += f" ({listing(shares)}) in {counted(len(moments), 'delivery', 'deliveries')}"
        else:
            content += f" in {counted(len(moments), 'batch', 'batches')}"
        self._keep(choice, content + _span(moments))
        return found

    def doses(self, key: str, table: DosesKeys, regions: Sequence[str] = ()) -> "DataFrame":
        from envyvax.inputs.tables.doses import read_doses

        choice = table.choice(key)
        rows = read_doses(
            choice, self._spellings, regions, table.until, table.day_first, table.cumulative
        )
        first, second = (rows["doses"][rows["dose"] == dose] for dose in (1, 2))
        content = f"{first.sum():,.0f} first" + f" and {second.sum():,.0f} second" * bool(
            len(second)
        )
        content += f" doses in {_groups(rows['group'].unique())}"
        if "region" in rows:
            content += f" and {counted(rows['region'].nunique(), 'region', 'regions')}"
        if "date" in rows and len(rows):
            content += _span([rows["date"].min().date(), rows["date"].max().date()])
        self._keep(choice, content)
        return rows

    def contacts(self) -> Contacts:
        config = self.config
        named = config.epidemic.contacts if config.epidemic else None
        if (file := config.contacts.file if config.contacts else contacts_file(named)) is None:
            if config.population and named is None:
                warn(
                    f"The epidemic borrows the contacts of {config.country.title}. Choose another "
                    "country's with epidemic.contacts, or your own table with contacts.file."
                )
            return country_contacts(named, config.country.code)
        from envyvax.inputs.tables.contacts import read_contacts

        key = "contacts" if config.contacts else "epidemic.contacts"
        choice = replace(config.contacts.choice(key), file=file)
        bands, matrix = read_contacts(choice, config.contacts.ages or None)
        self._keep(choice, f"contacts of {_groups(band.label for band in bands)}")
        return Contacts(bands, matrix, synthetic=False)

    @property
    def _spellings(self) -> dict[str, tuple[str, ...]]:
        return {product.name: product.spellings for product in self.products}

    def _keep(self, choice: TableChoice, content: str) -> None:
        sheet = f", in the sheet {choice.sheet}" if choice.sheet else ""
        self._record(choice.key, choice.name, choice.content(), content + sheet)

    def _keep_literal(self, people: Mapping[str, object]) -> None:
        """As a table, so that a saved run can be repeated by the command."""
        quoted = {label.replace('"', '""'): count for label, count in people.items()}
        counts = (checks.non_negative(f"population.{label}", n) for label, n in people.items())
        rows = [f'"{label}",{count:.16e}\n' for label, count in zip(quoted, counts, strict=True)]
        data = "".join(["group,people\n", *rows]).encode()
        self._record("population", "table.csv", data, f"people in {_groups(people)}")

    def _record(self, key: str, name: str, data: bytes, content: str) -> None:
        self.records.append(InputRecord(key, name, hashlib.sha256(data).hexdigest(), content, data))


def _groups(names: Iterable[str]) -> str:
    labels = list(names)
    shown = labels if len(labels) <= 9 else [*labels[:2], "...", labels[-1]]
    return f"{counted(len(labels), 'group', 'groups')} ({', '.join(shown)})"


def _span(moments: Sequence[Any]) -> str:
    return f", {min(moments)} to {max(moments)}" if moments else ""
