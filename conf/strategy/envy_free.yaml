_target_: envyvax.strategies.envy_free.EnvyFree
# Which envy-free division is taken: undominated, or the paper's least_gap.
# By default least_gap for two counselors with a finite d, and otherwise undominated.
choice: null
