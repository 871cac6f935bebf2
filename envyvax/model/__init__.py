"""The paper's model: people, counselors, the line, picks, envy, and the campaign loop."""
