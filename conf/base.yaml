# What every primary config needs, a run's resolved_config.yaml included.
defaults:
  - _self_
  - override /hydra/job_logging: none
  - override /hydra/hydra_logging: none

population: {file: null, sheet: null, column: null, where: null, range: null, layout: null, unit: null, ages: null, by: null}
scores: {file: null, sheet: null, column: null, where: null, range: null}
supply: {file: null, sheet: null, column: null, where: null, range: null, layout: null, unit: null, cumulative: false, day_first: null, until: null}
given: {file: null, sheet: null, column: null, where: null, range: null, layout: null, unit: null, cumulative: null, day_first: null, until: null}
given_by_vaccine: {file: null, sheet: null, column: null, where: null, range: null, layout: null, unit: null, cumulative: null, day_first: null, until: null}
stock: {file: null, sheet: null, column: null, where: null, range: null, layout: null, unit: null, day_first: null, until: null}
capacity: {daily: null, weekdays: null, file: null, sheet: null, column: null, where: null, range: null, layout: null, day_first: null}
observed: {file: null, sheet: null, column: null, where: null, range: null, layout: null, unit: null, cumulative: null, day_first: null, until: null,
  since: null, outcome: null, weeks: null, lag_days: null, share: null, fit: null}
contacts: {file: null, sheet: null, where: null, column: null, range: null, ages: null}
second_doses: from_deliveries  # or reserved: set aside when the first is given
reserve_days: null  # each second dose claims its stock so many days early: 0 by default, inf if reserved
ship_every: 1  # days between shipments
ship_on: null  # or their weekdays, such as Mon or [Tue,Fri]
compare: null  # the report's rivals: those that fit and are quick, or a list, or [] for none
figures: true

hydra:
  job:
    chdir: false
  run:
    dir: runs/${now:%Y-%m-%d_%H-%M-%S}_${unique_suffix:}
  sweep:
    dir: runs/${now:%Y-%m-%d_%H-%M-%S}_${unique_suffix:}_sweep
    subdir: ${hydra.job.num}
  sweeper:
    params: {}
