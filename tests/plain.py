"""The paper's model in plain NumPy, on a uniform mesh. It shares no code with the package."""

import numpy as np

TIE = 1e-12


def lay_line(people, scores, slope, cells):
    """The cells' edges and groups, and each counselor's unnormalised density."""
    present = np.flatnonzero(people / people.sum() >= 1e-12)
    boundaries = np.cumsum(people[present])[:-1] / people[present].sum()
    edges = np.union1d(np.linspace(0, 1, cells + 1), boundaries)
    middles = (edges[:-1] + edges[1:]) / 2
    group = present[np.searchsorted(boundaries, middles)]
    if np.isinf(slope):
        return edges, group, scores[:, group]
    sigmoids = (1 + np.tanh(slope * (middles - boundaries[:, None]) / 2)) / 2
    return edges, group, scores[:, present[:1]] + np.diff(scores[:, present]) @ sigmoids


def normalised(edges, density):
    totals = density @ np.diff(edges)
    return density / np.where(totals > 0, totals, 1)[:, None]


def ranking(value, tiebreak):
    """Best first; then by the tiebreak; then the older."""
    return np.lexsort((np.arange(len(value)), tiebreak.round(11), value.round(11)))[::-1]


def best_picks(edges, order, start, stop, fraction):
    """The length taken from each cell, in `order`. The piece's ends may be columns of many."""
    inside = np.maximum(np.minimum(edges[order + 1], stop) - np.maximum(edges[order], start), 0)
    before = np.cumsum(inside, axis=-1) - inside
    return np.minimum(np.maximum(fraction * (stop - start) - before, 0), inside)


def pick(edges, order, start, stop, fraction):
    """One best pick, by cell."""
    return best_picks(edges, order, start, stop, fraction)[np.argsort(order)]


def rankings(density):
    return ranking(density[0], density[1]), ranking(density[1], density[0])


def arrangement_worth(edges, density, cuts, fraction):
    """b[arrangement, cut, counselor], where arrangement 0 puts A on the left."""
    (a_left, a_right), (b_left, b_right) = (
        [
            best_picks(edges, order, *piece, fraction) @ density[:, order].T
            for piece in ((0.0, cuts[:, None]), (cuts[:, None], 1.0))
        ]
        for order in rankings(density)
    )
    return np.array([a_left + b_right, b_left + a_right])


def envy_free_pick(edges, density, fraction, steps):
    points = np.arange(steps + 1)
    owners_worth = arrangement_worth(edges, density, points / steps, fraction)[
        :, points, points % 2
    ]
    prefers = (owners_worth[1] > owners_worth[0] + TIE).astype(int)
    prefers[0], prefers[-1] = 1, steps % 2
    agreeing = np.flatnonzero(prefers[:-1] == prefers[1:])
    cuts, agreed = (agreeing + 0.5) / steps, prefers[agreeing]
    benefit = arrangement_worth(edges, density, cuts, fraction)[agreed, np.arange(len(cuts))]
    gap = np.abs(benefit[:, 0] - benefit[:, 1])
    total = np.where(gap <= gap.min() + TIE, benefit.sum(axis=1), -np.inf)
    best = np.argmax(total >= total.max() - TIE)
    left, right = rankings(density)[:: -1 if agreed[best] else 1]
    return pick(edges, left, 0, cuts[best], fraction) + pick(edges, right, cuts[best], 1, fraction)


def campaign(people, scores, strategy, batch, steps=100, slope=2000.0, cells=2000):
    """doses[batch, group] and benefits[batch, counselor]."""
    people = np.array(people, dtype=float)
    scores = np.array(scores, dtype=float)
    scores /= (scores @ people / people.sum())[:, None]
    unserved, doses, benefits = np.ones(len(scores)), [], []
    while people.sum() > 1e-9 * batch:
        fraction = min(batch / people.sum(), 1.0)
        edges, group, raw = lay_line(people, scores, slope, cells)
        density = normalised(edges, raw)
        if strategy == "envy_free":
            taken = envy_free_pick(edges, density, fraction, steps)
        else:
            value = {
                "maximize_benefit": raw.mean(axis=0),
                "minimize_benefit": -raw.mean(axis=0),
                "oldest_first": edges[1:],
            }[strategy]
            taken = pick(edges, ranking(value, value), 0, 1, fraction)
        gained = density @ taken
        benefits.append(gained * unserved)
        unserved = unserved * (1 - gained)
        doses.append(np.bincount(group, taken, len(people)) * people.sum())
        people = np.maximum(people - doses[-1], 0)
    return np.array(doses), np.array(benefits)
