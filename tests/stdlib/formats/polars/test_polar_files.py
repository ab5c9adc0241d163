import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.bem import CSV, NEW_AIRFOIL, OLD_AIRFOIL, POLAR_FILES, VARIATIONS, XFOIL, write_files

ROWS = [[-10, -0.7, 0.02], [0, 0.3, 0.01], [12, 1.4, 0.025]]


def read(script, text, name="polar.txt"):
    script.write(name, text)
    return script.value(f'READ_POLAR("{name}")')


def middle_rows(table):
    return np.column_stack([table.alpha, table.cl, table.cd])[np.abs(table.alpha) < 20]


@pytest.mark.parametrize("variation", VARIATIONS)
def test_every_format_reads_however_it_was_saved(script, variation):
    write_files(script.folder, POLAR_FILES, VARIATIONS[variation])
    for name in POLAR_FILES:
        table = script.value(f'READ_POLAR("{name}")').tables[0]
        assert_allclose(middle_rows(table), ROWS)
        assert table.reynolds == (0 if name == "a.csv" else 5e5)
    assert not script.warnings


@pytest.mark.parametrize("text", [OLD_AIRFOIL, NEW_AIRFOIL])
def test_aerodyn_tables_by_reynolds_number(script, text):
    second = read(script, text).tables[1]
    assert (second.reynolds, second.cm) == (1.5e6, None)
    assert_allclose(middle_rows(second), [[-10, -0.75, 0.018], [0, 0.35, 0.008], [12, 1.5, 0.02]])


def test_tables_that_follow_one_another(script):
    def table(reynolds, lift):
        return (
            f"{reynolds} Re\n"
            + "0.0 constant\n" * 8
            + f"-180 0 0.1 0\n5 {lift} 0.01 -0.1\n5 {lift} 0.01 -0.1\n180 0 0.1 0\nEOT\n"
        )

    polar = read(script, f"one\ntwo\nthree\n2 tables\n{table(1.0, 0.8)}{table(3.0, 0.9)}")
    assert [(each.reynolds, each.cl[1], each.cm[1]) for each in polar.tables] == [(1e6, 0.8, -0.1), (3e6, 0.9, -0.1)]


def test_tables_beyond_numtabs_are_left_out_aloud(script):
    assert len(read(script, NEW_AIRFOIL.replace("2  NumTabs", "1  NumTabs")).tables) == 1
    assert "NumTabs is 1" in script.warnings[0]


def test_xfoil_files_join_into_one_polar(script):
    script.write("low.txt", XFOIL)
    script.write("high.txt", XFOIL.replace("0.500 e 6", "2.000 e 6").replace("1.4000", "1.5000"))
    script('p = READ_POLAR("high.txt", "low.txt")')
    assert script.value("p.name") == "Made-up 12"
    assert_allclose(script.value("p.reynolds"), [5e5] * 3 + [2e6] * 3)
    assert_allclose(script.value("p.table.cl"), [-0.7, 0.3, 1.4, -0.7, 0.3, 1.5])
    assert_allclose(script.value("p.cm")[:3], [-0.09, -0.08, -0.06])
    assert "its own Reynolds number" in script.error('READ_POLAR("low.txt", "low.txt")').message


@pytest.mark.parametrize(
    "text",
    [
        "Cd,AoA (deg),C_L\n0.025,12,1.4\n0.01,0,0.3\n0.02,-10,-0.7\n",
        "Alpha;Cl;Cd\n-10;-0,7;0,02\n0;0,3;0,01\n12;1,4;0,025\n",
        "# From the tunnel\n# run 4\n" + CSV,
        "Section 12\n\nalpha cl cd\n(deg) (-) (-)\n-10 -0.7 0.02\n\n0 0.3 0.01\n12 1.4 0.025\n",
        "Airfoil,made-up\nReynolds number,500000\nNcrit,9\n\n"
        "Alpha,Cl,Cd,Cdp\n-10,-0.7,0.02,0\n0,0.3,0.01,0\n12,1.4,0.025,0\n",
        "alpha (rad),cl,cd\n-0.174532925,-0.7,0.02\n0,0.3,0.01\n0.20943951,1.4,0.025\n",
        "AoA_radians,cl,cd\n-0.174532925,-0.7,0.02\n0,0.3,0.01\n0.20943951,1.4,0.025\n",
        CSV.replace("alpha", "alpha [Grad]"),
        "-10 -0.7 0.02\n0 0.3 0.01\n12 1.4 0.025\n",
    ],
)
def test_columns_as_spreadsheets_hold_them(script, text):
    assert_allclose(middle_rows(read(script, text, "polar.csv").tables[0]), ROWS)


def test_a_column_of_reynolds_numbers_makes_several_tables(script):
    polar = read(script, "Re,alpha,cl,cd\n2e6,0,0.4,0.01\n2e6,5,0.9,0.01\n1e6,0,0.3,0.01\n1e6,5,0.8,0.01\n")
    assert [(table.reynolds, *table.cl) for table in polar.tables] == [(1e6, 0.3, 0.8), (2e6, 0.4, 0.9)]


@pytest.mark.parametrize(
    ("text", "words", "line"),
    [
        (OLD_AIRFOIL.replace("12.0  1.40", "-12.0  1.40"), "does not rise", 18),
        (OLD_AIRFOIL.replace("0.30  0.010", "0.30  O.010"), "must be a number", 17),
        (OLD_AIRFOIL.replace("0.30  0.010", "0,30  0,010"), "decimal comma", 17),
        (OLD_AIRFOIL.replace("  0.35  0.008", ""), "needs 5 values", 17),
        (OLD_AIRFOIL.replace("2  Number", "2147483648  Number"), "count of 2147483648", 3),
        (NEW_AIRFOIL.replace("6  NumAlf", "2147483648  NumAlf"), "the file ends", 11),
        (NEW_AIRFOIL.replace("2  NumTabs", "3  NumTabs"), "holds 2", 5),
        (NEW_AIRFOIL.replace("90.0", "270.0"), "beyond 180", 17),
        (XFOIL.replace("1.4000", "******"), "must be a number", 14),
        (CSV.replace("cd", "ct"), "no column for cd", None),
        (CSV.replace("0.30", ""), "no number in data row 2", None),
        ("alpha,cl,cd\n0,0.3,0.01\n0.1,0.9,0.01\n", "radians", None),
    ],
)
def test_a_fault_is_named_with_its_line(script, text, words, line):
    script.write("polar.txt", text)
    error = script.error('READ_POLAR("polar.txt")')
    assert words in error.message
    assert (error.path.endswith("polar.txt"), error.line) == (True, line)


@pytest.mark.parametrize(
    "line",
    [
        *(
            "Re = 500000",
            "# Re: 5e5",
            "Reynolds number;500.000",
            "# Re=500,000, Ncrit=9",
            "Re 0.5 million",
            "Re = 500k",
        ),
        *('"Reynolds No.","500 000"', "Re = 5 x 10^5  M = 0.1", "Re=500000 M=0.1", "Re = 0,5e6", "Re = 0.500"),
    ],
)
def test_a_line_above_the_columns_may_state_the_reynolds_number(script, line):
    assert read(script, f"{line}\n{CSV}").tables[0].reynolds == 5e5
    assert len(script.warnings) == (line == "Re = 0.500")


@pytest.mark.parametrize("separator", [";", " ; ", "\t"])
def test_a_long_table_with_decimal_commas_is_no_aerodyn_file(script, separator):
    rows = [("alpha", "cl", "cd"), *((f"{alpha},0", f"0,{alpha}", "0,01") for alpha in range(9))]
    table = read(script, "\n".join(map(separator.join, rows))).tables[0]
    assert_allclose([table.alpha, table.cl], [np.arange(9), np.arange(9) / 10])


def test_qblade_tables_stand_side_by_side(script):
    second = read(script, POLAR_FILES["qblade.plr"]).tables[1]
    assert (second.reynolds, *second.cl, *second.cm) == (1.5e6, -0.75, 0.35, 1.5, -0.09, -0.08, -0.06)
    script.write("a.plr", POLAR_FILES["qblade.plr"].replace("  1.5000E+06", ""))
    assert "do not fit" in script.error('READ_POLAR("a.plr")').message


@pytest.mark.parametrize(("separator", "point", "quote"), [(";", ",", ""), (",", ".", '"')])
def test_an_xflr5_export_reads_after_a_spreadsheet_saved_it(script, separator, point, quote):
    header, _, body = POLAR_FILES["xflr5.csv"].partition("alpha")
    rows = (line.split(",") for line in f"alpha{body}".splitlines())
    text = "\n".join(separator.join(quote + cell.replace(".", point) + quote for cell in row) for row in rows)
    table = read(script, header + text).tables[0]
    assert (table.reynolds, middle_rows(table).tolist()) == (5e5, ROWS)
