"""What sets one kind of table apart. The guess and the checks are the same for them all."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from envyvax.inputs.tables.request import Request
from envyvax.inputs.tables.tidy import Tidy


@dataclass(frozen=True)
class Declaration:
    """A *flow*, such as deliveries, adds up over time. A *level*, such as a stock, does not.

    Attributes:
        plain: a plain table of this kind, in words, for messages.
        result: what a run gets from the tidy table. It applies the kind's own rules.
        roles: those that the result keeps apart.
        added: further roles that a layout may give, and that the result adds up.
        needs: the role without which there is no result, if there is one.
        counted: what its counts are, for messages.
        count_words: the words that title its counts.
        label_words: those that title its labels, and so mark a row as the header.
        date_words: those that title its own dates. With none, several dates are a question.
        is_level: whether it is a level.
        has_repeats: whether rows may share all their labels, as two shipments of one day do.
        own_places: the labels of places that are no regions, and never totals.
    """

    plain: str
    result: Callable[[Tidy, Request], Any]
    roles: tuple[str, ...]
    added: tuple[str, ...] = ()
    needs: str | None = None
    counted: str = "doses"
    count_words: frozenset[str] = frozenset()
    label_words: frozenset[str] = frozenset()
    date_words: frozenset[str] = frozenset()
    is_level: bool = False
    has_repeats: bool = False
    own_places: tuple[str, ...] = ()
