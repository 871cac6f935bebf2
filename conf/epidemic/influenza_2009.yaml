source: >-
  Fatality and the two periods are those of jameel-institute/daedalus.data. R0 is the median for
  2009 in Biggerstaff et al., BMC Infect Dis 14, 480 (2014).
  Remaining life is that of the GBD 2019 reference life table at each band's middle, and at 87 for
  80+. The vaccine, the first cases and the equal susceptibility are illustrative.
caveat: >-
  In epidemic=influenza_2009, the vaccine's efficacy, the first cases and the equal susceptibility
  of all ages are illustrative.

R0: 1.46
efficacy: 0.7
vaccine: all_or_nothing
latent_days: 1.1
infectious_days: 2.5
seed_exposed: 0.00001  # shares of every band on day 0
seed_infectious: 0.00001
immune: 0
start: null
horizon_days: 365
contacts: null
contact_level: null

susceptibility:
  0+: 1

fatality:  # deaths per infection
  0-4: 0.000185
  5-14: 0.0000736
  15-24: 0.0000803
  25-44: 0.000201
  45-64: 0.000435
  65+: 0.006556

admissions: null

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
