"""The results for the one country that most of the paper's figures show."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from envyvax.model.campaign import Campaign


@dataclass(frozen=True, eq=False)
class Example:
    """`by_utility` is under envy_free, and the rest under the default utility.

    `points`, `steps` and `convergence` are the data of Figures 1, S1 and S2.
    """

    place: str
    by_utility: Mapping[str, Campaign]
    by_strategy: Mapping[str, Campaign]
    points: pd.DataFrame
    steps: pd.DataFrame
    convergence: pd.DataFrame

    @property
    def doses(self) -> dict[str, pd.DataFrame]:
        return {utility: campaign.doses for utility, campaign in self.by_utility.items()}
