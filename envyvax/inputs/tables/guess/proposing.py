"""Run a guess on a file, and turn any doubt that it meets into a refusal for the user."""

from collections.abc import Callable
from dataclasses import fields, replace
from typing import TypeVar

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes, send
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.guess.doubts import Doubt, Settings, TrialReading, explained
from envyvax.inputs.tables.guess.finding.sheets import TableFinder
from envyvax.inputs.tables.guess.people import population
from envyvax.inputs.tables.guess.records import steps
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.kinds import apply
from envyvax.inputs.tables.request import Proposal, Request

Result = TypeVar("Result")

_KEYS_OF_A_CHOICE = {field.name for field in fields(TableChoice)}


def propose(file: TableFile, request: Request) -> Proposal:
    """The layout of any kind of table. Its reasons are notes."""
    if request.kind == "population":
        expected, guess = population.EXPECTED, population.guess
    else:
        expected, guess = steps.expected_of(request), steps.guess
    finder = TableFinder(file, expected)

    def attempt(settings: Settings) -> Proposal:
        changed = _with_settings(request, settings)
        return guess(finder.find(changed.choice), changed)

    def check(settings: Settings, proposal: Proposal) -> object:
        return apply(file, _with_settings(request, settings), proposal)

    return _explaining_doubts(file, request.choice, attempt, check)


def read_table(choice: TableChoice, expected: Expected, read: Callable[[Table], Result]) -> Result:
    """`read` the table in a file, for the kinds that take no layout: scores and contacts."""
    file = TableFile(choice)
    finder = TableFinder(file, expected)
    return _explaining_doubts(file, choice, lambda keys: read(finder.find(replace(choice, **keys))))


def _explaining_doubts(
    file: TableFile,
    choice: TableChoice,
    attempt: Callable[[Settings], Result],
    check: Callable[[Settings, Proposal], object] = lambda settings, proposal: None,
) -> Result:
    """The `attempt` with no further settings. Any that a doubt offers are tried, and `check`ed."""

    def trial(settings: Settings) -> TrialReading:
        proposal = None
        try:
            if isinstance(found := attempt(settings), Proposal):
                proposal = found
                check(settings, proposal)
        except InputError as fault:
            return TrialReading(proposal, fault)
        return TrialReading(proposal)

    notes: list[str] = []  # those of a guess that is refused would only distract from the refusal
    with collecting_notes(notes):
        try:
            result = attempt({})
        except Doubt as doubt:
            raise explained(doubt, choice, trial, file) from None
    for note in notes:
        send(note)
    return result


def _with_settings(request: Request, settings: Settings) -> Request:
    of_choice = {name: settings[name] for name in settings.keys() & _KEYS_OF_A_CHOICE}
    of_request = {name: settings[name] for name in settings.keys() - _KEYS_OF_A_CHOICE}
    return replace(request, choice=replace(request.choice, **of_choice), **of_request)
