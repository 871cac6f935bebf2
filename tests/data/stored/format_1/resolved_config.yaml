# To repeat: python -m envyvax --config-dir THIS_FOLDER --config-name resolved_config
defaults:
- base
- _self_
country:
  code: USA
  name: United States of America
  aliases:
  - US
  - United States
  source: 'United Nations, Department of Economic and Social Affairs, Population Division:
    World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)'
  rounded_to: 1000
  people:
    0-4: 19164000
    5-9: 20549000
    10-14: 21765000
    15-19: 22045000
    20-24: 22020000
    25-29: 22904000
    30-34: 23415000
    35-39: 22513000
    40-44: 21518000
    45-49: 20383000
    50-54: 21387000
    55-59: 21795000
    60-64: 21330000
    65-69: 18769000
    70-74: 14573000
    75-79: 10049000
    80-84: 6444000
    85-89: 3952000
    90-94: 1839000
    95-99: 492000
    100+: 90000
utility:
  name: schools
  guidelines:
    open: keep schools open
    lives: prevent deaths
  source: invented for this test
  scores:
    open:
      0-4: 2
      5-19: 12
      20-64: 6
      65+: 1
    lives:
      0-4: 1
      5-19: 1
      20-64: 4
      65+: 20
strategy:
  name: envy_free
  _target_: envyvax.strategies.envy_free.EnvyFree
epidemic:
  name: invented
  R0: 1.4
  efficacy: 0.6
  vaccine: leaky
  latent_days: 1.5
  infectious_days: 3
  seed_exposed: 0
  seed_infectious: 0.001
  horizon_days: 40
  contacts: KEN
  susceptibility:
    0-19: 1
    20+: 0.6
  fatality:
    0-64: 0.0001
    65+: 0.01
T: 1
uptake: 0.8
d: .inf
B: 2000
seed: 0
population:
  file: ${config_dir:}/inputs/population/region.xlsx
  sheet: null
  column: null
  where: null
  unit: null
scores:
  file: null
  sheet: null
  column: null
  where: null
supply:
  file: ${config_dir:}/inputs/supply/deliveries.csv
  sheet: null
  column: null
  where: null
  cumulative: false
  day_first: null
figures: false
