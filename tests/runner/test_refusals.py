"""Bad input: one short message, a non-zero exit, and nothing written."""

import shlex
import sys

import pytest

from envyvax import InputError
from envyvax.runner.cli import obey
from tests.command import attempt, write

FILES = {
    "people.csv": "age,people\n0-14,1\n15-24,1\n25-64,1\n65+,1\n",
    "scores.csv": "age,A,B\n0-14,1,2\n15-24,1,2\n25-64,1,3\n65+,1,5\n",
    "dated.csv": "date,doses\n2021-01-04,1\n",
    "taken/doses.csv": "mine",
    "own/utility/broken.yaml": "scores: {A: [",
    "own/utility/listed.yaml": "scores: {A: [1, 2], B: [2, 1]}",
    "own/utility/norway.yaml": "scores: {NO: {0+: 1}, B: {0+: 1}}",
    "own/strategy/lost.yaml": "_target_: nowhere.Nothing",
    "own/strategy/other.yaml": "_target_: fractions.Fraction",
    "own/strategy/quitter.yaml": "_target_: quitter.Quitter",
    "own/quitter.py": "raise SystemExit",
    "own/holder.py": "import threading\nclass Holder:\n    def __init__(self):\n"
    "        self.lock = threading.Lock()\n    def on_multirun_start(self, **_): pass",
    "drawn/doses.png": "mine",
    "configured/resolved_config.yaml": "mine",
    "swept/multirun.yaml": "mine",
    "copied/inputs/population/people.csv": "mine",
    "own/experiment/fine.yaml": "# @package _global_\nhydra: {sweeper: {params: {d: '5,6'}}}",
    "own/experiment/plain.yaml": "# @package _global_\nV: 500",
    "started/deliveries.csv": "mine",
    "own/bare.yaml": "V: 500",
    "own/flat.yaml": "{defaults: [config, _self_], country: JPN}",
    "own/relabelled.yaml": "{defaults: [config, _self_], strategy: {name: random}}",
    "twin/utility/default.yaml": "scores: {A: {0+: 1}, B: {0+: 1}}",
}
REFUSALS = {
    "V=0": "V=0 is not allowed",
    "N=-5": "N=-5 is not allowed",
    "N=abc": "N=abc is not allowed",
    "N=10,000": "without commas",
    "N=": "is not allowed",
    "d=0": "d=0 is not allowed",
    "d=1000001": "from 1 to 1,000,000",
    "B=-1": "B=-1 is not allowed",
    "B=nan": "B=nan is not allowed",
    "N=1e7 V=1": "limit of 100,000 batches",
    "T=0.5": "whole number",
    "figures=maybe": "true or false",
    "uptake=80%": "such as 0.8",
    "'uptake={Ärzte:0.5}'": "have no Ärzte",
    "'N=${nothing}'": "nothing",
    "contry=BRA": "Did you mean country?",
    "+colour=red": "colour is not a known key",
    "BRA": "key=value",
    "--colour": "Unrecognized arguments",
    "strategy=envyfree": "Did you mean envy_free?",
    "strategy=null": "is not known",
    "country=Brasil": "BRA (Brazil)",
    "country=USA,BRA": "Add -m",
    "strategy.ages=20-49": "belongs to strategy=priority",
    "+strategy.ages=20-49": "takes no strategy.ages",
    "epidemic=covid19 epidemic.fatality={0+:0.1}": 'first: "~epidemic.fatality"',
    "R0=2": "and epidemic.R0",
    "epidemic.R0=2": "belongs to epidemic=covid19",
    "epidemic=covid19 epidemic.r0=2": "Did you mean epidemic.R0",
    "utility=epidemic epidemic=null": "Add epidemic=covid19",
    "utility=epidemic strategy=balanced": "balanced",
    "population=people.csv": "Give population.file=people.csv",
    "population.file=absent.csv": "absent.csv",
    "population.column=x": "Add population.file",
    "population.file=people.csv country=BRA": "replaces country",
    "scores.file=scores.csv utility=concentrated": "replaces utility",
    "supply.file=dated.csv V=5": "replaces V",
    "supply.file=dated.csv T=7": "replace T",
    "study=world country=BRA": "chooses country itself",
    "hydra.run.dir=people.csv/out": "cannot be written",
    "'hydra.run.dir=a\\${d}'": "Choose a path without ${",
    "hydra.run.dir=taken": "not from an earlier run",
    "hydra.run.dir=drawn": "doses.png is not from an earlier run",
    "hydra.run.dir=configured": "resolved_config.yaml is not from an earlier run",
    "hydra.run.dir=copied population.file=people.csv": "people.csv is not from an earlier run",
    "-m d=5,6 hydra.sweep.dir=swept": "multirun.yaml is not from an earlier run",
    "-m d=5,6 hydra.sweep.subdir=all": "job 0 and job 1 the same folder",
    "-m d=5,6 V=1,2 'hydra.sweep.subdir=${d}'": "job 0 and job 1 the same folder, 5",
    "-m d=5,6 hydra.sweep.subdir=.": "the sweep and job 0",
    "-m --config-dir own +experiment=plain,fine": "+experiment=fine is a sweep itself",
    "-m +hydra.sweeper.params.country=Brasil": "BRA (Brazil)",
    "numerics=exakt": "Did you mean exact?",
    "vaccines=two_dose vaccines.products.X.ages=12+": "Write +vaccines.products.X.ages",
    "--example started": "deliveries.csv exists already",
    "--example": "expected one argument",
    "--ui": "There is no store",
    "--ui people.csv --port 99999": "Port 99999 cannot be used",
    "--ui V=5 N=7": "Unrecognized arguments",
    "hydra/launcher=joblib": "Add -m",
    "hydra.job.env_copy=[NOBODYS]": "env_copy names NOBODYS, which is not set",
    "hydra.job.chdir=true": "would lose your relative paths",
    "--check hydra.job.chdir=true": "would lose your relative paths",
    "-m d=5,6 hydra.job.chdir=true": "would lose your relative paths",
    "--config-dir own strategy=quitter": "sys.exit() was called at",
    "-m --config-dir own hydra/launcher=joblib +hydra.callbacks.a._target_=holder.Holder": (
        "cannot be sent to the jobs: cannot pickle '_thread.lock'"
    ),
    "-m 'strategy=glob(z*)'": "matches nothing",
    "-m d=10,20 N=-5": "N=-5 is not allowed",
    "-m 'seed=range(1000)' 'd=range(1,1000)'": "limit is 100,000",
    "-m --config-dir own utility=default,broken": "broken.yaml",
    "--config-dir absent": "not a folder",
    "--config-name absent": "absent",
    "--config-dir own utility=broken": "broken.yaml",
    "--config-dir own utility=listed": "by name",
    "--config-dir own utility=norway": "Put it in quotes",
    "--config-dir own strategy=lost": "cannot be loaded",
    "--config-dir own strategy=other": "subclass of envyvax.Strategy",
    "--config-dir own --config-name bare": "must start with",
    "--config-dir own --config-name flat": "override country: JPN",
    "--config-dir own --config-name relabelled": "Choose with strategy=random",
    "--config-name resolved_config +strategy=random": "stored run's strategy",
    "--config-dir own --config-dir twin": "Only one",
    "strategy.name=random": "Choose with strategy=random",
    "-m study=frontier,convergence": "a sweep itself",
    "epidemic.contact_level={10:0.7}": "Add epidemic=covid19",
    "--check d=5,6": "d has several values",
    "--check V=0": "V=0 is not allowed",
    "--config-dir twin": "hidden by the bundled utility",
}


@pytest.mark.parametrize(("line", "expected"), REFUSALS.items())
def test_refused_in_one_line_with_nothing_written(line, expected, tmp_path, monkeypatch):
    write(tmp_path, FILES)
    before = set(tmp_path.rglob("*"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # Python's own cache of a user's module
    with pytest.raises(InputError) as refusal:
        obey(shlex.split(line))
    message = str(refusal.value)
    assert expected in message
    assert "\n" not in message
    assert len(message.replace(str(tmp_path), "")) < 300
    assert set(tmp_path.rglob("*")) == before


def test_the_command_prints_the_message_alone_and_exits_with_1(tmp_path):
    done = attempt(tmp_path, "V=0")
    assert (done.status, done.out) == (1, "")
    assert done.err == "Error: V=0 is not allowed. Give a number above 0.\n"
    assert not list(tmp_path.iterdir())
