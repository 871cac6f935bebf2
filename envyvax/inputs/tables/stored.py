"""What a run stores of each reading, so that its repeat guesses nothing.

`<table>.layout` holds the layout, whoever wrote it. If it was guessed, `<table>.guessed` holds the
keys that were settled with it, the guess's notes, and two fingerprints:

    made_for   of the file and of the user's keys. If they have changed, the guess is made again.
    layout     of the layout. An edited one is the user's own, and is never guessed again.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from envyvax.basics.errors import InputError
from envyvax.basics.notes import Level, Note, collecting_notes, level_of, send
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.kinds import Reading, apply
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import guess, read_as_told
from envyvax.inputs.tables.request import Proposal, Request

Guessed = Mapping[str, Any]

_SETTLED_KEYS = {
    "sheet": str,
    "range": str,
    "unit": (int, float),
    "cumulative": bool,
    "day_first": bool,
}


def read_once_guessed(
    file: TableFile, request: Request, layout: Layout | None, guessed: Guessed | None
) -> tuple[Reading, Guessed | None]:
    """Read by the table's keys `layout` and `guessed`. Also returns what to store as the latter."""
    if layout is None:
        return _guess_and_read(file, request)
    if guessed is None:
        return read_as_told(file, request, layout), None
    stored, notes = _parsed(request.choice.key, guessed, layout)
    is_same_input = guessed.get("made_for") == _input_fingerprint(file, request)
    if guessed.get("layout") != _fingerprint(layout.as_data()):
        return _read_edited(file, request, stored, is_same_input), guessed
    if not is_same_input:
        Source(request.choice).remark(
            "its file or keys have changed, so its layout is a new guess."
        )
        return _guess_and_read(file, request)
    for note in notes:
        send(note)
    return apply(file, request, stored), guessed


def _guess_and_read(file: TableFile, request: Request) -> tuple[Reading, Guessed]:
    notes: list[str] = []
    with collecting_notes(notes):
        proposal = guess(file, request)
    for note in notes:
        send(note)
    reading = apply(file, request, proposal)
    guessed = {
        **reading.proposal.beside(),
        "notes": [{level_of(note).name.lower(): str(note)} for note in notes],
        "made_for": _input_fingerprint(file, request),
        "layout": _fingerprint(reading.proposal.layout.as_data()),
    }
    return reading, guessed


def _read_edited(
    file: TableFile, request: Request, stored: Proposal, is_same_input: bool
) -> Reading:
    """Read by a guessed layout that the user has edited.

    The keys that were settled with the guess fill in those that the user has not set. `where`,
    `column` and `ages` are dropped if the input is unchanged, since the layout has their effect.
    If it has changed they may be new, so they stay, and `read_as_told` asks for one to go.
    """
    choice = request.choice
    choice = replace(choice, sheet=choice.sheet or stored.sheet, range=choice.range or stored.range)
    if is_same_input:  # the layout does the work of these
        choice = replace(choice, where=(), column=None)
        request = replace(request, ages=None)
    settled = {
        name: getattr(stored, name)
        for name in ("unit", "cumulative", "day_first")
        if getattr(request, name) is None
    }
    return read_as_told(file, replace(request, choice=choice, **settled), stored.layout)


def _parsed(key: str, guessed: Guessed, layout: Layout) -> tuple[Proposal, list[Note]]:
    settled = {name: guessed[name] for name in _SETTLED_KEYS if guessed.get(name) is not None}
    damaged = InputError(
        f"{key}.guessed is not as a run wrote it. Leave it out, or set it to null."
    )
    if not all(isinstance(value, _SETTLED_KEYS[name]) for name, value in settled.items()):  # type: ignore[arg-type]
        raise damaged
    try:
        notes = [
            Note(text, key, Level[level.upper()])
            for entry in guessed.get("notes") or ()
            for level, text in entry.items()
        ]
    except (AttributeError, KeyError, TypeError):
        raise damaged from None
    return Proposal(layout, **settled), notes


def _input_fingerprint(file: TableFile, request: Request) -> str:
    """Of all that a guess goes by, but for the file's name."""
    choice = request.choice
    return _fingerprint(
        hashlib.sha256(file.content).hexdigest(),
        [choice.sheet, choice.range, choice.where, choice.column, request.ages, request.by],
        [request.unit, request.until, request.cumulative, request.day_first, request.counted],
        [request.products, request.regions],
    )


def _fingerprint(*values: object) -> str:
    text = json.dumps(values, sort_keys=True, default=str)
    return "x" + hashlib.sha256(text.encode()).hexdigest()[:16]  # never a number to YAML
