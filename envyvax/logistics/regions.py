"""The regions among which a campaign's people live."""

from dataclasses import dataclass

import numpy as np

from envyvax.basics.arrays import Floats, ReadOnly


@dataclass(frozen=True, eq=False)
class Regions(ReadOnly):
    """`people[region, group]` and `willing[region, group]`, which sum to the population's."""

    names: tuple[str, ...]
    people: Floats
    willing: Floats

    @property
    def shares(self) -> Floats:
        """Each region's share of each group's people."""
        shares: Floats = self.people / np.maximum(self.people.sum(axis=0), 1e-300)
        return shares

    def for_parts(self, parents: list[int], shares: Floats) -> "Regions":
        """The same regions once groups are split: each part has its share of its parent group."""
        people = self.people[:, parents] * shares
        willing = self.willing[:, parents] * shares
        return Regions(self.names, people, willing)
