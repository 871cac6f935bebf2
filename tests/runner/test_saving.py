"""`Campaign.save` writes the command's folder, and guards the user's files as it does."""

import datetime
import math

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.report.folder import publish, staging
from tests.command import run, summary, write

BARE = {"figures": False, "compare": []}
PRODUCT = {"ages": "15+", "second": {"after_days": 14}}
CALLS = {
    "numbers": {"V": np.float64(2500), "d": math.inf, "uptake": np.float32(0.5), "country": "JPN"},
    "mappings": {
        "population": {"nurses": 300, "${all} others": 700, "80%": 50},
        "utility": {
            "A": {"nurses": 3, "${all} others": 1, "80%": 2},
            "B": {"nurses": 1, "${all} others": 2, "80%": 5},
        },
        "V": {datetime.date(2021, 1, 4): 100, datetime.date(2021, 2, 1): 400},
        "N": "all",
    },
    "frames": {
        "population": pd.DataFrame({"age": ["0-14", "15-24", "25-64", "65+"], "people": [900] * 4}),
        "vaccines": {"products": {"X": PRODUCT}},
        "supply": pd.DataFrame({"date": ["2021-01-04", "2021-02-01"], "doses": [900, 400]}),
        "given": pd.DataFrame({"age": ["65+"], "doses": [200]}),
        "strategy": {"name": "priority", "ages": ["65+", "20-49"]},
    },
}


@pytest.mark.filterwarnings("ignore::envyvax.InputWarning")
@pytest.mark.parametrize("arguments", CALLS.values(), ids=CALLS)
def test_a_saved_folder_repeats_from_the_command_line(tmp_path, arguments):
    saved = envyvax.simulate(**arguments, **BARE).save(tmp_path / "saved")
    again = run(tmp_path, "--config-dir=saved", "--config-name=resolved_config").folder
    for key in ("metrics", "coverage"):
        assert summary(again)[key] == summary(saved)[key]
    # People given as a mapping are first read as a table when the folder repeats.
    tidy = (
        {"inputs/population/read.csv"} if isinstance(arguments.get("population"), dict) else set()
    )
    assert set(summary(again)["files"]) == {*summary(saved)["files"], *tidy}
    assert (again / "plan.csv").read_bytes() == (saved / "plan.csv").read_bytes()
    assert {path.name for path in again.iterdir()} == {".hydra", *(p.name for p in saved.iterdir())}


def test_saving_refuses_a_file_of_the_users_only_if_it_would_replace_it(tmp_path):
    write(tmp_path, {"doses.png": "mine", "stock.csv": "mine"})
    with pytest.raises(envyvax.InputError, match=r"doses\.png is not from an earlier run"):
        envyvax.simulate(V=5000).save(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"doses.png", "stock.csv"}
    envyvax.simulate(V=5000, **BARE).save(tmp_path)
    assert [(tmp_path / name).read_text() for name in ("doses.png", "stock.csv")] == ["mine"] * 2


def test_a_file_that_nobody_foresaw_is_protected_too(tmp_path):
    write(tmp_path, {"figure_8.pdf": "mine"})
    with staging(tmp_path) as staged, pytest.raises(envyvax.InputError, match=r"figure_8\.pdf"):
        write(staged, {"figure_8.pdf": "theirs", "another.pdf": "theirs"})
        publish(staged, tmp_path, {})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"figure_8.pdf": "mine"}
