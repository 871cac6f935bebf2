source: >-
  Every value is that of Bubar et al., Science 371, 916 (2021), as their program uses it.
  R0 is the middle one of three scenarios.

R0: 1.5
efficacy: 0.9
vaccine: all_or_nothing  # or leaky: everyone dosed keeps 1 - efficacy of their risk
latent_days: 3
infectious_days: 5
seed_exposed: 0.0025  # shares of every band on day 0
seed_infectious: 0.0025
horizon_days: 365
contacts: null  # the country's own matrix (Prem et al.); or another country, or a file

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
