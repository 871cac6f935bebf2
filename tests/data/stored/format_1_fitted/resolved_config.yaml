# To repeat: python -m envyvax --config-dir THIS_FOLDER --config-name resolved_config
defaults:
- base
- _self_
country:
  code: PRT
  name: Portugal
  aliases:
  - PT
  source: 'United Nations, Department of Economic and Social Affairs, Population Division:
    World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)'
  rounded_to: 1000
  people:
    0-4: 433000
    5-9: 441000
    10-14: 500000
    15-19: 535000
    20-24: 566000
    25-29: 548000
    30-34: 567000
    35-39: 640000
    40-44: 751000
    45-49: 807000
    50-54: 748000
    55-59: 743000
    60-64: 691000
    65-69: 628000
    70-74: 562000
    75-79: 449000
    80-84: 345000
    85-89: 230000
    90-94: 84000
    95-99: 21000
    100+: 2000
utility:
  name: default
  source: Ribeiro de Almeida, Hirata Sanches and Goldman, PNAS Nexus 3(3), pgae087
    (2024)
  guidelines:
    A: transmission
    B: severity
  scores:
    A:
      0-14: 12
      15-24: 16
      25-64: 4
      65+: 1
    B:
      0-14: 1
      15-24: 4
      25-64: 12
      65+: 16
strategy:
  name: oldest_first
  _target_: envyvax.strategies.oldest_first.OldestFirst
epidemic:
  name: covid19
  source: Admissions are those of mrc-ide/nimue. Remaining life is that of the GBD
    2019 reference life table at each band's middle, and at 87 for 80+. Every other
    value is that of Bubar et al., Science 371, 916 (2021), as their program uses
    it. R0 is the middle one of three scenarios.
  R0: 1.32391
  efficacy: 0.9
  vaccine: all_or_nothing
  latent_days: 3
  infectious_days: 5
  seed_exposed: 0.000513922
  seed_infectious: 0.000856537
  immune: 0.000293997
  start: '2027-01-03'
  horizon_days: 116
  contacts: null
  contact_level: null
  susceptibility:
    0-9: 0.4
    10-19: 0.38
    20-29: 0.79
    30-39: 0.86
    40-49: 0.8
    50-59: 0.82
    60-69: 0.88
    70-79: 0.74
    80+: 0.74
  fatality:
    0-9: 9.807703e-06
    10-19: 3.277686e-05
    20-29: 0.0001095386
    30-39: 0.0003660727
    40-49: 0.001223397
    50-59: 0.004088531
    60-69: 0.01366367
    70-79: 0.0456633
    80+: 0.1526045
  admissions:
    0-4: 0.000744
    5-9: 0.000634
    10-14: 0.001171
    15-19: 0.002395
    20-24: 0.005346
    25-29: 0.01029
    30-34: 0.016235
    35-39: 0.023349
    40-44: 0.028945
    45-49: 0.038607
    50-54: 0.057735
    55-59: 0.072422
    60-64: 0.101602
    65-69: 0.11698
    70-74: 0.146099
    75-79: 0.176635
    80+: 0.18
  remaining_life:
    0-4: 86.5
    5-9: 81.5
    10-14: 76.6
    15-19: 71.6
    20-24: 66.6
    25-29: 61.7
    30-34: 56.7
    35-39: 51.8
    40-44: 46.9
    45-49: 42.0
    50-54: 37.3
    55-59: 32.6
    60-64: 28.0
    65-69: 23.5
    70-74: 19.2
    75-79: 15.2
    80+: 9.0
  fitted_until: '2027-02-28'
V: 1000000
T: 7
uptake: 0.7
d: 100
B: 2000
seed: 0
population:
  file: null
  sheet: null
  column: null
  where: null
  range: null
  layout: null
  unit: null
  ages: null
  by: null
scores:
  file: null
  sheet: null
  column: null
  where: null
  range: null
supply:
  file: null
  sheet: null
  column: null
  where: null
  range: null
  layout: null
  unit: null
  cumulative: false
  day_first: null
  until: null
given:
  file: null
  sheet: null
  column: null
  where: null
  range: null
  layout: null
  unit: null
  cumulative: null
  day_first: null
  until: null
given_by_vaccine:
  file: null
  sheet: null
  column: null
  where: null
  range: null
  layout: null
  unit: null
  cumulative: null
  day_first: null
  until: null
capacity:
  daily: null
  file: null
  sheet: null
  column: null
  where: null
  range: null
  layout: null
  day_first: null
observed:
  file: ${config_dir:}/inputs/observed/deaths.csv
  sheet: null
  column: null
  where: null
  range: null
  layout:
    columns:
      date: week ending
      count: deaths
  unit: null
  cumulative: false
  day_first: null
  until: '2027-02-28'
  outcome: deaths
  weeks: 4
  lag_days: 14
  share: 1.0
  fit:
  - R0
  - seeds
  - immune
  guessed:
    notes: []
    made_for: x99c602c38723298f
    layout: x5584027e40b5627d
contacts:
  file: null
  sheet: null
  where: null
  column: null
  range: null
  ages: null
second_doses: from_deliveries
ship_every: 1
compare: []
figures: false
rules_version: 2
