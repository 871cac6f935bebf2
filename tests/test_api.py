import decimal
import math
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import envyvax

PEOPLE = {"0-14": 18, "15-24": 13, "25-64": 52, "65+": 17}
ELDERS = {"65+": 9, "0-14": 1, "25-64": 3, "15-24": 2}


def test_simulate_loads_no_runner_library_and_writes_and_prints_nothing(tmp_path):
    program = (
        "import sys, envyvax; envyvax.simulate().metrics\n"
        "print(*{'hydra', 'omegaconf', 'mlflow', 'matplotlib'} & set(sys.modules), end='')"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert not list(tmp_path.iterdir())


def test_the_public_names_are_these():
    assert [getattr(envyvax, name).__name__ for name in envyvax.__all__] == [
        *("Campaign", "InputError", "InputWarning", "Line", "Scenario", "SolverError"),
        *("Strategy", "compare", "simulate"),
    ]


def test_the_tables_have_their_documented_columns():
    campaign = envyvax.simulate("USA", "default", strategy="envy_free", N=10_000, V=100, seed=0)
    assert list(campaign.batches) == [
        *("batch", "doses", "benefit_A", "benefit_B", "cumulative_A", "cumulative_B"),
        *("envy", "cuts", "owners"),
    ]
    assert list(campaign.doses) == list(PEOPLE)
    assert campaign.doses.index.tolist() == campaign.batches.batch.tolist() == [*range(1, 101)]
    assert "max_envy" not in envyvax.simulate(strategy="oldest_first").metrics


def test_everything_is_matched_by_label():
    shuffled = pd.Series(PEOPLE).iloc[[2, 0, 3, 1]]
    campaign = envyvax.simulate(shuffled, {"x": ELDERS, "y": ELDERS}, "maximize_benefit")
    assert list(campaign.doses) == list(PEOPLE)
    assert campaign.doses.loc[1, "65+"] == pytest.approx(100)


def test_efficiency_runs_from_the_worst_strategy_to_the_best():
    assert envyvax.simulate(strategy="maximize_benefit").metrics["efficiency"] == 1
    assert envyvax.simulate(strategy="minimize_benefit").metrics["efficiency"] == 0


@pytest.mark.parametrize(("size", "batch"), [(10_000, 100), (250, 3), (7, 1), ("all", 3_369_960)])
def test_a_batch_is_one_percent_rounded_up(size, batch):
    assert envyvax.simulate(N=size).batches.doses[0] == batch


def test_batches_may_be_an_array_or_a_dated_series():
    dated = pd.Series([30, 10], pd.to_datetime(["2021-02-01", "2021-01-01"]))
    assert envyvax.simulate(V=dated).batches.doses.tolist() == [10, 30]
    assert envyvax.simulate(V=np.array([30, 10])).batches.doses.tolist() == [30, 10]


def test_a_campaign_can_be_sent_to_another_process():
    campaign = envyvax.simulate(V=1000)
    assert pickle.loads(pickle.dumps(campaign)).metrics == campaign.metrics


class Greedy(envyvax.Strategy):
    def decide(self, line):
        return line.pick_groups({"65+": line.doses})


class Careless(envyvax.Strategy):
    def prepare(self, scenario):
        self.factor = 2

    def decide(self, line):
        line.density *= self.factor
        return line.pick_interval(1 - line.fraction)


def test_a_strategy_cannot_change_how_it_is_scored():
    expected = envyvax.simulate(strategy="oldest_first").metrics
    assert envyvax.simulate(strategy=Careless()).metrics == expected


def test_a_strategy_that_overdraws_a_group_is_stopped():
    with pytest.raises(envyvax.InputError, match=r"batch 17 .* overdraws 65\+"):
        envyvax.simulate(strategy=Greedy())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"V": 0}, "V=0 is not allowed"),
        ({"V": [5, -1]}, r"V\[2\]=-1"),
        ({"V": []}, "holds no doses"),
        ({"V": 0.01}, "limit of 100,000 batches"),
        ({"N": True}, "N=True"),
        ({"N": math.inf}, "N=inf"),
        ({"d": 2.5}, "d=2.5"),
        ({"d": 1_000_001}, "from 1 to 1,000,000"),
        ({"B": math.nan}, "B=nan"),
        ({"seed": -1}, "seed=-1"),
        ({"uptake": 80}, "such as 0.8"),
        ({"uptake": 0}, "nobody to vaccinate"),
        ({"uptake": [1, 1, 1, 1]}, "by name"),
        ({"uptake": {"65+": 1}}, "lacks 0-14"),
        ({"population": [1, 2, 3, 4]}, "by name"),
        ({"population": "TUV", "N": "all"}, "total of Tuvalu is not known"),
        ({"utility": "defualt"}, "Did you mean default"),
        ({"utility": {"A": ELDERS}}, "2 to 5 counselors"),
        ({"utility": dict.fromkeys("ABCDEF", ELDERS)}, "2 to 5 counselors"),
        ({"utility": {"A": ELDERS, "B": dict.fromkeys(PEOPLE, 0)}}, "B scores every willing"),
        ({"utility": {"A": ELDERS, "B": ELDERS | {"65+": -1}}}, r"scores.B.65\+=-1"),
        ({"strategy": "fair"}, "Choose from balanced"),
        ({"strategy": {"name": "random", "ages": "60+"}}, "strategy.ages is not a known key"),
    ],
)
def test_bad_input_is_refused_with_its_key(keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        envyvax.simulate(**keys)


def test_compare_refuses_what_simulate_does_before_it_runs_any_strategy(monkeypatch):
    monkeypatch.setattr("envyvax.results.size.MAX_REGIONAL_CELLS", 10)
    rows = [(district, age, people) for district in "NS" for age, people in PEOPLE.items()]
    districts = {
        "file": pd.DataFrame(rows, columns=["district", "age", "people"]),
        "by": "district",
    }
    with pytest.raises(envyvax.InputError, match="the limit is 10"):
        envyvax.compare(["oldest_first"], population=districts)
    with pytest.raises(envyvax.InputError, match="balanced"):
        envyvax.compare([Greedy(), "balanced"], V=0.2)


def test_a_run_whose_numbers_are_decimals_is_saved(tmp_path):
    campaign = envyvax.simulate(V=[decimal.Decimal("2500.5")], figures=False, compare=[])
    assert "2500.5" in (campaign.save(tmp_path) / "resolved_config.yaml").read_text("utf-8")


def test_a_files_name_as_text_is_read_as_a_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "people.csv").write_text("age,people\n0-39,600\n40-64,300\n65+,100\n")
    (tmp_path / "Guidelines.CSV").write_text("age,open,lives\n0-39,3,1\n40-64,2,2\n65+,1,9\n")
    scenario = envyvax.simulate("people.csv", "Guidelines.CSV", V=500).scenario
    assert scenario.population.people.tolist() == [600, 300, 100]
    assert scenario.counselors.scores.tolist() == [[3, 2, 1], [1, 2, 9]]
    with pytest.raises(envyvax.InputError, match=r"absent\.csv"):
        envyvax.simulate("USA", "absent.csv")
