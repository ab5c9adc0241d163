"""Text files as people bring them."""

import numpy as np
import pytest
from support.tables import read, rows_of

import windlang

ROWS = [[0.0, 1.5, -20.0], [0.5, 2.5, 3000.0], [1.0, 3.25, 0.125]]
TITLES = ("Time", "Speed", "Load")
UNITS = ("s", "m/s", "kN·m")
COMMAS = "0,1.5,-20\n0.5,2.5,3e3\n1,3.25,.125\n"
TABS = COMMAS.replace(",", "\t")
BLANKS = COMMAS.replace(",", " ")
SEMICOLONS = COMMAS.replace(",", ";").replace(".", ",")
ALIGNED = "       0.0       1.5     -20.0\n       0.5       2.5    3000.0\n       1.0      3.25     0.125\n"
CSV = "Time,Speed,Load\ns,m/s,kN·m\n" + COMMAS

WITH_UNITS = {
    "FAST": "\nMade by FAST (v7.0, 5-Nov-2010) at 11:25:56.\n\n\n Test #01: 3 blades\n\n"
    "Time    \tSpeed   \tLoad\n(s)     \t(m/s)   \t(kN·m)\n" + TABS,
    "FAST with blanks": "\nfree text\n  Time Speed Load\n (s) (m/s) (kN·m)\n" + BLANKS,
    "bare units": CSV,
    "bare units with blanks": "Time Speed Load\ns m/s kN·m\n" + BLANKS,
    "square brackets": "Time,Speed,Load\n[s],[m/s],[kN·m]\n" + COMMAS,
    "units in titles": "Time (s),Speed [m/s],Load_[kN·m]\n" + COMMAS,
    "units in titles with blanks": "Time (s) Speed(m/s) Load [kN·m]\n" + BLANKS,
    "wrapped titles": 'Time [s],"Speed\n(m/s)","Load\n(kN·m)"\n' + COMMAS,
    "title above": "Mast 4, north,,\n,,\n" + CSV,
    "settings above": "rate,20\nheight,34.6\n\n" + CSV,
    "Excel's hint": "sep=;\nTime;Speed;Load\ns;m/s;kN·m\n" + SEMICOLONS,
    "rule of dashes": "Time Speed Load\n(s) (m/s) (kN·m)\n---- ----- ----\n" + BLANKS,
    "commented headings": "# by hand\n# Time Speed Load\n# (s) (m/s) (kN·m)\n" + BLANKS,
    "comment below the headings": "Time,Speed,Load\ns,m/s,kN·m\n# run 1, 2, 3\n" + COMMAS,
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CSV.splitlines()),
    "padded": CSV.replace(",", " , "),
    "trailing separators": CSV.replace("\n", ",\n"),
    "trailing separators in the data": "Time,Speed,Load\ns,m/s,kN·m\n" + COMMAS.replace("\n", ",\n"),
    "an empty first column": "".join(f",{line}\n" for line in CSV.splitlines()),
    "blank rows": CSV.replace("\n", "\n\n,,\n"),
    "comments": CSV.replace("0.5,", "! pause\n# 9,9,9\n0.5,") + "% done\n",
    "remarks after rows": "Time Speed Load\ns m/s kN·m\n" + BLANKS.replace("\n", "  ! 2 gusts\n"),
    "bars": CSV.replace(",", " | "),
    "decimal commas with tabs": "Time\tSpeed\tLoad\ns\tm/s\tkN·m\n" + TABS.replace(".", ","),
    "decimal commas with blanks": "Time Speed Load\ns m/s kN·m\n" + BLANKS.replace(".", ","),
    "quoted decimal commas": 'Time,Speed,Load\ns,m/s,kN·m\n0,"1,5",-20\n"0,5","2,5",3000\n1,"3,25","0,125"\n',
    "Fortran's exponents": CSV.replace("3e3", "3.0D+03").replace("1.5", "+.15d1").replace("-20", "−20"),
    "tabs that line up": "Time\tSpeed\tLoad\ns\tm/s\tkN·m\n0\t\t1.5\t-20\n0.5\t2.5\t\t\t3e3\n1\t3.25\t.125\n",
    "blanks in one row": "Time\tSpeed\tLoad\ns\tm/s\tkN·m\n" + TABS.replace("2.5\t", "2.5 "),
    "Campbell logger": '"TOA5","mast","CR1000","12"\n"Time","Speed","Load"\n"s","m/s","kN·m"\n"","Avg","Max"\n'
    + COMMAS,
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "no last line end": CSV.rstrip(),
    "Ctrl-Z": CSV + "\x1a",
    **{name: CSV.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
}


@pytest.mark.parametrize("content", WITH_UNITS.values(), ids=WITH_UNITS)
def test_every_spelling_reads_like_the_clean_file(tmp_path, content):
    table, warnings = read(tmp_path, content)
    assert (table.titles, table.units, rows_of(table), warnings) == (TITLES, UNITS, ROWS, [])


@pytest.mark.parametrize(
    "rows",
    [
        COMMAS,
        TABS,
        BLANKS,
        SEMICOLONS,
        ALIGNED,
        "\ufeff" + COMMAS,
        "# one remark\n" + TABS,
        "0, 1.5 -20\n" + BLANKS[10:],
    ],
)
def test_no_header(tmp_path, rows):
    table, warnings = read(tmp_path, rows)
    assert (table.titles, table.units, rows_of(table), warnings) == (
        ("Chan001", "Chan002", "Chan003"),
        ("",) * 3,
        ROWS,
        [],
    )


@pytest.mark.parametrize(
    "content",
    [
        "Time,B1 Flap,yaw error\n" + COMMAS,
        "Time\tB1 Flap\tyaw error\n" + TABS,
        'Time "B1 Flap" "yaw error"\n' + BLANKS,
        "Time 'B1 Flap' “yaw error”\n" + BLANKS,
        "Time,“B1 Flap”, 'yaw error' \n" + COMMAS,
        "Time  B1 Flap  yaw error\n" + BLANKS,
        "Time (s) B1 Flap (kN m) yaw error (deg)\n" + BLANKS,
        "      Time   B1 Flap yaw error\n       sec                 deg\n" + ALIGNED,
    ],
)
def test_titles_with_blanks(tmp_path, content):
    table, warnings = read(tmp_path, content)
    assert (table.titles, rows_of(table), warnings) == (("Time", "B1 Flap", "yaw error"), ROWS, [])


@pytest.mark.parametrize("rows", [ALIGNED, " 1.000     0.100E-02 3.000    \n", "    1.000012345.6789-1234.5678\n"])
def test_units_stay_under_their_titles_when_one_is_empty(tmp_path, rows):
    table, _ = read(tmp_path, "      Time        Ct     Angle\n       sec                 deg\n" + rows)
    assert table.units == ("sec", "", "deg")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (" 1.00000E+00-2.50000E-01-1.00000E+02\n" * 2, [1, -0.25, -100]),
        ("     1.0000123456.7890-12345.6789\n" * 2, [1, 123456.789, -12345.6789]),
        ("  1.5-100  2.0+101  0.25\n", [1.5e-100, 2e101, 0.25]),
    ],
)
def test_fortran_numbers_that_touch_or_lack_their_letter(tmp_path, rows, expected):
    assert rows_of(read(tmp_path, rows)[0])[0] == expected


@pytest.mark.parametrize("cell", ["", "NaN", "nan", "NA", "N/A", "#N/A", "#DIV/0!", "null", "-", "-1.#IND"])
@pytest.mark.parametrize("row", [0, 1, 2])
def test_missing_cells(tmp_path, cell, row):
    lines = ["1,2", "3,4", "5,6"]
    lines[row] = cell + lines[row][1:]
    table, warnings = read(tmp_path, "a,b\n" + "\n".join(lines) + "\n")
    assert np.isnan(table["a"]).tolist() == [at == row for at in range(3)]
    assert (table["b"].tolist(), warnings) == ([2, 4, 6], [])


def test_asterisks_are_missing_and_counted(tmp_path):
    table, warnings = read(tmp_path, "       a       b       c\n  1.0000  2.0000  3.0000\n  4.0000" + "*" * 16 + "\n")
    np.testing.assert_equal(rows_of(table), [[1, 2, 3], [4, np.nan, np.nan]])
    assert warnings == [("asterisks stand for 2 values, which are read as missing", 3)]


def test_columns_of_text(tmp_path):
    table, warnings = read(tmp_path, 'When,Case,Speed\n2024-01-31 10:00,Run 1,\n2024-01-31 10:10,"7, b",5.5\nx,12,6\n')
    assert table["When"].tolist() == ["2024-01-31 10:00", "2024-01-31 10:10", "x"]
    assert table["Case"].tolist() == ["Run 1", "7, b", "12"]
    np.testing.assert_equal(table["Speed"], [np.nan, 5.5, 6])
    assert not warnings


def test_the_whole_column_decides_whether_it_is_text(tmp_path):
    table, _ = read(tmp_path, "x,note\n1,iced\n" + "2,\n" * 40)
    assert table["note"].tolist() == ["iced"] + [""] * 40
    with pytest.raises(windlang.WindlangError, match="expected a number, found 'ERR'") as caught:
        read(tmp_path, "x,y\n" + "1,2\n" * 40 + "1,ERR\n" * 20)
    assert caught.value.line == 42


def test_a_label_that_looks_like_a_comment_is_reported(tmp_path):
    table, warnings = read(tmp_path, "case,x\na,1\n#2,5\nc,3\n")
    assert (len(table), warnings) == (2, [("1 lines that could be rows are left out as comments", 3)])


def test_repeated_titles_are_kept_and_ambiguous_by_name(tmp_path):
    table, _ = read(tmp_path, "Time,Load, Load \n" + COMMAS)
    assert table[3].tolist() == [-20, 3000, 0.125]
    with pytest.raises(windlang.WindlangError, match="C2 or C3"):
        table["Load"]


@pytest.mark.parametrize(
    "content",
    [
        "Time,Speed,Load,Extra\n" + COMMAS,
        "Time Speed Load Extra\n(s) (m/s) (kN) (-)\n" + BLANKS,
        "Time Speed Load Extra\n" + BLANKS,
        "    Time  Extra  Speed     Load\n" + ALIGNED,
    ],
)
def test_more_titles_than_columns(tmp_path, content):
    table, warnings = read(tmp_path, content)
    assert (table.titles, rows_of(table)) == (TITLES, ROWS)
    assert warnings == [("there are 4 titles for 3 columns, so these are left out: Extra", 1)]


def test_a_sentence_is_not_taken_for_titles(tmp_path):
    table, warnings = read(tmp_path, "Torque of the rotor against its speed\n" + TABS)
    assert (table.titles[0], rows_of(table), warnings[0][1]) == ("Chan001", ROWS, 1)


@pytest.mark.parametrize(
    ("content", "titles"),
    [
        ("Time,10,20\n" + COMMAS, ("Time", "10", "20")),
        ("Stamp,40,60\n2024-01-01,5.5,6.5\n2024-01-02,5,6\n2024-01-03,7,8\n", ("Stamp", "40", "60")),
        (",0,1\n" + COMMAS, ("Chan001", "0", "1")),
    ],
)
def test_titles_that_are_numbers(tmp_path, content, titles):
    table, warnings = read(tmp_path, content)
    assert (table.titles, len(table)) == (titles, 3)
    assert warnings == [("this line holds numbers, but is taken as the titles", 1)]


FIXED = " 1.000E+00\t 2.000E+00\n" * 3


@pytest.mark.parametrize(
    "last", [" 3.000E+00", " 3.000E+00\n", " 3.000E+00\t 4.0", " 3.0E+00\t 4.000E+0", " 3.0\t 4.000E", " 3.0\t-"]
)
def test_a_last_row_cut_short_is_left_out(tmp_path, last):
    table, warnings = read(tmp_path, "a\tb\n" + FIXED + last)
    assert (rows_of(table), warnings) == ([[1, 2]] * 3, [("the last row is cut short, and is left out", 5)])


def test_a_table_above_the_table_is_reported(tmp_path):
    table, warnings = read(tmp_path, "a b\n1 2\n3 4\n\nTime Speed Load\n" + BLANKS)
    assert (rows_of(table), warnings[0][1]) == (ROWS, 2)


@pytest.mark.parametrize(
    ("content", "message", "line"),
    [
        ("a,b,c\n1,2\n" + COMMAS, "expected 3 values in this row, found 2", 2),
        ("1 2\n" + BLANKS, "expected 3 values in this row, found 2", 1),
        ("a b c\n" + BLANKS + "1 2\n3\n" + BLANKS, "expected 3 values in this row, found 2", 5),
        ("a,b,c\n" + COMMAS + "1,2,3,4\n", "expected 3 values in this row, found 4", 5),
        ("a,b,c\n1,x2,3\n" + COMMAS, "expected a number, found 'x2'", 2),
        ("a,b,c\nx1,2,3\n" + COMMAS, "expected a number, found 'x1'", 2),
        ("a,b,c\n10,20,30\n11,infill,31\n", "expected a number, found 'infill'", 3),
        ("1,2,3O\n" + COMMAS, "expected a number, found '3O'", 1),
        ("a,b,c\n" + COMMAS + "1,1_0,3\n" + COMMAS, "expected a number, found '1_0'", 5),
        ("a,b,c\n" + COMMAS + "a,c,b\n" + COMMAS, "expected a number, found 'a'", 5),
        ("a,b,c\n" + COMMAS + "Total,1,2\n" + COMMAS, "expected a number, found 'Total'", 5),
        ("a,b\n0,5,1,5\n1,5,2,5\n", "there are 2 titles for 4 columns", 1),
        ("Speed\n1,5\n2,25\n", "two columns, or one column with decimal commas", 1),
        ("a\tb\n1\t1,234\n2\t12,500\n", "decimal comma or a thousands separator", 2),
        ("a;b\n0,5;2,5\n1,5;1.234\n", "1.234 is unclear", 3),
        ("a;b\n0,5;1.234,5\n1,5;2.234,5\n", "expected a number, found '1.234,5'", 2),
        ('a,b\n0.5,"1,234.5"\n1.5,"2,234.5"\n', "expected a number, found '1,234.5'", 2),
        ('a,b\n0.5,2.5\n1.5,"2,234"\n', "2,234 is unclear", 3),
        ("a\tb\n0.5\t1 234.5\n1.5\t2 234.5\n", "expected a number, found '1 234.5'", 2),
        ("Time Wind Speed\n(s) (m/s)\n0 1 2 3\n", "3 titles and the next 2 units, for 4 columns", 1),
        ('a,b\n0.5,"1,200.5"\n1.5,2\n2.5,"2,500.0"\n', "expected a number, found '1,200.5'", 2),
        ('a,b\n1,x\n2,"two\nlines"\n3,y\n4,z\n', "quote is not closed", 3),
        ("a,b,c\n(10.0),(0.70),0.02\n" + COMMAS, r"expected a number, found '\(10.0\)'", 2),
        ("a b c\n(10) (7) (2)\n" + BLANKS, r"expected a number, found '\(10\)'", 2),
        ("x\n1O.5\n2\n3\n", "expected a number, found '1O.5'", 2),
        ("", "no rows of numbers", None),
        ("Time,Speed\n(s),(m/s)\n", "no rows of numbers", None),
        (b"PK\x03\x04\x14\x00", "zip archive", None),
        (bytes(range(5, 256)) + b"\0\0\0", "not a text file", None),
    ],
)
def test_what_is_faulty_or_ambiguous_is_an_error_with_its_line(tmp_path, content, message, line):
    with pytest.raises(windlang.WindlangError, match=message) as caught:
        read(tmp_path, content)
    assert caught.value.line == line


def test_a_fault_deep_in_a_large_file_has_its_line_and_column(tmp_path):
    with pytest.raises(windlang.WindlangError) as caught:
        read(tmp_path, ("a\tb\n" + FIXED * 20_000 + " 1.000E+00\t 2.0O0E+00\n" + FIXED * 9).replace("\n", "\r\n"))
    assert (caught.value.line, caught.value.column) == (60_002, 13)


def test_python_hears_of_warnings_and_missing_files(tmp_path):
    (tmp_path / "Cut.csv").write_text("a,b\n1,2\n3\n")
    with pytest.warns(windlang.WindlangWarning, match="cut short"):
        assert len(windlang.read_table(str(tmp_path / "cut.csv"))) == 1
    with pytest.raises(windlang.WindlangError, match="cannot find"):
        windlang.read_table(tmp_path / "other.csv")


def test_read_table_leaves_the_current_table(script):
    script.write("run.csv", CSV)
    script('LOAD TABLE(x=[7])\nrun = READ_TABLE("run.csv")')
    assert (rows_of(script["run"]), script.value("data").titles) == (ROWS, ("x",))
