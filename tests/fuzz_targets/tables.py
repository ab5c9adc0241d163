"""Data files: whatever reads must also save."""

from support.tables import outb

import windlang
from windlang.stdlib.formats.tables.data_files import write_table
from windlang.stdlib.formats.tables.known_rows import read_columns

STORED = [[3, 10], [-1, -20], [5, 0]]


def ignore(*warning):
    pass


def text_seeds():
    texts = [
        "\nMade by hand\n\nTime\tLoad\n(s)\t(kN·m)\n   0.000\t 1.831E+01\n   0.020\t-2.482E-01\n   0.040\t 3.133E+21\n",
        'When,"Wind speed [m/s]",Case\n2024-01-31 10:00,5.5,a\n2024-01-31 10:10,,"b, c"\n',
        "# mast\nZeit;Wert\ns;m/s\n0,5;1,25\n1;NaN\n1,5;2\n",
        "       Time    B1 Flap\n     1.0000123456.7890\n     2.0000***********\n",
        "0 1.5D+03 -2 ! gust\n1 2.5e-3 .5\n",
    ]
    return [text.encode() for text in texts]


def given_rows_seeds():
    return [
        b"Time\tLoad\n(s)\t(kN)\n   0.000\t 1.831E+01\n   0.020\t-2.482E-01\n",
        b'"Time", "B1 Flap"\ns, N\n0, 1.5D+03\n\n1, ****\n2, .5\n',
    ]


def binary_seeds():
    return [outb(1, STORED, times=(1, 2, 5)), outb(2, STORED), outb(3, STORED), outb(4, STORED)]


def read_and_save(data, folder):
    path = folder / "data.dat"
    path.write_bytes(data)
    table = windlang.read_table(path, warn=ignore)
    has_text = any(column.dtype.kind == "U" for column in table.columns)
    for suffix in (".csv",) if has_text else (".csv", ".out", ".outb"):
        write_table(table, folder / f"saved{suffix}", warn=ignore)


def read_given_rows(data, folder):
    path = folder / "data.dat"
    path.write_bytes(data)
    read_columns(path, title_row=1, unit_row=2, first_data_row=3, warn=ignore)


TARGETS = {
    "text data": (text_seeds, read_and_save),
    "text data with given rows": (given_rows_seeds, read_given_rows),
    "FAST binary": (binary_seeds, read_and_save),
}
