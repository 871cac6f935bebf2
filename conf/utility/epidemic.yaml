# Before each batch, both counselors score every age band from the state of the epidemic.
defaults:
  - override /epidemic@_global_.epidemic: covid19

guidelines: {A: transmission, B: severity}
scores: epidemic
