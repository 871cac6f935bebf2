"""How many cores this process may keep busy. Every pool of workers or threads asks here."""

import os

LIMIT = "LOKY_MAX_CPU_COUNT"
# Slurm need not confine a job to the cores that it was allotted, but it always says how many.
ALLOTTED = ("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE")


def usable_cores() -> int:
    """The machine's cores, within any limit of a container, of Slurm or of LOKY_MAX_CPU_COUNT."""
    import joblib  # type: ignore[import-untyped]

    cores: int = joblib.cpu_count()
    for variable in ALLOTTED:
        allotted = os.environ.get(variable, "")
        if allotted.isdigit():
            cores = min(cores, int(allotted))
    return max(cores, 1)


def limit_cores(count: int) -> None:
    """Hold this process, and those that it starts, to `count` cores."""
    os.environ[LIMIT] = str(count)
