# What every primary config needs, a run's resolved_config.yaml included.
defaults:
  - _self_
  - override /hydra/job_logging: none
  - override /hydra/hydra_logging: none

population: {file: null, sheet: null, column: null, where: null, unit: null}
scores: {file: null, sheet: null, column: null, where: null}
supply: {file: null, sheet: null, column: null, where: null, cumulative: false, day_first: null}
figures: true

hydra:
  job:
    chdir: false
  run:
    dir: runs/${now:%Y-%m-%d_%H-%M-%S}_${unique_suffix:}
  sweep:
    dir: runs/${now:%Y-%m-%d_%H-%M-%S}_${unique_suffix:}_sweep
    subdir: ${hydra.job.num}
