"""Round a plan in which not every batch may go to every group.

The exact plan is a flow: along each product's running total, into its batches, through the cells,
along each group's running total and back. Every flow has a whole one whose edges are its own,
each rounded down or up. It is found by rounding every edge to the nearest, and then mending the
nodes that no longer balance with a maximum flow.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import SolverError
from envyvax.logistics.rounding import rounding_error

Edges = tuple[Integers, Integers, Floats]  # tails, heads and amounts


def whole_flow(exact: Floats, batches: Floats, products: Integers) -> Integers:
    """Round `exact[batch, group]`, whose rows sum to `batches`. A cell of 0 stays 0."""
    tolerance = rounding_error(float(batches.sum()), exact.shape[1])
    fractions, wholes = np.modf(np.maximum(exact, 0))
    plan = wholes.astype(np.int64)
    # The whole parts are a flow already, so only the fractions need a network.
    group, batch = np.nonzero(fractions.T)
    if not len(batch):
        return plan
    sizes = _snapped(batches - wholes.sum(axis=1), tolerance)
    order = np.argsort(products, kind="stable")

    # The nodes: the batches, the same on their products' chains, the cells, and a hub.
    cells = 2 * len(batches) + np.arange(len(batch))
    hub = int(cells[-1]) + 1
    shares = fractions[batch, group]
    # Supply flows out of the hub, so the edges of these chains are reversed.
    backwards, forwards, supplied = _chains(
        len(batches) + order, products[order], sizes[order], hub
    )
    edges = [
        (batch, cells, shares),
        _chains(cells, group, shares, hub),
        (forwards, backwards, supplied),
        (len(batches) + order, order, sizes[order]),
    ]
    tails, heads, amounts = map(np.concatenate, zip(*edges, strict=True))
    # Very many tiny cells can add up to a dose, and must then not pass for errors of rounding.
    for margin in tolerance, tolerance / 1000, 0.0:
        if (flow := _balanced(tails, heads, _snapped(amounts, margin), hub + 1)) is not None:
            plan[batch, group] += flow[: len(batch)]
            return plan
    raise SolverError("The plan could not be rounded: its doses do not add up to its batches.")


def _snapped(amounts: Floats, margin: float) -> Floats:
    """Make whole those that are within `margin` of it, so that mending cannot move them."""
    nearest = np.rint(amounts)
    return np.where(np.abs(amounts - nearest) <= margin, nearest, amounts)


def _chains(nodes: Integers, owners: Integers, amounts: Floats, hub: int) -> Edges:
    """Edges that carry each owner's running total from node to node, and at last to the hub."""
    starts = np.flatnonzero(np.diff(owners)) + 1
    following = np.append(nodes[1:], hub)
    following[starts - 1] = hub
    return nodes, following, np.concatenate([part.cumsum() for part in np.split(amounts, starts)])


def _balanced(tails: Integers, heads: Integers, amounts: Floats, nodes: int) -> Integers | None:
    """The amounts, rounded so that what enters each node leaves it. None if they cannot be."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    nearest = np.rint(amounts).astype(np.int64)
    excess = np.bincount(heads, nearest, nodes) - np.bincount(tails, nearest, nodes)
    over, under = np.flatnonzero(excess > 0), np.flatnonzero(excess < 0)
    if not len(over):
        return nearest
    may_rise, may_fall = nearest < amounts, nearest > amounts
    source, sink = nodes, nodes + 1
    arcs = [
        (tails[may_rise], heads[may_rise], np.ones(may_rise.sum())),
        (heads[may_fall], tails[may_fall], np.ones(may_fall.sum())),
        (np.full(len(over), source), over, excess[over]),
        (under, np.full(len(under), sink), -excess[under]),
    ]
    starts, ends, room = (
        np.concatenate(part, dtype=np.int32, casting="unsafe") for part in zip(*arcs, strict=True)
    )
    mending = maximum_flow(csr_array((room, (starts, ends)), (sink + 1, sink + 1)), source, sink)
    if mending.flow_value < excess[over].sum():
        return None
    return nearest + np.asarray(mending.flow[tails, heads], np.int64)
