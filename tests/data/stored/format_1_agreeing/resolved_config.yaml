# To repeat: python -m envyvax --config-dir THIS_FOLDER --config-name resolved_config
defaults:
- base
- _self_
country:
  code: ITA
  name: Italy
  aliases:
  - IT
  source: 'United Nations, Department of Economic and Social Affairs, Population Division:
    World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)'
  rounded_to: 1000
  people:
    0-4: 2161000
    5-9: 2525000
    10-14: 2809000
    15-19: 2847000
    20-24: 2953000
    25-29: 3058000
    30-34: 3253000
    35-39: 3466000
    40-44: 3947000
    45-49: 4656000
    50-54: 4824000
    55-59: 4695000
    60-64: 4019000
    65-69: 3511000
    70-74: 3401000
    75-79: 2593000
    80-84: 2280000
    85-89: 1406000
    90-94: 654000
    95-99: 166000
    100+: 18000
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
  name: envy_free
  _target_: envyvax.strategies.envy_free.EnvyFree
epidemic:
  name: covid19
  source: Admissions are those of mrc-ide/nimue. Remaining life is that of the GBD
    2019 reference life table at each band's middle, and at 87 for 80+. Every other
    value is that of Bubar et al., Science 371, 916 (2021), as their program uses
    it. R0 is the middle one of three scenarios.
  R0: 1.5
  efficacy: 0.9
  vaccine: all_or_nothing
  latent_days: 3
  infectious_days: 5
  seed_exposed: 0.0025
  seed_infectious: 0.0025
  immune: 0
  start: null
  horizon_days: 365
  contacts: null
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
N: all
V: 4000000
T: 3
uptake: 1
d: .inf
B: .inf
seed: 0
population:
  file: null
  sheet: null
  column: null
  where: null
  range: null
  unit: null
  ages: null
  by: null
scores:
  file: ${config_dir:}/inputs/scores/agree.csv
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
  cumulative: false
  day_first: null
  until: null
given:
  file: null
  sheet: null
  column: null
  where: null
  range: null
  cumulative: null
  day_first: null
  until: null
contacts:
  file: null
  sheet: null
  where: null
  column: null
  range: null
  ages: null
second_doses: from_deliveries
figures: false
