"""A new outcome is one row of one table."""

import json
import subprocess
import sys

import pandas as pd
import pytest

import envyvax
from tests.command import ROOT

# The row goes first, so that whatever finds an outcome by its position gets the wrong one.
PROGRAM = """
import json
from envyvax.model import outcomes

table = outcomes.AgeTable("intensive_care", is_share=True)
row = outcomes.Outcome("ventilated", "People ventilated", "Ventilations spared", (table,))
outcomes.OUTCOMES = {row.name: row} | outcomes.OUTCOMES

import envyvax
from envyvax.inputs.presets import load_preset

fatality = load_preset("epidemic", "covid19")["fatality"]
epidemic = {"intensive_care": {age: 3 * ratio for age, ratio in fatality.items()}}
keys = {"V": [500] * 3, "T": 20, "compare": [], "figures": False}
strategy = {"name": "optimal", "goals": "ventilated"}
envyvax.simulate(strategy=strategy, epidemic=epidemic | {"horizon_days": 90}, **keys).save("run")
print(json.dumps(envyvax.simulate(epidemic="covid19", **keys).metrics))
"""


def test_one_row_brings_a_key_metrics_columns_a_goal_and_the_report_s_words(tmp_path):
    """It takes a process of its own, since the schema and the words are made on import."""
    program = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{PROGRAM}"
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path)
    metrics = json.loads((tmp_path / "run/summary.json").read_text(encoding="utf-8"))["metrics"]
    assert metrics["ventilated"] == pytest.approx(3 * metrics["deaths"])
    assert metrics["ventilated_averted"] == pytest.approx(3 * metrics["deaths_averted"])
    assert metrics["ventilated_attained"] == pytest.approx(1)
    days = pd.read_csv(tmp_path / "run/epidemic.csv")
    assert days["ventilated"].iloc[-1] == pytest.approx(metrics["ventilated"])
    assert "People ventilated" in (tmp_path / "run/report.html").read_text(encoding="utf-8")

    without_the_table = json.loads(printed)
    assert "ventilated" not in without_the_table
    usual = envyvax.simulate(epidemic="covid19", V=[500] * 3, T=20).metrics
    assert without_the_table == pytest.approx(usual)
