"""Real publishers' tables, each read by its layout, against totals that were computed elsewhere."""

import datetime
import functools

import pytest
import yaml

from envyvax.basics.notes import collecting_notes
from envyvax.inputs.presets import load_preset
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.file import TableFile
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import read_as_told
from envyvax.inputs.tables.question import as_yaml
from envyvax.inputs.tables.request import Proposal, Request
from tests.command import ROOT

RECORDS = ROOT.parent / "shared" / "records"
CASES = yaml.safe_load((ROOT / "tests/data/layouts/published.yaml").read_text(encoding="utf-8"))
KINDS = {
    "population": "population",
    "supply": "deliveries",
    "given": "doses",
    "given_by_vaccine": "doses by vaccine",
}
PRODUCTS = {
    name: product.get("names", [])
    for name, product in load_preset("vaccines", "covid19_2021")["products"].items()
}


def case_name(case):
    return f"{case['table']}-{case['keys']['file']}"


@functools.lru_cache(maxsize=1)
def opened(name):
    return TableFile(TableChoice("table", RECORDS / name))


@pytest.mark.skipif(not RECORDS.is_dir(), reason="the published records are not in ../shared")
@pytest.mark.parametrize("case", CASES, ids=case_name)
def test_each_gives_its_total(case):
    key, keys = case["table"], case["keys"]
    choice = TableChoice(key, RECORDS / keys["file"], keys.get("sheet"), range=keys.get("range"))
    until = keys.get("until") and datetime.date.fromisoformat(keys["until"])
    products = {} if key == "population" else PRODUCTS
    request = Request(
        KINDS[key], choice, until=until, cumulative=keys.get("cumulative"), products=products
    )
    with collecting_notes(notes := []):
        reading = read_as_told(opened(keys["file"]), request, Layout.parse(key, keys["layout"]))
    print(*notes, *reading.tidy.left_out, sep="\n")
    table = reading.table()
    if "dose" in table:
        assert table.groupby("dose", observed=True)["count"].sum().tolist() == case["total"]
    else:
        assert table["count"].sum() == case["total"]


@pytest.mark.parametrize("case", CASES, ids=case_name)
def test_each_is_printed_as_yaml_that_reads_back(case):
    layout = Layout.parse("layout", case["keys"]["layout"])
    printed = yaml.safe_load(as_yaml("given", Proposal(layout)))
    assert Layout.parse("layout", printed["given"]["layout"]) == layout
