"""The SEIR equations, compiled. The package's docstring defines the terms.

In a cell of band i, with the cell's own susceptibility m, survival s and rate of waning w:

    S' = -m risk_i S - w S          (those who wane join the unprotected S of their stratum)
    E' =  m risk_i S - onset E
    I' =  onset E - recovery I
    R' =  s recovery I
    ENDED' = recovery I

    risk_i = contact level * sum over bands j of transmission[i, j] * prevalence_j

A band's prevalence is its infectious people, weighted by infectiousness, over its living people.
Doses are jumps at the start of a day. Between them the equations are integrated by the classical
Runge-Kutta method, RK4. `adjoint` mirrors this file, so a change here needs one there.

Loops are written out, because Numba compiles them much faster than array expressions.
"""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.jit import kernel, kernel_for_threads, subroutine
from envyvax.epidemic.system import (
    ENDED,
    FIRST_OUTCOME,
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

# RK4, in shares of a step. Each stage's slope has a weight in the result, and the next stage
# takes its own slope at a point that lies its lead along this one.
WEIGHTS = (1 / 6, 1 / 3, 1 / 3, 1 / 6)
LEADS = (0.5, 0.5, 1.0, 0.0)


@kernel_for_threads
def run(
    system: System,
    entries: Entries,
    doses: Floats,
    state: Floats,
    days: tuple[int, int],
    entering: tuple[int, int],
    totals: Floats,
    pools: Floats,
    tape: Floats,
    work: Work,
) -> None:
    """Move `state`, in place, from the start of `days[0]` to the start of `days[1]`.

    Args:
        doses: `[row, group]`, for the rows that `entries` name.
        entering: the first entry to apply, and the one to stop before. Each is applied at the
            start of its day, which may be `days[1]`.
        totals: `[day, column]`, filled in by `tally` for each day that is reached.
        pools: `[entry, row, stratum]`, filled in with the pool that each entry found.
        tape: `[step, row, cell]`, filled in with the state before each step, unless it is empty.
    """
    day, last_day = days
    entry, stop_entry = entering
    while True:
        while entry < stop_entry and entries.day[entry] <= day:
            _give_doses(system, entries, entry, doses[entries.row[entry]], state, pools[entry])
            entry += 1
        if day == last_day:
            return
        level = contact_level_on(system, day)
        first_step = (day - system.first_day) * system.steps_a_day
        for part in range(system.steps_a_day):
            if len(tape):
                copy(state, tape[first_step + part])
            step(system, level, state, work)
        day += 1
        if day == 0:
            seed(system, state)
        if day >= 0:
            tally(system, state, totals[day])


@subroutine
def contact_level_on(system: System, day: int) -> float:
    """Days before day 0, on which nobody is infectious, take its level."""
    level: float = system.contact_level[max(day, 0)]
    return level


@subroutine
def step(system: System, level: float, state: Floats, work: Work) -> None:
    """Move `state` on by one step of RK4. Each stage's state and force are left in `work`."""
    length = 1 / system.steps_a_day
    stages, forces, slope = work
    copy(state, stages[0])
    for stage in range(4):
        _find_force(system, level, stages[stage], forces[stage])
        _find_slope(system, stages[stage], forces[stage], slope)
        weight = length * WEIGHTS[stage]
        lead = length * LEADS[stage]
        for row in range(ROWS):
            for cell in range(state.shape[1]):
                state[row, cell] += weight * slope[row, cell]
                stages[stage + 1, row, cell] = stages[0, row, cell] + lead * slope[row, cell]


@subroutine
def _find_force(system: System, level: float, state: Floats, force: Floats) -> None:
    """Fill `force` with each band's living people, prevalence and risk of infection."""
    strata, bands, tracks = len(system.band_of), len(system.transmission), len(system.waning)
    for band in range(bands):
        force[LIVING, band] = 0.0
        force[PREVALENCE, band] = 0.0
    for stratum in range(strata):
        living = 0.0
        infectious = 0.0
        for track in range(tracks):
            # Numba checks a signed index for being negative, and an unsigned one is faster.
            cell = np.uint64(track * strata + stratum)
            living += (state[S, cell] + state[E, cell]) + (state[I, cell] + state[R, cell])
            infectious += system.infectiousness[cell] * state[I, cell]
        force[LIVING, system.band_of[stratum]] += living
        force[PREVALENCE, system.band_of[stratum]] += infectious
    for band in range(bands):
        living = force[LIVING, band]
        force[PREVALENCE, band] = force[PREVALENCE, band] / living if living > 0 else 0.0
    for band in range(bands):
        risk = 0.0
        for source in range(bands):
            risk += system.transmission[band, source] * force[PREVALENCE, source]
        force[RISK, band] = level * risk


@subroutine
def _find_slope(system: System, state: Floats, force: Floats, slope: Floats) -> None:
    """Fill `slope` with each compartment's daily change, by the module's equations."""
    strata, tracks = len(system.band_of), len(system.waning)
    for stratum in range(strata):
        risk = force[RISK, system.band_of[stratum]]
        all_waned = 0.0
        for track in range(tracks):
            cell = np.uint64(track * strata + stratum)
            infected = risk * system.susceptibility[cell] * state[S, cell]
            waned = system.waning[track] * state[S, cell]
            fell_ill = system.onset * state[E, cell]
            ended = system.recovery * state[I, cell]
            slope[S, cell] = -infected - waned
            slope[E, cell] = infected - fell_ill
            slope[I, cell] = fell_ill - ended
            slope[R, cell] = system.survival[cell] * ended
            slope[ENDED, cell] = ended
            all_waned += waned
        slope[S, UNPROTECTED * strata + stratum] += all_waned


@subroutine
def _give_doses(
    system: System, entries: Entries, entry: int, doses: Floats, state: Floats, pool: Floats
) -> None:
    """Apply one entry's `doses[group]`, and leave in `pool` the people whom it found.

    The same share of a group's S, E and R moves to the dose's track. The infectious are passed
    over. Where a dose fails, its person becomes unprotected; in the recovered none fails.
    """
    strata = len(system.band_of)
    source = entries.source[entry] * strata  # the first cell of each track
    target = entries.target[entry] * strata
    unprotected = UNPROTECTED * strata
    for stratum in range(strata):
        for row in range(ENDED):
            pool[row, stratum] = 0.0 if row == I else state[row, source + stratum]
    for group in range(len(doses)):
        people = pool_size(system, pool, group)
        share_dosed = min(entries.share[entry] * doses[group] / people, 1.0) if people > 0 else 0.0
        for stratum in range(system.strata_from[group], system.strata_from[group + 1]):
            for row in range(ENDED):
                dosed = share_dosed * pool[row, stratum]
                failed = 0.0 if row == R else system.failure[target + stratum] * dosed
                state[row, source + stratum] -= dosed
                state[row, target + stratum] += dosed - failed
                state[row, unprotected + stratum] += failed


@subroutine
def pool_size(system: System, pool: Floats, group: int) -> float:
    """How many people of one group an entry could reach."""
    people = 0.0
    for stratum in range(system.strata_from[group], system.strata_from[group + 1]):
        people += pool[S, stratum] + pool[E, stratum] + pool[R, stratum]
    return people


@kernel
def seed(system: System, state: Floats) -> None:
    """Day 0: split each cell's people, who are all susceptible until then, into S, E, I and R."""
    for cell in range(state.shape[1]):
        people = state[S, cell]
        for row in range(ENDED):
            state[row, cell] = people * system.seeds[row, cell]


@kernel
def tally(system: System, state: Floats, totals: Floats) -> None:
    """Fill one day's `totals` with all of S, E and I, and then each outcome so far."""
    for column in range(len(totals)):
        total = 0.0
        for cell in range(state.shape[1]):
            if column < FIRST_OUTCOME:
                total += state[column, cell]
            else:
                total += system.burden[column - FIRST_OUTCOME, cell] * state[ENDED, cell]
        totals[column] = total


@subroutine
def copy(source: Floats, out: Floats) -> None:
    """Copy one state into another."""
    for row in range(ROWS):
        for cell in range(source.shape[1]):
            out[row, cell] = source[row, cell]
