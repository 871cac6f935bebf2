_target_: envyvax.strategies.oldest_first.OldestFirst
