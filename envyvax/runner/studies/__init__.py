"""Studies: many campaigns, run in-process and recorded as one MLflow run."""
