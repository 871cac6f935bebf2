"""The hidden folder through which a sweep and its jobs talk, on one machine or on many.

    open               is there for as long as the jobs should go on
    orders/7           what job 7 is to do: its config, as composed at launch
    tables/0           a snapshot of one of the user's tables, taken at launch
    7.order            replaces orders/7, once a cluster has given the job its id
    7.started          job 7's MLflow entry, once it is running
    7.json             job 7's outcome

A job reads nothing else, and so is not changed by later edits. It is never given the store or its
password: the command's recorder reads its entries from here.
"""

import contextlib
import json
import pickle
import secrets
import shutil
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from envyvax.model.notes import Level, Note, level_of
from envyvax.runner.hydra.sweeping import Order
from envyvax.runner.tracking.entry import Entry

ORDER, STARTED, ENDED = ".order", ".started", ".json"


@dataclass
class JobEnd:
    """How a job ended. `parameters` are those of its summary.json."""

    entry: Entry
    parameters: dict[str, object] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def is_finished(self) -> bool:
        return self.entry.status == "FINISHED"


class Mailbox:
    """It can be pickled, for a job in another process."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self.snapshots: dict[Path, Path] = {}
        self._seen: set[str] = set()

    def open(self, orders: Sequence[bytes], tables: Mapping[Path, bytes | None]) -> None:
        """Leave the jobs their packed orders, and the bytes of each table that could be found."""
        (self.folder / "orders").mkdir()
        for number, order in enumerate(orders):
            (self.folder / "orders" / str(number)).write_bytes(order)
        (self.folder / "tables").mkdir()
        for number, (file, content) in enumerate(tables.items()):
            self.snapshots[file] = self.folder / "tables" / str(number)
            if content is not None:
                self.snapshots[file].write_bytes(content)
        (self.folder / "open").touch()

    def close(self) -> None:
        """Tell the jobs to stop."""
        (self.folder / "open").unlink(missing_ok=True)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def awaits(self, number: int) -> bool:
        """Whether the sweep still wants this job run: it goes on, and the job has no outcome."""
        return (self.folder / "open").exists() and not self._message(number, ENDED).exists()

    def order(self, number: int) -> Order:
        path = self._message(number, ORDER)
        if not path.exists():
            path = self.folder / "orders" / str(number)
        order: Order = pickle.loads(zlib.decompress(path.read_bytes()))
        return order

    def post_order(self, number: int, order: Order) -> None:
        self._post(number, ORDER, order.packed())

    def post_start(self, number: int, entry: Entry) -> None:
        self._post(number, STARTED, json.dumps(asdict(entry)).encode())

    def post_outcome(self, number: int, outcome: JobEnd) -> None:
        """The first outcome of a job stands."""
        if not self._message(number, ENDED).exists():
            notes = [(text, getattr(text, "key", ""), level_of(text)) for text in outcome.notes]
            message = {"entry": asdict(outcome.entry), "parameters": outcome.parameters}
            self._post(number, ENDED, json.dumps(message | {"notes": notes}).encode())

    def post_loss(self, number: int, name: str, cause: str) -> None:
        """Give the outcome of a job that can give none. `name` is for one that never started."""
        has_started = self._message(number, STARTED).exists()
        entry = self._started_entry(number) if has_started else Entry(name, {})
        entry.end("KILLED", cause)
        self.post_outcome(number, JobEnd(entry))

    def clusters_subdirs(self) -> dict[int, str]:
        """The folder within the sweep's, by number, of each job that a cluster has started."""
        numbers = [int(path.stem) for path in self.folder.glob(f"*{ORDER}")]
        return {number: self.order(number).subdir for number in numbers}

    def ended(self) -> set[int]:
        """The numbers of the jobs that have an outcome."""
        return {int(path.stem) for path in self.folder.glob(f"*{ENDED}")}

    def outcome(self, number: int) -> JobEnd:
        message = self._read(number, ENDED)
        notes: list[str] = [Note(text, key, Level(level)) for text, key, level in message["notes"]]
        return JobEnd(Entry(**message["entry"]), message["parameters"], notes)

    def new_entries(self) -> dict[int, Entry]:
        """The latest entry of each job that has posted since the last call."""
        entries: dict[int, Entry] = {}
        with contextlib.suppress(FileNotFoundError):  # the user may delete the sweep's folder
            names = {path.name for path in self.folder.iterdir()}
            for path in map(Path, names - self._seen):
                if path.suffix == ENDED:
                    entries[int(path.stem)] = self.outcome(int(path.stem)).entry
                elif path.suffix == STARTED and path.with_suffix(ENDED).name not in names:
                    entries[int(path.stem)] = self._started_entry(int(path.stem))
            self._seen = names
        return dict(sorted(entries.items()))

    def _started_entry(self, number: int) -> Entry:
        return Entry(**self._read(number, STARTED))

    def _message(self, number: int, suffix: str) -> Path:
        return self.folder / f"{number}{suffix}"

    def _read(self, number: int, suffix: str) -> Any:
        return json.loads(self._message(number, suffix).read_text(encoding="utf-8"))

    def _post(self, number: int, suffix: str, message: bytes) -> None:
        """A message appears whole, or not at all. The sweep may be over, and its mailbox gone."""
        draft = self.folder / f"{secrets.token_hex(8)}.draft"
        with contextlib.suppress(FileNotFoundError):
            draft.write_bytes(message)
            draft.replace(self._message(number, suffix))
