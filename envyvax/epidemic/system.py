"""The arrays that the compiled equations read. The package's docstring defines the terms."""

from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers

# The rows of a state: susceptible, exposed, infectious and recovered people, and then a running
# count of the infections that have ended, in recovery or in death.
S, E, I, R, ENDED = range(5)  # noqa: E741
ROWS = 5

# The tracks. From FIRST_DOSED on there is one for each dose of each product, and one for those who
# drop out of it.
WAITING, UNPROTECTED, FIRST_DOSED = range(3)

# The rows of a `force`, which has a column for each band: its living people, the infectious
# share of them, and the force of infection, which is a susceptible person's daily risk.
LIVING, PREVALENCE, RISK = range(3)

# A day's totals are S, E and I, and from this column on the outcomes so far.
FIRST_OUTCOME = 3


class System(NamedTuple):
    """The constants of the equations. Days count from the epidemic's day 0."""

    first_day: int  # 0 or earlier; until day 0 nobody is infected, and only vaccines act
    steps_a_day: int
    onset: float  # the rate of leaving E
    recovery: float  # the rate of leaving I
    transmission: Floats  # [band at risk, infectious band]
    contact_level: Floats  # [day]: the factor on `transmission`
    band_of: Integers  # [stratum]
    strata_from: Integers  # [group + 1]: where each group's strata begin
    waning: Floats  # [track]: the rate at which S becomes unprotected
    susceptibility: Floats  # [cell]: the factor on the risk of being infected
    infectiousness: Floats  # [cell]: the factor on infecting others
    survival: Floats  # [cell]: the share of infections that end in recovery
    failure: Floats  # [cell]: the share of doses into it that do nothing
    seeds: Floats  # [row, cell]: the shares on day 0
    burden: Floats  # [outcome, cell]: what each infection adds when it ends


class Work(NamedTuple):
    """Scratch arrays for one step of RK4, so that the kernels allocate nothing."""

    stages: Floats  # [stage, row, cell]: the states at which slopes are taken
    forces: Floats  # [stage, row of a force, band]
    slope: Floats  # [row, cell]

    @staticmethod
    def sized_for(system: System) -> "Work":
        cells, bands = len(system.survival), len(system.transmission)
        stages = 5  # the last of the four writes one more, which spares its loop a branch
        return Work(
            stages=np.empty((stages, ROWS, cells)),
            forces=np.empty((stages, 3, bands)),
            slope=np.empty((ROWS, cells)),
        )


class Entries(NamedTuple):
    """Columns with a value for each entry, in the order in which the entries take effect."""

    day: Integers
    source: Integers  # the track that people leave
    target: Integers  # the track that they join
    row: Integers  # where its doses by group stand in the timetable's `rows`
    share: Floats  # of that row's people: those who will return, those who will not, or all
