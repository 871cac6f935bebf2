"""What a run and a sweep print.

A run prints what it read, then its answer as soon as it has one, then its warnings and notes, and
last where its files are.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from envyvax.basics.errors import InputError
from envyvax.basics.notes import Level, Note, at_level
from envyvax.model.outcomes import OTHER_CONTACTS, at_other_contacts
from envyvax.report.fit import fit_sentence
from envyvax.report.words import ATTAINED_WORDS, METRIC_WORDS, format_metric
from envyvax.runner.job import Job
from envyvax.runner.shell import say
from envyvax.runner.tracking.recording import Recording
from envyvax.runner.tracking.ui import way_in
from envyvax.text import listing

if TYPE_CHECKING:
    from envyvax.report.facts.fact import Fact
    from envyvax.results.campaign import Campaign

MOST_REMARKS_SHOWN = 2

Row = tuple[str, str]


def show_inputs(job: Job) -> None:
    """What each table held and, with a count or dated doses, where the campaign stands."""
    for record in job.about.inputs:
        section, _, key = record.key.partition(".")
        say(f"Read {Path(job.config.document[section][key or 'file'])}: {record.content}")
    scenario = job.scenario
    if scenario.fit:
        say(f"{fit_sentence(scenario.fit)} It is a scenario, and no forecast.")
    if not (scenario.count or (scenario.history and scenario.history.dated)):
        return
    from envyvax.report.facts.opening import opening_facts

    if scenario.supply.start:
        say(f"The plan starts on {scenario.supply.start}.")
    _show_rows(_rows_of(opening_facts(scenario)))


def show_answer(campaign: "Campaign") -> None:
    """The plan in one line, its metrics, who gets doses, its other facts and its next shipment."""
    from envyvax.report.facts import facts_of
    from envyvax.report.title import place_name
    from envyvax.results.coverage import has_second_doses

    about, facts = campaign.about, facts_of(campaign)
    people, doses, *totals = facts.totals
    kind = "first doses" if has_second_doses(campaign.scenario) else "doses"
    say(
        f"{about.title} for {place_name(campaign)}, scored by {about.utility}: "
        f"{people.value} people, {doses.value} {kind} {doses.remark}".strip()
    )
    rows = _metrics(campaign.metrics)
    if outbreak := campaign.outbreak:
        day = f"day 0 ({outbreak.start})" if outbreak.start else "day 0"
        rows += [(f"Reproduction number on {day}", f"{outbreak.starting_reproduction_number:.3g}")]
    # A count of nothing is left out, unless its remark tells of missed doses.
    worth_a_line = [fact for fact in totals if fact.value != "0" or fact.title == "Second doses"]
    rows += [*_who_gets_doses(campaign), *_rows_of([*worth_a_line, *facts.packs, *facts.clinics])]
    _show_rows(rows)
    if facts.dispatch:
        whole, *by_product = facts.dispatch
        say(f"{whole.title}: {whole.text}")
        _show_rows(_rows_of(by_product))


def show_alerts(campaign: "Campaign") -> None:
    """The warnings that are not among the notes. Call it once the campaign has its comparison."""
    from envyvax.report.alerts import findings

    for alert in findings(campaign):
        say(f"Warning: {alert}")


def show_study(name: str, metrics: Mapping[str, float]) -> None:
    say(f"Study: {name}")
    _show_rows(_metrics(metrics))


def show_notes(notes: Iterable[str], most: int | None = None) -> None:
    """The warnings, then the notes that could change a number, and last the harmless remarks.

    A sweep shows at `most` so many of each of the first two kinds.
    """
    notes = list(notes)
    for label, level in ("Warning", Level.ALERT), ("Note", Level.ASSUMPTION):
        texts = at_level(notes, level)
        for text in texts[:most]:
            say(f"{label}: {text}")
        if most and len(texts) > most:
            say(f"{label}: {len(texts) - most} more are in the jobs' summary.json.")
    _show_remarks(at_level(notes, Level.REMARK))


def show_places(folder: Path, recording: Recording) -> None:
    say(f"Folder: {folder}")
    if not recording.failure:
        say(f"MLflow UI: {way_in(recording.store, recording.experiment_id)}")
        if recording.store.is_database_server:  # it holds no files
            say(f"MLflow artifacts: {recording.artifacts}")


def unrecorded(failure: str, folder: Path) -> InputError:
    """The error for a run whose files are written, but which MLflow could not record."""
    return InputError(
        f"{failure}. The results are safe in {folder}. Mend the store, or change or unset "
        "the MLFLOW_ variables, and run again to record them."
    )


def _show_remarks(remarks: list[str]) -> None:
    """A few are shown, and more are folded into one line that names their keys."""
    if len(remarks) <= MOST_REMARKS_SHOWN:
        for remark in remarks:
            say(f"Remark: {remark}")
        return
    keys = dict.fromkeys(remark.key for remark in remarks if isinstance(remark, Note))
    say(
        f"Remarks: {len(remarks):,} that change no number, on {listing(keys, most=6)}, "
        "are in summary.json."
    )


def _show_rows(rows: list[Row]) -> None:
    """Labels and values, in two columns."""
    width = max((len(words) for words, _ in rows), default=0)
    for words, value in rows:
        say(f"  {words[:1].upper() + words[1:]:<{width}}  {value}")


def _metrics(metrics: Mapping[str, float]) -> list[Row]:
    """A row for each, but for the figures at other contacts, which stand beside their own."""
    beside = {other.name_of(name) for name in metrics for other in OTHER_CONTACTS}
    rows = []
    for name, value in metrics.items():
        if name not in beside:
            written = partial(format_metric, name)
            text = written(value) + at_other_contacts(name, [metrics], written)
            if name in ATTAINED_WORDS:  # a plan on finer groups may do better still
                text += ", among plans on these groups"
            rows.append((METRIC_WORDS.get(name, name.replace("_", " ")), text))
    return rows


def _who_gets_doses(campaign: "Campaign") -> Iterator[Row]:
    """The groups of the first batch, and the coverage unless everyone is covered."""
    coverage = campaign.coverage
    first_batch = next((row for row in campaign.given.doses if row.any()), None)
    if first_batch is not None:
        shares = dict(zip(coverage, first_batch / first_batch.sum(), strict=True))
        ranked = sorted(shares, key=lambda group: -shares[group])
        least_shown = min(0.005, shares[ranked[0]])  # less would show as 0%
        shown = {group: shares[group] for group in ranked if shares[group] >= least_shown}
        yield "First batch goes to", _by_group(shown)
    if min(coverage.values()) < 0.995:
        levels = {f"{share:.0%} of every group" for share in coverage.values()}
        yield "Coverage by group", levels.pop() if len(levels) == 1 else _by_group(coverage)


def _rows_of(facts: Iterable["Fact"]) -> list[Row]:
    return [(fact.title, fact.text) for fact in facts]


def _by_group(shares: Mapping[str, float]) -> str:
    return listing((f"{group} ({share:.0%})" for group, share in shares.items()), most=9)
