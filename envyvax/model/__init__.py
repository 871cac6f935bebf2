"""People, counselors, the line, the campaign loop, its metrics and the envy check."""
