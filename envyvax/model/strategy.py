"""What the campaign loop asks of a strategy."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

from envyvax.model.arrays import Floats, Integers
from envyvax.model.scenario import Scenario

if TYPE_CHECKING:  # the line loads Numba, which checking a strategy's arguments does not need
    from envyvax.model.line import Line


class Pick(NamedTuple):
    """The length taken from each cell and, if the line was cut, the cuts and their owners."""

    lengths: Floats
    division: tuple[Floats, Integers] | None = None


class Strategy(ABC):
    """A rule that decides who gets each batch."""

    def prepare(self, scenario: Scenario) -> Scenario | None:
        """Start afresh, before every campaign. It may refuse the scenario, or return another."""
        return None

    @property
    def is_bundled(self) -> bool:
        return type(self).__module__.startswith("envyvax.")

    @abstractmethod
    def decide(self, line: "Line") -> Pick:
        """Choose `line.doses` people, with one of the line's `pick_` methods."""
