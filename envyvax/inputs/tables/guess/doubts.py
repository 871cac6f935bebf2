"""Refusals that one of the user's keys would settle, and the overrides that they offer.

A rule that cannot choose raises a `Doubt`. Its `offers` are the overrides for each reading, in the
order of the evidence. `explained` tries them on the file, so that the message can say where one
stops, and can show the layout that it leads to with the choice left open.

A trial never changes that order, and never hides a reading. A wrong reading often leads to a table
where the right one stops at a further fault, and offering only the wrong one would mislead.
"""

import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from envyvax.basics.errors import InputError
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.layout import Open
from envyvax.inputs.tables.polish import polished
from envyvax.inputs.tables.question import Question
from envyvax.inputs.tables.request import Proposal

Settings = Mapping[str, Any]  # overrides of one table's keys, such as {"where": ("North",)}

OLD_CONTACTS_KEY = "epidemic.contacts"
_MAX_OPTIONS = 3  # of one offer
_MAX_FURTHER_DOUBTS = 4  # that one trial follows
_NEEDS_NO_QUOTES = re.compile(
    r"(?!(true|false|null|inf|nan)$)[a-z/][\w .:+/-]*|[1-9]\d*|0|\d{4}-\d\d-\d\d", re.A | re.I
)


@dataclass(frozen=True)
class Offer:
    """Some words that lead in, and the settings that may follow them, likeliest first."""

    lead: str
    options: Sequence[Settings]


@dataclass(frozen=True)
class Opening:
    """How to turn the layout of one reading into the layout that a message shows.

    Attributes:
        edit: puts an `Open` in place of the choice.
        settings: those that lead to such a layout, where the doubt offers none.
    """

    edit: Callable[[Proposal], Proposal]
    settings: Settings | None = None


def open_key(name: str, choices: str | list[str]) -> Opening:
    """The opening of a key that stands beside the layout, such as `cumulative`."""
    open_value: dict[str, Any] = {name: Open(choices)}
    return Opening(lambda proposal: replace(proposal, **open_value))


def all_of(openings: Sequence[Opening | None], settings: Settings | None = None) -> Opening | None:
    """The opening of several choices at once. None if any of them cannot be shown."""
    shown = list(filter(None, openings))
    if len(shown) < len(openings):
        return None

    def edit(proposal: Proposal) -> Proposal:
        for opening in shown:
            proposal = opening.edit(proposal)
        return proposal

    return Opening(edit, settings)


class Doubt(InputError):
    """A table that needs a choice. It never leaves the guesser: `explained` words it.

    `nearest` is the layout to show if no offer leads to a better one.
    """

    def __init__(
        self,
        problem: str,
        offers: Sequence[Offer],
        opening: Opening | None,
        nearest: Proposal | None = None,
    ) -> None:
        super().__init__(problem)
        self.offers = [offer for offer in offers if offer.options]
        self.opening = opening
        self.nearest = nearest


@dataclass(frozen=True)
class TrialReading:
    """What came of some settings.

    Attributes:
        proposal: the guess, if it got that far.
        fault: the refusal, if it met one.
        passed: the openings of further doubts on the way, which a layout must leave open too.
    """

    proposal: Proposal | None = None
    fault: InputError | None = None
    passed: Sequence[Opening | None] = ()


def explained(
    doubt: Doubt,
    choice: TableChoice,
    attempt: Callable[[Settings], TrialReading],
    file: TableFile,
) -> InputError:
    """The refusal that the user sees. `attempt` reads the file with further settings."""
    trials = []
    remedies: list[str] = []
    obstacle = ""
    for offer in doubt.offers:
        shown = []
        for settings in offer.options[:_MAX_OPTIONS]:
            trial = _followed(attempt, settings)
            trials.append(trial)
            shown.append(_overrides(choice, settings))
            if trial.fault and not obstacle:
                obstacle = f"With {shown[-1]}, though, it stops at: {_cause(trial.fault, choice)}"
        lead = f"or, {offer.lead[0].lower()}{offer.lead[1:]}" if remedies else offer.lead
        remedies.append(f"{lead} {' or '.join(shown)}")
    lines = [" ".join([str(doubt), *remedies])]
    if obstacle:
        lines.append(obstacle)

    if doubt.opening and doubt.opening.settings is not None:
        trials = [_followed(attempt, doubt.opening.settings)]
    found = nearest = doubt.nearest
    for trial in trials:
        opening = all_of([doubt.opening, *trial.passed])
        if opening and trial.proposal:
            found, nearest = trial.proposal, opening.edit(trial.proposal)
            break
    if found is None or nearest is None:
        return InputError("\n".join(lines))
    layout = polished(file.grid(found.sheet or "", found.range), nearest.layout)
    problem = "\n".join([*lines, "Or use this layout:"])
    return Question(problem, choice.key, replace(nearest, layout=layout))


def _followed(attempt: Callable[[Settings], TrialReading], settings: Settings) -> TrialReading:
    """Try settings, and go on past further doubts by their likeliest readings."""
    passed = []
    trial = attempt(settings)
    for _ in range(_MAX_FURTHER_DOUBTS):
        further = trial.fault
        if not isinstance(further, Doubt) or not further.offers:
            break
        passed.append(further.opening)
        settings = {**settings, **further.offers[0].options[0]}
        trial = attempt(settings)
    return replace(trial, passed=passed)


def _cause(fault: InputError, choice: TableChoice) -> str:
    """A refusal's first sentence, without the name of the table."""
    line = str(fault).splitlines()[0].removeprefix(choice.source).lstrip(",: ")
    return re.split(r"(?<=\.) (?=[A-Z])", line)[0]


def _overrides(choice: TableChoice, settings: Settings) -> str:
    if choice.key == OLD_CONTACTS_KEY:
        settings = {"file": Path(str(choice.file)).as_posix(), **settings}
        return f"{_overrides(replace(choice, key='contacts'), settings)} in place of {choice.key}"
    return " ".join(override(f"{choice.key}.{name}", value) for name, value in settings.items())


def override(key: str, value: bool | int | str | tuple[str, ...]) -> str:
    """An override that survives both a shell and Hydra's grammar."""
    if isinstance(value, int):
        return f"{key}={str(value).lower()}"
    values = [value] if isinstance(value, str) else value
    texts = [text if _NEEDS_NO_QUOTES.fullmatch(text) else _quoted(text) for text in values]
    written = texts[0] if len(texts) == 1 else f"[{','.join(texts)}]"
    return f"{key}={shlex.quote(written)}"


def _quoted(value: str) -> str:
    text = value if value.isprintable() else " ".join(value.split())
    return '"' + text.replace('"', r"\"").replace("${", r"\${") + '"'
