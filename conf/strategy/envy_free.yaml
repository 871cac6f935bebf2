_target_: envyvax.strategies.envy_free.EnvyFree
