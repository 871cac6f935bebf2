"""The traps of the publishers' files, set in another place or another language."""

import random

import numpy as np
import pytest

from envyvax.basics.errors import InputError, InputWarning
from envyvax.inputs.tables.contacts import read_contacts
from tests.inputs.tables.guessed import (
    read_deliveries,
    read_doses,
    read_population,
    read_product_deliveries,
    read_regions,
)

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.basics.errors.InputWarning")

PEOPLE = {"0-14": 310, "15-64": 920, "65+": 150}
NORTH = {"where": ("North",)}


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        ("age,n / unter 15,310 / 15 bis 64,920 / ab 65 Jahre,150", {}),
        ("age,n / 0–14 år,310 / 15–64 år,920 / 65– år,150", {}),
        ("age,n / 0-14,310 / 15-64,920 / â‰¥65,150", {}),
        ("Alter;m\ufffdnnlich;weiblich / 0-14;300;10 / 15-64;900;20 / 65+;100;50", {}),
        ("Ort,総数0～14歳,総数15～64歳,総数65歳以上\nA,310,920,150".encode("cp932"), {}),
        ("key,n / North|0-14,310 / North|15-64,920 / North|65+,150 / South|0-14,7", NORTH),
        ("x,a 0-14,a 15-64,a 65+,b 0-14,b 15-64,b 65+ / North,310,920,150,,,", {}),
        (
            "age,x,n / 0-14,1,310 / 15-64,2,920 / 65+,3,150 / Renvois : / 1,Au 1er juin,4",
            {"column": "n"},
        ),
    ],
)
def test_ages(saved, content, choices):
    assert read_population(saved("population", content, **choices)) == PEOPLE


def test_bands_that_each_end_where_the_next_begins(saved):
    with pytest.warns(InputWarning, match="0-5 are read as stopping"):
        people = read_population(saved("population", "age,n / 0-5,1 / 5-10,2 / 10-15,4 / 15+,8"))
    assert people == {"0-4": 1, "5-9": 2, "10-14": 4, "15+": 8}


@pytest.mark.parametrize(("header", "row"), [(",age,n", "{0},{0}.0,{1}"), ("", "{0}.000,{1}.000")])
def test_ages_as_floats_beside_an_index_or_with_three_decimals(saved, header, row):
    rows = [header, *(row.format(age, 900 - age) for age in range(85))]
    people = read_population(saved("population", " / ".join(rows)))
    assert list(people.values()) == [900 - age for age in range(85)]


def test_percentages_that_make_100_outweigh_a_band_across_them(saved):
    content = "age,% / 0-14,20.5 / 0-19,26.0 / 15-64,60.0 / 65+,19.5"
    assert read_population(saved("population", content), 10) == {
        "0-14": 205,
        "15-64": 600,
        "65+": 195,
    }


def test_a_column_that_the_others_narrow_is_no_group(saved):
    with pytest.raises(InputError, match="'penduduk' is 900, but its parts add up to 740"):
        read_population(
            saved("population", "state,penduduk,penduduk_18,penduduk_60 / A,900,650,90")
        )


@pytest.mark.parametrize(
    ("read", "content"),
    [
        (read_deliveries, "date,doses / 2021-01-04,9 / 2021-01-11,#N/A"),
        (read_deliveries, {"S": [["date", "doses"], ["2021-01-04", 9], ["#REF!", "#REF!"]]}),
        (read_population, "age,n / 0-14,3 / #REF!,7 / 15+,4"),
        (lambda choice: read_regions(choice, "area"), "area,0-14,15+ / A,1,2 / #N/A,3,5 / C,7,9"),
        (lambda choice: read_regions(choice, "area"), "area,0-14,15+ / A,1,2 / B,#N/A,#N/A"),
    ],
)
def test_an_error_is_refused_in_text_and_in_labels_too(saved, read, content):
    with pytest.raises(InputError, match=r"row 3: .* holds the error #"):
        read(saved("table", content))


def test_cells_may_shift_in_a_row_of_full_length(saved):
    content = (
        "date,doses,used,full / 2021-01-04,90,80%,5 / 2021-01-11,95,70%,6 / 2021-01-18,7,99,75%"
    )
    with pytest.raises(InputError, match=r"row 4: .* may have shifted"):
        read_deliveries(saved("supply", content, column="doses"))


def test_the_example_among_columns_is_their_total(saved):
    content = "date,A,B,Land / 2021-01-04,410,307,717 / 2021-01-11,95,12,107"
    with pytest.raises(InputError, match=r"supply\.column=Land\n"):
        read_deliveries(saved("supply", content))


def scattered_levels(smallest):
    """Thirty districts, their six regions and the country, in an order that hides the sums."""
    generator = np.random.default_rng(0)
    districts = generator.integers(900, 2000, (30, 3))
    districts[:5] //= smallest
    counts = [*districts, *districts.reshape(6, 5, 3).sum(axis=1), districts.sum(axis=0)]
    names = random.Random(0).sample(range(100, 999), len(counts))
    rows = sorted(f"P{name},{a},{b},{c}" for name, (a, b, c) in zip(names, counts, strict=True))
    return " / ".join(rows), districts


def test_levels_in_no_order_are_told_apart_by_size(saved):
    rows, districts = scattered_levels(1)
    people = read_regions(saved("population", f"area,0-14,15-64,65+ / {rows}"), "area")
    assert sorted(people.to_numpy().tolist()) == sorted(districts.tolist())
    doses = read_deliveries(saved("supply", f"area,2021-01-04,2021-01-11,2021-01-18 / {rows}"))
    assert list(doses.values()) == districts.sum(axis=0).tolist()


def test_levels_that_size_does_not_part_are_never_added(saved):
    rows, _ = scattered_levels(9)
    with pytest.raises(InputError, match="add up to 2 times"):
        read_deliveries(saved("supply", f"area,2021-01-04,2021-01-11,2021-01-18 / {rows}"))


def test_a_merged_product_holds_for_the_rows_under_it(saved):
    content = "vaccine,date,doses / A,2021-01-04,9 / ,2021-01-11,5 / B,2021-01-04,3 / ,2021-01-11,1"
    doses = read_product_deliveries(saved("supply", content), {"A": (), "B": ()})
    assert {name: list(each.values()) for name, each in doses.items()} == {"A": [9, 5], "B": [3, 1]}


def test_a_grand_total_of_each_dose_is_no_region(saved):
    content = "region,age,dose 1,dose 2 / N,65+,90,40 / N,18-64,7,2 / S,65+,50,11 / Total,,147,53"
    doses = read_doses(saved("given", content), {}, ["N", "S"])
    assert doses.groupby("dose")["doses"].sum().tolist() == [147, 53]


def test_a_column_that_is_left_out_names_no_group(saved):
    content = "clage,jour,n_dose1 / 0,2021-03-01,9 / 04,2021-03-01,2 / 17,2021-03-01,7"
    with pytest.raises(InputError, match="found no doses by age"):
        read_doses(saved("given", content, column="clage,n_dose1"), {})


def test_a_numbered_wave_of_contacts_can_be_chosen(saved):
    pairs = [(one, other) for one in ("0-19", "20+") for other in ("0-19", "20+")]
    rows = [f"{wave},{a},{b},{wave}.{n}" for wave in (1, 2) for n, (a, b) in enumerate(pairs)]
    content = " / ".join(["wave,Alter Kontakt,Alter Teilnehmer,mean", *rows])
    assert read_contacts(saved("contacts", content, where=("2",)))[1].tolist() == [
        [2, 2.2],
        [2.1, 2.3],
    ]
