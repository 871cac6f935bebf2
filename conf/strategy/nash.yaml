_target_: envyvax.strategies.nash.Nash
# By a counselor's name or guideline, as in strategy.weights.severity=2. The others weigh 1.
weights: {}
