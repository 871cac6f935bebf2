"""A strategy's answer for one batch."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:  # the help lists the strategies, and loads no numerical library for it
    from envyvax.basics.arrays import Floats, Integers


class Pick(NamedTuple):
    """The people who get a batch. The `pick_` methods of a Line make one.

    Attributes:
        lengths: the length taken from each of the line's cells.
        division: if the line was divided, the cuts, and the counselor who holds each piece.
        least_people: the division took no account of a group with fewer people waiting.
    """

    lengths: "Floats"
    division: "tuple[Floats, Integers] | None" = None
    least_people: float = 0.0
