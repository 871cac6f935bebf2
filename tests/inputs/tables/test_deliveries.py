import random
from datetime import date, datetime
from itertools import accumulate

import pytest

from envyvax.basics.errors import InputError, InputWarning
from tests.inputs.tables.guessed import read_deliveries, read_product_deliveries

pytestmark = pytest.mark.filterwarnings("error::envyvax.basics.errors.InputWarning")

DOSES = {date(2021, 1, 4): 900, date(2021, 1, 18): 500}


@pytest.mark.parametrize(
    "content",
    [
        "date,doses / 2021-01-18,200 / 2021-01-11,0 / 2021-01-04,900 / 2021-01-18,300",
        "2021-01-04,900 / 2021-01-18,500",
        "Updated,2021-03-01 /  / doses,date / 900,04/01/2021 / 500,18/01/2021 / 1400,Total",
        "date,doses / 1/4/21,900 / 1/18/21,500",
        "Datum;Dosen / 4. Jänner 2021;900,0 / 18.01.2021;500,0",
        'when,n / "Monday, January 4th, 2021",900 / 2021-01-18T09:30:00Z,500',
        "date,doses / 20210104,900 / 2021年1月18日,500",
        "x,Sent on 2021-01-04,Sent on 2021-01-18 / A,900,500",
        "2021-01-04,2021-01-18 / 900,500",
        "batch,date,doses / 1,2021-01-04,900 / 2,2021-01-18,500",
        {"S": [["date", "doses"], [datetime(2021, 1, 4, 9), 900], [date(2021, 1, 18), 500]]},
    ],
)
def test_dates(saved, content):
    assert list(read_deliveries(saved("supply", content)).items()) == list(DOSES.items())


@pytest.mark.parametrize(
    "content",
    [
        "batch,doses / 2,500 / 1,2000",
        "1,2000 / 2,500",
        "doses / 2000 / 500",
        "n,x / Lot 1,2000 / Lot 2,500",
    ],
)
def test_batch_numbers(saved, content):
    assert list(read_deliveries(saved("supply", content)).items()) == [(1, 2000), (2, 500)]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("date,administered / 2021-01-04,900 / 2021-01-18,500", "read as doses"),
        ("date,doses / 44200,900 / 44214,500", "day number"),
        ("week,doses / 2021-W01,900 / 2021-W03,500", "first day of its week"),
        ("date,doses (thousands) / 2021-01-04,0.9 / 2021-01-18,0.5", "multiplied by 1,000"),
        ("date,vials,doses / 2021-01-04,90,900 / 2021-01-18,50,500", "supply.column=doses"),
        ("date,doses / 2021-01-04,900 / 2021-01-11, / 2021-01-18,500", "left out: 3"),
        ("date,doses / 2021-01-04,900 / 2021-01-18,500 / Total,1500", "keeps comes to 1,400"),
        ("date,doses / 2021-01-04,900 / 2021-01-18,250 / 2021-01-18,250", "repeat an earlier"),
        ("date,doses / 2021-01-04,950 / 2021-01-05,9 / 2021-01-06,-59 / 2021-01-18,500", "returns"),
        (
            "date,area,doses / 2021-01-04,A,800 / 2021-01-04,B,100 / 2021-01-04,Total,900 / "
            "2021-01-18,A,500 / 2021-01-18,Total,500",
            "added up the rows of 'area': A, B",
        ),
        (
            "date,area,doses / 2021-01-04,A,800 / 2021-01-04,B,100 / 2021-01-04,Wales,900 / "
            "2021-01-18,A,500 / 2021-01-18,Wales,500",
            "always sums of others: Wales|added up",
        ),
    ],
)
def test_assumptions_are_announced(saved, content, warning):
    with pytest.warns(InputWarning, match=warning):
        assert read_deliveries(saved("supply", content)) == DOSES


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("date,doses / 01/02/2021,5 / 01/03/2021,4", "supply.day_first=true"),
        ("date,doses / 13/02/2021,5 / 02/14/2021,4", "row 3: .*month first"),
        ("date,doses / 2021-02-30,5 / 2021-03-01,4", "row 2: '2021-02-30' is not a date"),
        ("date,doses / 4-Jan,5 / 11-Jan,4", "no dates with a year"),
        ("year,week,doses / 2020,52,5 / 2021,1,4", "in one column"),
        ("x,4-Jan,11-Jan / A,5,4", "run across the header"),
        ("week,doses / 52,5 / 1,4", "new year"),
        ("date,doses / 21-01-04,5 / 21-01-18,4", "begin or end with the year"),
        ("date,doses / 2021-01-04,10.5", "row 2: .*whole number"),
        ("date,doses / 2021-01-04,TBC / 2021-01-05,4", "row 2: .*TBC"),
        ("date,doses / 2021-01-04,5 / 2021-01-05,-6", "by 2021-01-05, more doses are returned"),
        ("date,doses / 2021-01-04,0", "0 doses"),
        ("date,Alfa,Beta / 2021-01-04,1,2", "Alfa, Beta.*supply.column=Alfa"),
        ("date,country,doses / 2021-01-04,A,1 / 2021-01-04,B,2", "supply.where=A"),
        ("date,area,doses / 2021-01-04,A,1 / 2021-01-04,Total,2", "supply.where=Total"),
        ("date,status,doses / 2021-01-04,came,900 / 2021-01-18,cancelled,500", "supply.where=came"),
        ("date,cumulative doses / 2021-01-04,1 / 2021-01-05,2", "supply.cumulative=true"),
        ({"S": [["date", "doses"], [date(2021, 4, 1), 9], ["18/01/2021", 5]]}, "swapped"),
    ],
)
def test_refusals_name_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_deliveries(saved("supply", content))


def test_day_first_settles_the_order_but_cannot_overrule_the_file(saved):
    choice = saved("supply", "date,doses / 01/02/2021,5")
    assert read_deliveries(choice, day_first=True) == {date(2021, 2, 1): 5}
    assert read_deliveries(choice, day_first=False) == {date(2021, 1, 2): 5}
    with pytest.raises(InputError, match="day_first=false"):
        read_deliveries(saved("supply", "date,doses / 13/02/2021,5"), day_first=False)


def test_named_columns_are_added(saved):
    content = "date,Alfa,Beta,cost / 2021-01-04,800,100,7 / 2021-01-18,0,500,3"
    assert read_deliveries(saved("supply", content, column="Alfa,Beta")) == DOSES


def test_running_totals_of_several_vaccines_with_gaps(saved):
    generator = random.Random(0)
    expected, rows = {}, []
    for vaccine in ("Alfa", "Beta", "Gamma"):
        days = sorted(generator.sample(range(1, 29), 15))
        doses = [generator.randint(1, 999) for _ in days]
        for day, count, total in zip(days, doses, accumulate(doses), strict=True):
            expected[date(2021, 2, day)] = expected.get(date(2021, 2, day), 0) + count
            rows.append(f"North,2021-02-{day:02},{vaccine},{total}")
    generator.shuffle(rows)
    content = " / ".join(["location,date,vaccine,doses", "South,2021-02-01,Alfa,5", *rows])
    choice = saved("supply", content, where=("North",))
    with pytest.warns(InputWarning, match="added up"):
        assert list(read_deliveries(choice, cumulative=True).items()) == sorted(expected.items())
    with pytest.warns(InputWarning) as warnings:
        read_deliveries(choice)
    assert "supply.cumulative=true" in str(warnings[0].message)


@pytest.mark.parametrize(
    "content",
    [
        "Date;Doses / lundi 4 janvier 2021;900 / lundi 18 janvier 2021;500",
        "Datum;Dosen / Montag, 4. Januar 2021;900 / Montag, 18. Januar 2021;500",
        "Fecha;Dosis / lunes, 4 de enero de 2021;900 / lunes, 18 de enero de 2021;500",
    ],
)
def test_long_dates_with_a_weekday_are_read(saved, content):
    assert read_deliveries(saved("supply", content)) == DOSES


@pytest.mark.parametrize(
    ("content", "total", "warning"),
    [
        ("Week,Doses / 1,900 / 6,500", 1400, "T=7 for weeks"),
        ("date,doses / 2021-01-04,900 / 2020-01-18,500", 1400, "Check the years"),
        ("Date,Doses (k) / 2021-01-04,9 / 2021-01-18,5", 14_000, "multiplied by 1,000,"),
    ],
)
def test_likely_slips_are_pointed_out(saved, content, total, warning):
    with pytest.warns(InputWarning, match=warning):
        assert sum(read_deliveries(saved("supply", content)).values()) == total


@pytest.mark.parametrize(
    "content",
    [
        "date,vials / 2021-01-04,90 / 2021-01-18,50",
        "Date,Vials,Doses per vial / 2021-01-04,90,10 / 2021-01-18,50,6",
    ],
)
def test_vials_are_never_taken_for_doses(saved, content):
    with pytest.raises(InputError, match=r"supply\.column"):
        read_deliveries(saved("supply", content))


def series(title, **doses):
    """A row for each week and each of the named series."""
    rows = [
        f"2021-03-{7 * week + 1:02},{name},{count}"
        for name, counts in doses.items()
        for week, count in enumerate(counts)
    ]
    return " / ".join([f"date,{title},doses", *rows])


@pytest.mark.parametrize(
    ("content", "remedy"),
    [
        (series("x", ordered=[9, 8], delivered=[7, 8]), "where=delivered"),
        (series("x", forecast=[90, 80], actual=[7, 8]), "where=actual"),
        (
            "date,area,a,b / 2021-01-04,N,50,1 / 2021-01-04,S,70,2 / "
            "2021-01-05,N,50,3 / 2021-01-05,S,70,4",
            "column=b",
        ),
        (series("type", inward=[90, 50, 70, 40], onward=[85, 50, 61, 39]), "where=inward"),
        (series("area", A=[400, 90], B=[300, 10], C=[200, 500], Z=[905, 604]), "where=Z"),
    ],
)
def test_what_may_count_doses_twice_needs_a_choice(saved, content, remedy):
    with pytest.raises(InputError, match=remedy):
        read_deliveries(saved("supply", content))


@pytest.mark.parametrize("top", ["Total", "Land", ""])
def test_totals_at_two_levels_count_once(saved, top):
    parts = {"A": [410, 95], "B": [307, 12], "C": [221, 508], "North": [717, 107], top: [938, 615]}
    with pytest.warns(InputWarning):
        assert list(read_deliveries(saved("supply", series("x", **parts))).values()) == [938, 615]


def test_listed_rows_are_added(saved):
    content = series("x", ordered=[9, 8], delivered=[7, 8], expired=[1, 1])
    with pytest.warns(InputWarning, match="added up"):
        doses = read_deliveries(saved("supply", content, where=("ordered", "delivered")))
    assert list(doses.values()) == [16, 16]


def test_shipments_still_on_order_follow_those_delivered(saved):
    content = "date,status,doses / 2021-01-04,delivered,900 / 2021-01-18,ordered,500"
    assert read_deliveries(saved("supply", content)) == DOSES


def test_a_running_total_may_be_corrected_but_not_lose_most_of_itself(saved):
    with pytest.warns(InputWarning, match="returns are taken off"):
        doses = read_deliveries(saved("supply", series("x", a=[950, 900, 1400])), cumulative=True)
    assert list(doses.values()) == [900, 500]
    with pytest.raises(InputError, match="row 3: the running total falls from 950 to 90,"):
        read_deliveries(saved("supply", series("x", a=[950, 90, 1400])), cumulative=True)


def test_a_short_row_is_refused_only_where_cells_may_have_shifted(saved):
    assert (
        read_deliveries(saved("supply", "date,doses,note / 2021-01-04,900,late / 2021-01-18,500"))
        == DOSES
    )
    content = "date,vials,doses,used / 2021-01-04,90,900,800 / 2021-01-18,500,400"
    with pytest.raises(InputError, match="row 3: has fewer cells"):
        read_deliveries(saved("supply", content, column="doses"))


PRODUCTS = {"Alfavax": ("Alfa/Labs",), "Bêtavax": (), "Gammavax": ()}


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize(
    ("content", "cumulative"),
    [
        (series("x", ALFALABS=[950, -50, 500], betavax=[0, 70, 0]), False),
        (series("x", Alfavax=[950, 900, 1400], Betavax=[0, 70, 70], Total=[950, 970, 1470]), True),
        (
            "date,Alfa-Labs doses,Betavax doses,Total / 2021-03-01,900,,900 / 2021-03-08,,70,70 / "
            "2021-03-15,500,,500",
            False,
        ),
        ("x,2021-03-01,2021-03-08,2021-03-15 / Alfavax,900,0,500 / Betavax,0,70,0", False),
    ],
)
def test_each_product_is_netted_apart(saved, content, cumulative):
    assert read_product_deliveries(saved("supply", content), PRODUCTS, cumulative) == {
        "Alfavax": {date(2021, 3, 1): 900, date(2021, 3, 15): 500},
        "Bêtavax": {date(2021, 3, 8): 70},
        "Gammavax": {},
    }


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (series("x", Alfavax=[1], Delta=[2]), "row 3: .*'Delta'.*Alfavax, Bêtavax, Gammavax"),
        (series("x", Alfavax=[1], Alfavax_Junior=[2]), "'Alfavax_Junior'"),
        ("date,Alfavax,Delta / 2021-03-01,1,2", "'Delta'.*Alfavax, Bêtavax"),
        ("date,doses / 2021-03-01,1", "no column names the products"),
    ],
)
def test_an_unknown_product_is_refused(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_product_deliveries(saved("supply", content), PRODUCTS)


def test_one_product_needs_no_column_and_later_rows_are_not_read(saved):
    choice = saved("supply", "date,doses / 2021-01-04,900 / 2021-01-18,500 / 2021-01-19,TBC")
    assert read_product_deliveries(choice, {"x": ()}, until=date(2021, 1, 18)) == {"x": DOSES}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("date,quantity,unit / 2021-01-04,12,doses / 2021-01-11,5,vials", "row 3: .*counts packs"),
        ("date,boxes,doses per box / 2021-01-04,3,1170", "several columns"),
        ("date,doses to date / 2021-01-04,9 / 2021-01-11,19", "supply.cumulative=true"),
        (series("metric", cumulative_delivered=[9, 19]), "supply.cumulative=true"),
        (series("scenario", **{"1": [9, 7], "2": [12, 10]}), "supply.where=1"),
        (series("version", January=[51, 82], March=[21, 19]), "supply.where=January"),
        (series("item", doses=[71, 50], syringes=[27, 37]), "supply.where=doses"),
        (series("x", passed_on=[27, 37], received=[71, 50]), "supply.where=received"),
        ("date,doses,cancelled / 2021-01-04,9,yes / 2021-01-11,7,no", "supply.where=no"),
        (series("area", A=[10, 30], B=[10, 30], C=[20, 60]), r"'\[A,B,C\]' or, .*'\[A,B\]'"),
        ("date,uge,n / 2021-01-04,1,75 / 2021-01-11,2,31 / 2021-01-18,3,90", "supply.column=n"),
    ],
)
def test_what_is_not_each_dates_doses_is_never_added_up(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_deliveries(saved("supply", content))


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize(
    ("content", "doses"),
    [
        (series("x", Pfizer=[30, 30], Moderna=[10, 10], Janssen=[20, 20]), [60, 60]),
        ("date,Million doses / 2021-01-04,3 / 2021-01-18,1.2", [3e6, 1.2e6]),
        ("date,price,Doses (k) / 2021-01-04,7,3 / 2021-01-18,8,2", [3000, 2000]),
        ("vaccine,Week 1,Week 2 / A,100,300 / B,0,50", [100, 350]),
        ("date,x,doses / 2021-01-04,A,10 / ,B,5 / 2021-01-11,A,20 / ,,35", [15, 20]),
        (series("x", A=[0, 0, 70, 0]), [0, 70]),
    ],
)
def test_hand_typed_plans(saved, content, doses):
    assert list(read_deliveries(saved("supply", content)).values()) == doses


def test_the_only_product_does_not_take_anothers_doses(saved):
    choice = saved("supply", "date,vaccine,doses / 2021-01-04,Beta,900 / 2021-01-18,Gamma,500")
    with pytest.raises(InputError, match=r"'Beta', 'Gamma'\. The products are Alfa\."):
        read_product_deliveries(choice, {"Alfa": ()})
    with pytest.warns(InputWarning, match="one product: Beta, Gamma"):
        assert read_product_deliveries(choice, {"Vaccine": ()}) == {"Vaccine": DOSES}
