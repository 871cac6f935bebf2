"""Work out a sweep's jobs, and refuse a sweep that could only fail or would lose files."""

import contextlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from omegaconf import DictConfig

from envyvax.config import dotted
from envyvax.config.parameters import as_plain
from envyvax.model.errors import InputError
from envyvax.model.notes import collecting_notes
from envyvax.process.progress import stage
from envyvax.runner.hydra.composition import Session, resolved, settings_from
from envyvax.runner.hydra.sweeping import compose_job, jobs_of, subfolder_of
from envyvax.runner.job import Job, prepare_job


@dataclass(frozen=True)
class SweepPlan:
    """Job n has `overrides[n]`, the swept `values[n]`, and `folders[n]` within the sweep's.

    `varying` are the dotted keys in which the jobs' configs differ, swept or not. `excused` keys
    were given to a sweep over strategies, and need not suit each. `sample` is a job that can run.
    """

    overrides: list[list[str]]
    values: list[dict[str, object]]
    folders: list[str]
    varying: set[str]
    excused: tuple[str, ...]
    sample: Job
    notes: list[str]

    @property
    def swept(self) -> list[str]:
        return list(self.values[0])

    @property
    def name(self) -> str:
        return (
            f"sweep: {', '.join(self.swept)} ({len(self.values)} jobs)" if self.swept else "sweep"
        )

    @property
    def swept_values(self) -> dict[str, object]:
        return {
            key: ",".join(dict.fromkeys(str(values[key]) for values in self.values))
            for key in self.swept
        }

    def shared(self, parameters: Sequence[Mapping[str, object]]) -> dict[str, object]:
        """Of the finished jobs' parameters, those that were asked of all and are equal in all."""
        return {
            key: value
            for key, value in (parameters[0] if parameters else {}).items()
            if all(key in others and others[key] == value for others in parameters)
            and self.varying.isdisjoint({key, key.partition(".")[0]})
        }

    def label(self, number: int) -> str:
        return " ".join(f"{key}={value}" for key, value in self.values[number].items())


def plan_sweep(session: Session, master: DictConfig) -> SweepPlan:
    notes: list[str] = []
    with collecting_notes(notes):
        jobs = jobs_of(session, master)
    values = [{c.key: _cell(c.value) for c in job if c.is_swept} for job in jobs]
    excused = tuple(_argument_of(choice.key) for choice in jobs[0] if "strategy" in values[0])
    excused += tuple(session.inherited_keys(master))
    folders: list[str] = []
    varying, first, sample, refusals = set(values[0]), None, None, []
    with stage("Checking the jobs", len(jobs)) as advance:
        for number, job in enumerate(jobs):
            config = compose_job(session, master, job, number)
            folders.append(Path(os.path.normpath(subfolder_of(config))).as_posix())
            with contextlib.suppress(InputError):  # the job will fail, and say why
                leaves = dotted.leaves(resolved(config))
                first = first or leaves
                varying |= {key for key in first | leaves if first.get(key) != leaves.get(key)}
            try:
                sample = sample or prepare_job(settings_from(config, config.hydra), excused)
            except InputError as refusal:
                refusals.append(refusal)
            advance()
    if sample is None:
        raise refusals[0]
    _refuse_shared_folders(folders)
    overrides = [[choice.override for choice in job] for job in jobs]
    return SweepPlan(overrides, values, folders, varying, excused, sample, notes)


def _argument_of(key: str) -> str:
    """A strategy takes strategy.weights.A if it takes strategy.weights."""
    return ".".join(key.split(".")[:2])


def _cell(value: object) -> object:
    if value == "inf":
        return float("inf")
    if value in (None, []):
        return "none"
    return as_plain(value) if isinstance(value, int | float) else str(value)


def _refuse_shared_folders(folders: Sequence[str]) -> None:
    owners = {".": "the sweep"}
    for number, folder in enumerate(folders):
        job = f"job {number}"
        if (owner := owners.setdefault(folder.casefold(), job)) != job:  # Windows ignores case
            raise InputError(
                f"hydra.sweep.subdir gives {owner} and {job} the same folder, {folder}. "
                "Leave it out, or put ${hydra.job.num} in it."
            )
