"""The solver of strategy=nash: `ascent` finds the best worth, and `ties` who gets the doses."""
