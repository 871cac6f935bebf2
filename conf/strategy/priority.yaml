_target_: envyvax.strategies.priority.Priority
ages: 60+  # one range, or a list in order, such as [80+, 20-49]
