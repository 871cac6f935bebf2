"""Run a guess on a file, and turn any doubt that it meets into a refusal for the user."""

from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any, TypeVar

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.guess.doubts import Doubt, Settings, TrialReading, explained
from envyvax.inputs.tables.guess.finding.sheets import TableFinder
from envyvax.inputs.tables.guess.people import population
from envyvax.inputs.tables.guess.records import steps
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.kinds import apply
from envyvax.inputs.tables.request import Proposal, Request
from envyvax.model.errors import InputError
from envyvax.model.notes import collecting_notes, send

Result = TypeVar("Result")

_KEYS_OF_A_CHOICE = {field.name for field in fields(TableChoice)}


def propose(file: TableFile, request: Request) -> Proposal:
    """The layout of any kind of table. Its reasons are notes."""
    if request.kind == "population":
        expected, guess = population.EXPECTED, population.guess
    else:
        expected, guess = steps.expected_of(request), steps.guess
    finder = TableFinder(file, expected)

    def attempt(settings: Settings) -> TrialReading:
        changed = _with_settings(request, settings)
        proposal = None
        with collecting_notes([]):
            try:
                proposal = guess(finder.find(changed.choice), changed)
                apply(file, changed, proposal)
            except InputError as fault:
                return TrialReading(proposal, fault)
        return TrialReading(proposal)

    try:
        return _noting_only_on_success(lambda: guess(finder.find(request.choice), request))
    except Doubt as doubt:
        raise explained(doubt, request.choice, attempt, file) from None


def read_table(choice: TableChoice, expected: Expected, read: Callable[[Table], Result]) -> Result:
    """`read` the table in a file, for the kinds that take no layout: scores and contacts."""
    file = TableFile(choice)
    finder = TableFinder(file, expected)

    def attempt(settings: Settings) -> TrialReading:
        with collecting_notes([]):
            try:
                read(finder.find(replace(choice, **settings)))
            except InputError as fault:
                return TrialReading(fault=fault)
        return TrialReading()

    try:
        return _noting_only_on_success(lambda: read(finder.find(choice)))
    except Doubt as doubt:
        raise explained(doubt, choice, attempt, file) from None


def _noting_only_on_success(work: Callable[[], Result]) -> Result:
    """The reasons of a guess that is refused would only distract from the refusal."""
    notes: list[str] = []
    with collecting_notes(notes):
        result = work()
    for note in notes:
        send(note)
    return result


def _with_settings(request: Request, settings: Settings) -> Request:
    of_choice: dict[str, Any] = {}
    of_request: dict[str, Any] = {}
    for name, value in settings.items():
        keys = of_choice if name in _KEYS_OF_A_CHOICE else of_request
        keys[name] = value
    return replace(request, choice=replace(request.choice, **of_choice), **of_request)
