import os

import pytest

from envyvax.process.cores import ALLOTTED, LIMIT, usable_cores


@pytest.mark.parametrize("variable", [LIMIT, *ALLOTTED])
def test_a_limit_of_the_user_or_of_slurm_holds(monkeypatch, variable):
    monkeypatch.setenv(variable, "1")
    assert usable_cores() == 1
    monkeypatch.setenv(variable, "100000")
    assert usable_cores() <= os.cpu_count()
