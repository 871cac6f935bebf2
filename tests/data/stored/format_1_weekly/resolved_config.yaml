# To repeat: python -m envyvax --config-dir THIS_FOLDER --config-name resolved_config
defaults:
- base
- _self_
country:
  code: GBR
  name: United Kingdom
  aliases:
  - GB
  - UK
  - Great Britain
  source: 'United Nations, Department of Economic and Social Affairs, Population Division:
    World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)'
  rounded_to: 1000
  people:
    0-4: 3652000
    5-9: 4107000
    10-14: 4124000
    15-19: 3751000
    20-24: 4031000
    25-29: 4442000
    30-34: 4552000
    35-39: 4416000
    40-44: 4192000
    45-49: 4173000
    50-54: 4581000
    55-59: 4558000
    60-64: 3975000
    65-69: 3394000
    70-74: 3336000
    75-79: 2543000
    80-84: 1722000
    85-89: 1074000
    90-94: 495000
    95-99: 143000
    100+: 21000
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
  name: nash
  _target_: envyvax.strategies.nash.Nash
  weights: {}
epidemic:
  name: covid19
  source: Admissions are those of mrc-ide/nimue. Remaining life is that of the GBD
    2019 reference life table at each band's middle, and at 87 for 80+. Every other
    value is that of Bubar et al., Science 371, 916 (2021), as their program uses
    it. R0 is the middle one of three scenarios.
  R0: 1.22355
  efficacy: 0.9
  vaccine: all_or_nothing
  latent_days: 3
  infectious_days: 5
  seed_exposed:
    0-4: 0.000614494
    5-9: 0.000944919
    10-14: 0.000910837
    15-19: 0.00118544
    20-24: 0.00169315
    25-29: 0.00161033
    30-34: 0.0016747
    35-39: 0.0017743
    40-44: 0.00169412
    45-49: 0.00160616
    50-54: 0.00127478
    55-59: 0.00114428
    60-64: 0.00116159
    65-69: 0.00100614
    70-74: 0.000674395
    75-79: 0.000456828
    80+: 0.000456828
  seed_infectious:
    0-4: 0.00102416
    5-9: 0.00157486
    10-14: 0.00151806
    15-19: 0.00197573
    20-24: 0.00282191
    25-29: 0.00268388
    30-34: 0.00279117
    35-39: 0.00295717
    40-44: 0.00282353
    45-49: 0.00267694
    50-54: 0.00212463
    55-59: 0.00190713
    60-64: 0.00193599
    65-69: 0.0016769
    70-74: 0.00112399
    75-79: 0.00076138
    80+: 0.00076138
  immune:
    0-4: 0.00356372
    5-9: 0.00548342
    10-14: 0.00528381
    15-19: 0.00688487
    20-24: 0.00985537
    25-29: 0.00936956
    30-34: 0.00974584
    35-39: 0.0103271
    40-44: 0.00985813
    45-49: 0.00934525
    50-54: 0.00740876
    55-59: 0.00664759
    60-64: 0.00674825
    65-69: 0.00584178
    70-74: 0.00391139
    75-79: 0.0026479
    80+: 0.0026479
  start: '2026-12-17'
  horizon_days: 410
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
  fitted_until: '2027-01-31'
vaccines:
  name: example
  products:
    Betavax:
      ages: 18+
      pack: 100
      wastage: 0.05
      first:
        infection: 0.65
        severe: 0.85
        transmission: 0.4
        delay_days: 21
    Alfavax:
      ages: 12+
      pack: 300
      wastage: 0.1
      first:
        infection: 0.5
        severe: 0.8
        transmission: 0.4
        delay_days: 14
      second:
        after_days: 21
        grace_days: 3
        dropout: 0.1
        infection: 0.9
        severe: 0.95
        transmission: 0.4
        delay_days: 7
T: 1
uptake: 0.85
d: inf
B: inf
seed: 0
population:
  file: ${config_dir:}/inputs/population/districts.csv
  sheet: null
  column: null
  where: null
  range: null
  layout:
    columns:
      region: district
      group: age
      count: people
  unit: null
  ages: null
  by: district
  guessed:
    notes: []
    made_for: xe2acd2687b7c6339
    layout: x85c208819db2cc0d
scores:
  file: ${config_dir:}/inputs/scores/guidelines.csv
  sheet: null
  column: null
  where: null
  range: null
supply:
  file: ${config_dir:}/inputs/supply/deliveries.csv
  sheet: null
  column: null
  where: null
  range: null
  layout:
    columns:
      date: date
      vaccine: vaccine
      count: doses
  unit: null
  cumulative: false
  day_first: null
  until: null
  guessed:
    notes: []
    made_for: x65e61addd2a7f869
    layout: x9777f7f65dd51e4a
given:
  file: ${config_dir:}/inputs/given/by_age.csv
  sheet: null
  column: null
  where: null
  range: null
  layout:
    columns:
      date: date
      group: age
      region: district
      first: first_doses
      second: second_doses
  unit: null
  cumulative: null
  day_first: null
  until: null
  guessed:
    notes: []
    made_for: xce7bf033c6413606
    layout: x8f1829ecfa39d593
given_by_vaccine:
  file: ${config_dir:}/inputs/given_by_vaccine/by_product.csv
  sheet: null
  column: null
  where: null
  range: null
  layout:
    columns:
      date: date
      vaccine: vaccine
      count: doses
  unit: null
  cumulative: null
  day_first: null
  until: null
  guessed:
    notes: []
    made_for: xe7b7f66e5d123289
    layout: x9777f7f65dd51e4a
stock:
  file: ${config_dir:}/inputs/stock/counts.csv
  sheet: null
  column: null
  where: null
  range: null
  layout:
    columns:
      date: date
      vaccine: vaccine
      region: district
      count: doses
  unit: null
  day_first: null
  until: null
  guessed:
    notes: []
    made_for: x3dce760c3be2c861
    layout: xe4aa333838718cf4
capacity:
  daily: 3000
  weekdays:
    Sat: 0.5
    Sun: 0
  file: null
  sheet: null
  column: null
  where: null
  range: null
  layout: null
  day_first: null
observed:
  file: ${config_dir:}/inputs/observed/admissions.csv
  sheet: null
  column: null
  where: null
  range: null
  layout:
    columns:
      date: date
      count: admissions
  unit: null
  cumulative: null
  day_first: null
  until: '2027-01-31'
  since: null
  outcome: admissions
  weeks: 4
  lag_days: 3
  share: 1.0
  fit:
  - R0
  - seeds
  - immune
  guessed:
    notes: []
    made_for: xd3bba58692af5954
    layout: x48973151c937bfaf
contacts:
  file: null
  sheet: null
  where: null
  column: null
  range: null
  ages: null
second_doses: from_deliveries
reserve_days: 7
ship_every: 1
ship_on:
- Mon
- Thu
compare: []
figures: false
rules_version: 3
