"""What the tests of data files share."""

import struct

import numpy as np

import windlang


def read(folder, content, name="data.txt"):
    """The table in a file with this content, and the warnings as (message, line)."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    warnings = []
    table = windlang.read_table(
        path, warn=lambda message, hint="", location=None: warnings.append((message, location.line))
    )
    return table, warnings


def rows_of(table):
    return np.column_stack(table.columns).tolist()


def outb(file_id, stored, *, rows=None, timing=(5.0, 0.5), scales=(2.0, 10.0), offsets=(1.0, -20.0), times=()):
    """A FAST binary file of two channels, laid out field by field as the NWTC Library writes it."""
    length = 14 if file_id == 4 else 10
    names = ["Time", "RootMyb1_long" if file_id == 4 else "RootMyb1", " Pitch", "(s)", "(kN·m)", "[deg]"]
    return b"".join(
        [
            struct.pack("<h", file_id),
            struct.pack("<h", length) if file_id == 4 else b"",
            struct.pack("<2I2d", 2, len(stored) if rows is None else rows, *timing),
            b"" if file_id == 3 else struct.pack("<4f", *scales, *offsets),
            struct.pack("<i4s", 4, b"test"),
            *(name.encode("latin-1").ljust(length) for name in names),
            struct.pack(f"<{len(times)}i", *times),
            np.array(stored, "<f8" if file_id == 3 else "<i2").tobytes(),
        ]
    )
