"""The campaign loop: decide, remove, re-scale."""

import copy
from collections.abc import Callable

import numpy as np

from envyvax.model.allocation import Allocation, Division
from envyvax.model.arrays import Floats, Integers
from envyvax.model.envy import measure_envy
from envyvax.model.errors import InputError, listing
from envyvax.model.line import Line
from envyvax.model.mesh import graded_mesh
from envyvax.model.removal import remove_pick
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy

Rescore = Callable[[Floats], Floats]
"""From the doses of the batches so far, by group, the counselors' scores for the next one."""


def allocate(
    scenario: Scenario,
    strategy: Strategy,
    rescore: Rescore | None = None,
    on_batch: Callable[[], object] | None = None,
) -> Allocation:
    """Run a scenario that `strategy.prepare` returned. `rescore` stands in for fixed scores."""
    groups, supply = scenario.population.groups, scenario.supply
    people = willing = scenario.population.willing
    mesh = graded_mesh(scenario.slope)
    doses = np.zeros((len(supply.doses), len(groups)))
    gained = np.zeros((len(supply.doses), len(scenario.counselors.names)))
    divisions, trusted = [], strategy.is_bundled

    given = rescore(doses[:0]) if rescore else scenario.counselors.scores
    assert given is not None
    scores = first_scores = _on_common_scale(given, willing)
    for index, size in enumerate(supply.doses.tolist()):
        if rescore and index:
            scores = _on_common_scale(rescore(doses[:index]), willing)
        # Re-scale: lay those who are left on [0, 1], smoothed and normalised afresh.
        line = Line(groups, people, scores, mesh, index + 1, size)
        if supply.reaches_everyone and line.batch == len(doses):
            line.doses, line.fraction = line.people_left, 1.0
        # Decide. A user's strategy gets a copy, so that a slip cannot change how it is scored.
        pick = strategy.decide(line if trusted else copy.deepcopy(line))
        # Remove.
        people = _remove(line, pick, doses[index], gained[index])
        if pick.division:
            divisions.append(_checked(line, *pick.division))
        if on_batch:
            on_batch()

    # Each b is a share of what was left; U is a share of the whole campaign's worth.
    gained[1:] *= np.cumprod(1 - gained[:-1], axis=0)
    always_cut = len(divisions) == len(doses)
    return Allocation(doses, gained, tuple(divisions) if always_cut else (), first_scores)


def first_line(scenario: Scenario, scores: Floats) -> Line:
    """The line as it stands before the first batch."""
    population, doses = scenario.population, float(scenario.supply.doses[0])
    scaled = _on_common_scale(scores, population.willing)
    mesh = graded_mesh(scenario.slope)
    return Line(population.groups, population.willing, scaled, mesh, 1, doses)


def _on_common_scale(scores: Floats, willing: Floats) -> Floats:
    """Scores whose mean over the initial population is 1 for every counselor who has any."""
    means = (scores @ (willing / willing.sum()))[:, None]
    scaled: Floats = np.divide(scores, means, out=np.zeros(scores.shape), where=means > 0)
    return scaled


def _checked(line: Line, cuts: Floats, owners: Integers) -> Division:
    verdict = measure_envy(line.rankings, line.edges, line.density, cuts, owners, line.fraction)
    return Division(cuts, owners, *verdict)


def _remove(line: Line, pick: Pick, doses: Floats, gained: Floats) -> Floats:
    if not isinstance(pick, Pick):
        raise InputError("strategy: decide must return what one of the line's pick_ methods gives.")
    people = np.zeros(len(doses))
    valid = remove_pick(
        pick.lengths,
        line.edges,
        line.cell_group,
        line.density,
        line.scores,
        line.people,
        line.fraction,
        doses,
        gained,
        people,
    )
    if not valid:
        picked = np.bincount(line.cell_group, pick.lengths, len(doses)) * line.people_left
        overdrawn = np.compress(picked > line.people * (1 + 1e-9), line.groups)
        fault = f"overdraws {listing(overdrawn)}" if overdrawn.size else f"gives {picked.sum():g}"
        raise InputError(
            f"strategy: batch {line.batch} must give {line.doses:g} doses to people who are "
            f"waiting, and its pick {fault}. Use line.doses and line.waiting."
        )
    return people
