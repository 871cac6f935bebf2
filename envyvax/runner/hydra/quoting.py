"""Quotes and brackets in the value of an override."""

import re

from hydra.core.override_parser.types import Quote, QuotedString

# A quote opens only at the start of an item, so that the one in Côte d'Ivoire is a letter.
TOKEN = re.compile(r"""(?:^|(?<=[\[{,:]))\s*(?:'[^']*'|"[^"]*")|.""", re.DOTALL)


def quoted(text: str) -> str:
    """Text that Hydra takes as it is, but for interpolations such as ${d}."""
    return QuotedString(text, Quote.single).with_quotes()


def quoted_literally(text: str) -> str:
    """Text that Hydra takes as it is, even where it looks like an interpolation."""
    return quoted(re.sub(r"(?<!\\)\$\{", r"\\${", text))


def unquoted(item: str) -> str:
    return item[1:-1] if re.fullmatch(r"'.*'|\".*\"", item) else item


def split_outside_brackets(text: str, separator: str) -> list[str]:
    """Split at each `separator` that is in no quotes, [brackets] or {braces}.

    `separator` is one character. Blank text has no parts.
    """
    if not text.strip():
        return []
    parts, depth = [""], 0
    for token in TOKEN.findall(text):
        if token == separator and depth == 0:
            parts.append("")
            continue
        if token in ("[", "{"):
            depth += 1
        elif token in ("]", "}"):
            depth -= 1
        parts[-1] += token
    return parts
