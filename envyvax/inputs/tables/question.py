"""Show a layout as YAML to paste: for `--check`, and in a refusal that leaves a choice open."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence

from envyvax.basics.errors import InputError
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.layout import Layout, Open
from envyvax.inputs.tables.request import Proposal
from envyvax.inputs.tables.tidy import Tidy

_WIDTH = 100
_MOST_LABELS_ASKED = 12
# Anything else is quoted, since YAML takes 007 for a number and "no" for false.
_BARE = re.compile(r"[^\W\d]([\w ./+-]*[\w.+])?|\d+-\d{1,3}|\d+\+")
_YAML_WORDS = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}


class Question(InputError):
    """A refusal over what a column or a row means, which shows the nearest layout.

    Args:
        problem: the whole first line: the table, the cause, and what to choose.
        key: the table's config key.
        nearest: the layout to show, with an `Open` in place of each choice that is the user's.
    """

    def __init__(self, problem: str, key: str, nearest: Proposal) -> None:
        super().__init__(f"{problem}\n{as_yaml(key, nearest)}")
        self.problem = problem
        self.key = key
        self.nearest = nearest

    def __reduce__(self) -> tuple[object, ...]:
        """A sweep's workers send their errors back by pickle."""
        return Question, (self.problem, self.key, self.nearest)


def ask(
    source: Source, problem: str, nearest: Layout | Proposal, row: int | None = None
) -> Question:
    """The refusal of a table, at a row of its file, that shows the `nearest` way to read it."""
    proposal = Proposal(nearest) if isinstance(nearest, Layout) else nearest
    return Question(str(source.error(problem, row)), source.key, proposal)


def ask_about(
    tidy: Tidy, role: str, labels: Sequence[str], problem: str, choices: Iterable[str]
) -> Question:
    """Ask what some labels of a role mean: one of the `choices`, or nothing to be read."""
    which = Open([*choices, "or null to leave it out"])
    nearest = tidy.layout.with_labels(role, dict.fromkeys(labels[:_MOST_LABELS_ASKED], which))
    return ask(tidy.source, problem, nearest, tidy.first_row(role, labels[0]))


def as_yaml(key: str, proposal: Proposal) -> str:
    """A table's layout and the keys beside it, as they would stand in a user's YAML file."""
    layout = _block(proposal.layout.as_data(), indent=4)
    return "\n".join([f"{key}:", *_block(proposal.beside(), indent=2), "  layout:", *layout])


def _block(table: Mapping[str, object], indent: int) -> list[str]:
    """A line for each entry. A table gets several if it is long, or has different choices."""
    lines = []
    for name, value in table.items():
        start = f"{' ' * indent}{inline(name)}:"
        line, choices = f"{start} {inline(value)}", _choices(value)
        if isinstance(value, Mapping) and (len(line) > _WIDTH or len(choices) > 1):
            lines += [start, *_block(value, indent + 2)]
        else:
            lines.append(
                line
                + "".join(f"  # <- choose: {each or 'a column that you add'}" for each in choices)
            )
    return lines


def _choices(value: object) -> set[str]:
    if isinstance(value, Open):
        return {" ".join(value.choices.split())}
    if isinstance(value, Mapping):
        value = list(value.values())
    return set().union(*map(_choices, value)) if isinstance(value, list) else set()


def inline(value: object) -> str:
    """Plain data as YAML on one line."""
    if isinstance(value, Mapping):
        entries = (f"{inline(name)}: {inline(item)}" for name, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if not isinstance(value, str):
        return json.dumps(value)
    if _BARE.fullmatch(value) and value.lower() not in _YAML_WORDS:
        return value
    return json.dumps(value.replace("${", "\\${"), ensure_ascii=not value.isprintable())
