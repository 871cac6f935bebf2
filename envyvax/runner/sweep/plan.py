"""Work out a sweep's jobs, and refuse a sweep that could only fail or would lose files.

Every config is composed here and every table read, so the jobs use the inputs as they are now.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from omegaconf import DictConfig

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes
from envyvax.config import dotted
from envyvax.inputs.contacts import contacts_file
from envyvax.process.progress import stage
from envyvax.runner.hydra.composition import Session
from envyvax.runner.hydra.launching import rehearsing
from envyvax.runner.hydra.sweeping import compose_job, jobs_of
from envyvax.runner.job import Job, prepare_job
from envyvax.runner.sweep.mailbox import packed

LARGEST_SNAPSHOT = 100_000_000  # bytes; the readers refuse a table well before this


@dataclass(frozen=True)
class SweepPlan:
    """A sweep's jobs. The first four lists have an item for each job, by its number.

    Attributes:
        overrides: the job's overrides.
        values: its values of the swept keys.
        folders: its folder, within the sweep's.
        orders: its `Order`, packed.
        tables: the bytes of each file that any job names, or None if there is no such file.
        varying: the dotted keys in which the jobs' configs differ, whether swept or not.
        optional: the keys given to a sweep over strategies, which need not suit each of them.
        sample: the first job that passes its checks.
        notes: about the sweep as a whole.
    """

    overrides: list[list[str]]
    values: list[dict[str, object]]
    folders: list[str]
    orders: list[bytes]
    tables: dict[Path, bytes | None]
    varying: set[str]
    optional: tuple[str, ...]
    sample: Job
    notes: list[str]

    @property
    def swept(self) -> tuple[str, ...]:
        """The keys that have several values."""
        return tuple(self.values[0])

    @property
    def name(self) -> str:
        """That of the sweep's own MLflow run."""
        if not self.swept:
            return "sweep"
        return f"sweep: {', '.join(self.swept)} ({len(self.values)} jobs)"

    @property
    def swept_values(self) -> dict[str, object]:
        """Each swept key's values, between commas."""
        return {
            key: ",".join(dict.fromkeys(str(values[key]) for values in self.values))
            for key in self.swept
        }

    def shared(self, parameters: Sequence[Mapping[str, object]]) -> dict[str, object]:
        """Of the finished jobs' parameters, those that were asked of all and are equal in all."""
        if not parameters:
            return {}
        shared = {}
        for key, value in parameters[0].items():
            varies = key in self.varying or key.partition(".")[0] in self.varying
            if not varies and all(key in other and other[key] == value for other in parameters):
                shared[key] = value
        return shared

    def label(self, number: int) -> str:
        """Such as "job 3 (strategy=random seed=2)"."""
        values = " ".join(f"{key}={value}" for key, value in self.values[number].items())
        return f"job {number} ({values})" if values else f"job {number}"


def plan_sweep(session: Session, master: DictConfig) -> SweepPlan:
    """Raises the first job's InputError if no job can run. Otherwise each will report its own."""
    notes: list[str] = []
    with collecting_notes(notes):
        jobs = jobs_of(session, master)
    optional = tuple(session.inherited_keys(master))
    if any(choice.key == "strategy" and choice.is_swept for choice in jobs[0]):
        # A strategy takes strategy.weights.A if it takes strategy.weights.
        optional += tuple(".".join(choice.key.split(".")[:2]) for choice in jobs[0])

    values, folders, orders = [], [], []
    survey = _Survey(optional)
    with stage("Checking the jobs", len(jobs)) as advance:
        for number, job in enumerate(jobs):
            order = compose_job(session, master, job, number)
            values.append(order.values)
            folders.append(order.subdir)
            orders.append(packed(order))
            survey.add(order.composed)
            advance()
    if survey.sample is None:
        raise survey.refusals[0]
    _refuse_shared_folders(folders)
    return SweepPlan(
        overrides=[[choice.override for choice in job] for job in jobs],
        values=values,
        folders=folders,
        orders=orders,
        tables=survey.tables,
        varying=survey.varying.union(values[0]),
        optional=optional,
        sample=survey.sample,
        notes=notes,
    )


class _Survey:
    """What a SweepPlan holds of all the jobs together, gathered as their configs go by."""

    def __init__(self, optional: Sequence[str]) -> None:
        self.tables: dict[Path, bytes | None] = {}
        self.varying: set[str] = set()
        self.sample: Job | None = None
        self.refusals: list[InputError] = []
        self._optional = optional
        self._first: dict[str, Any] = {}

    def add(self, composed: DictConfig) -> None:
        try:
            with rehearsing(composed) as settings:
                self._add_values(dotted.leaves(settings.values))
                self.sample = self.sample or prepare_job(settings.checked(), self._optional)
        except InputError as refusal:
            self.refusals.append(refusal)

    def _add_values(self, leaves: dict[str, Any]) -> None:
        self._first = self._first or leaves
        for key in self._first.keys() | leaves.keys():
            if self._first.get(key) != leaves.get(key):
                self.varying.add(key)
        for file in _files_named(leaves):
            self._take_snapshot(file)

    def _take_snapshot(self, file: Path) -> None:
        if file in self.tables:
            return
        try:
            if file.is_file() and file.stat().st_size <= LARGEST_SNAPSHOT:
                self.tables[file] = file.read_bytes()
            elif not file.exists():
                self.tables[file] = None
        except OSError:
            pass  # the job will meet the same error, and say so


def _files_named(leaves: Mapping[str, Any]) -> list[Path]:
    """The user's tables: every key called `file`, whatever its section, and `epidemic.contacts`."""
    files = [
        Path(str(value)).expanduser()
        for key, value in leaves.items()
        if key.endswith(".file") and value is not None
    ]
    contacts = leaves.get("epidemic.contacts")
    if isinstance(contacts, str) and (file := contacts_file(contacts)):
        files.append(file)
    return files


def _refuse_shared_folders(folders: Sequence[str]) -> None:
    owners = {".": "the sweep"}
    for number, folder in enumerate(folders):
        name = folder.casefold()  # Windows ignores case
        if name in owners:
            raise InputError(
                f"hydra.sweep.subdir gives {owners[name]} and job {number} the same folder, "
                f"{folder}. Leave it out, or put ${{hydra.job.num}} in it."
            )
        owners[name] = f"job {number}"
