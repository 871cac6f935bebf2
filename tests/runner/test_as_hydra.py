"""A job sees what it would in a stock Hydra program, and so do its callbacks."""

import json
import os
import runpy
import sys

import pytest
from hydra.core.global_hydra import GlobalHydra
from omegaconf import OmegaConf

from tests.command import FORKS, QUICK, attempt, checked, recorded, run, summary, write

STOCK_PROGRAM = """
import json, pathlib, hydra
from hydra.core.hydra_config import HydraConfig

@hydra.main(config_path="mine", config_name="keys", version_base="1.3")
def main(config):
    seen = {key: config[key] for key in ("N", "V", "seed", "d")}
    pathlib.Path(HydraConfig.get().runtime.output_dir, "seen.json").write_text(json.dumps(seen))

main()
"""
KEYS = """
seed: 0
N: ${oc.decode:${oc.env:PEOPLE,1000}}
V: ${oc.decode:${oc.env:DOSES,1000}}
d: ${oc.decode:${hydra:job.name}}
hydra:
  job: {name: '50', env_set: {PEOPLE: '3000'}}
  run: {dir: 'out/${seed}'}
  sweep: {dir: out, subdir: '${seed}'}
  callbacks: {meddler: {_target_: meddler.Meddler}}
"""
MEDDLER = """
import os
class Meddler:
    def tell(self, *words):
        with open("events.txt", "a") as events:
            print(*words, os.environ.get("PEOPLE"), file=events)
    def on_run_start(self, config, **_):
        self.tell("run starts")
        config.seed = 77
    def on_multirun_start(self, config, **_):
        self.tell("sweep starts")
        config.hydra.sweeper.params = {"seed": "3,4"}
    def on_job_start(self, config, **_):
        self.tell("job starts", os.listdir(config.hydra.runtime.output_dir))
        os.environ["DOSES"] = "1500"
        config.seed = 5  # too late
    def on_job_end(self, job_return, **_):
        self.tell("job ends", job_return.status, job_return.cfg.seed)
    def on_run_end(self, **_):
        self.tell("run ends")
    def on_multirun_end(self, **_):
        self.tell("sweep ends")
"""
FILES = {
    "stock.py": STOCK_PROGRAM,
    "mine/keys.yaml": KEYS,
    "mine/own.yaml": "defaults: [config, keys, _self_]",
    "mine/meddler.py": MEDDLER,
}


def run_stock_hydra(folder, arguments):
    os.chdir(folder)
    GlobalHydra.instance().clear()
    sys.path.append("mine")
    sys.argv = ["stock.py", "hydra/job_logging=none", *arguments]
    runpy.run_path(str(folder / "stock.py"), run_name="__main__")


@pytest.mark.parametrize(("arguments", "seeds"), [([], [77]), (["-m"], [3, 4])])
def test_callbacks_and_the_jobs_environment_act_as_in_stock_hydra(tmp_path, arguments, seeds):
    theirs, ours = tmp_path / "theirs", tmp_path / "ours"
    write(theirs, FILES)
    write(ours, FILES)
    stock = FORKS.Process(target=run_stock_hydra, args=(theirs, arguments))
    stock.start()
    run(ours, "--config-dir=mine", "--config-name=own", "figures=false", "compare=[]", *arguments)
    stock.join()

    assert (ours / "events.txt").read_text() == (theirs / "events.txt").read_text()
    for seed, stored in zip(seeds, recorded(ours)[-len(seeds) :], strict=True):
        seen = json.loads((theirs / f"out/{seed}/seen.json").read_text())
        assert seen == {"N": 3000, "V": 1500, "seed": seed, "d": 50}
        assert summary(ours / f"out/{seed}")["parameters"].items() >= seen.items()
        assert {key: int(stored.params[key]) for key in seen} == seen
        assert OmegaConf.load(ours / f"out/{seed}/.hydra/config.yaml").seed == seed


def test_a_check_sees_the_jobs_environment():
    keys = ["N='${oc.decode:${oc.env:PEOPLE}}'", "+hydra.job.env_set.PEOPLE=3000"]
    assert checked(*keys).about.parameters["N"] == 3000
    assert "PEOPLE" not in os.environ


def test_a_step_of_hydras_that_fails_costs_its_own_job_and_names_the_cause(tmp_path):
    logging = "# @package _global_\nhydra: {job_logging: {root: {level: LOUD}}}"
    write(tmp_path, {"experiment/bad.yaml": logging, "experiment/good.yaml": "# @package _global_"})
    keys = ["--config-dir=.", "+experiment=bad,good", "hydra/launcher=joblib"]
    done = attempt(tmp_path, "-m", *keys, "hydra.sweep.dir=out", *QUICK)
    assert "job 0 (experiment=bad): ValueError: Unable to configure root logger" in done.err
    assert "Traceback" not in done.err
    assert summary(tmp_path / "out")["metrics"] == {"jobs_finished": 1, "jobs_failed": 1}
