"""The command line, its config schema, runs, sweeps, studies and MLflow."""
