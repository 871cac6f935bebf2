"""Composing configs and running jobs with Hydra: the only place that uses its private names."""
