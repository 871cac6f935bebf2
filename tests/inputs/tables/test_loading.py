"""The same table, however it is saved."""

import csv
import io
import zipfile
from dataclasses import replace

import pandas as pd
import pytest
import xlsxwriter

from envyvax.basics.errors import InputError, InputWarning
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells.file import MAX_BYTES
from tests.inputs.tables.guessed import read_population

pytestmark = pytest.mark.filterwarnings("error::envyvax.basics.errors.InputWarning")

PEOPLE = {"Infirmières": 840, "Teachers, primary": 51000, "Rest": 1420000}


def as_text(separator=",", mark="", end="\n"):
    text = io.StringIO()
    rows = [(name, f"{n:,}".replace(",", mark)) for name, n in PEOPLE.items()]
    csv.writer(text, delimiter=separator, lineterminator=end).writerows([("Group", "n"), (), *rows])
    return text.getvalue()


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("mark", ["", ",", ".", " ", "\u202f", "'"])
def test_separators_and_thousands_marks(saved, separator, mark):
    assert read_population(saved("population", as_text(separator, mark))) == PEOPLE


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_unicode_and_line_ends(saved, encoding, end):
    assert read_population(saved("population", as_text(end=end).encode(encoding))) == PEOPLE


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
def test_western_code_pages(saved, encoding):
    with pytest.warns(InputWarning, match=encoding):
        assert read_population(saved("population", as_text().encode(encoding))) == PEOPLE


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1251", "Возраст;Всего\n0-14 лет;3\n15 и старше;9"),
        ("cp1250", "Wiek;Ogółem\n0-14 lat;3\n15 lat i więcej;9"),
        ("gbk", "年龄,合计\n0-14岁,3\n15岁及以上,9"),
        ("cp949", "연령,계\n0~14세,3\n15세 이상,9"),
    ],
)
def test_other_code_pages(saved, encoding, text):
    with pytest.warns(InputWarning, match="read as"):
        assert read_population(saved("population", text.encode(encoding))) == {"0-14": 3, "15+": 9}


def test_a_stray_byte_does_not_spoil_utf8(saved):
    with pytest.warns(InputWarning, match="not UTF-8"):
        people = read_population(saved("population", "g,n\nÉlèves âgés,3\n".encode() + b"\xe9,9"))
    assert people == {"Élèves âgés": 3, "é": 9}


def test_several_sheets_need_a_choice(saved):
    sheets = {name: [["age", "n"], ["0-14", n], ["15+", 9]] for name, n in (("A b", 1), ("C", 2))}
    choice = saved("population", sheets)
    with pytest.raises(InputError, match=r"A b, C.*population.sheet='A b'"):
        read_population(choice)
    assert read_population(replace(choice, sheet="c")) == {"0-14": 2, "15+": 9}


def written(*cells):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        for cell in [("A1", "age"), ("B1", "n"), ("A2", "0-14"), ("B2", 3), ("A3", "15+"), *cells]:
            sheet.write(*cell)
    return content.getvalue()


def test_a_formula_counts_only_once_calculated(saved):
    assert read_population(saved("population", written(("B3", "=B2*3", None, 9))))["15+"] == 9
    with pytest.raises(InputError, match="never calculated"):
        read_population(saved("population", written(("B3", "=B2*3"))))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no rows of numbers"),
        (b"age,n\n", "no rows of numbers"),
        (b"%PDF-1.7\n1 0 obj", "not a table"),
        (b"<html><table><tr><td>1", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b'age,n\n"0-14,3\n15+,9\n', "row 2: a quotation mark"),
        (written(("B3", 9), ("XFD1000000", 1)), "stray cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_population(saved("population", content))


def test_size_limits(saved):
    choice = saved("population", b"")
    with choice.file.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 64 MB"):
        read_population(choice)
    with zipfile.ZipFile(choice.file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("sheet.xml", bytes(MAX_BYTES + 1))
    with pytest.raises(InputError, match="unpacks to"):
        read_population(choice)
    choice.file.unlink()
    with pytest.raises(InputError, match="No such file"):
        read_population(choice)


def with_cell(xml):
    """The workbook of `written`, with this as its cell B3."""
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(written(("B3", 9)))) as plain,
        zipfile.ZipFile(content, "w") as changed,
    ):
        for name in plain.namelist():
            changed.writestr(name, plain.read(name).replace(b'<c r="B3"><v>9</v></c>', xml))
    return content.getvalue()


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (b'<c t="e" r="B3"><v>#N/A</v></c>', "holds the error #N/A"),
        (b"<c r='B3' t='e'>\n<f>1/0</f>\n<v>#DIV/0!</v>\n</c>", "holds the error #DIV/0!"),
        (b'<c t="e"><v>#SPILL!</v></c>', "holds the error #SPILL!"),
        (b'<c r="B3"><f>B2</f></c>', "holds a formula that was never calculated"),
        (b'<c r="B3" t="str"><f>""</f><v></v></c>', "is empty"),
    ],
)
def test_a_cell_with_no_value_is_told_apart_however_it_is_written(saved, xml, cause):
    with pytest.raises(InputError, match=f"row 3: 'n' {cause}"):
        read_population(saved("population", with_cell(xml)))


def test_a_dataframe_and_its_copy_read_the_same(saved):
    frame = pd.DataFrame({"n": [1.234, 20.0]}, pd.Index(["0-14", "15+"], name="age"))
    choice = TableChoice("population", frame)
    for each in (choice, saved("population", choice.content())):
        assert read_population(each, 1000) == {"0-14": 1234, "15+": 20000}
    assert choice.name == "table.csv"


def test_a_note_names_the_file_alone_and_an_error_its_path(saved):
    choice = saved("population", "âge,n\n0,3\n15,9\n65,1".encode("cp1252"))
    with pytest.warns(InputWarning) as notes:
        read_population(choice)
    assert [str(note.message).split(": ")[0] for note in notes] == ["population (table)"] * 2
    with pytest.raises(InputError) as refusal:
        read_population(saved("population", "age,n"))
    assert str(choice.file) in str(refusal.value)
