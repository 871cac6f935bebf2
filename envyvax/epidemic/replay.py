"""Run fixed plans through one scenario's epidemic, quickly and as often as needed."""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.outbreak import outcome_metrics
from envyvax.epidemic.system import ENDED, FIRST_OUTCOME, Work
from envyvax.logistics.doses import Doses
from envyvax.model.scenario import Scenario


class Replay:
    """One scenario's epidemic, set up once for many plans. `gradient` needs it to be `taped`.

    With `second_doses` as they were booked, it serves only the plan that they follow.

    Attributes:
        outcomes: their names, in the order of every array of outcomes here.
        without_plan: their totals with no dose but the history's.
    """

    def __init__(
        self, scenario: Scenario, *, second_doses: Doses | None = None, taped: bool = False
    ) -> None:
        self._epidemic = Epidemic(scenario, second_doses=second_doses, taped=taped)
        self.outcomes = self._epidemic.setting.outcomes
        totals = self._epidemic.without_plan().outcomes
        self.without_plan = np.array([totals[name] for name in self.outcomes])

    def averted(self, doses: Floats) -> Floats:
        """What the first doses `doses[batch, group]` avert. Later batches may be left out."""
        epidemic = self._epidemic
        epidemic.doses[: len(doses)] = doses
        epidemic.doses[len(doses) :] = 0.0
        epidemic.restart()
        epidemic.advance_to(epidemic.horizon)
        averted: Floats = self.without_plan - epidemic.totals[-1, FIRST_OUTCOME:]
        return averted

    def metrics(self, doses: Floats) -> dict[str, float]:
        """Each outcome under these first doses, and its `_averted`, as in a campaign's metrics."""
        with_plan = self.without_plan - self.averted(doses)
        return outcome_metrics(
            dict(zip(self.outcomes, with_plan.tolist(), strict=True)),
            dict(zip(self.outcomes, self.without_plan.tolist(), strict=True)),
            self._epidemic.other_contacts(),
        )

    def gradient(self, weights: Floats) -> Floats:
        """`[batch, group]`: what one more first dose there adds to `weights @ averted`.

        It is taken at the plan that ran last, and counts the second dose that follows.
        """
        from envyvax.epidemic.adjoint import run_back

        epidemic = self._epidemic
        assert len(epidemic.tape), "only a taped replay has a gradient"
        system, timetable = epidemic.setting.system, epidemic.timetable
        d_state = np.zeros(epidemic.state.shape)
        d_state[ENDED] = -weights @ system.burden  # one more ended infection averts that much less
        d_doses = np.zeros(epidemic.rows.shape)
        run_back(
            system,
            timetable.entries,
            epidemic.rows,
            epidemic.pools,
            epidemic.tape,
            d_state,
            d_doses,
            epidemic.work,
            Work.sized_for(system),
        )
        return d_doses[: timetable.plan_rows]
