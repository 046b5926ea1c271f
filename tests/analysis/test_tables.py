import datetime
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import InputError
from analysis._documents import Document
from analysis._sheets import make_source
from analysis._sheets.table import TableSpec
from analysis._tables import grid, read_table

CLEAN = "increment,stress (kPa),time (min),axial_displacement (mm)\n1,12.5,0,0\n1,12.5,0.25,0.125\n2,25,1440,1.250\n"
EXPECTED = {
    "increment": [1, 1, 2],
    "stress": [12.5, 12.5, 25],
    "time": [0, 15, 86400],
    "axial_displacement": [0, 0.125, 1.25],
}
BODY = CLEAN.split("\n", 1)[1]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
PERSIAN = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    source = make_source(Document.parse("test: oedometer", "sheet.yaml"), folder / "sheet.yaml")

    def read(content, **settings):
        if isinstance(content, openpyxl.Workbook):
            content.save(folder / "t.csv")  # known by its content, not by its name
        elif not isinstance(content, list):
            (folder / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        spec = TableSpec.model_validate(content if isinstance(content, list) else {"file": "t.csv", **settings})
        return {role: pytest.approx(list(column), nan_ok=True) for role, column in read_table(source, spec, ()).items()}

    read.path = folder / "t.csv"
    return read


SAVED = {
    "utf-8 with mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without mark": CLEAN.encode("utf-16-be"),
    "1252": ("Essai œdométrique à 20 °C\n" + EUROPEAN).encode("cp1252"),
    "1256": ("آزمايش تحکيم\n" + CLEAN).encode("cp1256"),
    "another code page in the title": ("Компрессия\n" + CLEAN).encode("cp1251"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "quoted decimal commas": "\n".join('"' + line.replace(";", '","') + '"' for line in EUROPEAN.splitlines()),
    "thousands points": EUROPEAN.replace("1440", "1.440,0"),
    "thousands commas": CLEAN.replace("1440", '"1,440.00"'),
    "thousands spaces": EUROPEAN.replace("1440", "1\xa0440"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "Persian": CLEAN.translate(PERSIAN),
    "Arabic": CLEAN.translate(str.maketrans("0123456789.,", "٠١٢٣٤٥٦٧٨٩٫،")),
    "Persian slash": CLEAN.replace(".", "/").translate(PERSIAN),
    "direction marks": CLEAN.replace(",", ",\u200f"),
    "titles": "Oedometer 3, bay 2\nTime,10:30\nHeight,20\n\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "units row": "Increment,Stress,Time,Axial Displacement\n-,[kPa],(min),mm\n" + BODY,
    "upper case": CLEAN.upper(),
    "other headers": 'Increment No.,stress_kPa,"Elapsed time, min",Settlement/mm\n' + BODY,
    "two lines of header": ",,,axial\nincrement,stress (kPa),time (min),displacement (mm)\n" + BODY,
    "header again": CLEAN.replace("\n2,", "\n" + CLEAN.split("\n")[0] + "\n2,"),
    "written once": CLEAN.replace("1,12.5,0.25", ",,0.25"),
    "footer": CLEAN + "Total,50,1440,1.4\nChecked on Monday\n",
    "remarks": CLEAN.replace("(mm)", "(mm),remark").replace("0.125", '0.125,"tapped;\nthen read"'),
    "units in cells": CLEAN.replace("0.125", "125 µm"),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(read, name):
    assert read(SAVED[name]) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (CLEAN.split("\n")[0], "no readings"),
        (CLEAN.replace("0.125", "0.l25"), r"t.csv:3 axial_displacement \(mm\): found \"0.l25\""),
        (CLEAN.replace("0.125", "inf"), "t.csv:3"),
        (CLEAN.replace("0.125", "1e999"), "t.csv:3 .*too large"),
        (CLEAN.replace("0.125", "#DIV/0!"), "t.csv:3"),
        (CLEAN.replace("0.125", "1_0"), "t.csv:3"),
        (CLEAN.replace("0.125", "0,125"), "t.csv:3 5 cells .*semicolons"),
        (CLEAN.replace(",0.125", ""), "t.csv:3 3 cells"),
        (CLEAN.replace("0.125", '"0.125'), "t.csv:3 a quotation mark"),
        (CLEAN.replace("\n2,", "\ngauge reset\n2,"), 't.csv:4 found "gauge reset"'),
        (CLEAN.replace("\n2,", "\n,"), "t.csv:4 .*stress has changed"),
        (CLEAN.replace("(mm)", "(kPa)"), "t.csv:1 .*not a unit of length"),
        (CLEAN.replace(" (min)", ""), "no unit"),
        (CLEAN.replace("displacement", "displacment"), 'did you mean "axial_displacement"'),
        (CLEAN.replace("increment", "time (s)"), "columns 1 and 3 are both time"),
        (CLEAN.replace("0.25", "1/4"), "decimal: slash"),
        ("stress (kPa),void_ratio\n10,0.9\n20,-0.8\n", "t.csv:3 void_ratio: -0.8 is impossible"),
        ("time (s),axial_strain\n0,0.1\n", r"no unit.*\(%\)"),
        ("time (s);axial_load (N)\n0;0\n5;1,250\n", "t.csv:3 .*1.250 or 1250.*decimal: comma"),
        ("time (s);axial_load (N)\n0;900\n5;1.250\n", "decimal: comma"),
        ("time (s);axial_load (N)\n0;0.5\n5;1,250\n6;2.5\n", "decimal: comma"),
        ("1,2\n3,4\n", "no header.*by position"),
        (b"\x89PNG\0\0\0\r", "not text"),
        (b"\xd0\xcf\x11\xe0....", "old .xls"),
        (b"PK\x03\x04....", "damaged"),
        ("a" * 200_000, "in one line"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_the_decimal_setting_settles_a_doubt(read):
    text = "time (s);axial_load (kN)\n0;0\n5;1,250\n"
    assert read(text, decimal="comma")["axial_load"] == [0, 1.25]
    assert read(text, decimal="point")["axial_load"] == [0, 1250]
    assert read("time (s);axial_load (kN)\n0,5;900\n5;1.250\n")["axial_load"] == [900, 1250]


def test_thousands_are_known_by_the_rest_of_their_column(read):
    assert read('time (s),volume (cm3)\n7.5,0\n60,1\n"3,600",2\n"86,400",3\n')["time"] == [7.5, 60, 3600, 86400]
    assert read("time (d),volume (cm3)\n45352.5,0\n45352.75,1\n")["time"] == [0, 21600]


def test_missed_readings_are_gaps(read):
    assert read("time (s),axial_load (kN)\n0,\n1,n/a\n2,-\n3,−4\n")["axial_load"] == [np.nan, np.nan, np.nan, -4]


def test_columns_by_name_or_position(read):
    by_name = {"axial_displacement": {"column": "dial", "unit": "in", "scale": "0.001"}, "axial_load": "Ring"}
    expected = {"axial_displacement": [0, 2.54], "axial_load": [0, 0.0980665]}
    assert read("Test 4\nDIAL,Ring (kg)\n0,0\n100,10\n", columns=by_name) == expected
    by_position = {
        "axial_displacement": {"column": "1", "unit": "0.001 in"},
        "axial_load": {"column": "2", "unit": "kgf"},
    }
    for top in ("", "Test 4\n", "Test,4\nDial,Ring\n"):
        assert read(top + "0,0\n100,10\n", columns=by_position) == expected
    with pytest.raises(InputError, match=r"t.csv:1 .*skip: 1"):
        read("O,0\n100,10\n", columns=by_position)
    assert read("Test,4\n0,0\n100,10\n", columns=by_position, skip=1) == expected
    with pytest.raises(InputError, match='the file says "N" and the sheet says "kgf"'):
        read("Dial,Ring (N)\n0,0\n", columns=by_position)
    with pytest.raises(InputError, match='no column "Ring"; did you mean "Rings"'):
        read("Dial,Rings\n0,0\n", columns=by_name)


def test_headers_in_a_code_page(read):
    columns = {"time": {"column": "زمان", "unit": "s"}, "axial_load": {"column": "نیروی محوری", "unit": "kN"}}
    assert read("زمان,نيروي محوري\n1,2\n".encode("cp1256"), columns=columns) == {"time": [1], "axial_load": [2]}
    russian, columns = "Время,Сила\n1,2\n".encode("cp1251"), {"time": {"column": "Время", "unit": "s"}}
    with pytest.raises(InputError, match="`encoding`"):
        read(russian, columns=columns)
    assert read(russian, columns=columns, encoding="windows-1251") == {"time": [1]}


def clock(*times, header="time"):
    return f"increment;{header}\n" + "".join(f"1;{time}\n" for time in times)


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        (clock("09:00:00", "09:00:06", "17:00:00", "01:00:00", "09:00:00"), [0, 6, 28800, 57600, 86400]),
        (clock("11:30 AM", "12:30 PM", "1:30 pm"), [0, 3600, 7200]),
        (clock("0:00:06", "1:00:00", "48:00:00"), [6, 3600, 172800]),
        (clock("0:06", "1:30", header="time (mm:ss)"), [6, 90]),
        (clock("2024-02-28 23:00:00", "2024-03-01T00:00:00.5Z"), [0, 90000.5]),
        (clock("2024-10-27T02:30+02:00", "2024-10-27T02:15+01:00"), [0, 2700]),
        (clock("31.01.2024 09:00", "01.02.2024 09:00"), [0, 86400]),
        (clock("1/31/24 9:00", "2/1/24 9:00"), [0, 86400]),
        (clock("31 Jan 2024 09:00", "Feb 1, 2024 09:00"), [0, 86400]),
        (clock("1403/06/31 08:00", "1403/07/01 08:00").translate(PERSIAN), [0, 86400]),
        (clock("1403/12/29 08:00", "1404/01/01 08:00"), [0, 172800]),  # 1403 was a leap year
        (clock("2024-01-01;09:00", ";10:00", "2024-01-03;09:00", header="date;time"), [0, 3600, 172800]),
        (clock("1700000000", "1700000060", header="time (s)"), [0, 60]),
        (clock("10:00:00;5", "10:01:00;65", header="Time;Elapsed time (s)"), [5, 65]),
        ("stress (kPa),time\n50.1,09:00\n49.9,09:01\n50.2,09:02\n", [0, 60, 120]),
        ("stress (kPa),time\n50,09:00\n50,09:01\n100,10:00\n100,10:02\n", [0, 60, 0, 120]),
        (clock("09:00", "13:00") + "2;09:10\n2;09:11\n", [0, 14400, 0, 60]),
    ],
)
def test_clock_times_count_from_the_start_of_each_increment(read, text, seconds):
    assert read(text)["time"] == seconds


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (clock("01/02/2024 09:00", "02/02/2024 09:00"), "t.csv:3 .*dates: day_first"),
        (clock("09:00", "17:00", "09:00", "09:00"), 't.csv:5 .*"date" column'),
        (clock("11:00", "12:00", "1:00"), "24-hour clock"),
        (clock("14:00:00", "14:00:30", "14:00:15"), "t.csv:4"),
        (clock("0:00", "0:30"), "h:mm"),
        (clock("2024-01-02 09:00", "2024-01-01 10:00"), "t.csv:3 .*earlier"),
        (clock("2024-02-30 09:00"), "no date"),
        (clock("09:00", "09:01", "noon"), 't.csv:4 .*"noon"'),
    ],
)
def test_clock_times_that_leave_a_doubt_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_dates_setting_settles_a_doubt(read):
    text = clock("01/02/2024 09:00", "02/02/2024 09:00")
    assert read(text, dates="day_first")["time"] == [0, 86400]
    assert read(text, dates="month_first")["time"] == [0, 31 * 86400]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def test_a_workbook_gives_the_worksheet_that_holds_the_table(read):
    rows = [["Oedometer"], [], CLEAN.split("\n")[0].split(","), [1, 12.5, 0, 0], [None, None, "0,25", 0.125]]
    rows.append([2, 25, 1440, 1.25])
    assert read(workbook(Cover=[["Job", 12]], Data=rows)) == EXPECTED
    with pytest.raises(InputError, match="worksheet: A"):
        read(workbook(A=rows[:4], B=rows))
    assert read(workbook(A=rows[:4], B=rows), worksheet="b") == EXPECTED


def test_a_workbook_s_times_and_percentages_mean_what_they_show(read):
    for times in (
        [datetime.time(9), datetime.time(9, 0, 30)],
        [datetime.timedelta(0), datetime.timedelta(seconds=30)],
        [datetime.datetime(2024, 1, 1, 23, 59, 45), datetime.datetime(2024, 1, 2, 0, 0, 15)],
    ):
        book = workbook(Data=[["time", "axial_strain (%)"], [times[0], 1.125], [times[1], 0.065]])
        book["Data"]["B3"].number_format = "0.0%"
        assert read(book) == {"time": [0, 30], "axial_strain": [0.01125, 0.065]}


def test_a_formula_without_a_value_is_not_a_missed_reading(read):
    with pytest.raises(InputError, match=r"t.csv\[Data\]:3 the formula in B3"):
        read(workbook(Data=[["time (s)", "volume (cm3)", "other"], [0, None, "=1"], [1, "=A3*2"]]))


def test_a_long_worksheet_with_a_gap_is_read_to_its_end(read):
    rows = [["volume (cm3)", "time (s)"], [None, 0], *([n, n] for n in range(1, 1000))]
    assert read(workbook(Data=rows))["volume"] == [np.nan, *range(1, 1000)]


def test_limits(read, monkeypatch):
    with zipfile.ZipFile(read.path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2**24)
    with pytest.raises(InputError, match="expands to 16 MB"):
        read(read.path.read_bytes())
    monkeypatch.setattr(grid, "MAX_ROWS", 100)
    with pytest.raises(InputError, match="limit of 100 rows"):
        read(CLEAN + BODY * 200)


def test_a_fault_far_down_is_given_its_own_line(read):
    with pytest.raises(InputError, match=r"t.csv:90006 "):
        read(CLEAN + "\n" + BODY * 30_000 + "2,25,x,1\n")


def test_stages_choose_and_label_rows(read):
    stages = [{"stage": "3", "stress": "50 kPa"}, {"stage": "1", "stress": "25 kPa"}]
    assert read("stage,time (s)\n1,0\n2,1\n3,2\n", stages=stages) == {
        "stage": [1, 3],
        "time": [0, 2],
        "stress": [25, 50],
    }


def test_rows_in_the_sheet(read):
    assert read([{"Stress": "۰٫۵ kg/cm2"}, {"stress": "1,5 tsf"}]) == {"stress": [49.03325, 143.6408]}
    with pytest.raises(InputError, match="has no unit"):
        read([{"axial_strain": "6"}])


@given(
    st.lists(st.tuples(*[st.integers(-(10**8), 10**8)] * 2), min_size=1, max_size=8),
    st.sampled_from([";", "\t"]),
    st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", " "), ("٫", "٬")]),
    st.integers(0, 4),
)
def test_numbers_are_read_rightly_or_the_doubt_is_named(read, rows, separator, marks, places):
    def spell(number):
        return f"{number / 10**places:,.{places}f}".translate({ord("."): marks[0], ord(","): marks[1]})

    text = f"axial_load (kN){separator}volume (cm3)\n" + "\n".join(separator.join(map(spell, row)) for row in rows)
    try:
        table = read(text)
    except InputError as error:
        assert "`decimal: comma`" in str(error)
    else:
        assert table == {"axial_load": [a / 10**places for a, _ in rows], "volume": [b / 10**places for _, b in rows]}


@given(st.text('0123456789.,;:\t\n\n"-/ e#(', max_size=60))
def test_no_text_crashes_the_reader(read, text):
    try:
        assert set(read("time (s),axial_load (N)\n" + text)) <= {"time", "axial_load"}
    except InputError as error:
        assert "t.csv" in str(error)


def test_a_column_of_root_time_is_not_the_time(read):
    assert read("Elapsed time (min),√Time (min)\n4,2\n9,3\n") == {"time": [240, 540]}


@pytest.mark.parametrize(("separator", "mark"), [";,", "\t,", "\t."])
def test_thousands_that_no_gauge_could_read_are_decimals(read, separator, mark):
    text = "time (s);settlement (mm)\n0;12,000\n6;11,966\n".replace(",", mark).replace(";", separator)
    assert read(text)["axial_displacement"] == [12, 11.966]
    with pytest.raises(InputError, match="or 12000; add `decimal"):
        read(text.replace("(mm)", "(um)"))


@pytest.mark.parametrize("extra", ["strain (V)", "stress (kPa)", "void_ratio", "pwp (kPa)", "pore_presure (kPa)"])
def test_an_extra_channel_of_a_run_is_not_taken_for_a_role(read, extra):
    header = f"stage,planned (s),time (s),utc,quality,{extra},axial_displacement (mm)\n"
    table = read(header + "3,6,6.01,2026-01-01T00:00:06Z,good,7,0.25\n")
    assert table == {"stage": [3], "time": [6.01], "axial_displacement": [0.25]}
