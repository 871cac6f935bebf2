import math

import pytest

from envyvax.inputs.tables.contacts import read_contacts
from envyvax.model.ages import AgeRange
from envyvax.model.errors import InputError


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
