"""What a run and a sweep print.

A run prints what it read, then its answer as soon as it has one, then its warnings and notes, and
last where its files are.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from envyvax.model.errors import InputError
from envyvax.model.notes import Level, Note, at_level
from envyvax.model.outcomes import OTHER_CONTACTS, at_other_contacts
from envyvax.model.scenario import Scenario
from envyvax.report.fit import fit_sentence
from envyvax.report.words import ATTAINED_WORDS, METRIC_WORDS, format_metric
from envyvax.runner.job import Job
from envyvax.runner.shell import say
from envyvax.runner.tracking.recording import Recording
from envyvax.runner.tracking.ui import way_in
from envyvax.text import counted, listing

if TYPE_CHECKING:
    from envyvax.results.campaign import Campaign

MOST_REMARKS_SHOWN = 2

Row = tuple[str, str]


def show_inputs(job: Job) -> None:
    """What each table held and, with dated doses so far, the state from which the plan starts."""
    for record in job.about.inputs:
        section, _, key = record.key.partition(".")
        say(f"Read {Path(job.config.document[section][key or 'file'])}: {record.content}")
    scenario, history = job.scenario, job.scenario.history
    if scenario.fit:
        say(fit_sentence(scenario.fit))
    if not (history and history.dated):
        return
    say(f"The plan starts on {scenario.supply.start}.")
    rows = []
    if job.config.supply or isinstance(job.config.V, Mapping):
        rows.append(("Opening stock", _by_product(scenario, scenario.opening_stock)))
    owed = history.owed
    due = [owed.count[owed.product == index].sum() for index in range(len(scenario.products))]
    rows.append(("Second doses owed", _by_product(scenario, due)))
    _show_rows(rows)


def show_answer(campaign: "Campaign") -> None:
    """The plan in one line, its metrics, who gets doses, and what becomes of the others."""
    from envyvax.report.logistics import all_figures
    from envyvax.report.title import place_name

    about, scenario = campaign.about, campaign.scenario
    doses = scenario.supply.doses
    kind = "first doses" if any(product.interval for product in scenario.products) else "doses"
    batches = counted(int((doses > 0).sum()), "batch", "batches")
    say(
        f"{about.title} for {place_name(campaign)}, scored by {about.utility}: "
        f"{scenario.population.total:,.0f} people, {doses.sum():,.0f} {kind} in {batches}"
    )
    rows = _metrics(campaign.metrics)
    if outbreak := campaign.outbreak:
        day = f"day 0 ({outbreak.start})" if outbreak.start else "day 0"
        rows += [(f"Reproduction number on {day}", f"{outbreak.starting_reproduction_number:.3g}")]
    rows += [*_who_gets_doses(campaign), *_other_doses(campaign)]
    rows += [(figure.title, figure.text) for figure in all_figures(campaign)]
    _show_rows(rows)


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
    first_batch = next((row for row in campaign.allocation.doses if row.any()), None)
    if first_batch is not None:
        shares = dict(zip(coverage, first_batch / first_batch.sum(), strict=True))
        ranked = sorted(shares, key=lambda group: -shares[group])
        least_shown = min(0.005, shares[ranked[0]])  # less would show as 0%
        shown = {group: shares[group] for group in ranked if shares[group] >= least_shown}
        yield "First batch goes to", _by_group(shown)
    if min(coverage.values()) < 0.995:
        levels = {f"{share:.0%} of every group" for share in coverage.values()}
        yield "Coverage", levels.pop() if len(levels) == 1 else _by_group(coverage)


def _other_doses(campaign: "Campaign") -> Iterator[Row]:
    """The second doses, and those that go unused for each reason."""
    scenario = campaign.scenario
    if any(product.interval for product in scenario.products):
        counts = (f"{doses:,.0f} {fate}" for fate, doses in campaign.second_doses.items())
        yield "Second doses", ", ".join(counts)
    surplus = campaign.left_over
    reason = "left in stock" if scenario.mode.keeps_stock else "beyond the willing"
    unused = {reason: surplus, "ill or dead by then": campaign.unused_doses - surplus}
    for reason, doses in unused.items():
        if doses > 0.5:
            yield f"Unused: {reason}", counted(round(doses), "dose", "doses")


def _by_group(shares: Mapping[str, float]) -> str:
    return listing((f"{group} ({share:.0%})" for group, share in shares.items()), most=9)


def _by_product(scenario: Scenario, doses: Iterable[float]) -> str:
    names = [f"{product.name} " for product in scenario.vaccines] or [""]
    return ", ".join(f"{name}{count:,.0f}" for name, count in zip(names, doses, strict=True))
