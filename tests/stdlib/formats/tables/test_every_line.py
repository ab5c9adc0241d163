"""Every line of a text file is titles, units, a row or a remark, and whatever is dropped or doubtful is said."""

import numpy as np
import pytest
from support.tables import SAMPLES, read, read_file, rows_of

import windlang
from windlang.stdlib.formats.tables.data_files import read_headings

NUMBERS = "".join(f"{row}.0 {row}.5 7.25\n" for row in range(20))


def stamped(*cells, rows=20, hour=1):
    return "".join(f"2024-03-01 {hour:02}:{row:02},{','.join(cells)}\n" for row in range(rows))


@pytest.mark.parametrize("gap", ["-,-", "--,--", ",", "NaN,NaN", "MM,MM"])
def test_rows_without_values_are_rows_at_either_end(tmp_path, gap):
    content = "Stamp,Wind,Power\n" + stamped(gap, rows=3, hour=0) + stamped("7.5,100") + stamped(gap, rows=15, hour=2)
    table, warnings = read(tmp_path, content)
    assert (table.titles, len(table), np.isnan(table["Power"]).sum(), warnings) == (
        ("Stamp", "Wind", "Power"),
        38,
        18,
        [],
    )


@pytest.mark.parametrize("stamp", ["NaT", "", "NaN"])
def test_first_rows_without_a_stamp_are_kept_and_counted(tmp_path, stamp):
    table, warnings = read(tmp_path, "Stamp,Wind\n" + f"{stamp},NaN\n" * 2 + stamped("7.5"))
    assert (table.titles, len(table)) == (("Stamp", "Wind"), 22)
    assert "no stamp in 2 of its rows" in warnings[0][0]


@pytest.mark.parametrize("first", ["2024-03-01 00:00", "T07", "0.5"])
def test_a_column_of_text_that_ends_in_codes(tmp_path, first):
    table, _ = read(tmp_path, "Which,Wind,Status\n" + f"{first},7.5,OK\n" * 30 + f"{first},8.5,503\n" * 13)
    assert table["Status"].tolist() == ["OK"] * 30 + ["503"] * 13


@pytest.mark.parametrize(
    ("earlier", "count"),
    [
        (stamped("7.5", hour=0), 20),
        (stamped("7.5", "OK", "3", hour=0), 20),
        ("T01,7.5,100,3\n" * 4, 4),
        ("1;2\n" * 2, 2),
        ("5\n6\n7\n", 3),
    ],
)
def test_an_earlier_table_is_reported(tmp_path, earlier, count):
    table, warnings = read(tmp_path, "First\n" + earlier + "\nStamp,Wind,Power\n" + stamped("8.5", "200"))
    assert len(table) == 20
    assert warnings == [(f"this line and {count - 1} more look like rows of data above the table, and are left out", 2)]


def test_settings_above_the_titles_are_no_table(tmp_path):
    settings = "Site:\t12\nHeight:\t80\nSlope:\t0.765\nStart:\t2024-03-01 00:00\n\n"
    assert read(tmp_path, settings + "Time\tWind\tPower\n" + NUMBERS.replace(" ", "\t"))[1] == []


@pytest.mark.parametrize(
    "closing",
    [
        "Done\n",
        "The run ended on 03-Feb-2021 at 09:12:44.\n",
        "Rows: 20\nElapsed 3.5 s\nEnd\n",
        "20 rows were written\n",
        "Mean 9.5 7.25\nMax 19.5 7.25\n",
    ],
)
def test_closing_lines_are_left_out_with_a_warning(tmp_path, closing):
    table, warnings = read(tmp_path, "Time Wind Power\n" + NUMBERS + "\n" + closing)
    assert (len(table), [line for _, line in warnings]) == (20, [23])


@pytest.mark.parametrize("label", ["Total", "Grand total", "Summe", "Average"])
def test_a_summary_below_stamps_is_no_row(tmp_path, label):
    table, warnings = read(tmp_path, "Day,Energy\n" + stamped("100") + f"{label},2000\n")
    assert (table["Energy"].sum(), warnings) == (2000, [("the last line is not data, and is left out", 22)])


@pytest.mark.parametrize("content", ["a,1\nb,2\nc,4\nTotal,7\n", "1,1\n2,2\n3,4\n,7\n"])
def test_a_total_that_could_be_a_row_is_reported(tmp_path, content):
    assert "its Energy is the sum of the rest" in read(tmp_path, "Turbine,Energy\n" + content)[1][0][0]
    assert read(tmp_path, "Turbine,Energy\n" + content, skip=[-1])[0]["Energy"].tolist() == [1, 2, 4]


def test_an_average_that_could_be_a_row_is_reported(tmp_path):
    assert "is the mean of the rest" in read(tmp_path, "Turbine,Energy\na,1\nb,2\nc,6\nAverage,3\n")[1][0][0]


def test_a_labelled_row_of_dashes_is_no_row_of_units(tmp_path):
    table, warnings = read(tmp_path, "Turbine,Wind,Power\nT01,-,-\nT02,7.5,100\nT03,8.5,200\n")
    assert (table["Turbine"].tolist(), table.units, warnings) == (["T01", "T02", "T03"], ("", "", ""), [])


@pytest.mark.parametrize("above", ["Time (s),Wind （m/s）,P_kW\n", "Time,Wind (m/s),P_kW\ns,-,\n"])
def test_units_in_titles_serve_where_a_row_gives_none(tmp_path, above):
    assert read(tmp_path, above + NUMBERS.replace(" ", ","))[0].units == ("s", "m/s", "kW")
    assert read(tmp_path, above + NUMBERS.replace(" ", ","))[0].number("Wind") == 2


def test_units_that_lack_their_titles_are_reported(tmp_path):
    _, warnings = read(tmp_path, "# sea state at the buoy\n# sec m/s degT\n" + NUMBERS)
    assert warnings == [("this line is taken as the titles, though it looks like units", 2)]


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("T,p,v\nC,atm,m/s\n80,80,80\n" + NUMBERS.replace(" ", ","), "could be headings, such as heights"),
        (",ws,ws\n,40,60\nStamp,,\n" + stamped("5.5", "6.5"), "has no stamp in 2 of its rows"),
        ("Id,Wind\n" + "T1,7.5\n" * 4 + "Id,Wind,Power\n" + "T1,7.5,100\n" * 4, "3 more look like rows"),
        ("Id,Energy\n" + "T1,100\n" * 9 + "Farm,900\n", "is the sum of the rest"),
        ("Time Wind Power\n" + NUMBERS + "*** END ***\n", "the last line is not data"),
        ("a;b\n1;950\n2;1,201\n", "decimal comma, but it could mean 1201"),
        ("ws wd vis\nbft dg nmi\n" + NUMBERS, "the one above could be too"),
    ],
)
def test_other_doubts(tmp_path, content, doubt):
    ((message, _),) = read(tmp_path, content)[1]
    assert doubt in message


@pytest.mark.parametrize("titles", ["# V [m/s] 1 Cp 2 Blade 3 [kN] 3\n", "# V [m/s] (1) Cp (2) Blade 3 [kN] (3)\n"])
def test_other_numbered_titles(tmp_path, titles):
    table, _ = read(tmp_path, titles + NUMBERS)
    assert (table.titles, table.units) == (("V", "Cp", "Blade 3"), ("m/s", "", "kN"))


def test_a_label_in_the_last_row_alone_leaves_it_a_row(tmp_path):
    table, warnings = read(tmp_path, "Note,a,b\n" + ",1.5,2.5\n" * 3 + "iced,1.5,2.5\n")
    assert (table["Note"].tolist(), warnings) == (["", "", "", "iced"], [])


def test_a_subtotal_among_stamps_is_reported(tmp_path):
    _, warnings = read(tmp_path, "Day,Energy\n" + stamped("1") + "Subtotal,20\n" + stamped("1", hour=2))
    assert "row 21, with 'Subtotal'" in warnings[0][0]


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("odd", ["", "{}", "# pause{}", '"2024-03-02 00:00",,{}'])
def test_stamps_stay_with_their_numbers(tmp_path, end, odd):
    rows = [f'"2024-03-01 00:{row:02}",{row},{row}.5{end}' for row in range(30)]
    table, _ = read(tmp_path, "".join([f"Stamp,a,b{end}", *rows[:15], odd.format(end), *rows[15:]]))
    kept = table.with_rows(~np.isnan(table["a"]))
    assert len(table) == 30 + ("2024" in odd)
    assert [kept[n].tolist() for n in (1, 3)] == [[row[1:17] for row in rows], [row + 0.5 for row in range(30)]]


def test_files_that_were_joined(tmp_path):
    table, warnings = read(tmp_path, ("Time Wind Power\n(s) (m/s) (kW)\n" + NUMBERS) * 2)
    assert (len(table), warnings) == (40, [("the headings come again among the rows, on 2 lines left out", 23)])


@pytest.mark.parametrize(
    ("above", "warned"),
    [
        ("# tunnel\n# Time Wind Power\n# recalibrated\n", []),
        ("# Time Wind Power\n# recalibrated on Monday\n", []),
        ("My third run\n# Time Wind Power\n", []),
        ("# Time # Wind # Power\n", []),
        ("Time Wind Power\nrecalibrated on Monday\n", [2]),
        ("Time Wind Power\ns m/s kW\nSmp Avg Avg\n", [3]),
        ("! Time Wind Power\n! speed out\n! (s) (m/s) (kW)\n", [1]),
        ("Time Wind Power\ns bft horses\n", [2]),
    ],
)
def test_titles_above_remarks(tmp_path, above, warned):
    table, warnings = read(tmp_path, above + NUMBERS)
    assert (table.titles, len(table), [line for _, line in warnings]) == (("Time", "Wind", "Power"), 20, warned)


def test_a_choice_among_comments_is_reported(tmp_path):
    table, warnings = read(tmp_path, "# alpha lift drag\n# recalibrated\n" + NUMBERS)
    assert (table.titles, warnings) == (
        ("alpha", "lift", "drag"),
        [("of several comments, this one is taken as the titles", 1)],
    )


@pytest.mark.parametrize("facts", ["Site,4711,Zone,-7,Lat,39.9", "Site,4711,Ridge", "Site,Ridge,North"])
@pytest.mark.parametrize("titles", ["Year,Day,Hour", "Time,RPM,Power", "Time,V1,V2"])
def test_titles_that_spell_units_are_still_titles(tmp_path, facts, titles):
    table, _ = read(tmp_path, f"{facts}\n{titles}\n" + NUMBERS.replace(" ", ","))
    assert table.titles == tuple(titles.split(","))


def test_a_buoys_titles_units_and_gaps():
    table, warnings = read_file(SAMPLES / "buoy.txt")
    assert (table.titles[4:], table.units[4:], warnings) == (
        ("mm", "WDIR", "WSPD", "GST"),
        ("mn", "degT", "m/s", "m/s"),
        [],
    )
    np.testing.assert_equal(table["WDIR"][:4], [100, 101, np.nan, 103])


def test_titles_with_the_numbers_of_their_columns():
    table, warnings = read_file(SAMPLES / "steady.pwr")
    assert (table.titles, table.units, warnings) == (("V", "P", "Pitch Q"), ("m/s", "kW", "Nm"), [])
    assert table["P [kW] 2"][0] == table["Chan002"][0] == 96


def test_one_title_over_a_date_and_its_time_of_day(tmp_path):
    table, warnings = read(tmp_path, "Stamp Wind\n" + stamped("7.5").replace(",", " "))
    assert (table.titles, warnings) == (("Stamp", "Chan002", "Wind"), [])


@pytest.mark.parametrize("rows", [stamped("5.5", "6.5"), NUMBERS.replace(" ", ",")])
def test_heights_with_an_empty_corner_are_titles(tmp_path, rows):
    table, warnings = read(tmp_path, ",40,60\n" + rows)
    assert (table.titles[1:], len(table), warnings[0][1]) == (("40", "60"), 20, 1)


def test_a_first_row_that_could_be_heights_is_reported(tmp_path):
    content = "10 40 60\n" + NUMBERS
    assert read(tmp_path, content)[1] == [("this line is read as a row, but its whole numbers could be titles", 1)]
    assert [(len(table), warnings) for table, warnings in (read(tmp_path, content, header=n) for n in (0, 1))] == [
        (21, []),
        (20, []),
    ]


@pytest.mark.parametrize(
    "content",
    ["a;b\n1;950\n2;1.201\n", "a\tb\n1\t950\n2\t1.201\n", "a;b\n" + "1;5\n" * 30 + "2;1.201\n" + "1;5\n" * 30],
)
def test_points_that_could_part_thousands(tmp_path, content):
    assert read(tmp_path, content)[1][0][0] == "1.201 is read with a decimal point, but it could mean 1201"
    table, warnings = read(tmp_path, content, decimal=",")
    assert (table["b"].max(), warnings) == (1201, [])
    assert read(tmp_path, content.replace("1;", "0.5;").replace("1\t", "0.5\t"))[1] == []


@pytest.mark.parametrize(
    ("title", "units"),
    [
        *[("power_kW", "kW"), ("WS50m_m/s", "m/s"), ("speed_m_s", "m/s"), ("T2M_degC", "degC"), ("temp_deg_C", "degC")],
        *[("Speed in m/s", "m/s"), ("P / kW", "kW"), ("hub_height_m", "m"), ("time_ms", "ms"), ("rho_kg_m3", "kg/m3")],
        *[(title, "") for title in ("Load_min", "wind_ms", "Blade_A", "Spd_40m", "Radius_s", "load_kN_m", "cut_in")],
        *[(title, "") for title in ("gauge_1", "Dir_N", "Wind speed", "Blade_V2", "P_mw", "Mast North")],
    ],
)
def test_units_at_the_end_of_a_title_count_only_if_they_are_sure(tmp_path, title, units):
    table, _ = read(tmp_path, f"x,{title}\n1.5,2.5\n")
    assert (table.titles[1], table.units[1]) == (title, units)


def test_a_title_is_found_with_or_without_its_units(tmp_path):
    table, _ = read(tmp_path, "power_kW,Speed [m/s]\n1.5,2.5\n")
    assert [table.number(title) for title in ("power_kW", "power", "Speed", "Speed [m/s]")] == [1, 1, 2, 2]
    assert table.matches("Speed [mph]") == table.with_channels([2]).matches("Chan002") == []


@pytest.mark.parametrize("marks", [[9999], [-999], [-999.9], [99.0], [32767], [-9999, 9999], [999, 9999], [9.99e37]])
def test_marks_for_missing_values_draw_a_warning(tmp_path, marks):
    content = "Time,Wind\n" + "".join(f"{row},{value}\n" for row, value in enumerate([*np.linspace(3, 14, 20), *marks]))
    assert [message.split(" looks like")[0] for message, _ in read(tmp_path, content)[1]] == [
        f"{m:g}" for m in sorted(marks)[::-1]
    ]
    table, warnings = read(tmp_path, content, missing=marks)
    assert (np.nanmean(table["Wind"]), warnings) == (pytest.approx(8.5), [])
    assert read(tmp_path, content, missing=[])[1] == []


@pytest.mark.parametrize(
    "values", [[999, 1003, 1004, 1005], [*range(900, 1000)], [*range(40, 100, 5), 99], [0, 500, 800, 999]]
)
def test_real_values_are_no_marks(tmp_path, values):
    assert read(tmp_path, "x\n" + "".join(f"{value}\n" for value in values))[1] == []


def test_a_channel_that_openfast_could_not_compute(tmp_path):
    _, warnings = read(tmp_path, "Time\tGauge\n(s)\tINVALID\n0.0\t0.0\n0.1\t0.0\n")
    assert warnings[0][0].endswith("their zeros mean nothing: Gauge")


def test_one_long_remark_takes_no_room_in_the_other_rows(tmp_path):
    remarks = ["ok"] * 8000 + ["iced " * 300 + "up"]
    table, _ = read(tmp_path, "x,Remark\n" + "".join(f"1,{remark}\n" for remark in remarks))
    assert table.columns[1].nbytes < 200_000
    session = windlang.Session(tmp_path)
    session["log"] = table
    session.run('PRINT log\nSAVE log, "log.csv"\nfound = SUM(READ_TABLE("log.csv").Remark == "ok")')
    assert (session["found"], table["Remark"][-1]) == (8000, remarks[-1])


def test_headings_alone_are_read_from_the_top_of_a_file(tmp_path):
    (tmp_path / "run.txt").write_text("Time Wind Power\n(s) (m/s) (kW)\n" + NUMBERS * 400 + "1 2 x\n" + NUMBERS)
    table = read_headings(tmp_path / "run.txt")
    assert (table.titles, table.units, rows_of(table)) == (("Time", "Wind", "Power"), ("s", "m/s", "kW"), [])
