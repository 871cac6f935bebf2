"""Files in publishers' layouts, against the answers that come with them."""

import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser

from envyvax.basics.age_labels import parse_age
from envyvax.basics.errors import InputError, InputWarning
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.contacts import read_contacts
from tests.inputs.tables.guessed import read_deliveries, read_population, read_regions

FOLDER = Path(__file__).parents[2] / "data" / "inputs"
CASES = {
    name: {**case, "file": listed.parent / name}
    for listed in sorted(FOLDER.rglob("cases.json"))
    for name, case in json.loads(listed.read_text(encoding="utf-8")).items()
}
# What a user adds to a case's own overrides, where its answer is for one choice among several.
CHOSEN = {
    "pop_choice_by_index.csv": {"where": ["Valdoria", 2020]},
    "contacts_several.csv": {"where": "KM"},
    "supply_two_measures.csv": {"where": "VaccDosesDelivered"},
    "supply_running_corrected.csv": {"cumulative": True},
}
UNREADABLE = {
    "pop_worldbank_oneband.csv": "one band, not a whole population",
    "pop_thresholds.csv": "pop_18, pop_60 may count everyone above an age",
    "supply_shifted_rows.csv": "row 9: has fewer cells than the header",
    "supply_error_cell.xlsx": "row 3: 'doses' holds the error #N/A",
    "supply_error_cell_prefixed.xlsx": "row 3: 'doses' holds the error #REF!",
}
NEVER_OFFERED = {"", "Index", "idxs", "Bevölkerung", "AuslieferungenPro100", "% sobre entregadas"}
OVERRIDE = re.compile(r"\b(?:population|supply|contacts)\.\w+=(?:'[^']*'|\S)+")

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.basics.errors.InputWarning")


def own_settings(name):
    pairs = (text.split(".", 1)[1].split("=") for text in CASES[name]["overrides"])
    given = {key: value.strip("'") for key, value in pairs}
    if "where" in given:
        given["where"] = given["where"].strip("[]").split(",")
    return given


def read(name, given):
    where = given.get("where", [])
    where = tuple(map(str, where if isinstance(where, list) else [where]))
    column = str(given["column"]) if "column" in given else None
    parts = (CASES[name]["file"], given.get("sheet"), column, where, given.get("range"))
    if name.startswith("supply"):
        return read_deliveries(TableChoice("supply", *parts), "cumulative" in given)
    if name.startswith("contacts"):
        return read_contacts(TableChoice("contacts", *parts))
    unit = float(given["unit"]) if "unit" in given else None
    if "by" in given:
        return read_regions(TableChoice("population", *parts), given["by"], unit)
    return read_population(TableChoice("population", *parts), unit)


def read_case(name):
    return read(name, own_settings(name) | CHOSEN.get(name, {}))


def cases_with(answer):
    return [name for name, case in CASES.items() if answer in case]


@pytest.mark.parametrize("name", cases_with("people"))
def test_ages(name):
    people = read_case(name)
    for group, expected in CASES[name]["people"].items():
        inside = [n for label, n in people.items() if parse_age(group).contains(parse_age(label))]
        assert sum(inside) == pytest.approx(expected, abs=CASES[name]["tolerance"])
    assert list(people)[-1].endswith("+")


@pytest.mark.parametrize("name", cases_with("groups"))
def test_named_groups(name):
    assert list(read_case(name).items()) == list(CASES[name]["groups"].items())


@pytest.mark.parametrize("name", cases_with("net_doses_by_date"))
def test_deliveries(name):
    expected = {}
    for date, doses in sorted(CASES[name]["net_doses_by_date"].items()):
        if doses > 0:
            expected[date] = doses
        else:
            expected[max(expected)] += doses
    doses = read_case(name)
    assert [(str(date), n) for date, n in doses.items()] == list(expected.items())
    assert sum(doses.values()) == CASES[name]["total"]


@pytest.mark.parametrize("name", cases_with("contacts"))
def test_contacts(name):
    bands, contacts = read_case(name)
    assert [band.label for band in bands] == CASES[name]["bands"]
    np.testing.assert_allclose(contacts, CASES[name]["contacts"], atol=2e-5)


def test_a_stray_duration_does_no_harm():
    assert sum(read_case("supply_odd_duration.xlsx").values()) == 6000


def test_running_totals_with_corrections_are_pointed_out():
    with pytest.warns(InputWarning, match=r"supply\.cumulative=true"):
        read("supply_running_corrected.csv", {})


def test_choices_are_shown_in_a_persons_words():
    with pytest.raises(InputError, match=r"2010, 2015, 2020\. .*where='\[Valdoria,2010\]'"):
        read("pop_choice_by_index.csv", {"where": "Valdoria"})


def ends(name, given, earlier):
    """Where every remedy leads: None for a table, or else a message that offers nothing."""
    try:
        read(name, given)
    except InputError as error:
        message = str(error)
    else:
        return [None]
    assert message not in earlier
    offers = message.splitlines()[0]
    found = []
    for remedy in re.split(r" or,? ", offers):
        typed = [word for text in OVERRIDE.findall(remedy) for word in shlex.split(text)]
        if not typed:
            continue
        parsed = OverridesParser.create().parse_overrides(typed)
        added = {each.key_or_group.split(".")[1]: each.value() for each in parsed}
        assert not NEVER_OFFERED & set(map(str, added.values()))
        further = ends(name, given | added, [*earlier, message])
        assert set(further) == {None} or "it stops at" in message, f"{remedy} is a dead end"
        found += further
    return found or [message]


@pytest.mark.parametrize("name", CASES)
def test_following_the_remedies_ends_in_a_table_or_in_the_true_cause(name):
    own = own_settings(name)
    bare = {key: own[key] for key in own.keys() & {"unit"}}
    for given in (bare, own) if bare != own else (own,):
        for end in ends(name, given, []):
            assert UNREADABLE[name] in end if name in UNREADABLE else end is None
