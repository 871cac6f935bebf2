# Belgium from 1 April 2021: Sciensano's record, which names no product.
# The scores are illustrative, and are nobody's policy.
defaults:
  - config
  - override vaccines: covid19_2021
  - override utility: null
  - override country: BEL
  - _self_

utility:
  name: illustrative
  scores:
    transmission: {0-17: 10, 18-24: 16, 25-49: 10, 50-59: 5, 60-69: 3, 70-79: 2, 80+: 1}
    severity: {0-17: 0.1, 18-24: 1, 25-49: 3, 50-59: 8, 60-69: 13, 70-79: 19, 80+: 26}
supply:
  file: ${config_dir:}/be_deliveries.csv
  until: 2021-06-30
  layout:
    columns: {date: DATE, vaccine: TYPE, count: DOSES}
    drop: {REGION: [Donations - other, Donations - COVAX]}
given:
  file: ${config_dir:}/be_VACC.csv
  until: 2021-03-31
  layout:
    columns: {date: DATE, group: AGEGROUP, dose: DOSE, count: COUNT}
    labels: {dose: {A: 1, B: 2, C: 1}}
