"""Share a group's first doses among the regions, so that those that are behind catch up.

A region's *level* is the share of the group's willing people there who have had a first dose.
Doses fill the regions as water would: the lowest first, and then together all that are level.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.logistics.rounding import rounded_to, whole_doses


def levelled(totals: Integers, dosed: Floats, willing: Floats) -> Floats:
    """The exact first doses `[total, region]` of a group, once the plan has given it `totals`.

    `dosed` and `willing` are the group's people by region, before the plan.
    """
    unfinished = np.flatnonzero(willing > dosed)
    if not len(unfinished):
        return np.zeros((len(totals), len(willing)))
    lowest_first = unfinished[np.argsort(dosed[unfinished] / willing[unfinished], kind="stable")]
    people_so_far = np.cumsum(willing[lowest_first])
    dosed_so_far = np.cumsum(dosed[lowest_first])
    start_levels = dosed[lowest_first] / willing[lowest_first]
    # The doses that lift all the regions before each one to its level.
    to_reach = np.maximum.accumulate(start_levels * people_so_far - dosed_so_far)
    last_reached = np.searchsorted(to_reach[1:], totals)
    levels = np.minimum((totals + dosed_so_far[last_reached]) / people_so_far[last_reached], 1)
    return np.maximum(levels[:, None] * willing - dosed, 0)


def levelled_in_turn(doses: Integers, dosed: Floats, willing: Floats) -> Integers:
    """A group's whole `doses[lot]` as `[lot, region]`, where every region has room for them."""
    totals = np.cumsum(doses)
    return whole_doses(np.diff(levelled(totals, dosed, willing), axis=0, prepend=0), totals)


def levelled_within(doses: int, dosed: Floats, willing: Floats, most: Integers) -> Integers:
    """Share up to so many whole doses, where each region can take no more than its `most`.

    `dosed` and `willing` are by region, and `most` is 0 where nobody is willing.
    """
    if most.sum() <= doses:
        return most
    takers = np.flatnonzero(most)
    dosed, willing, limits = dosed[takers], willing[takers], most[takers]
    # A region takes doses from the level at which it stands to the level at which it is full.
    # Between two such turning points, the doses poured rise in a straight line with the level.
    turns = np.concatenate([dosed / willing, (dosed + limits) / willing])
    order = np.argsort(turns)
    turns = turns[order]
    people_rising = np.maximum(np.cumsum(np.concatenate([willing, -willing])[order]), 0)
    poured = np.append(0, np.cumsum(people_rising[:-1] * np.diff(turns)))
    level = np.interp(doses, poured, turns)
    shares = np.zeros(len(most), np.int64)
    shares[takers] = rounded_to(np.clip(level * willing - dosed, 0, limits), doses)
    return shares
