import subprocess
import sys

CHECKING_PROGRAM = """
import sys
from hydra._internal.utils import get_args_parser
from hydra.types import RunMode
from envyvax.runner.hydra.composition import Session, plain_settings
from envyvax.runner.job import prepare_job

session = Session(get_args_parser().parse_args([]))
for study in "world", "paper", "frontier":
    config = session.compose([f"study={study}"], RunMode.RUN)
    prepare_job(plain_settings(config).checked())
# An epidemic's contact matrices bring libraries of their own, so these are only imported.
import envyvax.studies.outcomes.study, envyvax.studies.uncertainty.study
print(sorted({"numba", "pandas", "matplotlib", "mlflow"} & set(sys.modules)))
"""


def test_checking_a_study_loads_no_heavy_library():
    command = [sys.executable, "-c", CHECKING_PROGRAM]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "[]\n"
