# The same campaign in an epidemic, to estimate the infections and deaths that it averts.
# It needs the extra `epidemic`. The admissions are invented too.

defaults:
  - campaign
  - override epidemic: covid19
  - override country: GBR  # lends its contacts between ages: choose a country like yours
  - _self_

# R0, and how many are infected and immune, are fitted to the last four weeks of these counts.
observed:
  file: ${config_dir:}/admissions.csv  # by day or by week, from the epidemic's beginning
  outcome: admissions  # or deaths
