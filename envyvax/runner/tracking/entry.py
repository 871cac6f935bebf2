"""What is recorded of a run, as plain values that can pass between processes."""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

MOST_STEPS = 1000  # a longer series is thinned; batches.csv keeps every batch

Status = Literal["RUNNING", "FINISHED", "FAILED", "KILLED"]


def now() -> int:
    """In milliseconds, as MLflow counts time."""
    return int(time.time() * 1000)


@dataclass
class Entry:
    """One MLflow run: a single run, a sweep, or a job of a sweep.

    `series` holds (batch, value) pairs by name. `files` are the run's artifacts, within `folder`.
    `failure` says why it did not finish.
    """

    name: str
    parameters: dict[str, object]
    started: int = field(default_factory=now)
    ended: int | None = None
    status: Status = "RUNNING"
    failure: str | None = None
    metrics: dict[str, float] = field(default_factory=dict)
    series: dict[str, list[tuple[int, float]]] = field(default_factory=dict)
    folder: str = ""
    files: list[str] = field(default_factory=list)

    def add_series(self, by_batch: Mapping[str, Sequence[float]]) -> None:
        """Batches count from 1. A long series keeps evenly spaced ones, and its last."""
        for name, values in by_batch.items():
            every = math.ceil(len(values) / MOST_STEPS)
            kept = sorted({*range(0, len(values), every), len(values) - 1})
            self.series[name] = [(index + 1, values[index]) for index in kept]

    def add_files(self, folder: Path, names: Sequence[str]) -> None:
        self.folder = str(folder.absolute())
        self.files = list(names)

    def end(self, status: Status, failure: str | None = None) -> None:
        self.status = status
        self.failure = failure
        self.ended = now()
