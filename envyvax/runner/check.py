"""What `--check` prints: how each table was read and its layout, or else every table's fault."""

import contextlib
from collections.abc import Iterator

from envyvax.basics.errors import InputError
from envyvax.basics.notes import Level, at_level, collecting_notes
from envyvax.config.schema import Config
from envyvax.model.scenario import InputRecord, Scenario
from envyvax.results.description import Description
from envyvax.scenario.reading import Reader
from envyvax.text import listing

_HEADINGS = {
    Level.ALERT: "Warnings",
    Level.ASSUMPTION: "Notes that could change a number",
    Level.REMARK: "Other notes",
}


def check_text(config: Config, scenario: Scenario, about: Description) -> str:
    """The account of a request that has passed every check. Its paragraphs are the tables."""
    paragraphs = [_table(record) for record in about.inputs]
    if not paragraphs:
        paragraphs.append("No table was given.")
    for level, heading in _HEADINGS.items():
        if notes := at_level(about.notes, level):
            paragraphs.append("\n".join([f"{heading}:", *(f"  - {note}" for note in notes)]))
    if layouts := [record.as_yaml for record in about.inputs if record.as_yaml]:
        lead = "# The layouts, to paste beside each table's `file` in your YAML file"
        if replaced := _replaced_keys(config, about):
            lead += f", in place of {listing(replaced)}"
        paragraphs.append("\n".join([f"{lead}:", *layouts]))
    paragraphs.append("# Every check has passed. Nothing was written.")
    return "\n\n".join(paragraphs)


@contextlib.contextmanager
def with_every_faulty_table(config: Config) -> Iterator[None]:
    """A run stops at its first fault. Within this block, that refusal names each table's too."""
    try:
        yield
    except InputError as first:
        with collecting_notes([]):
            others = [fault for fault in _faults_of_tables(config) if fault != str(first)]
        if not others:
            raise
        raise InputError("\n\n".join([str(first), *others])) from None


def _faults_of_tables(config: Config) -> list[str]:
    """Read each table by itself. If the population is faulty, the others are read by no region."""
    reader, faults = Reader(config), []
    regions: list[str] = []

    def read_people() -> None:
        _, by_region = reader.people()
        regions.extend(() if by_region is None else map(str, by_region.index))

    for table, read in (
        (config.population, read_people),
        (config.scores, reader.scores),
        (config.epidemic, reader.contacts),
        (config.given, lambda: reader.doses("given", config.given, regions)),
        (config.given_by_vaccine, reader.doses_by_vaccine),
        (config.stock, lambda: reader.stock(regions)),
        (config.supply, reader.deliveries),
        (config.plan, lambda: reader.doses("strategy", config.plan)),
        (config.capacity, lambda: reader.capacity(regions)),
        (config.observed, reader.observed),
    ):
        try:
            if table:
                read()
        except InputError as fault:
            faults.append(str(fault))
    return faults


def _table(record: InputRecord) -> str:
    lines = [f"{record.key} ({record.file}): {record.content}"]
    lines += [f"  left out {account}" for account in record.left_out]
    if record.tidy is not None and not record.left_out:
        lines.append("  every count was read")
    if record.unused_columns:
        lines.append(f"  columns without a role: {listing(record.unused_columns)}")
    return "\n".join(lines)


def _replaced_keys(config: Config, about: Description) -> list[str]:
    """The keys that helped the guess, and cannot stand beside a layout."""
    return [
        f"{record.key}.{name}"
        for record in about.inputs
        for name in ("where", "column", "ages")
        if record.as_yaml and config.document[record.key].get(name)
    ]
