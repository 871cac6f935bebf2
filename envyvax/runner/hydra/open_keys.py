"""Overrides of the keys that hold names of the user's choosing.

No YAML file can list the counselors in `strategy.weights`, or the columns in `given.layout`. These
*open keys* therefore need no `+`, and what stands in them needs no quotes:

    strategy.weights.Santé=2
    epidemic.contact_level={2021-03-15:0.7}
    given.layout.titles=Gruppe_{group}_{dose}
    given.layout.labels={group:{0:null,24:18-24},count:{<5:0}}
"""

import re

from envyvax.runner.hydra.names import disguised
from envyvax.runner.hydra.quoting import quoted_literally, split_outside_brackets, unquoted

LAYOUT = re.compile(r"\w+\.layout(\..+)?")
NESTED_IN_LAYOUT = re.compile(r"\w+\.layout\.(labels|counts|rows)\.")
NUMBERS_BY_NAME = re.compile(
    r"(strategy\.weights|epidemic\.contact_level|capacity\.weekdays)(\..+)?"
)
TEMPLATE = re.compile(r"\w+\.layout\.(titles|date_format|split\..+)")
# Runs that were stored before strategy.choice existed lack it, so it too must be added at need.
OTHER = re.compile(r"study\.vary\..+|strategy\.choice")
# In a layout all else is text, so that the code 01 does not become the number 1.
NOT_TEXT = re.compile(r"null|true|false|0|-?[1-9][0-9]*")


def is_open(key: str) -> bool:
    return any(pattern.fullmatch(key) for pattern in (LAYOUT, NUMBERS_BY_NAME, OTHER))


def hydra_key(key: str) -> str:
    """An open key, with its names in a form that Hydra takes."""
    # Past the depth at which a key holds its values, a dot is part of a name, as in "1.5".
    if NUMBERS_BY_NAME.fullmatch(key):
        parts = key.split(".", 2)
    elif LAYOUT.fullmatch(key):
        parts = key.split(".", 4 if NESTED_IN_LAYOUT.match(key) else 3)
    else:
        parts = key.split(".")
    return ".".join(disguised(part) for part in parts)


def hydra_value(key: str, value: str, multirun: bool) -> str:
    """The value of an open key in Hydra's grammar. In a sweep, commas separate the jobs' values."""
    if OTHER.fullmatch(key):
        return value
    choices = split_outside_brackets(value, ",") if multirun else [value]
    return ",".join(_element(key, choice) for choice in choices)


def _element(key: str, text: str) -> str:
    """A list, a mapping or a single value, which stands at the dotted `key`."""
    text = text.strip()
    in_layout = bool(LAYOUT.fullmatch(key))
    if TEMPLATE.fullmatch(key) and text != "null":
        return quoted_literally(unquoted(text))
    if text.startswith("[") and text.endswith("]"):
        items = split_outside_brackets(text[1:-1], ",")
        return f"[{','.join(_element(key, item) for item in items)}]"
    if entries := _entries(text):
        pairs = [
            f"{_entry_name(name, in_layout)}:{_element(f'{key}.{name}', item)}"
            for name, item in entries
        ]
        return f"{{{','.join(pairs)}}}"
    if not in_layout or text == "{}" or NOT_TEXT.fullmatch(text):
        return text
    return quoted_literally(unquoted(text))


def _entries(text: str) -> list[tuple[str, str]]:
    """The names and values of `{a:1,b:2}`. Other text has none."""
    if not (text.startswith("{") and text.endswith("}")):
        return []
    entries = []
    for entry in split_outside_brackets(text[1:-1], ","):
        parts = split_outside_brackets(entry, ":")
        if not parts:  # what follows a last comma
            continue
        name, *value = parts
        if not value:
            return []
        entries.append((unquoted(name.strip()), ":".join(value)))
    return entries


def _entry_name(name: str, in_layout: bool) -> str:
    """Outside a layout, a whole number stays one: it is a day."""
    return name if name.isascii() and name.isdigit() and not in_layout else disguised(name)
