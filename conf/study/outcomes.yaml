# @package _global_
# Infections and deaths averted by envy_free, nash, oldest_first, the five priorities of Bubar
# et al. (2021) and the optimal plans.
defaults:
  - override /epidemic: covid19
  - override /utility: epidemic

N: all
uptake: 0.7

study:
  _target_: envyvax.studies.outcomes.study.Outcomes
  R0: [1.15, 1.3, 1.5, 1.75, 2.0, 2.3, 2.6]  # epidemic.R0 is always added, and is the one printed
  priorities: [0-19, 20-49, 20+, 60+, 0+]
  daily_share: 0.002  # doses a day, as a share of all the people
  total_share: 0.3  # where the doses stop
  points: 5  # plans on the curve of best trade-offs, its ends included
