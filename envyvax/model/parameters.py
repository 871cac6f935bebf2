"""The paper's letters, checked and put into words."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from envyvax.model import checks
from envyvax.model.limits import MAX_GRID, MAX_PEOPLE
from envyvax.model.supply import Supply, delivered_supply, steady_supply


@dataclass(frozen=True)
class Parameters:
    """`doses` is one batch size, deliveries by date or number, or None for 1% of the people."""

    size: float | Literal["all"]
    doses: float | Mapping[Any, object] | None
    interval: int
    grid: float
    slope: float
    seed: int
    uptake: object

    def batch_size(self, people: float) -> float | None:
        """V for so many people, or None if the batches are deliveries of their own sizes."""
        if self.doses is None:
            return float(max(math.ceil(round(people / 100, 6)), 1))
        return None if isinstance(self.doses, Mapping) else self.doses

    def supply(self, people: float, willing: float) -> Supply:
        if isinstance(self.doses, Mapping):
            return delivered_supply(self.doses, self.interval, willing)
        return steady_supply(self.batch_size(people) or 0.0, self.interval, willing)


def check_parameters(
    *, N: object, V: object, T: object, d: object, B: object, seed: object, uptake: object
) -> Parameters:
    sizes = f"a number of people above 0 and up to {MAX_PEOPLE:.0e}, or all"
    grids = f"a whole number from 1 to {MAX_GRID:,}, or inf for the exact division"
    everyone = isinstance(N, str) and N.lower() == "all"
    by_group = hasattr(uptake, "items") or isinstance(uptake, list | tuple)
    return Parameters(
        size="all" if everyone else checks.number("N", N, lambda x: 0 < x <= MAX_PEOPLE, sizes),
        doses=_check_doses(V),
        interval=checks.whole("T", T, 1, 3650),
        grid=checks.number("d", d, _is_grid, grids),
        slope=checks.number("B", B, lambda x: x > 0, "a number above 0, or inf for plain steps"),
        seed=checks.whole("seed", seed, 0, 2**53),
        uptake=uptake if by_group else checks.share("uptake", uptake),
    )


def _is_grid(steps: float) -> bool:
    return steps == math.inf or (1 <= steps <= MAX_GRID and steps.is_integer())


def _check_doses(doses: object) -> float | Mapping[Any, object] | None:
    if doses is None:
        return None
    if isinstance(doses, Mapping):
        return doses
    if isinstance(doses, Iterable) and not isinstance(doses, str):
        dated = getattr(getattr(doses, "index", None), "inferred_type", "").startswith("date")
        return dict(doses.items() if dated else enumerate(doses, start=1))  # type: ignore[attr-defined]
    return checks.positive("V", doses)
