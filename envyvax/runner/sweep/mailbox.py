"""The hidden folder through which a sweep and its jobs talk, on one machine or on many.

    open               is there for as long as the jobs should go on
    orders/7           what job 7 is to do: its config, as composed at launch
    tables/0           a snapshot of one of the user's tables, taken at launch
    7.started          job 7's outcome so far, once it is running
    7.ended            job 7's outcome

A job reads nothing else, and so is not changed by later edits. It is never given the store or its
password: the command's recorder reads its entries from here.
"""

import contextlib
import pickle
import secrets
import shutil
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

from envyvax.runner.hydra.sweeping import Order
from envyvax.runner.tracking.entry import Entry

STARTED, ENDED = ".started", ".ended"


def packed(message: object) -> bytes:
    """Small enough to hold an order for every job of a long sweep."""
    return zlib.compress(pickle.dumps(message))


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
        self._seen: set[Path] = set()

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
        return (self.folder / "open").exists() and not (self.folder / f"{number}{ENDED}").exists()

    def order(self, number: int) -> Order:
        return cast(Order, self._read(f"orders/{number}"))

    def post_order(self, number: int, order: Order) -> None:
        self._post(f"orders/{number}", order)

    def post_outcome(self, number: int, outcome: JobEnd) -> None:
        """That of a running job may be replaced. The first of an ended one stands."""
        if not (self.folder / f"{number}{ENDED}").exists():
            self._post(
                f"{number}{STARTED if outcome.entry.status == 'RUNNING' else ENDED}", outcome
            )

    def posted(self, suffix: str) -> set[int]:
        """The numbers of the jobs that have ENDED, or that have STARTED."""
        return {int(path.stem) for path in self.folder.glob(f"*{suffix}")}

    def outcome(self, number: int) -> JobEnd:
        """The latest that the job has posted. One that has posted none has only a name."""
        for suffix in ENDED, STARTED:
            with contextlib.suppress(FileNotFoundError):
                return cast(JobEnd, self._read(f"{number}{suffix}"))
        return JobEnd(Entry(self.order(number).name, {}))

    def new_entries(self) -> dict[int, Entry]:
        """The latest entry of each job that has posted since the last call."""
        try:
            messages = {path for path in self.folder.iterdir() if path.suffix in (STARTED, ENDED)}
            numbers = sorted({int(path.stem) for path in messages - self._seen})
            self._seen = messages
            return {number: self.outcome(number).entry for number in numbers}
        except FileNotFoundError:  # the user may delete the sweep's folder
            return {}

    def _read(self, name: str) -> object:
        return pickle.loads(zlib.decompress((self.folder / name).read_bytes()))

    def _post(self, name: str, message: object) -> None:
        """A message appears whole, or not at all. The sweep may be over, and its mailbox gone."""
        draft = self.folder / f"{secrets.token_hex(8)}.draft"
        with contextlib.suppress(FileNotFoundError):
            draft.write_bytes(packed(message))
            draft.replace(self.folder / name)
