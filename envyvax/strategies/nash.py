"""The Nash compromise: each batch maximises the weighted product of its worth to the counselors."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics import checks
from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.model.counselors import Counselors
from envyvax.model.pick import Pick
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.text import suggestion

if TYPE_CHECKING:
    from envyvax.model.line import Line

MAX_WEIGHT_RATIO = 1e6  # beyond it, the lighter counselor is lost in rounding


class Nash(Strategy):
    """`weights` are by a counselor's name or guideline. One who is not named weighs 1.

    It decides by group, so it runs with plain steps whatever B says.
    """

    title = "Nash compromise"
    rule = (
        "Each batch goes where the product of its worth to the guidelines is greatest, so no "
        "other use of it is better for all of them."
    )
    reads = frozenset[str]()

    def __init__(self, weights: object = None) -> None:
        self.weights: dict[str, float] = {}
        is_empty = weights is None or (isinstance(weights, Mapping) and not weights)
        if not is_empty:
            table = checks.mapping("strategy.weights", weights, "strategy.weights.A=2")
            for name, weight in table.items():
                self.weights[name] = checks.positive(f"strategy.weights.{name}", weight)

    @property
    def aim(self) -> str:
        """Shown beside its title, since other weights give another plan."""
        return ", ".join(f"{name} weighs {weight:g}" for name, weight in self.weights.items())

    def adapt_scenario(self, scenario: Scenario) -> Scenario:
        self._weights_of(scenario.counselors)  # to refuse wrong ones before anything runs
        return replace(scenario, slope=math.inf)

    def expected_seconds(self, scenario: Scenario) -> float:
        counselors = len(scenario.counselors.names)
        return counselors * super().expected_seconds(scenario)

    def prepare(self, scenario: Scenario) -> None:
        from envyvax.strategies.compromise.ascent import nash_lengths

        self._solve = nash_lengths
        self._weights = self._weights_of(scenario.counselors)

    def decide(self, line: "Line") -> Pick:
        return Pick(self._solve(line, self._weights))

    def _weights_of(self, counselors: Counselors) -> Floats:
        """A weight for each counselor, in their order. The greatest is 1."""
        weights = np.ones(len(counselors.names))
        named_as: dict[int, str] = {}
        for name, weight in self.weights.items():
            counselor = _find_counselor(name, counselors)
            if counselor in named_as:
                raise InputError(
                    f"strategy.weights: {named_as[counselor]} and {name} are the same counselor. "
                    f"To change its weight, spell it as {named_as[counselor]}."
                )
            named_as[counselor] = name
            weights[counselor] = weight
        if weights.max() / MAX_WEIGHT_RATIO > weights.min():
            raise InputError(
                f"strategy.weights: one is over {MAX_WEIGHT_RATIO:,.0f} times another. "
                "Bring them closer."
            )
        scaled: Floats = weights / weights.max()
        return scaled


def _find_counselor(name: str, counselors: Counselors) -> int:
    """The position of the counselor with this name or, failing that, with this guideline."""
    if name in counselors.names:
        return counselors.names.index(name)
    guidelines = [counselors.guidelines.get(counselor, "") for counselor in counselors.names]
    for labels in (counselors.names, guidelines):
        matches = [i for i, label in enumerate(labels) if label and _as_key(label) == _as_key(name)]
        if len(matches) == 1:
            return matches[0]
    known = [*counselors.names, *filter(None, guidelines)]
    raise InputError(f"strategy.weights: there is no counselor {name}. {suggestion(name, known)}")


def _as_key(label: str) -> str:
    """As it can be typed in a key on the command line: "Décès évités" becomes deces_evites."""
    letters = unicodedata.normalize("NFKD", label.casefold())
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "_".join(re.findall(r"[^\W_]+", unaccented))
