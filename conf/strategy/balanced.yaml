_target_: envyvax.strategies.balanced.Balanced
