"""What the campaign loop asks of a strategy."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeVar, cast

from envyvax.model.pick import Pick as Pick  # users' strategies import it from here

if TYPE_CHECKING:  # the help lists the strategies, and loads no numerical library for it
    from envyvax.basics.arrays import Floats
    from envyvax.model.line import Line
    from envyvax.model.scenario import Scenario

Value = TypeVar("Value")


class Findings(NamedTuple):
    """What a strategy can tell about its own plan.

    Attributes:
        metrics: they join the campaign's.
        dose_worth: `dose_worth[goal][batch, group]` is what one more dose there would avert.
    """

    metrics: Mapping[str, float]
    dose_worth: "Mapping[str, Floats]"


class Strategy(ABC):
    """A rule that decides who gets each batch. Subclass it, and define `decide`.

    Attributes:
        title: its name for a reader.
        rule: what it does, in a sentence for the report.
        reads: which of the keys `d` and `seed` it uses. A user who sets another is told.

    Example:
        >>> class YoungestFirst(Strategy):
        ...     title = "Youngest first"
        ...     rule = "The youngest go first."
        ...
        ...     def decide(self, line):
        ...         return line.pick_interval(0)
    """

    title: ClassVar[str]
    rule: ClassVar[str]
    reads: ClassVar[frozenset[str]]

    @abstractmethod
    def decide(self, line: "Line") -> Pick:
        """Choose `line.doses` people, with one of the line's `pick_` methods."""

    def prepare(self, scenario: "Scenario") -> "Scenario | None":
        """Start afresh: it is called once, before each campaign, and may raise InputError."""
        return None

    @property
    def age_boundaries(self) -> tuple[float, ...]:
        """The ages at which it needs the groups to be split."""
        return ()

    @property
    def splits_at_bands(self) -> bool:
        """Whether it also needs the groups to be split at the epidemic's age bands."""
        return False

    def adapt_scenario(self, scenario: "Scenario") -> "Scenario":
        """The scenario as it would run, or InputError. It is cheap, and keeps no state."""
        return scenario.split_at(self.age_boundaries)

    def expected_seconds(self, scenario: "Scenario") -> float:
        """A rough cost on an ordinary machine, by which slow rivals are left out of a report."""
        microseconds_a_batch = 20 + 4 * len(scenario.population.groups)
        return len(scenario.supply.doses) * microseconds_a_batch * 1e-6

    def settled_keys(self, scenario: "Scenario") -> Mapping[str, object]:
        """Its own keys whose defaults depend on the scenario, with the values that it runs with."""
        return {}

    def findings(self) -> Findings:
        """What it has to tell about the campaign that it has just decided."""
        return Findings({}, {})

    @property
    def is_bundled(self) -> bool:
        """Whether its class is one of envyvax's own. A user's is given copies to work on."""
        return type(self).__module__.startswith("envyvax.")


def declared(strategy: Strategy, name: str, default: Value) -> Value:
    """A strategy's class attribute, such as its `title` or `reads`, or else `default`.

    A user's class does not inherit one from a bundled class, whose words need not be true of it.
    An attribute of another kind than `default` has that name by chance, and is ignored.
    """
    defining_class = next((kind for kind in type(strategy).__mro__ if name in vars(kind)), None)
    if defining_class is None:
        return default
    if defining_class.__module__.startswith("envyvax.") and not strategy.is_bundled:
        return default
    value = vars(defining_class)[name]
    kinds = str if isinstance(default, str) else (frozenset, set, tuple, list)
    return cast(Value, value) if isinstance(value, kinds) else default
