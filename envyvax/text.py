"""Pieces of sentences that messages share."""

import difflib
import re
from collections.abc import Iterable


def listing(names: Iterable[object], most: int = 12) -> str:
    """Names for a message, cut short where there are many."""
    texts = [str(name) for name in names]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def printable(text: str) -> str:
    """`text` with _ for each byte of a file's name that is not UTF-8, which no file could hold."""
    return re.sub(r"[\ud800-\udfff]", "_", text)


def counted(number: int, one: str, many: str) -> str:
    """A number with its noun, such as "1 batch" or "1,200 batches"."""
    return f"{number:,} {one if number == 1 else many}"


def suggestion(typed: str, known: Iterable[str]) -> str:
    """The remedy for a name that is not known: the nearest ones, or else the choice."""
    by_folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(typed.casefold(), by_folded, n=3, cutoff=0.7)
    if nearest:
        return f"Did you mean {' or '.join(by_folded[name] for name in nearest)}?"
    return f"Choose from {listing(by_folded.values(), most=16)}."
