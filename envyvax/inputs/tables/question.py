"""Show a layout as YAML to paste: for `--check`, and in a refusal that leaves a choice open."""

import json
import re
from collections.abc import Mapping

from envyvax.inputs.tables.layout import OPEN
from envyvax.inputs.tables.request import Proposal
from envyvax.model.errors import InputError

_WIDTH = 100
# Anything else is quoted, since YAML takes 007 for a number and "no" for false.
_BARE = re.compile(r"[^\W\d]([\w ./+-]*[\w.+])?|\d+-\d{1,3}|\d+\+")
_YAML_WORDS = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}


class Question(InputError):
    """A refusal over what a column or a row means, which shows the nearest layout.

    Args:
        problem: the whole first line: the table, the cause, and what to choose.
        key: the table's config key.
        nearest: the layout to show, with `OPEN` in place of each choice that is the user's.
        choices: what may stand there, as a comment on the lines that hold `OPEN`.
    """

    def __init__(self, problem: str, key: str, nearest: Proposal, choices: str = "") -> None:
        super().__init__(f"{problem}\n{as_yaml(key, nearest, choices)}")
        self.problem = problem
        self.key = key
        self.nearest = nearest
        self.choices = choices

    def __reduce__(self) -> tuple[object, ...]:
        """A sweep's workers send their errors back by pickle."""
        return Question, (self.problem, self.key, self.nearest, self.choices)


def as_yaml(key: str, proposal: Proposal, choices: str = "") -> str:
    """A table's layout and the keys beside it, as they would stand in a user's YAML file."""
    lines = [f"{key}:"]
    lines += [f"  {name}: {_inline(value)}" for name, value in proposal.beside().items()]
    lines += ["  layout:", *_block(proposal.layout.as_data(), indent=4)]
    mark = f"  # <- choose{': ' if choices else ''}{' '.join(choices.split())}"
    return "\n".join(line + mark if _is_open(line) else line for line in lines)


def _is_open(line: str) -> bool:
    return re.search(rf'"{re.escape(OPEN)}"(?!:)', line) is not None


def _block(table: Mapping[str, object], indent: int) -> list[str]:
    """A line for each entry. One that is too long, and is itself a table, gets several."""
    lines = []
    for name, value in table.items():
        start = f"{' ' * indent}{_inline(name)}:"
        line = f"{start} {_inline(value)}"
        if len(line) > _WIDTH and isinstance(value, Mapping) and value:
            lines += [start, *_block(value, indent + 2)]
        else:
            lines.append(line)
    return lines


def _inline(value: object) -> str:
    if isinstance(value, Mapping):
        entries = (f"{_inline(name)}: {_inline(item)}" for name, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if not isinstance(value, str):
        return json.dumps(value)
    if _BARE.fullmatch(value) and value.lower() not in _YAML_WORDS:
        return value
    return json.dumps(value.replace("${", "\\${"), ensure_ascii=not value.isprintable())
