import datetime
import math
import random
import re
import shlex
from dataclasses import replace
from itertools import pairwise

import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser

from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError, InputWarning
from tests.inputs.tables.guessed import read_population

pytestmark = pytest.mark.filterwarnings("error::envyvax.basics.errors.InputWarning")

PEOPLE = {"0-14": 3000, "15-64": 9000, "65+": 1500}
PLAIN = "age,people / 0-14,3000 / 15-64,9000 / 65+,1500"


def long_table(header, row, sexes, ages, total=None):
    """Two places, of which "North" holds PEOPLE. The sexes hold a third, two thirds and all."""
    counts = [*zip(ages, PEOPLE.values(), strict=True), *([(total, 13500)] if total else [])]
    rows = [
        row.format(place=place, sex=sex, age=age, n=n * thirds * scale // 3, id=index + 10 * thirds)
        for place, scale in (("South", 2), ("North", 1))
        for thirds, sex in enumerate(sexes, start=1)
        for index, (age, n) in enumerate(counts)
    ]
    return " / ".join([header, *rows])


NORTH = {"where": ("north",)}
LAYOUTS = {
    "no header": ("0-14,3000 / 15-64,9000 / 65+,1500", {}),
    "oldest first": ("age,n / Over 64,1500 / 15-64,9000 / Under 15,3000", {}),
    "across": ("0-14,15-64,65+ / 3000,9000,1500", {}),
    "row numbers": (",age,n / 0,0-14,3000 / 1,15-64,9000 / 2,65+,1500", {}),
    "shares beside": ("age,n,% / 0-14,3000,22.2 / 15-64,9000,66.7 / 65+,1500,11.1", {}),
    "notes with commas": (f"People by age, 2021 /  / {PLAIN} / Source: census, 2021", {}),
    "subtotals": (f"{PLAIN} / 15+,10500 / Subtotal,10500 / Median age,38.5 / Total,13500", {}),
    "listed columns": (
        "age,Urban,Rural / 0-14,1,2999 / 15-64,1,8999 / 65+,1,1499",
        {"column": "Urban,Rural"},
    ),
    "footnoted header": (PLAIN.replace("people", "Population [note 1]"), {}),
    "indicators": (
        'Country,Series,2022 [YR2022] / A,"Population ages 0-14, total",3000 / '
        'A,"Population ages 15-64, total",9000 / A,"Population ages 65 and above, total",1500',
        {},
    ),
    "fields in the header": (
        "Entity,Year,Sex: all - Age: 65+,Sex: all - Age: 15-64,Sex: all - Age: 0-14 / "
        "A,2020,1,2020,3 / A,2021,1500,9000,3000",
        {"where": ("2021",)},
    ),
    "of which": (f"{PLAIN} / of which 80+,400", {}),
    "uncounted finer band": (f"{PLAIN} / 65-79,: / 80+,:", {}),
    "two header rows": (
        ",2020,,2021, / Age,Men,Women,Men,Women / 0-14,1,2,1000,2000 / 15-64,1,2,4000,5000 / "
        "65+,1,2,500,1000",
        {"column": "2021"},
    ),
    "sexes side by side across": (
        ",Male,,,Female,, / Area,0-14,15-64,65+,0-14,15-64,65+ / N,1000,4000,500,2000,5000,1000",
        {},
    ),
    "sex and age in one header": (
        "ADM0,F_TL,F_00_14,F_15_64,F_65Plus,M_00_14,M_15_64,M_65Plus / X,5500,1000,4000,500,2000,"
        "5000,1000",
        {},
    ),
    "stacked sexes": (
        "Age,NSW / MALES / 0-14,1000 / 15-64,4000 / 65+,500 / Total,5500 / "
        "FEMALES / 0-14,2000 / 15-64,5000 / 65+,1000 / Total,8000",
        {},
    ),
    "merged cells": (
        "Sex,Age,n / Male,0-14,1000 / ,15-64,4000 / ,65+,500 / Female,0-14,2000 / ,15-64,5000 / "
        ",65+,1000",
        {},
    ),
    "packed keys": (
        long_table(
            "unit,sex,age,geo\\TIME\t2021 ",
            "NR,{sex},{age},{place}\t{n} p",
            "FMT",
            ("Y_LT15", "Y15-64", "Y_GE65"),
            "TOTAL",
        ),
        NORTH,
    ),
    "codes beside a value": (
        long_table(
            "REF_DATE,GEO,Gender,Age group,UOM_ID,VECTOR,VALUE,DECIMALS",
            "2023,{place},{sex},{age},249,v{id},{n},0",
            ("Men+", "Women+", "Total - gender"),
            ("0 to 14 years", "15 to 64 years", "65 years and older"),
            "All ages",
        ),
        NORTH,
    ),
    "Spanish": (
        long_table(
            "Provincia;Sexo;Edad;Total",
            "{place};{sex};{age};{n:_}",
            ("Hombres", "Mujeres", "Ambos sexos"),
            ("De 0 a 14 años", "De 15 a 64 años", "65 y más años"),
            "Todas las edades",
        ).replace("_", "."),
        NORTH,
    ),
    "sexes by code": (
        long_table("area,SEX,AGE,POP", "{place},{sex},{age},{n}", "129", PEOPLE),
        NORTH,
    ),
    "ages within longer titles": (
        "area,POP_Y0T14_2021,POP_Y15T64_2021,POP_Y_GE65_2021 / X,3000,9000,1500",
        {},
    ),
    "sexes after the ages": (
        "age_0_14_m,age_15_64_m,age_65_plus_m,age_0_14_f,age_15_64_f,age_65_plus_f / "
        "1000,4000,500,2000,5000,1000",
        {},
    ),
    "both ends of tot": ("x,n / tot 14 jaar,3000 / 15 tot 64 jaar,9000 / 65 of ouder,1500", {}),
    "one end of tot": ("x,n / 0 tot 15 jaar,3000 / 15 tot 65 jaar,9000 / 65 of ouder,1500", {}),
    "numbered notes": (f"{PLAIN} /  / 1,Provisional / 2,Rounded", {}),
    "a repeated column": ("age,n,n.1 / 0-14,3000,3000 / 15-64,9000,9000 / 65+,1500,1500", {}),
    "ages repeated beside a gap": (
        "Area,Age,Male,,Age,Female / X,0-14,1000,,0-14,2000 / X,15-64,4000,,15-64,5000 / "
        "X,65+,500,,65+,1000",
        {},
    ),
    "a block": (
        "1,2,3 / 7,0-14,3000,x / 8,15-64,9000,y / 9,65+,1500,z / 9,65+,7",
        {"range": "b2:$C$4"},
    ),
    "workbook with a margin and uncalculated total": (
        {
            "Notes": [["Note", "Text"], [1, "Rounded"]],
            "Data": [
                [],
                *([None, *row] for row in [("Age", "n"), *PEOPLE.items(), ("Total", "=1")]),
            ],
        },
        {},
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_read_without_warning(saved, name):
    content, choices = LAYOUTS[name]
    assert list(read_population(saved("population", content, **choices)).items()) == [
        *PEOPLE.items()
    ]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Population (thousands) / age,n / 0-14,3 / 15-64,9 / 65+,1.5", "multiplied by 1,000"),
        ("age,n / years,thousands / 0-14,3 / 15-64,9 / 65+,1.5", "multiplied by 1,000"),
        ("age,UNIT_MULT,OBS_VALUE / 0-14,3,3 / 15-64,3,9 / 65+,3,1.5", "multiplied by 1,000"),
        ("age,n / 0-14,3.000 / 15-64,9.000 / 65+,1.500", "3.000 is read as 3000"),
        ("age,n / 0,3000 / 15,9000 / 65,1500", "first years of bands"),
        (f"{PLAIN} / Not stated,70 / Total,13570", "left out .*Not stated"),
        ("x,n / P_Y0_14,3000 / P_Y15_64,9000 / P_Y65_MAX,1500 / MEDAGE,41", "left out .*MEDAGE"),
        (f"{PLAIN} / Total,13600", "add up to 13,500"),
        ("age,Male / 0-14,3000 / 15-64,9000 / 65+,1500", "one sex only"),
        ("age,M,F / 0-14,-1000,2000 / 15-64,-4000,5000 / 65+,-500,1000", "pyramid"),
        (
            "age,A,B,Total / 0-14,1,2999,3000 / 15-64,1,8999,9000 / 65+,1,1499,1500",
            "counts of Total",
        ),
    ],
)
def test_assumptions_are_announced(saved, content, warning):
    with pytest.warns(InputWarning, match=warning):
        assert read_population(saved("population", content)) == PEOPLE


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("age,n / 0-14,1 / 20+,8", "gap at 15-19"),
        ("age,n / 0-10,1 / 10-20,8 / 20+,4", "0-10 and 10-20 overlap"),
        (f"{PLAIN} / 60-69,900", "overlap"),
        (f"{PLAIN} / 15+,9999", "row 5: .*parts add up to 10,500"),
        (f"{PLAIN} / 65+,7", "row 5: '65\\+' is also on row 4"),
        (f"{PLAIN} / Total,15000", "row 5: .*add up to 13,500"),
        ("age,n / 0-14, / 15+,3", "row 2: 'n' is empty"),
        ("age,n / 0-14,4 / 15-64,5 / 65+,..", "row 4: 'n' holds '..'"),
        ("age,M,F / 0-14,1, / 15+,3,", "'F' is empty"),
        ("age,sex,n / 0-14,M,1 / 15+,M,3 / 0-14,F,: / 15+,F,:", "holds ':'"),
        ("age,sex,n / 0-14,M,1 / 15+,M,3 / 0-14,F,2", "only one sex has a count for 15\\+"),
        ("age,n / 0-14,-4 / 15+,5", "row 2: .*below zero"),
        ("age,n / 0-14,1,200 / 15+,800", "row 2: has more cells"),
        ("age,E,W / 0-14,9,1 / 15+,8,2", "population.column=E"),
        ("area,0-14,15+ / N,9,1 / S,8,2", "population.where=N"),
        ("age,% / 0-14,20 / 15+,80", "shares, not people"),
        ("area,T_00_04,T_05_19,T_TL / X,1,2,60", "'TL' is 60, but its parts add up to 3"),
        ("state,idx,residents,adults,60 and over / K,0,905,650,98", "'residents' is 905"),
        ("age,n,% / 0-14,10,20 / 15+,80", "row 3: has fewer cells"),
        ("500 / 600", r"A1 \[500\], A2 \[600\]\..*population\.range.*population\.ages"),
        ("age,n / 0-14,0 / 15+,0", "counts 0 people"),
        ("age,n / 0-4,1 / 3-Mar,2 / 20+,3", "3-Mar"),
        ("age,n,age,n / 0-4,1,10-14,3 / 5-9,2,15+,4", "side by side"),
        ("age,2019 / 0-14,1 / 15+,3 / age,2021 / 0-14,5 / 15+,7", "row 4: another table"),
        ('age,n / 0-14,"1,200" / 15+,3.400', "different marks"),
        ("group,n / nurses,1 / Nurses,2", "also on row 2"),
        ({"S": [["age", "n"], ["0-14", 5], ["15+", "=2*3"]]}, "row 3: .*never calculated"),
        ({"S": [["age", "n"], ["0-14", 5], ["15+", "#REF!"]]}, "row 3: .*#REF!"),
    ],
)
def test_refusals_name_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_population(saved("population", content))


@pytest.mark.parametrize(
    "bands",
    [
        ("9-May", "Oct-14"),
        ("05-Sep", "14-Oct"),
        ("5月9日", "10月14日"),
        (45421, 41913),
        (datetime.date(2024, 9, 5), datetime.date(2014, 10, 1)),
    ],
)
def test_bands_turned_into_dates_are_recovered(saved, bands):
    rows = [("age", "n"), ("0-4", 1), (bands[0], 2), (bands[1], 3), ("15+", 4)]
    for sheet in (rows, list(zip(*rows, strict=True))):
        with pytest.warns(InputWarning, match="into dates"):
            people = read_population(saved("population", {"S": sheet}))
        assert people == {"0-4": 1, "5-9": 2, "10-14": 3, "15+": 4}


def test_a_given_unit_replaces_the_stated_one(saved):
    choice = saved("population", "age,pop ('000) / 0-14,3 / 15-64,9 / 65+,1.5")
    assert read_population(choice, 1000) == PEOPLE
    assert read_population(choice, 1) == {"0-14": 3, "15-64": 9, "65+": 1.5}


@pytest.mark.parametrize(
    "content",
    [
        "rank,group,people / 1,<b>,2000 / 2,80+,2010 / 3,All other adults,1990 / ,Total,6000",
        "<b>,80+,All other adults / 2000,2010,1990",
        "region,<b>,80+,All other adults / North,2000,2010,1990",
    ],
)
def test_named_groups_keep_their_text_and_order(saved, content):
    people = read_population(saved("population", content))
    assert list(people.items()) == [("<b>", 2000), ("80+", 2010), ("All other adults", 1990)]


@pytest.mark.parametrize("place", ["Vale of Orrin", "Côte d'Or", "Tarn, City of", "007", "a=[b]"])
def test_the_suggested_overrides_can_be_pasted(saved, place):
    rows = [
        f'"{name}",{year},{age},{n},{n // 2}'
        for name, scale in ((place, 1), ("008" if place.isdigit() else "Other", 2))
        for year in (2020, 2021)
        for age, n in ((age, n * scale * (year - 2019)) for age, n in PEOPLE.items())
    ]
    choice = saved("population", " / ".join(["area,year,age,mid year,insured", *rows]))
    with pytest.raises(InputError, match="2020, 2021") as refusal:
        read_population(choice)
    typed = shlex.split(re.search("add (population.*)", str(refusal.value))[1])
    where, column = (each.value() for each in OverridesParser.create().parse_overrides(typed))
    assert read_population(replace(choice, where=tuple(map(str, where)), column=column)) == PEOPLE


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"where": ("Nrth",)}, "Did you mean North"),
        ({"column": "peple"}, "Did you mean people"),
        ({"sheet": "Data"}, "no sheets"),
        ({"range": "C2:A1"}, "no block of cells"),
    ],
)
def test_no_choice_is_ignored(saved, choices, cause):
    with pytest.raises(InputError, match=cause):
        read_population(
            saved("population", "area,age,people / North,0-14,1 / North,15+,2", **choices)
        )


def test_random_subtotals_never_change_the_result(saved):
    generator = random.Random(0)
    for _ in range(15):
        edges = [0, *sorted(generator.sample(range(1, 100), generator.randint(2, 20))), math.inf]
        bands = {AgeRange(*pair): generator.randint(101, 10**6) for pair in pairwise(edges)}
        wider = [AgeRange(*sorted(generator.sample(edges, 2))) for _ in range(4)]
        rows = [
            f"{age.label},{sum(n for band, n in bands.items() if age.contains(band))}"
            for age in sorted({*bands, *wider})
        ]
        generator.shuffle(rows)
        people = read_population(saved("population", " / ".join(["age,n", *rows])))
        assert list(people.items()) == [(band.label, n) for band, n in bands.items()]


@pytest.mark.parametrize(
    "header", ["Population (k)", "pop_000s", "Jumlah (Ribu)", "Počet (v tis.)", "Nüfus (Bin kişi)"]
)
def test_thousands_are_recognised_in_many_spellings(saved, header):
    with pytest.warns(InputWarning) as notes:
        people = read_population(saved("population", f"age,{header} / 0-64,9 / 65+,2"))
    assert people == {"0-64": 9000, "65+": 2000}
    assert len(notes) == 1


def test_a_part_of_a_named_group_is_not_counted_twice(saved):
    content = "Group,People / Health workers,8000 / of which nurses,5000 / Others,30000"
    with pytest.warns(InputWarning, match="part of the group above"):
        assert sum(read_population(saved("population", content)).values()) == 38_000


@pytest.mark.parametrize(
    "content",
    [
        "3000 / 9000 / 1500",
        "3000,9000,1500",
        "no,M,F / 1,1000,2000 / 2,4000,5000 / 3,500,1000",
        "group,n / children,3000 / adults,9000 / elderly,1500 / Total,13500",
        "age,n / 0-15,3000 / 15-65,9000 / 65+,1500",
    ],
)
def test_given_bands_stand_in_for_labels(saved, content):
    assert read_population(saved("population", content), ages=tuple(PEOPLE)) == PEOPLE
    with pytest.raises(InputError, match="gives 4 bands"):
        read_population(saved("population", content), ages=("0", "1", "2", "3+"))


@pytest.mark.parametrize(
    "content",
    [
        "Group,Age,2026,,Age,2026 / C,0-4,1,,0-4,30 / C,5+,2,,5+,40",
        "Group,Age,2026,Age group,2026 / C,0-4,1,0-4,30 / C,5+,2,5+,40 / U,0-4,29,, / U,5+,38,,",
        "Group,Age,2026,,All / C,0-4,1,,30 / C,5+,2,,40 / U,0-4,29,, / U,5+,38,,",
    ],
)
def test_a_side_table_does_not_borrow_labels(saved, content):
    with pytest.warns(InputWarning, match="side by side"):
        assert read_population(saved("population", content, where=("C",))) == {"0-4": 1, "5+": 2}


def test_a_count_that_is_no_age_is_named(saved):
    with pytest.warns(InputWarning, match=r"'Households' \(77\)"):
        people = read_population(saved("population", "x,0-64,65+,Households / A,100,20,77"))
    assert people == {"0-64": 100, "65+": 20}


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize(
    ("content", "choices"),
    [
        ("group,n / Nurses,500 / General population,21000", {}),
        (",Nurses,General population / 0,500,21000", {}),
        ("region,Nurses,General population,Area km2 / North,500,21000,4500", {}),
        ("wijk,aantal_inwoners,Nurses,General population / North,21500,500,21000", {}),
        (
            "group,n / Nurses,500 / Carers,7 / General population,21000",
            {"where": ("Nurses", "General population")},
        ),
    ],
)
def test_only_groups_of_people_are_groups(saved, content, choices):
    people = read_population(saved("population", content, **choices))
    assert people == {"Nurses": 500, "General population": 21000}


def test_a_heading_with_the_sum_of_its_groups_is_no_group(saved):
    content = "group,n / Phase 1,83 / A,21 / B,62 / Phase 2,470 / C,170 / D,300"
    with pytest.warns(InputWarning, match="sum of other groups: 'Phase 1', 'Phase 2'"):
        assert list(read_population(saved("population", content))) == ["A", "B", "C", "D"]


def test_a_name_beside_all_ages_is_pointed_out(saved):
    content = f"{PLAIN} / Pregnant,70".replace("age", "group")
    with pytest.warns(InputWarning, match="the ages cover everyone.*Pregnant"):
        assert sum(read_population(saved("population", content)).values()) == 13570


@pytest.mark.parametrize(
    "content",
    [
        "age;n / unter 5;1 / 5 bis 10;2 / 10 bis 15;3 / 15 und älter;4",
        "age;n / до 5 лет;1 / 5-9 лет;2 / 10-14 лет;3 / 15 лет и старше;4",
        "age;n;% / 0-4;1;10 / 5-9;2;20 / 10-14;3;30 / 15+;4;40 / Notes : / 2;Revised in;2024",
    ],
)
def test_neighbours_settle_a_label(saved, content):
    people = read_population(saved("population", content))
    assert people == {"0-4": 1, "5-9": 2, "10-14": 3, "15+": 4}


def test_with_ages_across_a_column_may_name_a_row(saved):
    choice = saved("population", "area,0-64,65+ / N,9,1 / S,8,2", column="S")
    assert read_population(choice) == {"0-64": 8, "65+": 2}


def test_an_empty_template_is_refused(saved):
    with pytest.raises(InputError, match="counts 0 people"):
        read_population(saved("population", "group,n / A,0 / B,0 / C,0"))


def test_round_numbers_that_add_up_by_chance_stay_groups(saved):
    content = "group,n / A,300 / B,100 / C,200 / D,500 / E,200 / F,300"
    assert sum(read_population(saved("population", content)).values()) == 1600


@pytest.mark.parametrize("ages", [("0E-8", "1.0E+0"), ("0,000000", "1,000000")])
def test_ages_written_as_floats(saved, ages):
    content = f"age;n / {ages[0]};7 / {ages[1]};8 / 2+;9"
    assert read_population(saved("population", content)) == {"0": 7, "1": 8, "2+": 9}
