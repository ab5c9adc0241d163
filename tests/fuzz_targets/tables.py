"""Data files: whatever reads must also save."""

import contextlib

from support.tables import SAMPLES, bladed_group, hawc2_run, outb

import windlang
from windlang.stdlib.formats.tables.data_files import read_data, write_table
from windlang.stdlib.formats.tables.known_rows import read_columns
from windlang.stdlib.formats.tables.options import ReadOptions
from windlang.stdlib.formats.tables.summary import describe_channels, describe_time
from windlang.stdlib.table import is_text

STORED = [[3, 10], [-1, -20], [5, 0]]
STATED = [
    {"header": 1, "decimal": ",", "dayfirst": True},
    {"units_row": 2, "skip": [-1], "missing": ["a", 1]},
    {"header": 0, "skip": 1, "time": ["C1", "C2"]},
    {"decimal": ".", "time": ["C1", "C2", "C3"], "dayfirst": False},
    {"time": "C1"},
]


def ignore(*warning):
    pass


def text_seeds():
    texts = [
        "\nMade by hand\n\nTime\tLoad\n(s)\t(kN·m)\n   0.000\t 1.831E+01\n   0.020\t-2.482E-01\n   0.040\t 3.133E+21\n",
        'When,"Wind speed [m/s]",Case\n2024-01-31 10:00,5.5,a\n2024-01-31 10:10,,"b, c"\n',
        "# mast\nZeit;Wert\ns;m/s\n0,5;1,25\n1;NaN\n1,5;2\n",
        "       Time    B1 Flap\n     1.0000123456.7890\n     2.0000***********\n",
        "0 1.5D+03 -2 ! gust\n1 2.5e-3 .5\n",
        "Date,Time,Total\n13-Jan-24,11:50 PM CET,9999\n14-Jan-24,12:00 AM +01:00,2\n14-Jan-24,0:10Z,1\nSum,,3\n",
        "timestamp,Year,DOY,hhmm\n1741000000000,2024,366,2350\n1741000000250,2025,1,0\n",
    ]
    samples = [(SAMPLES / name).read_bytes() for name in ("mast.dat", "buoy.txt", "scada.csv", "steady.pwr")]
    return [text.encode() for text in texts] + samples


def given_rows_seeds():
    return [
        b"Time\tLoad\n(s)\t(kN)\n   0.000\t 1.831E+01\n   0.020\t-2.482E-01\n",
        b'"Time", "B1 Flap"\ns, N\n0, 1.5D+03\n\n1, ****\n2, .5\n',
    ]


def binary_seeds():
    return [outb(1, STORED, times=(1, 2, 5)), outb(2, STORED), outb(3, STORED), outb(4, STORED)]


def read_and_describe(path, options=None):
    table = read_data(path, ReadOptions.of(**options or {}), ignore, notes=[])
    describe_time(table, ignore)
    describe_channels(table)
    return table


def read_hawc2(data, folder):
    listing = hawc2_run(folder, [[1, 2, 3]] * 4)
    if b"ASCII" in data:
        listing.with_suffix(".dat").write_text("1.0 2.0 3.0\n" * 4)
    listing.write_bytes(data)
    read_and_describe(listing)


def read_bladed(data, folder):
    header = bladed_group(folder, "bladed-hub.txt", "23", range(24 if b"Blade" in data else 12))
    if b"ACCESS\tS" in data:
        header.with_suffix(".$23").write_text("1.0 2.0 3.0\n" * 4)
    header.write_bytes(data)
    (folder / "run.$PJ").touch()
    read_and_describe(header)
    read_and_describe(folder / "run.$PJ")


def hawc2_seeds():
    listing = (SAMPLES / "hawc2.sel").read_bytes()
    return [listing, listing.replace(b"BINARY", b"ASCII")]


def bladed_seeds():
    hub, blade = ((SAMPLES / f"bladed-{name}.txt").read_bytes() for name in ("hub", "blade"))
    return [hub, blade, hub.replace(b"ACCESS\tD", b"ACCESS\tS"), blade.replace(b"AXIVAL", b"AXITICK")]


def read_and_save(data, folder):
    path = folder / "data.dat"
    path.write_bytes(data)
    with contextlib.suppress(windlang.WindlangError):
        read_and_describe(path, STATED[len(data) % len(STATED)])
    table = read_and_describe(path)
    has_text = any(map(is_text, table.columns))
    for suffix in (".csv",) if has_text else (".csv", ".out"):
        write_table(table, folder / f"saved{suffix}", warn=ignore)
    with contextlib.suppress(windlang.WindlangError):  # unless it starts with a rising time
        write_table(table, folder / "saved.outb", warn=ignore)


def read_given_rows(data, folder):
    path = folder / "data.dat"
    path.write_bytes(data)
    read_columns(path, title_row=1, unit_row=2, first_data_row=3, warn=ignore)


TARGETS = {
    "text data": (text_seeds, read_and_save),
    "text data with given rows": (given_rows_seeds, read_given_rows),
    "FAST binary": (binary_seeds, read_and_save),
    "HAWC2 results": (hawc2_seeds, read_hawc2),
    "Bladed results": (bladed_seeds, read_bladed),
}
