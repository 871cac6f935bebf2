"""Which counselor chose which doses, under a strategy that divides the line among them."""

import itertools

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.model.allocation import Allocation
from envyvax.model.line import Line
from envyvax.model.mesh import graded_mesh
from envyvax.model.picks import take_best
from envyvax.model.scenario import Scenario


def chosen_doses(scenario: Scenario, allocation: Allocation) -> Floats | None:
    """The doses `[batch, counselor, group]`, or None if the line was not divided.

    The loop keeps only their sum over the counselors, so each line is laid again here, and each
    owner picks in their piece as they did then.
    """
    if not allocation.divisions:
        return None
    groups = scenario.population.groups
    mesh = graded_mesh(scenario.slope)
    waiting = scenario.waiting
    chosen = np.zeros((len(allocation.doses), len(scenario.counselors.names), len(groups)))
    for batch, division in enumerate(allocation.divisions):
        if not len(division.owners):  # the batch found nobody
            continue
        people = waiting * scenario.open_to[scenario.supply.products[batch]]
        line = Line(groups, people, allocation.scores[batch], mesh, batch, allocation.sizes[batch])
        pieces = itertools.pairwise([0.0, *division.cuts, 1.0])
        for owner, (start, stop) in zip(division.owners, pieces, strict=True):
            lengths = np.zeros(len(line.cell_group))
            take_best(line.rankings[owner], line.edges, start, stop, line.fraction, lengths)
            chosen[batch, owner] = np.bincount(line.cell_group, lengths, len(groups))
        chosen[batch] *= line.people_left
        waiting = waiting - allocation.doses[batch]
    return chosen
