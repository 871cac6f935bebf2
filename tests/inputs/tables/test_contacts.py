import math
import re

import numpy as np
import pandas as pd
import pytest

from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError, InputWarning
from envyvax.inputs.tables.contacts import read_contacts


@pytest.mark.parametrize(
    "content",
    [
        ",0-19,20+ / 0-19,1.125,2 / 20+,3,4",
        "age;20 and over;Under 20 / 0-19;2;1,125 / 20+;4;3",
        "0-19,20+ / 20+,3,4 / 0-19,1.125,2",
        "0-19,20+,age / 1.125,2,0-19 / 3,4,20+",
        "Daily contacts / age,0-19,20+,Total / 0-19,1.125,2,3.125 / 20+,3,4,7",
    ],
)
def test_columns_are_matched_to_rows_by_label(saved, content):
    ages, contacts = read_contacts(saved("epidemic.contacts", content))
    assert ages == (AgeRange(0, 20), AgeRange(20, math.inf))
    assert contacts.tolist() == [[1.125, 2], [3, 4]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1,2 / 3,4", "not an age band"),
        (",0-19,20-64,65+ / 0-19,1,2,3 / 20-64,3,4,5", "differ in 65\\+"),
        (",0-19,30+ / 0-19,1,2 / 30+,3,4", "gap at 20-29"),
        (",0-19,20+ / 0-19,1,2 / 20+,3,", "row 3: '20\\+' is empty"),
        (",0-19,20+ / 0-19,1,-2 / 20+,3,4", "row 2: .*below zero"),
        (",0-19,20+ / 0-19,0,0 / 20+,0,0", "every contact is zero"),
        (",0-19,20+ / 0-19,1,2 / 0-19,1,2 / 20+,3,4", "more than one row"),
    ],
)
def test_refusals_name_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_contacts(saved("epidemic.contacts", content))


def pairs(keys="", times=1):
    rows = [("0-19", "0-19", 1), ("20+", "0-19", 3), ("0-19", "20+", 2), ("20+", "20+", 4)]
    return " / ".join(f"{keys}{row},{column},{times * n}" for row, column, n in rows)


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize(
    ("content", "where"),
    [
        (f"participant,contact,mean / {pairs(times=3)}", ()),
        ("contact_age,part_age,n / 0-19,0-19,3 / 0-19,20+,9 / 20+,0-19,6 / 20+,20+,12", ()),
        (f"place,from,to,n / {pairs('home,')} / {pairs('work,', 2)}", ()),
        (f"place,from,to,n / {pairs('home,')} / {pairs('all,', 3)} / {pairs('work,', 2)}", ()),
        (
            f"x,from,to,n / {pairs('home,')} / {pairs('school,')} / {pairs('work,', 2)}",
            ("home", "work"),
        ),
        (f"iso,from,to,n / {pairs('AAA,')} / {pairs('BBB,', 3)}", ("BBB",)),
        ("from,to,home,work / 0-19,0-19,1,2 / 0-19,20+,2,4 / 20+,0-19,3,6 / 20+,20+,4,8", ()),
        ("Home / ,0-19,20+ / 0-19,1,2 / 20+,3,4 / Work / ,0-19,20+ / 0-19,2,4 / 20+,6,8", ()),
        ("0-19,20+ / 3,6 / 9,12", ()),
        (f"x,from,to,n / {pairs('casa,')} / {pairs('lavoro,', 2)}", ("casa", "lavoro")),
        (",Age of participant, / Age of contact,0-19,20+ / 0-19,3,9 / 20+,6,12", ()),
        ("contact \\ participant,0-19,20+ / 0-19,3,9 / 20+,6,12", ()),
        ("participant \\ contact,0-19,20+ / 0-19,3,6 / 20+,9,12", ()),
        ('"[0,20)" "20+" / "[0,20)" 3 6 / "20+" 9 12', ()),
    ],
)
def test_pairs_places_and_settings(saved, content, where):
    ages, contacts = read_contacts(saved("contacts", content, where=where))
    assert [age.label for age in ages] == ["0-19", "20+"]
    assert contacts.tolist() == [[3, 6], [9, 12]]


@pytest.mark.parametrize(("size", "last"), [(16, "75+"), (85, "84+")])
@pytest.mark.parametrize("numbered", [False, True])
def test_a_bare_matrix_has_the_conventional_bands(saved, size, last, numbered):
    frame = pd.DataFrame(np.random.default_rng(0).random((size, size)).round(5))
    with pytest.warns(InputWarning, match=f"conventional bands .* {re.escape(last)}"):
        ages, contacts = read_contacts(
            saved("contacts", frame.to_csv(index=numbered, header=numbered))
        )
    assert (len(ages), ages[-1].label) == (size, last)
    assert contacts.tolist() == frame.to_numpy().tolist()


def test_given_bands_label_a_block(saved):
    ages, contacts = read_contacts(
        saved("contacts", "9,9,9 / 9,1,2 / 9,3,4", range="B2:C3"), ("0-64", "65+")
    )
    assert ([age.label for age in ages], contacts.tolist()) == (["0-64", "65+"], [[1, 2], [3, 4]])


def test_the_old_key_is_pointed_to_the_new_ones(saved):
    content = f"iso,from,to,n / {pairs('AAA,')} / {pairs('BBB,', 3)}"
    with pytest.raises(InputError, match=r"contacts\.file=\S+ contacts\.where=AAA in place of"):
        read_contacts(saved("epidemic.contacts", content))


def test_a_column_chooses_among_values_but_not_within_a_matrix(saved):
    content = "from,to,a,b / 0-19,0-19,9,1 / 0-19,20+,9,2 / 20+,0-19,9,3 / 20+,20+,8,4"
    with pytest.warns(InputWarning, match="left out the columns a"):
        _, contacts = read_contacts(saved("contacts", content, column="b"))
    assert contacts.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(InputError, match="read whole"):
        read_contacts(saved("contacts", ",0-19,20+ / 0-19,1,2 / 20+,3,4", column="20+"))
