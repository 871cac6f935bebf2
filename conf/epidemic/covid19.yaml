source: >-
  Admissions are those of mrc-ide/nimue.
  Remaining life is that of the GBD 2019 reference life table at each band's middle, and at 87 for
  80+. Every other value is that of Bubar et al., Science 371, 916 (2021), as their program uses
  it. R0 is the middle one of three scenarios.

R0: 1.5
efficacy: 0.9
vaccine: all_or_nothing  # or leaky: everyone dosed keeps 1 - efficacy of their risk
latent_days: 3
infectious_days: 5
seed_exposed: 0.0025  # shares of every band on day 0
seed_infectious: 0.0025
immune: 0  # likewise; a share, or a table by age
start: null  # the date of day 0; by default the plan's first day
horizon_days: 365
contacts: null  # the country's own matrix (Prem et al.); or another country, or a file
contact_level: null  # a factor on all contacts from each date or day on, as {2021-03-15: 0.7}

susceptibility:  # relative; R0 sets the scale
  0-9: 0.40
  10-19: 0.38
  20-29: 0.79
  30-39: 0.86
  40-49: 0.80
  50-59: 0.82
  60-69: 0.88
  70-79: 0.74
  80+: 0.74

fatality:  # deaths per infection
  0-9: 0.000009807703
  10-19: 0.00003277686
  20-29: 0.0001095386
  30-39: 0.0003660727
  40-49: 0.001223397
  50-59: 0.004088531
  60-69: 0.01366367
  70-79: 0.04566330
  80+: 0.1526045

admissions:  # to hospital, per infection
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

remaining_life:  # years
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
