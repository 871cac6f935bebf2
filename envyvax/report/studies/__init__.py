"""The studies' figures and tables, from their results alone."""
