"""What the tests of data files share."""

import struct
from pathlib import Path

import numpy as np

import windlang

SAMPLES = Path(__file__).parents[1] / "samples" / "tables"


def read(folder, content, name="data.txt", **options):
    """The table in a file with this content, and the warnings as (message, line)."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_file(path, **options)


def read_file(path, **options):
    warnings = []
    table = windlang.read_table(
        path, warn=lambda message, hint="", location=None: warnings.append((message, location.line)), **options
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


def hawc2_run(folder, stored, name="run"):
    """The sample's three channels as 16-bit integers, a channel after another. It returns the .sel file."""
    stored = np.array(stored, "<i2")
    listing = (SAMPLES / "hawc2.sel").read_text().replace("          4 ", f"{len(stored):11} ", 1)
    (folder / f"{name}.dat").write_bytes(stored.T.tobytes())
    (folder / f"{name}.sel").write_text(listing)
    return folder / f"{name}.sel"


def bladed_group(folder, sample, number, values):
    """A sample header with its numbers in single precision. It returns the header."""
    (folder / f"run.${number}").write_bytes(np.array(values, "<f4").tobytes())
    (folder / f"run.%{number}").write_bytes((SAMPLES / sample).read_bytes())
    return folder / f"run.%{number}"
