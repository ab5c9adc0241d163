"""HAWC2, Bladed, workbooks, Parquet and TDMS, against their layouts and against the libraries of others."""

import datetime
import shutil
import sys

import numpy as np
import pytest
from support.crunch import numbers_of, run_job
from support.tables import SAMPLES, bladed_group, hawc2_run, read, read_file, rows_of

import windlang
from windlang import Table, WindlangError
from windlang.stdlib.formats.tables.data_files import write_table
from windlang.stdlib.series.time_base import time_channel

STORED = [[10, 4, -2], [20, -32000, 6], [30, 8, 32000], [40, 0, 1]]
AWKWARD = Table.of(
    [
        ("Time", "s", [0.1 + 0.2, np.nan, 1e-300, np.nan]),
        ("load_kN", "", [np.inf, np.nan, -1 / 3, np.nan]),
        ("=Load[X]", "kN·m", [1, np.nan, 2e22, np.nan]),
        ("Time", "", ["=1+1", "", "007", ""]),
        ("code", "", ["12", "", "#N/A; 1,5\n", ""]),
    ]
)


@pytest.mark.parametrize("suffix", [".sel", ".dat"])
def test_hawc2_binary(tmp_path, suffix):
    table, warnings = read_file(hawc2_run(tmp_path, STORED).with_suffix(suffix))
    assert (table.titles, table.units, warnings) == (
        ("Time", "Mx coo: blade1", "Mx coo: blade1"),
        ("s", "kNm", "kNm"),
        [],
    )
    assert rows_of(table) == (np.array(STORED) * [0.01, 0.25, 0.5]).tolist()


def test_hawc2_text_that_stops_early(tmp_path):
    (tmp_path / "run.sel").write_text((SAMPLES / "hawc2.sel").read_text().replace("BINARY", "ASCII"))
    table, warnings = read(tmp_path, " 1.0E-01 2.0E+00 3.0E+00\n" * 3, "run.dat")
    assert (table.units, rows_of(table)[0]) == (("s", "kNm", "kNm"), [0.1, 2, 3])
    assert warnings[0][0] == "run.sel counts 4 rows, but there are 3"


def test_bhawc_lists_its_channels_otherwise(tmp_path):
    top = "BHawC channel reference file (sel):\nScans  \tChannels  \tTime [sec]\n1  \t2  \t0.5\n\nChannel\tLabels\n"
    (tmp_path / "run.sel").write_text(
        top + "1  \tSimulation time  \tt  \t[s]\n2    Azimuth of rotor     ang_azi    [deg]\n"
    )
    table, warnings = read(tmp_path, "0.5 3.0\n", "run.dat")
    assert (table.titles, table.units, warnings) == (("t", "ang_azi"), ("s", "deg"), [])


def test_hawc2s_time_is_even_where_16_bits_cannot_tell_the_steps_apart(tmp_path):
    levels = np.arange(1, 401) * 0.4
    table, _ = read_file(hawc2_run(tmp_path, np.column_stack([np.rint(levels), levels, levels])))
    assert np.diff(table["Time"]) == pytest.approx(np.full(399, 0.004), rel=0.01)


def test_bladed_variables_and_sections(tmp_path):
    hub, _ = read_file(bladed_group(tmp_path, "bladed-hub.txt", "23", np.arange(12)))
    assert (hub.titles[1:], hub.units) == (
        ("Hub Mx", "Rotor speed", "Nacelle acceleration"),
        ("s", "Nm", "rad/s", "m/s^2"),
    )
    assert rows_of(hub)[1] == [10.5, 3, 4, 5]
    blade, _ = read_file(bladed_group(tmp_path, "bladed-blade.txt", "41", np.arange(24)).with_suffix(".$41"))
    assert blade["12.5m-Fx"].tolist() == [3, 9, 15, 21]
    run, warnings = read(tmp_path, "", "run.$PJ")
    assert (run.titles, warnings) == (hub.titles + blade.titles[1:], [])


def test_bladed_text_has_a_line_for_each_section(tmp_path):
    (tmp_path / "run.%41").write_text((SAMPLES / "bladed-blade.txt").read_text().replace("ACCESS\tD", "ACCESS\tS"))
    table, _ = read(tmp_path, "".join(f" {n}.0E+000 {n + 1}.0E+000\n" for n in range(0, 24, 2)), "run.$41")
    assert rows_of(table)[1] == [10.5, 6, 7, 8, 9, 10, 11]
    (tmp_path / "run.%41").unlink()
    with pytest.raises(WindlangError, match=r"cannot be read without run\.%41"):
        read_file(tmp_path / "run.$41")


def test_weio_reads_the_same(tmp_path):
    weio = pytest.importorskip("weio")
    for path in (hawc2_run(tmp_path, STORED), bladed_group(tmp_path, "bladed-hub.txt", "23", np.arange(12))):
        assert rows_of(read_file(path)[0]) == weio.read(str(path)).toDataFrame().to_numpy().tolist()


def test_data_that_is_cut_short_is_refused(tmp_path):
    with pytest.raises(WindlangError, match="promises 4 rows of 3 values, but there are 11"):
        read_file(bladed_group(tmp_path, "bladed-hub.txt", "23", np.arange(11)))
    listing = hawc2_run(tmp_path, STORED)
    listing.with_suffix(".dat").write_bytes(bytes(22))
    with pytest.raises(WindlangError, match="take 24 bytes, not 22"):
        read_file(listing)


def test_a_pair_of_files_is_one_run(script):
    hawc2_run(script.folder, STORED, "run1")
    hawc2_run(script.folder, STORED, "run2")
    assert script.value('STATS(FILES("run*"), 2)')["file"].tolist() == ["run1.sel", "run2.sel"]


@pytest.mark.parametrize("suffix", [".parquet", ".xlsx"])
def test_what_is_saved_reads_back_whole(tmp_path, suffix):
    write_table(AWKWARD, tmp_path / f"table{suffix}")
    table, warnings = read_file(shutil.move(tmp_path / f"table{suffix}", tmp_path / "renamed"))
    assert (table.titles, table.units, warnings) == (AWKWARD.titles, AWKWARD.units, [])
    np.testing.assert_equal(table.columns, AWKWARD.columns)


def test_a_spreadsheet_sees_text_and_no_formula(tmp_path):
    import openpyxl

    write_table(AWKWARD, tmp_path / "table.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "table.xlsx").active
    cells = [(sheet[name].value, sheet[name].data_type) for name in ("A1", "C1", "D2", "E2", "C2")]
    assert cells == [("Time [s]", "s"), ("=Load[X] [kN·m]", "s"), ("=1+1", "s"), ("12", "s"), (1, "n")]


def workbook(path, **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_sheet_as_people_lay_it_out(tmp_path):
    start = datetime.datetime(2024, 2, 29, 23, 50)
    rows = [[None, start + datetime.timedelta(minutes=10 * n), 7.125 + n, "8.5", "007"] for n in range(3)]
    top = [["Mast 4, north"], [], [None, "When", "Wind\nspeed", "Gust", "Unit"], [None, None, "m/s", "m/s"]]
    path = workbook(tmp_path / "mast.xlsx", Mast=[*top, *rows, [None, "Average", 8.125]], Curve=[["v", "P"], [4, 1.5]])
    table, warnings = read_file(path)
    assert (table.titles, table.units) == (("When", "Wind speed", "Gust", "Unit"), ("", "m/s", "m/s", ""))
    assert [column[0] for column in table.columns] == ["2024-02-29 23:50:00", 7.125, 8.5, "007"]
    assert time_channel(table).tolist() == [0, 600, 1200]
    assert warnings == [
        ("only the sheet Mast is read, and not Curve", None),
        ("the last line is not data, and is left out", 8),
    ]
    assert [read_file(path, sheet=sheet)[0].titles for sheet in ("curve", 3)] == [("v", "P")] * 2
    with pytest.raises(WindlangError, match="it has Sheet, Mast, Curve"):
        read_file(path, sheet="Wind")


def test_a_label_without_values_is_a_row_of_a_sheet(tmp_path):
    table, warnings = read_file(workbook(tmp_path / "farm.xlsx", Data=[["Id", "P"], ["T1", 2], ["T2"], ["T3", 4]]))
    np.testing.assert_equal([table["P"], warnings], [[2, np.nan, 4], []])


def test_formulas_without_results_are_reported(tmp_path):
    _, warnings = read_file(workbook(tmp_path / "made.xlsx", Data=[["x", "y"], [1, 2], [2, "=2*A3"]]))
    assert "never computed" in warnings[0][0]


def test_parquet_of_every_type(tmp_path):
    import pyarrow as arrow
    from pyarrow import parquet

    moments = arrow.array([0, 500], arrow.timestamp("ms", "Europe/Berlin"))
    columns = {"at": moments, "P (kW)": [1, None], "on": [True, None], "lag": arrow.array([1, 2], arrow.duration("ms"))}
    columns |= {"state": arrow.array(["ok", None]).dictionary_encode(), "bins": [[1], [2]]}
    parquet.write_table(arrow.table(columns), tmp_path / "scada.parquet")
    table, warnings = read_file(tmp_path / "scada.parquet")
    assert (table.titles, table.units) == (("at", "P", "on", "lag", "state"), ("", "kW", "", "s", ""))
    np.testing.assert_equal(
        [time_channel(table), *table.columns[1:]], [[0, 0.5], [1, np.nan], [1, np.nan], [0.001, 0.002], ["ok", ""]]
    )
    assert warnings[0][0].endswith("are left out: bins")


def test_units_that_pandas_saved_follow_their_titles(tmp_path):
    frame = Table.of([("Thrust", "kN", [1.0]), ("Power", "kW", [2.0]), ("Yaw", "deg", [3.0])]).to_pandas()
    for titles, units in ((["Yaw", "Power", "Thrust"], ("deg", "kW", "kN")), (["Power"], ("kW",))):
        frame[titles].to_parquet(tmp_path / "picked.parquet")
        assert read_file(tmp_path / "picked.parquet")[0].units == units


def tdms(path):
    from nptdms import ChannelObject, TdmsWriter

    fast, slow = {"wf_increment": 0.5, "wf_start_offset": 2.0, "unit_string": "kN"}, {"wf_increment": 1.0}
    channels = [
        ("Loads", "Flap", [1.0, 2, 3], fast),
        ("Loads", "Edge", [4.0, 5, 6], fast),
        ("Loads", "Oil", [7.0], slow),
    ]
    with TdmsWriter(path) as writer:
        writer.write_segment(
            [ChannelObject(g, n, np.array(v), p) for g, n, v, p in [*channels, ("Mast", "Wind", [8.0, 9], {})]]
        )
    return path


def test_tdms_groups_and_rates(tmp_path):
    path = tdms(tmp_path / "test.tdms")
    table, warnings = read_file(path)
    assert (table.titles, table.units) == (("Time", "Flap", "Edge"), ("s", "kN", "kN"))
    assert rows_of(table) == [[2, 1, 4], [2.5, 2, 5], [3, 3, 6]]
    assert [message.rpartition(" ")[2] for message, _ in warnings] == ["Mast", "Oil"]
    assert [rows_of(read_file(path, sheet=sheet)[0]) for sheet in ("Mast", "Loads/Oil")] == [[[8], [9]], [[0, 7]]]


def test_tdms_that_is_cut_short_says_so(tmp_path, capfd):
    _, warnings = read(tmp_path, tdms(tmp_path / "test.tdms").read_bytes()[:-8], sheet="Mast")
    assert ("may be incomplete" in warnings[0][0], capfd.readouterr().err) == (True, "")


@pytest.mark.parametrize(
    ("suffix", "module"), [(".parquet", "pyarrow.parquet"), (".xlsx", "python_calamine"), (".tdms", "nptdms")]
)
def test_without_the_extra_the_error_says_what_to_install(tmp_path, monkeypatch, suffix, module):
    path = tmp_path / f"table{suffix}"
    tdms(path) if suffix == ".tdms" else write_table(AWKWARD, path)
    if suffix != ".tdms":
        with pytest.raises(WindlangError, match="damaged or cut short"):
            read(tmp_path, path.read_bytes()[:200], f"cut{suffix}")
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(WindlangError, match=r'pip install "windlang\[formats\]"'):
        windlang.read_table(path)


@pytest.mark.parametrize(
    ("name", "rows"), [("run.xlsx", (1, 0, 2)), ("run.xlsx", (0, 0, 1)), ("run.parquet", (1, 2, 3))]
)
def test_a_crunch_job_reads_stamps_as_seconds(script, name, rows):
    write_table(
        Table.of([("At", "", ["2024-01-01 00:00", "2024-01-01 00:10"]), ("Flap", "kN", [3, 5])]), script.folder / name
    )
    run_job(script, name, mod=True, rows=rows)
    assert numbers_of(script.folder / "run.mod").tolist() == [[0, 3], [600, 5]]
    assert "(kN)" in (script.folder / "run.mod").read_text()


@pytest.mark.parametrize("layout", [{"binary": True}, {"rows": (0, 0, 1)}])
def test_a_crunch_job_reads_hawc2(script, layout):
    run_job(script, hawc2_run(script.folder, STORED).name, mod=True, **layout)
    assert numbers_of(script.folder / "run.mod") == pytest.approx(np.array(STORED) * [0.01, 0.25, 0.5])
