_target_: envyvax.strategies.random.Random
