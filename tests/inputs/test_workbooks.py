import re
from datetime import date

import pytest

from forecasting import InputError
from forecasting.inputs.workbooks import read_workbook
from tests.support.files import read, said, xlsx
from tests.support.workbooks import ERROR, FORMULA, Tab, as_ods, as_xls, as_xlsx, with_part

each_format = pytest.mark.parametrize("saved", [as_xlsx, as_xls, as_ods])
HEADER = ["Year", "District", "Stat Week", "Pinks"]
ROWS = [HEADER, [2031, 101, 28, 100], [2031, 101, 29, 20], [2031, 112, 28, 3]]
SHEET = "xl/worksheets/sheet1.xml"


def total(reading):
    return reading.updates[0].frame["catch"].sum()


@each_format
def test_a_visible_sheet_comes_before_a_longer_hidden_one(saved):
    content = saved(Tab("Old", [*ROWS, [2031, 112, 29, 4000]], hidden=True), Tab("Now", ROWS))
    assert total(read(content)) == 123
    chosen = read(content, sheet="Old")
    assert total(chosen) == 4123
    assert "'Old', which was read, is hidden" in said(chosen)


@each_format
def test_merged_labels_are_filled_but_not_a_title_or_a_figure(saved):
    rows = [["Pink harvest"], HEADER, [2031, 101, 28, 100], ["", "", 29, 20]]
    rows += [["", "D-112", 28, 3], ["", "", 29, ""]]
    merged = [(0, 0, 0, 3), (2, 0, 5, 0), (2, 1, 3, 1), (4, 1, 5, 1), (4, 3, 5, 3)]
    reading = read(saved(Tab("Data", rows, merged=merged)))
    weeks = reading.updates[0].frame.dropna(subset="catch").set_index(["region", "week"])["catch"]
    assert (weeks["SSE", 29], weeks["NSEI", 28], total(reading)) == (20, 3, 123)
    assert "they span: A3:A6, B3:B4 and B5:B6." in said(reading)
    assert "counts once, in its first cell: D5:D6." in said(reading)


def test_a_merged_header_of_two_rows():
    rows = [["Year", "Harvest (millions)", ""], ["", "SSE", "NSE"], [2031, 12, 7]]
    reading = read(as_xlsx(Tab("Data", rows, merged=[(0, 0, 1, 0), (0, 1, 0, 2)])))
    assert reading.updates[0].frame[["sse_harvest", "nse_harvest"]].sum().tolist() == [12e6, 7e6]


@each_format
def test_hidden_rows_and_columns_are_read_and_named(saved):
    reading = read(saved(Tab("Data", ROWS, hidden_rows=[2, 30], hidden_columns=[1])))
    assert total(reading) == 123
    assert "rows are read like the others: 3." in said(reading)
    assert "columns are read like the others: B." in said(reading)


@each_format
def test_an_error_cell_is_named(saved):
    with pytest.raises(InputError, match="row 5, column Pinks: '#REF!' is not a number"):
        read(saved(Tab("Data", [*ROWS, [2031, 112, 29, ERROR]])))
    beside = read(saved(Tab("Data", [*ROWS, [2031, 112, 29, 0, "", ERROR]])))
    assert "show an error are not read: F5 (#REF!)" in said(beside)


LATE = [*ROWS, [2031, 112, 29, FORMULA]]


@pytest.mark.parametrize(
    "make",
    [
        lambda: as_xlsx(Tab("Data", LATE)),  # stores 0
        lambda: xlsx(Data=LATE),  # stores nothing
        lambda: with_part(xlsx(Data=LATE), SHEET, lambda xml: re.sub(rb' r="\w+"', b"", xml)),
        lambda: as_ods(Tab("Data", LATE)),
    ],
)
def test_a_formula_that_was_never_computed_is_no_zero(make):
    with pytest.raises(InputError, match=r"row 5, column Pinks.*D5.*never computed. Open.*save"):
        read(make())


def test_a_computed_zero_and_a_total_never_computed_block_nothing():
    saved_again = with_part(
        as_xlsx(Tab("Data", LATE)), "xl/workbook.xml", lambda xml: xml.replace(b"fullCalc", b"x")
    )
    assert "formula" not in said(read(saved_again)).lower()
    assert total(read(as_xlsx(Tab("Data", [*ROWS, ["Total", "", "", FORMULA]])))) == 123


@pytest.mark.parametrize(
    ("saved", "stray"), [(as_xlsx, (1_048_575, 16_383)), (as_ods, (1_048_575, 3))]
)
@pytest.mark.slow
def test_an_oversized_sheet_matters_only_if_it_is_the_one_to_read(saved, stray):
    scratch = Tab("Scratch", [["x"]], stray=stray)
    content = saved(scratch, Tab("Data", ROWS))
    reading = read(content)
    assert total(reading) == 123
    assert "passed over: 'Scratch'" in said(reading)
    for file, choices in ((content, {"sheet": "Scratch"}), (saved(scratch), {})):
        with pytest.raises(InputError, match=r"sheet 'Scratch' .* the limit of .*stray cell"):
            read(file, **choices)


def test_a_table_away_from_the_corner_keeps_its_addresses():
    (sheet,) = read_workbook(xlsx(A=[[], [], [None, None, date(2031, 7, 4)]]), "a.xlsx")
    assert sheet.rows == [[], [], ["", "", date(2031, 7, 4)]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (as_xlsx(Tab("Data", ROWS))[:-200], "damaged"),
        (as_xls(Tab("Data", ROWS))[:700], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "has a password"),
    ],
    ids=["xlsx", "xls", "locked"],
)
def test_a_workbook_that_cannot_be_opened(content, message):
    with pytest.raises(InputError, match=message):
        read(content)
