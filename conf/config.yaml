defaults:
  - base
  - campaign: default
  - numerics: default
  - country: USA
  - epidemic: null
  - utility: default
  - strategy: envy_free
  - study: null
  - _self_
