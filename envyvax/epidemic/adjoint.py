"""The reverse pass through `seir.run`: the exact derivative of its result by every dose.

The *result* is one number, a weighted sum of the state at the horizon. For any quantity x of the
forward run, `d_x` is its *adjoint*: the derivative of the result by x. So `d_state[row, cell]` is
what one more person there, at this moment, would add to the result.

The adjoint is known at the horizon, and is carried back to the first day by the chain rule: where
the forward run had `y += a * x`, this has `d_x += a * d_y`. Each function here undoes the one of
the same name in `seir`. One pass gives the derivative by all doses, for the cost of about three
epidemics.
"""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.jit import kernel_for_threads, subroutine
from envyvax.epidemic import seir
from envyvax.epidemic.seir import LEADS, WEIGHTS
from envyvax.epidemic.system import (
    ENDED,
    LIVING,
    PREVALENCE,
    RISK,
    ROWS,
    UNPROTECTED,
    E,
    Entries,
    I,
    R,
    S,
    System,
    Work,
)


@kernel_for_threads
def run_back(
    system: System,
    entries: Entries,
    doses: Floats,
    pools: Floats,
    tape: Floats,
    d_state: Floats,
    d_doses: Floats,
    work: Work,
    spare: Work,
) -> None:
    """Add the derivative of the result by each of `doses[row, group]` to `d_doses`.

    Args:
        doses, pools, tape: as a forward run to the horizon left them.
        d_state: the adjoint of the state at the horizon. It is overwritten.
        work, spare: scratch arrays, for the forward steps and for their adjoints.
    """
    state = spare.slope
    entry = len(entries.day) - 1
    horizon = system.first_day + len(tape) // system.steps_a_day
    for day in range(horizon - 1, system.first_day - 1, -1):
        if day == -1:  # the seeding comes at the end of this day
            _seed_back(system, d_state)
        level = seir.contact_level_on(system, day)
        first_step = (day - system.first_day) * system.steps_a_day
        for part in range(system.steps_a_day - 1, -1, -1):
            # The stages are worked out again, since keeping them would take four tapes.
            seir.copy(tape[first_step + part], state)
            seir.step(system, level, state, work)
            _step_back(system, level, d_state, work, spare)
        while entry >= 0 and entries.day[entry] == day:
            row = entries.row[entry]
            _give_doses_back(
                system, entries, entry, doses[row], pools[entry], d_state, d_doses[row]
            )
            entry -= 1


@subroutine
def _step_back(system: System, level: float, d_state: Floats, work: Work, spare: Work) -> None:
    """Carry `d_state` from after one step of RK4 to before it. `work` holds that step's stages.

    A stage's slope acts on the result in two ways: by its weight in the state after the step, and
    by its lead in the next stage. Each stage is the state before the step plus such a lead.
    """
    length = 1 / system.steps_a_day
    d_after, d_slope, d_stage = spare.stages[0], spare.stages[1], spare.stages[2]
    d_force = spare.forces[0]
    for row in range(ROWS):
        for cell in range(d_state.shape[1]):
            d_after[row, cell] = d_state[row, cell]
            d_slope[row, cell] = length * WEIGHTS[3] * d_state[row, cell]
    for stage in range(3, -1, -1):
        _find_force_back(system, level, work.stages[stage], work.forces[stage], d_slope, d_force)
        _find_slope_back(system, work.forces[stage], d_force, d_slope, d_stage)
        # Now `d_slope` becomes that of the stage before. After stage 0 it is not used again.
        earlier = max(stage - 1, 0)
        weight = length * WEIGHTS[earlier]
        lead = length * LEADS[earlier]
        for cell in range(d_state.shape[1]):
            d_slope[ENDED, cell] = weight * d_after[ENDED, cell]  # no slope depends on this row
        for row in range(ENDED):
            for cell in range(d_state.shape[1]):
                d_state[row, cell] += d_stage[row, cell]
                d_slope[row, cell] = weight * d_after[row, cell] + lead * d_stage[row, cell]


@subroutine
def _find_force_back(
    system: System, level: float, state: Floats, force: Floats, d_slope: Floats, d_force: Floats
) -> None:
    """From the adjoint of a stage's slope, fill in that of the force which it was taken at.

    The row PREVALENCE gets the adjoint of the band's infectious people, which is that of its
    prevalence over its living people.
    """
    strata, bands, tracks = len(system.band_of), len(system.transmission), len(system.waning)
    for band in range(bands):
        d_force[RISK, band] = 0.0
    for stratum in range(strata):
        d_risk = 0.0
        for track in range(tracks):
            cell = np.uint64(track * strata + stratum)
            at_risk = system.susceptibility[cell] * state[S, cell]
            d_risk += at_risk * (d_slope[E, cell] - d_slope[S, cell])
        d_force[RISK, system.band_of[stratum]] += d_risk
    for source in range(bands):
        d_prevalence = 0.0
        for band in range(bands):
            d_prevalence += system.transmission[band, source] * d_force[RISK, band]
        living = force[LIVING, source]
        d_infectious = level * d_prevalence / living if living > 0 else 0.0
        d_force[PREVALENCE, source] = d_infectious
        d_force[LIVING, source] = -d_infectious * force[PREVALENCE, source]


@subroutine
def _find_slope_back(
    system: System, force: Floats, d_force: Floats, d_slope: Floats, d_stage: Floats
) -> None:
    """Fill in the adjoint of a stage's S, E, I and R: through their flows, and through the force.

    A flow from one compartment to another adds its rate times the difference of their adjoints.
    """
    strata, tracks = len(system.band_of), len(system.waning)
    for stratum in range(strata):
        band = system.band_of[stratum]
        risk = force[RISK, band]
        d_living = d_force[LIVING, band]
        d_infectious = d_force[PREVALENCE, band]
        d_unprotected = d_slope[S, UNPROTECTED * strata + stratum]
        for track in range(tracks):
            cell = np.uint64(track * strata + stratum)
            d_s, d_e, d_i = d_slope[S, cell], d_slope[E, cell], d_slope[I, cell]
            d_ended = system.survival[cell] * d_slope[R, cell] + d_slope[ENDED, cell]
            by_infection = risk * system.susceptibility[cell] * (d_e - d_s)
            by_waning = system.waning[track] * (d_unprotected - d_s)
            by_spreading = system.infectiousness[cell] * d_infectious
            d_stage[S, cell] = d_living + by_infection + by_waning
            d_stage[E, cell] = d_living + system.onset * (d_i - d_e)
            d_stage[I, cell] = d_living + system.recovery * (d_ended - d_i) + by_spreading
            d_stage[R, cell] = d_living


@subroutine
def _give_doses_back(
    system: System,
    entries: Entries,
    entry: int,
    doses: Floats,
    pool: Floats,
    d_state: Floats,
    d_doses: Floats,
) -> None:
    """Carry `d_state` from after one entry to before it, and add to its `d_doses[group]`."""
    strata = len(system.band_of)
    source = entries.source[entry] * strata
    target = entries.target[entry] * strata
    unprotected = UNPROTECTED * strata
    for group in range(len(doses)):
        people = seir.pool_size(system, pool, group)
        # Where the doses outnumber the pool, all of it moves, and one more dose changes nothing.
        given = entries.share[entry] * doses[group]
        has_room = given < people
        if has_room:
            share_dosed = given / people
        elif given > 0:
            share_dosed = 1.0
        else:
            share_dosed = 0.0
        first, stop = system.strata_from[group], system.strata_from[group + 1]
        d_share = 0.0
        for stratum in range(first, stop):
            for row in range(ENDED):
                if row == I:
                    continue
                failure = 0.0 if row == R else system.failure[target + stratum]
                d_moved = (1 - failure) * d_state[row, target + stratum]
                d_moved += failure * d_state[row, unprotected + stratum]
                d_moved -= d_state[row, source + stratum]
                d_state[row, source + stratum] += share_dosed * d_moved
                d_share += d_moved * pool[row, stratum]
        if not has_room:
            continue
        d_dose = d_share / people
        d_doses[group] += entries.share[entry] * d_dose
        # One more person in the pool lowers the share of the others who are dosed.
        for stratum in range(first, stop):
            for row in range(ENDED):
                if row != I:
                    d_state[row, source + stratum] -= share_dosed * d_dose


@subroutine
def _seed_back(system: System, d_state: Floats) -> None:
    """Before day 0 a person is susceptible, and is worth the mean of what they then become."""
    for cell in range(d_state.shape[1]):
        d_person = 0.0
        for row in range(ENDED):
            d_person += system.seeds[row, cell] * d_state[row, cell]
            d_state[row, cell] = 0.0
        d_state[S, cell] = d_person
