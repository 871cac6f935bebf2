"""Start a scenario's epidemic from the deaths or admissions that were reported.

The fit only sets ordinary keys of the epidemic. An outcome in the model is reported `lag_days`
later, so the dates line up like this:

    in the model     start ── two weeks ── the fitted weeks ──┤
    in the reports       start + lag ── two weeks ── the fitted weeks ── until

What was reported up to `start` + lag gives the immune. The fitted weeks give R0 and the seeds, and
the two weeks before them let the seeds settle.
"""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.basics.limits import MAX_INTERVAL
from envyvax.basics.notes import alert, note
from envyvax.config import presets
from envyvax.config.epidemic import MAX_HORIZON, MAX_R0, MIN_R0, EpidemicKeys
from envyvax.config.observed import FITTED_KEYS, FitOptions
from envyvax.config.schema import Config
from envyvax.epidemic.by_year import PeopleByYear, mean_of_everyone
from envyvax.epidemic.observed import WEEK, Reports
from envyvax.epidemic.timetable import disease_of
from envyvax.logistics.products import ByAge
from envyvax.model.disease import Disease
from envyvax.model.fit import Fit
from envyvax.model.outcomes import OUTCOMES
from envyvax.model.rules import SECOND_RULES
from envyvax.model.scenario import Scenario
from envyvax.scenario import fit_verdict
from envyvax.scenario.reports import KEY, RunningTotal, last_date_used

SETTLING_DAYS = 14
MOST_IMMUNE = 0.9
SCATTER_WEEKS = 12  # so many before the last tell how much a week varies by chance
FEWEST_EVENTS = 20  # with fewer, a fit is refused
STALE_DAYS = 28  # a fit that ends this long before the plan gets an alert


def with_fit(config: Config, scenario: Scenario, reports: Reports) -> Scenario:
    """The scenario with its epidemic fitted to the reports, and with its `fit`.

    A supply without dates starts on the day after the observations.
    """
    assert config.epidemic is not None
    options = config.observed.options
    _check_disease(disease_of(scenario), options)
    until = last_date_used(reports, config.observed.until, scenario.supply.start)
    scenario = _with_dated_plan(scenario, config.observed.until or until)
    _check_gap_to_plan(scenario, until)
    total = RunningTotal(reports, config.observed.since, until)
    week_ends, counts = total.weekly(options.weeks)
    _check_counts(scenario, options, counts, until)
    _note_size(config)

    days_before = WEEK * options.weeks + options.lag_days + SETTLING_DAYS
    start = until - datetime.timedelta(days_before)
    keys: dict[str, Any] = {
        "start": start.isoformat(),
        "horizon_days": _horizon(config.epidemic, days_before),
        "fitted_until": until.isoformat(),
    }
    # Only now, so that a bad file is refused before SciPy and the kernels are loaded.
    from envyvax.epidemic.fit import Search, Target
    from envyvax.epidemic.scatter import NO_SCATTER, scatter_of

    unfitted = replace(disease_of(scenario), start=start)
    if "immune" in options.fit:
        earlier = total.before_fit(start + datetime.timedelta(options.lag_days), counts.max())
        unfitted = replace(unfitted, immune=_immune(scenario, options, earlier))

    search = Search(
        _with_disease(scenario, unfitted),
        _doses_of_plan(scenario, until - datetime.timedelta(options.lag_days)),
        options.fit,
        r0_range=(MIN_R0, 0.99 * MAX_R0 / config.epidemic.highest_contact_level),
    )
    last_days = [(date - start).days - options.lag_days for date in week_ends]
    target = Target(options.outcome, options.share, last_days, counts)
    estimate = search.fit(target)
    scatter = scatter_of(total.latest(SCATTER_WEEKS + 1)[:-1])  # the last week is in doubt
    is_even = scenario.rules_version <= SECOND_RULES

    keys |= _keys_found(estimate.disease, options)
    disease = EpidemicKeys.checked(config.document["epidemic"] | keys, "epidemic").disease
    census = scenario.population.census
    seeds = disease.seed_exposed, disease.seed_infectious
    fit = Fit(
        outcome=options.outcome,
        week_ends=tuple(week_ends),
        observed=counts,
        modelled=estimate.expected,
        start=start,
        lag_days=options.lag_days,
        share=options.share,
        fitted=options.fit,
        keys=keys,
        reproduction_number=disease.reproduction_number,
        interval=search.interval(estimate, NO_SCATTER if is_even else scatter),
        r0_without_last_week=search.r0_without_last_week(target, estimate, scatter),
        seeds=sum(mean_of_everyone(census, share) for share in seeds),
        immune=mean_of_everyone(census, disease.immune) if "immune" in options.fit else None,
        is_poor=estimate.is_poor,
        assumptions=fit_verdict.assumptions(scenario, disease, options),
    )
    if estimate.is_saturated:
        raise fit_verdict.impossible(fit)
    fit_verdict.judge(fit, total.whole_weeks)
    fit_verdict.note_stored_fit(config, keys)
    return replace(_with_disease(scenario, disease), fit=fit)


def with_fitted_keys(config: Config, scenario: Scenario) -> Config:
    """The config as a run records it: with what the fit set, and the options that it used."""
    fit = scenario.fit
    if fit is None:
        return config
    observed = config.document["observed"] | config.observed.options._asdict()
    observed["fit"] = list(fit.fitted)
    observed["until"] = observed["until"] or fit.until.isoformat()
    epidemic = {**config.document["epidemic"], **fit.keys}
    document = {**config.document, "epidemic": epidemic, "observed": observed}
    return config.model_copy(
        update={
            "document": document,
            "epidemic": EpidemicKeys.checked(epidemic, "epidemic"),
            "changes": presets.changes(document),
        }
    )


def _with_disease(scenario: Scenario, disease: Disease) -> Scenario:
    assert scenario.mixing is not None
    return replace(scenario, mixing=replace(scenario.mixing, disease=disease))


def _check_disease(disease: Disease, options: FitOptions) -> None:
    if options.outcome not in disease.outcomes:
        raise InputError(
            f"observed.outcome={options.outcome}, and this epidemic does not count them. Give "
            f"epidemic.{OUTCOMES[options.outcome].needs} by age, or observe deaths."
        )
    for when in disease.contact_level:
        if isinstance(when, int):
            raise InputError(
                f"epidemic.contact_level has the day {when}, and {KEY} moves day 0. Give dates, "
                "as in {2021-03-15: 0.7}."
            )


def _note_size(config: Config) -> None:
    """A run on fewer people than a place has would otherwise be fitted to too many events."""
    if config.N != "all":
        note(
            "N",
            f"The counts of {KEY} are taken as those of N={config.N:,.0f} people. If they are "
            "the whole population's, give N=all.",
        )


def _with_dated_plan(scenario: Scenario, until: datetime.date) -> Scenario:
    if scenario.supply.start:
        return scenario
    start = until + datetime.timedelta(1)
    note(
        KEY,
        f"The supply has no dates, so the plan starts on {start}, after the observations. "
        "To start it on another day, give dated deliveries with supply.file.",
    )
    return replace(scenario, supply=replace(scenario.supply, start=start))


def _check_gap_to_plan(scenario: Scenario, until: datetime.date) -> None:
    plan_start = scenario.supply.start
    assert plan_start is not None
    unseen = (plan_start - until).days - 1
    if abs(unseen) > MAX_INTERVAL // 2:
        raise InputError(
            f"The fit to {KEY} would end on {until}, years from the plan's start on {plan_start}. "
            "Check the dates of both."
        )
    if unseen >= WEEK:
        tell = alert if unseen >= STALE_DAYS else note
        tell(
            KEY,
            f"The observations end on {until}, and the epidemic runs on unchecked for {unseen:,} "
            "days until the plan starts. Give later counts if there are any.",
        )


def _ratios(scenario: Scenario, options: FitOptions) -> list[ByAge]:
    """The factors whose product is the reports for each infection, among those with no dose."""
    tables = disease_of(scenario).tables
    return [options.share, *(tables[table.key] for table in OUTCOMES[options.outcome].tables)]


def _reports_if_all_infected(scenario: Scenario, options: FitOptions) -> float:
    population = scenario.population
    return population.total * mean_of_everyone(population.census, *_ratios(scenario, options))


def _too_many(scenario: Scenario, options: FitOptions, count: float, when: str) -> InputError:
    return InputError(
        f"{KEY} has {count:,.0f} {options.outcome} {when}, which would mean that over "
        f"{MOST_IMMUNE:.0%} of these {scenario.population.total:,.0f} people were infected. "
        "Check N, observed.share and observed.cumulative, and that the file is of this population. "
        "observed.since leaves out earlier seasons."
    )


def _check_counts(
    scenario: Scenario, options: FitOptions, counts: Floats, until: datetime.date
) -> None:
    """Refuse weeks that hold too little to fit, or more events than these people could have."""
    events, when = float(counts.sum()), f"in the {WEEK * options.weeks} days to {until}"
    if events < FEWEST_EVENTS:
        raise InputError(
            f"{KEY} has {events:,.0f} {options.outcome} {when}, and a fit needs {FEWEST_EVENTS} "
            f"or more. Raise observed.weeks, or leave {KEY} out and give epidemic.R0."
        )
    if np.count_nonzero(counts) == 1 and {"R0", "seeds"} <= set(options.fit):
        raise InputError(
            f"All the {options.outcome} of {KEY} {when} fall in one week, which shows no trend. "
            "Check the counts, or fit other weeks with observed.until and observed.weeks."
        )
    if events > MOST_IMMUNE * _reports_if_all_infected(scenario, options):
        raise _too_many(scenario, options, events, when)


def _immune(scenario: Scenario, options: FitOptions, earlier: float) -> ByAge:
    """The shares of the people whose infections would explain the `earlier` reports."""
    from envyvax.epidemic.fit import rounded
    from envyvax.epidemic.spread import as_table, immune_by_band

    assert scenario.mixing is not None
    census, bands = scenario.population.census, scenario.mixing.bands
    immune: ByAge
    if scenario.rules_version <= SECOND_RULES:
        immune = rounded(earlier / _reports_if_all_infected(scenario, options))
    else:
        people = PeopleByYear(census, bands)
        in_band = people.aged(bands)
        burden = in_band * people.means(*_ratios(scenario, options))
        shares = immune_by_band(scenario.mixing.exposure, burden, earlier) * (in_band > 0)
        immune = as_table(bands, [rounded(share) for share in shares])
    if mean_of_everyone(census, immune) > MOST_IMMUNE:
        raise _too_many(scenario, options, earlier, "before the fitted weeks")
    return immune


def _horizon(epidemic: EpidemicKeys, days_before: int) -> int:
    """The days from the start, which is `days_before` the last observation, to the horizon."""
    days_after = epidemic.horizon_days
    if epidemic.fitted_until and epidemic.start:  # a stored run's horizon has grown once already
        days_after -= (epidemic.fitted_until - epidemic.start).days
    if not 0 < days_after <= MAX_HORIZON - days_before:
        grown_by = epidemic.horizon_days - days_after
        raise InputError(
            f"epidemic.horizon_days={epidemic.horizon_days} is not allowed with this fit, which "
            f"takes {days_before} days of its own. Give {grown_by + 1:,} to "
            f"{grown_by + MAX_HORIZON - days_before:,}."
        )
    return days_before + days_after


def _doses_of_plan(scenario: Scenario, last_day: datetime.date) -> Floats:
    """`[batch, group]`: the plan's first doses that are known beforehand, and so act in the fit.

    Only those of `strategy.file` are. `last_day` is the last date of the model that is fitted.
    """
    supply, groups = scenario.supply, len(scenario.population.groups)
    if supply.start is None or supply.start >= last_day:
        return np.zeros((0, groups))
    if scenario.replayed is not None:
        note(KEY, f"The fit takes the doses of strategy.file before {last_day} as really given.")
        return scenario.replayed.by_batch(groups)[2][: len(supply.days)]
    note(
        "observed.until",
        f"The plan starts on {supply.start}, within the fitted time, and the fit leaves its doses "
        "out. If doses were given by then, put them in given.file.",
    )
    return np.zeros((0, groups))


def _keys_found(disease: Disease, options: FitOptions) -> dict[str, object]:
    """The values that were fitted, as a config would give them."""
    values: dict[str, ByAge] = {
        "R0": disease.reproduction_number,
        "seed_exposed": disease.seed_exposed,
        "seed_infectious": disease.seed_infectious,
        "immune": disease.immune,
    }
    return {key: _as_written(values[key]) for name in options.fit for key in FITTED_KEYS[name]}


def _as_written(value: ByAge) -> float | dict[str, float]:
    if isinstance(value, Mapping):
        return {ages.label: share for ages, share in value.items()}
    return value
