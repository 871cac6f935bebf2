defaults:
  - override /epidemic@_global_.epidemic: covid19

_target_: envyvax.strategies.optimal.Optimal
# One or more of infections, deaths, admissions and years_lost; or weights, as {deaths: 2, infections: 1}.
# This list is text, because Hydra would not let weights replace a real one.
goals: "[infections,deaths]"
by_band: false  # true splits the groups at the epidemic's age bands, where a plan can avert more
