import math

import pytest

from envyvax.basics.age_labels import find_age, parse_age
from envyvax.basics.ages import AgeRange

SPELLINGS = {
    "0-4": "0–4|00-04|0 to 4 years|Under 5 years|<5|Y_LT5|0～4歳|5歳未満|De 0 a 4 años|0 à 4 ans|"
    "Moins de 5 ans|unter 5 Jahre|0 bis unter 5 Jahre|Aged 4 and under|[0,5)|0_4|age_0_4|≤4|"
    "0-4 года|0~4세|0-4岁|Menos de 5 anos|fino a 4 anni|0 tot 5 jaar|Under 5s|jonger dan 5 jaar",
    "5-9": "Y5-9|5 - 9 Jahre|Aged 5 - 9 years|From 5 to 9 years|5- bis 9-Jährige|5 t/m 9|5-9 lat|"
    "Y5T9|5 \ufffd 9 ans|5 to 9 years 3",
    "85+": "85 years and over|85 and older|Y_GE85|85 ans ou plus|85 y más años|85 Jahre und mehr|"
    "85 anos ou mais|85 anni e più|85歳以上|85세 이상|85 и старше|≥85|>=85|Over 85|85 -|85plus|"
    "85+ years|85+ [note 2]|85+*|85-999|[85,Inf)|85 jaar of ouder|85岁及以上|85 år og derover|"
    "Y85_MAX",
    "0": "0|Under 1 year|unter 1 Jahr|Less than 1 year|Y_LT1|Age 0",
    "37": "37|37.0|37-Jährige|37 years|Y37|37歳|37 år|"
    "37.000000|3.7e+01|37-J\ufffdhrige|37-J?hrige|37-JÃ¤hrige|37 aos",
    "20-29": "20s",
}
NOT_AGES = [
    "Zelfstandig wonend van 65-79",
    "65.min.risico",
    "Phase 1",
    "Group 1",
    "1a",
    "1b",
    "D1",
    "S2",
    "V3",
    "2021",
    "999",
    "9-5",
    "-4",
    "1.5",
    "9-May",
    "Oct-14",
    "2021-01-04",
    "16-64 at risk",
    "6 months",
    "Total",
    "Age",
    "1,200",
    "1 200",
    "50%",
    "<b>",
    "=1+1",
    "1+1",
    "<0",
    "",
]


@pytest.mark.parametrize("canonical", SPELLINGS)
def test_spellings(canonical):
    read = {
        text: (age := parse_age(text)) and age.label for text in SPELLINGS[canonical].split("|")
    }
    assert read == dict.fromkeys(read, canonical)


def test_other_text_is_no_age():
    assert [text for text in NOT_AGES if parse_age(text)] == []


def test_canonical_labels_read_back():
    ages = [
        AgeRange(start, stop)
        for start in range(0, 111, 5)
        for stop in (start + 1, start + 2, start + 5, math.inf)
    ]
    assert [parse_age(age.label) for age in ages] == ages


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Resident Count ;  Male ;  85 and over ;", "85 and over"),
        ("2027년03월_계_0세", "0세"),
        ("V_00_04", "00_04"),
        ("Sex: all - Age: 0 - Variant: low", "0"),
        ("Population 2021", None),
    ],
)
def test_an_age_within_a_longer_text(text, label):
    found = find_age(text)
    assert (found and found[1]) == label
    assert not found or "".join(found) == text
