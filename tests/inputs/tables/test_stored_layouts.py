"""A run stores each layout and what it read, and its repeat guesses nothing."""

import json
import re

import pytest
import yaml

import envyvax
from envyvax.basics.errors import InputError
from envyvax.inputs.tables import stored
from tests.command import attempt, run, write

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

FILES = {
    "people.csv": "People in thousands\nyear,age,people\n2020,0-64,70\n2020,65+,10\n"
    "2021,0-64,80\n2021,65+,20\n",
    "scores.csv": "age,a,b\n0-64,2,1\n65+,1,5\n",
    "read.csv": "date,age,cumulative doses\n2021-01-04,65+,500\n2021-01-05,65+,800\n"
    "2021-01-05,Total,800\n2021-01-04,Total,500\n",
    "daily.csv": "Doses\nday of dose,age,doses\n2021-01-04,65+,500\n2021-01-05,65+,100\n",
}
KEYS = [
    *("population.file=people.csv", "population.where=2021", "scores.file=scores.csv"),
    *("given.file=read.csv", "V=50000", "figures=false", "compare=[]"),
]


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    home = tmp_path_factory.mktemp("stored")
    write(home, FILES)
    return home, run(home, *KEYS).folder


def repeat(first, *overrides):
    home, folder = first
    return run(home, f"--config-dir={folder}", "--config-name=resolved_config", *overrides).folder


def text(folder, name):
    return (folder / name).read_text(encoding="utf-8")


def test_the_layouts_and_the_tidy_tables_are_stored(first):
    folder = first[1]
    config = yaml.safe_load(text(folder, "resolved_config.yaml"))
    assert config["population"]["layout"]["columns"] == {"group": "age", "count": "people"}
    assert config["population"]["guessed"]["unit"] == 1000
    assert text(folder, "inputs/population/read.csv") == "group,count\n0-64,80000\n65+,20000\n"
    assert text(folder, "inputs/given/read.csv").splitlines() == [
        "date,group,count",
        "2021-01-04,65+,500",
        "2021-01-05,65+,300",
    ]
    assert text(folder, "inputs/given/original_read.csv") == FILES["read.csv"]


def test_a_repeat_guesses_nothing_and_says_the_same(first, monkeypatch):
    from omegaconf import OmegaConf

    folder = first[1]
    config = OmegaConf.to_container(OmegaConf.load(folder / "resolved_config.yaml"))
    for key in ("population", "scores", "given"):
        config[key]["file"] = config[key]["file"].replace("${config_dir:}", str(folder))
    monkeypatch.delattr(stored, "guess")
    tables = {key: config[key] for key in ("population", "scores", "given")}
    again = envyvax.simulate(**tables, V=50000, compare=[])
    summary = json.loads(text(folder, "summary.json"))
    assert again.metrics == summary["metrics"]
    assert len(again.notes) == len(summary["notes"]) > 1


def test_a_repeat_with_other_keys_or_files_guesses_again(first):
    folder = repeat(first, "population.where=2020", "given.file=daily.csv")
    assert text(folder, "inputs/population/read.csv") == "group,count\n0-64,70000\n65+,10000\n"
    assert text(folder, "inputs/given/read.csv").endswith("2021-01-05,65+,100\n")


def test_an_edited_layout_holds_with_the_keys_that_were_guessed(first):
    folder = repeat(first, "population.layout.labels.count.80=90", "given.file=null")
    assert text(folder, "inputs/population/read.csv") == "group,count\n0-64,90000\n65+,20000\n"
    assert not (folder / "inputs/given").exists()


def test_check_writes_nothing_and_its_layouts_can_be_pasted(first, tmp_path):
    write(tmp_path, FILES)
    done = attempt(tmp_path, "--check", *KEYS)
    assert (done.status, done.err) == (0, "")
    assert {path.name for path in tmp_path.iterdir()} == set(FILES)
    assert "population (people.csv): 100,000 people in 2 groups (0-64, 65+)" in done.out
    assert "left out 80,000 in 2 cells" in done.out
    assert "left out 2 running totals" in done.out
    assert "in place of population.where" in done.out
    pasted = yaml.safe_load(done.out[done.out.index("# The layouts") :])
    pasted["population"]["file"] = tmp_path / "people.csv"
    pasted["given"]["file"] = tmp_path / "read.csv"
    campaign = envyvax.simulate(**pasted, scores=tmp_path / "scores.csv", V=50000)
    assert campaign.metrics == json.loads(text(first[1], "summary.json"))["metrics"]


def test_a_label_that_looks_like_a_number_or_an_interpolation_is_stored_as_text(tmp_path):
    write(tmp_path, {**FILES, "people.csv": "place,${a},n\n1E3,0-64,8\n1E3,65+,2\nx,65+,1\n"})
    layout = {"columns": {"group": "${a}", "count": "n"}, "keep": {"place": ["1E3"]}}
    population = {"file": tmp_path / "people.csv", "layout": layout}
    keys = {"scores": tmp_path / "scores.csv", "V": 5, "figures": False, "compare": []}
    envyvax.simulate(population, **keys).save(tmp_path / "saved")
    folder = repeat((tmp_path, tmp_path / "saved"))
    assert text(folder, "inputs/population/read.csv") == "group,count\n0-64,8\n65+,2\n"


def test_scores_take_no_layout(tmp_path):
    write(tmp_path, FILES)
    scores = {"file": tmp_path / "scores.csv", "layout": {"header_rows": 2}}
    with pytest.raises(InputError, match=r"scores\.layout is not used"):
        envyvax.simulate(scores=scores)


def test_check_names_every_faulty_table_at_once(tmp_path):
    write(
        tmp_path, FILES | {"stock.csv": "doses\n-5\n", "supply.csv": "date,doses\n2021-02-30,9\n"}
    )
    tables = ["population.file=people.csv", "given.file=read.csv", "stock.file=stock.csv"]
    done = attempt(tmp_path, "--check", *tables, "supply.file=supply.csv")
    assert done.status != 0
    faulty = re.findall(r"(\w+) \(\S+\.csv\)", done.err)
    assert faulty == ["population", "stock", "supply"]
