"""Find the best plan for each goal, and the fair compromises between goals.

The method is mirror descent on the doses, with the gradient from the epidemic's reverse pass. There
are local optima, so several starts each get a short descent, and only the best is followed to the
end. The result is never worse than any bundled strategy's plan.
"""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.epidemic.replay import Replay
from envyvax.epidemic.timetable import batches_that_count
from envyvax.model.scenario import Scenario
from envyvax.process import interrupts
from envyvax.process.cores import usable_cores
from envyvax.strategies.optimum.aims import Aim, Trial
from envyvax.strategies.optimum.plans import Plans
from envyvax.strategies.optimum.starts import bundled_plans

BLEND = 0.2  # of the even plan in a start, so that every group is within a few steps' reach
STARTS = 4
SHORT_DESCENT = 25  # steps
LONG_DESCENT = 100
SHARPNESS = (20.0, 150.0, 1500.0)  # of the soft maximum over goals, in turn
MOMENTUM = 0.8
LONGER, SHORTER = 1.3, 0.7  # the next step, after one that gains and after one that does not
MAX_LOSS_FROM_A_STEP = 1e-2
PATIENCE = 20  # a descent ends when so many steps gain less than LEAST_GAIN
LEAST_GAIN = 1e-5
FLOOR = 2e-5  # of a batch, shared among its groups: a step multiplies, and cannot revive a 0
SMALL_SHARES = (1e-2, 1e-4)  # the first is dropped from a plan if it can be, and else the second
MAX_LOSS_FROM_DROPPING_SMALL_SHARES = 5e-4


class Optimiser:
    """Plans for the mean outcome over `scenarios`, which may differ in disease and protection.

    They share their groups and batches, and the bundled strategies plan for the first. What is
    found for one goal is kept, so that each further weighting costs only its own search.
    `on_search` is called after each search.
    """

    def __init__(
        self, scenarios: Sequence[Scenario], on_search: Callable[[], object] = lambda: None
    ) -> None:
        self._scenario, self._on_search = scenarios[0], on_search
        self._replays = [Replay(scenario, taped=True) for scenario in scenarios]
        self._threads = usable_cores() if len(scenarios) > 1 else 1
        self.outcomes = self._replays[0].outcomes
        without_plan = np.mean([replay.without_plan for replay in self._replays], axis=0)
        self._noise = 1e-9 * without_plan + 1e-300  # to avert less is to avert nothing
        batches = max(map(batches_that_count, scenarios))
        self._plans = Plans(self._scenario, batches)
        self._even = self._try(self._plans.even)
        self._rivals = [self._try(doses[:batches]) for doses in bundled_plans(self._scenario)]
        self._best: dict[str, Trial] = {}

    def plan(self, weights: Mapping[str, float]) -> Floats:
        """`doses[batch, group]` for one goal, or with the least greatest weight × (1 - attained).

        Batches that come too late to count go to those who are left, in proportion.
        """
        for goal in weights:
            if goal not in self._best:
                self._best[goal] = self._best_for(goal)
                self._on_search()
        if len(weights) == 1:
            found = self._best[next(iter(weights))]
        else:
            found = self._compromise(weights)
            self._on_search()
        doses = np.zeros((len(self._scenario.supply.doses), found.doses.shape[1]))
        doses[: len(found.doses)] = found.doses
        return Plans(self._scenario, len(doses)).fitted(doses)

    def attained(self, doses: Floats, goals: Sequence[str]) -> dict[str, float]:
        """What any plan averts of each goal, as a share of what that goal's best plan averts."""
        for goal in goals:
            if goal not in self._best:
                self.plan({goal: 1.0})
        shortfalls = self._aim(dict.fromkeys(goals, 1.0)).shortfalls(self._try(doses))
        return dict(zip(goals, (1 - shortfalls).tolist(), strict=True))

    def dose_worth(self, doses: Floats, goal: str) -> Floats:
        """What one more dose in each batch and group would avert; 0 where it may not go."""
        self._try(doses)
        worth = self._gradient(np.array([float(name == goal) for name in self.outcomes]))
        return worth * Plans(self._scenario, len(worth)).is_open

    def _best_for(self, goal: str) -> Trial:
        index = self.outcomes.index(goal)
        worth = self.dose_worth(self._plans.even, goal)[: len(self._plans.even)]
        greedy = self._try(self._plans.in_order(worth))
        starts = [self._even, greedy, *self._rivals]
        most = np.array([max(start.averted[index] for start in starts)])
        aim = Aim([index], np.ones(1), most, np.maximum(np.abs(most), self._noise[index]))

        promising = [self._even, *sorted([greedy, *self._rivals], key=aim.loss)[: STARTS - 1]]
        tried = [self._descend(aim, self._blended(one.doses), SHORT_DESCENT) for one in promising]
        found = self._descend(aim, min(tried, key=aim.loss).doses, LONG_DESCENT)
        return min([*starts, self._without_small_shares(aim, found)], key=aim.loss)

    def _compromise(self, weights: Mapping[str, float]) -> Trial:
        """The plan for several goals, each of whose own best plans has been found."""
        aim = self._aim(weights)
        bests = [self._best[goal] for goal in weights]
        plans = [best.doses for best in bests]
        starts = [np.mean(plans, axis=0), self._plans.even, *plans]
        softest = SHARPNESS[0]
        tried = [self._descend(aim, self._blended(one), SHORT_DESCENT, softest) for one in starts]
        found = min(tried, key=lambda trial: aim.smooth_loss(trial, softest)[0])
        for sharpness in SHARPNESS:
            found = self._descend(aim, found.doses, LONG_DESCENT, sharpness)
        found = self._without_small_shares(aim, found, SHARPNESS[-1])

        # The searches are local, so a compromise can turn out to be a goal's best plan.
        for goal, index in zip(weights, aim.goals, strict=True):
            if found.averted[index] > self._best[goal].averted[index]:
                self._best[goal] = found
        return min([*bests, *self._rivals, found], key=self._aim(weights).loss)

    def _aim(self, weights: Mapping[str, float]) -> Aim:
        goals = [self.outcomes.index(goal) for goal in weights]
        best = np.array([self._best[self.outcomes[index]].averted[index] for index in goals])
        shares = np.array(list(weights.values())) / max(weights.values())
        return Aim(goals, shares, best, np.maximum(np.abs(best), self._noise[goals]))

    def _descend(
        self, aim: Aim, start: Floats, steps: int, sharpness: float = 1.0, floor: float = FLOOR
    ) -> Trial:
        """Mirror descent with momentum. Returns the best plan on the way.

        The loss has a crease where a group runs out, so it takes steps that lose a little too.
        """
        best = current = self._try(start)
        loss, falls = aim.smooth_loss(current, sharpness)
        direction = self._gradient(falls)
        step_length = 2 * start.sum()
        least_losses = [loss]  # the least so far, after each step
        for _ in range(steps):
            interrupts.checkpoint()
            step = step_length * direction[: len(start)]
            trial = self._try(self._plans.stepped(current.doses, step, floor))
            trial_loss, falls = aim.smooth_loss(trial, sharpness)
            direction = MOMENTUM * direction + (1 - MOMENTUM) * self._gradient(falls)
            step_length *= LONGER if trial_loss < loss else SHORTER

            least = least_losses[-1]
            if trial_loss < least + MAX_LOSS_FROM_A_STEP:
                current, loss = trial, trial_loss
            if trial_loss < least:
                best, least = trial, trial_loss
            least_losses.append(least)
            if len(least_losses) > PATIENCE and least_losses[-PATIENCE] - least < LEAST_GAIN:
                break
        return best

    def _blended(self, doses: Floats) -> Floats:
        return self._plans.fitted((1 - BLEND) * doses + BLEND * self._plans.even)

    def _without_small_shares(self, aim: Aim, found: Trial, sharpness: float = 1.0) -> Trial:
        """Multiplying leaves a few doses in every group. Drop them, as far as that costs little."""
        for share in SMALL_SHARES:
            start = self._plans.without_small_shares(found.doses, share)
            plainer = self._descend(aim, start, PATIENCE, sharpness, floor=0.0)
            plainer = self._try(self._plans.without_small_shares(plainer.doses, share / 10))
            if aim.loss(plainer) < aim.loss(found) + MAX_LOSS_FROM_DROPPING_SMALL_SHARES:
                return plainer
        return found

    def _try(self, doses: Floats) -> Trial:
        return Trial(doses, self._mean(lambda replay: replay.averted(doses)))

    def _gradient(self, weights: Floats) -> Floats:
        """Of the outcomes averted, so weighted, at the plan that was tried last."""
        return self._mean(lambda replay: replay.gradient(weights))

    def _mean(self, run: Callable[[Replay], Floats]) -> Floats:
        """Over the scenarios, on all cores."""
        if len(self._replays) == 1:
            return run(self._replays[0])
        with ThreadPoolExecutor(self._threads) as threads:
            mean: Floats = np.mean(list(threads.map(run, self._replays)), axis=0)
        return mean
