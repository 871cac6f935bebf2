import os

import pytest

pytest.register_assert_rewrite("tests.command")

# Tests must never reach the store of whoever runs them, nor send MLflow's telemetry.
for name in [name for name in os.environ if name.startswith("MLFLOW_")]:
    del os.environ[name]
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
os.environ["MLFLOW_LOGGING_LEVEL"] = "ERROR"
# Two test processes share the cores, and the matrices are small.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
