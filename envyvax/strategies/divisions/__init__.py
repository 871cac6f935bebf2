"""The searches that envy_free uses to cut the line."""
