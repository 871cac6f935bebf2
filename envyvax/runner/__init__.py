"""The command line: runs and sweeps through Hydra, and their record in MLflow."""
