"""From the bands of a record of doses to the groups of a run.

A band such as "Under 45" may straddle several groups. If all its people could have had the dose, it
is split as a population's band is. If not, it goes to those who could: the willing whom the product
is open to. So "Under 45" counts no child as dosed while adults can hold its doses.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from envyvax.basics.age_labels import parse_age
from envyvax.basics.arrays import Flags, Floats
from envyvax.logistics.doses import Doses
from envyvax.model.scenario import Scenario


class BandSplitter:
    """Moves a record's doses from its own labels to the scenario's groups.

    Doses at ages that the population lacks go to one more group, numbered after the last.
    """

    def __init__(
        self,
        key: str,
        labels: Sequence[str],
        first: Doses,
        scenario: Scenario,
        *,
        by_region: bool,
        names_products: bool,
    ) -> None:
        """`first` are the first doses, whose `group` is a position in `labels`."""
        population = scenario.population
        plain_shares = population.shares_of(key, labels)
        is_outside = plain_shares.sum(axis=1) == 0
        self.labels_outside = np.flatnonzero(is_outside)
        self._plain_shares = np.column_stack([plain_shares, is_outside])
        self._uneven_shares: dict[int, Floats] = {}

        if by_region and scenario.regions:
            people, waiting = scenario.regions.people, scenario.regions.willing
        else:
            people, waiting = population.people[None], scenario.waiting[None]
        open_to_any = np.atleast_2d(scenario.open_to.any(axis=0))
        for label, shares in enumerate(plain_shares):
            in_band = shares > 0
            if in_band.sum() < 2:
                continue
            open_to = scenario.open_to if names_products else open_to_any
            # A product that was given outside its ages went to those who could have had another.
            open_to = np.where(open_to[:, in_band].any(axis=1, keepdims=True), open_to, open_to_any)
            could_have_it = open_to[:, in_band] * population.uptake[in_band]
            is_uneven = np.ptp(could_have_it, axis=1) > 0
            if not is_uneven.any():
                continue
            band = parse_age(labels[label])
            assert band is not None  # only ages straddle
            part = population.share_within(band)
            rows = first[first.group == label]
            totals = np.zeros((len(people), len(open_to)))
            np.add.at(totals, (rows.region, rows.product), rows.count)
            self._uneven_shares[label] = _shares_of_band(
                totals, people * part, waiting * part, open_to, is_uneven, shares
            )

    def split(self, doses: Doses) -> Doses:
        """These doses by group. Second doses are split as the band's first doses were."""
        is_uneven = np.isin(doses.group, list(self._uneven_shares))
        parts = [doses[~is_uneven].regrouped(self._plain_shares)]
        for label, shares in self._uneven_shares.items():
            rows = doses[doses.group == label]
            for group in np.flatnonzero(shares.any(axis=(0, 1))):
                count = rows.count * shares[rows.region, rows.product, group]
                parts.append(replace(rows, group=np.full(len(rows), group), count=count))
        return Doses.joined(*parts).summed() if self._uneven_shares else parts[0]


def _shares_of_band(
    totals: Floats,
    people: Floats,
    willing: Floats,
    open_to: Flags,
    is_uneven: Flags,
    plain_shares: Floats,
) -> Floats:
    """`shares[region, product, group]` of one band's doses.

    Args:
        totals: the band's first doses, by region and product.
        people, willing: those within the band, by region and group.
        open_to: by product and group.
        is_uneven: for each product, whether only part of the band could have had it.
        plain_shares: each group's share for the other products.
    """
    shares = np.zeros((*totals.shape, len(plain_shares)))
    room = willing.copy()
    # The product that is open to the fewest goes first, since it has nowhere else to go.
    for product in np.argsort(open_to.sum(axis=1), kind="stable"):
        total = totals[:, [product]]
        eligible = willing * open_to[product]
        shares[:, product] = plain_shares
        if is_uneven[product]:
            placed = _placed(total, eligible, room * open_to[product], people)
            # Without first doses, any second doses go where the first would have.
            for weights in (eligible, placed):
                has_some = weights.sum(axis=1) > 0
                shares[has_some, product] = _normalised(weights)[has_some]
        room = np.maximum(room - total * shares[:, product], 0.0)
    return shares


def _placed(total: Floats, eligible: Floats, room: Floats, people: Floats) -> Floats:
    """`total[region, 1]` doses by region and group, each step taking what the last left over."""
    placed = np.minimum(total * _normalised(eligible), room)
    people_of_other_groups = people * (eligible == 0)
    for space in (room - placed, people_of_other_groups):
        left = np.maximum(total - placed.sum(axis=1, keepdims=True), 0.0)
        placed += np.minimum(left * _normalised(space), space)
    left = total - placed.sum(axis=1, keepdims=True)
    # More doses than people, which the history's own note will point out.
    placed += np.where(left > 1e-9 * total, left, 0.0) * _normalised(people)
    return np.where(placed > 1e-12 * total, placed, 0.0)


def _normalised(weights: Floats) -> Floats:
    """Each row as shares of its sum. A row of zeros stays so."""
    shares: Floats = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
    return shares
