"""Reading and writing 96,000 rows of 41 channels: ten minutes at 160 Hz."""

import numpy as np
from harness import Contest, workload

import windlang

ROWS, CHANNELS = 96_000, 41
TITLES = ["Time", *(f"Load{number}" for number in range(1, CHANNELS))]
HEADER_LINES = 8

# A Crunch 3.02 job that only writes its input again as modified data. Each section is off, and keeps its lines.
SECTION_LINES = {"filter": 5, "calculated": 3, "moving averages": 2, "time and wind": 2, "roses": 2, "azimuth": 5}
SECTION_LINES |= {"crosstalk": 2, "peak finder": 2, "peak list": 4, "PMF": 3, "rainflow": 7, "extreme events": 2}
SECTION_LINES |= {"summary": 2, "extrapolation": 2}
JOB = (
    '--- Crunch\nModified data\n--- options\nF\nF\nT\nT\n"ES12.5"\nF\n"all"\n'
    "--- layout\nT\n0\n0\n0\n0\n0 0\n--- channels\n0\n0\nno rows\n"
    + "".join(f"--- {name}\n" + "0\n" * lines for name, lines in SECTION_LINES.items())
    + '--- files\n1\n"run.outb"\n'
)


def samples(scale: int) -> np.ndarray:
    random = np.random.default_rng(0)
    values = random.normal(size=(ROWS * scale, CHANNELS)) * 10.0 ** random.integers(-3, 5, CHANNELS)
    values[:, 0] = np.arange(len(values)) / 160
    return values


def text_file(folder, scale, layout, separator):
    path = folder / "run.out"
    row = separator.join([layout] * CHANNELS) + "\n"
    rows = "".join(row % tuple(values) for values in samples(1).tolist()).encode()
    with path.open("wb") as file:
        file.write(("\n" * 6 + separator.join(TITLES) + "\n" + separator.join(["(-)"] * CHANNELS) + "\n").encode())
        for _ in range(scale):
            file.write(rows)
    return path


def binary_file(folder, values, titles):
    session = windlang.Session(folder)
    session["run"] = windlang.Table.of(zip(titles, ["-"] * CHANNELS, values.T, strict=True))
    session.run('SAVE run, "run.outb"')
    return folder / "run.outb"


def same_bits(table, values):
    np.testing.assert_array_equal(np.column_stack(table.columns), values)


def against_pandas(path, separator):
    def peer():
        import pandas

        return pandas.read_csv(path, sep=separator, skiprows=HEADER_LINES, header=None)

    def agree(table, frame):
        np.testing.assert_allclose(np.column_stack(table.columns), frame.to_numpy(), rtol=1e-15)

    return Contest(lambda: windlang.read_table(path), peer, agree, rounds=7)


def against_polars(path):
    def peer():
        import polars

        schema = dict.fromkeys(TITLES, polars.Float64)
        return polars.read_csv(path, separator="\t", skip_lines=HEADER_LINES, has_header=False, schema=schema)

    return Contest(lambda: windlang.read_table(path), peer, lambda table, frame: same_bits(table, frame.to_numpy()))


@workload("read fixed-width text, tabs", peer="polars", grows=False)
def fixed_width_beside_polars(folder, scale):
    return against_polars(text_file(folder, scale, "%12.5E", "\t"))


@workload("read fixed-width text, tabs", peer="pandas")
def fixed_width_with_tabs(folder, scale):
    return against_pandas(text_file(folder, scale, "%12.5E", "\t"), "\t")


@workload("read fixed-width text, blanks", peer="pandas")
def fixed_width_with_blanks(folder, scale):
    return against_pandas(text_file(folder, scale, "%12.5E", " "), r"\s+")


@workload("read ragged text", peer="polars", grows=False)
def ragged_beside_polars(folder, scale):
    return against_polars(text_file(folder, scale, "%.6g", "\t"))


@workload("read ragged text", peer="numpy.loadtxt")
def ragged(folder, scale):
    path = text_file(folder, scale, "%.6g", "\t")
    return Contest(lambda: windlang.read_table(path), lambda: np.loadtxt(path, skiprows=HEADER_LINES), same_bits)


@workload("read a year of stamped CSV", peer="pandas")
def logger_export(folder, scale):
    values = samples(scale)[: 52_560 * scale, 1:21]
    stamps = np.datetime_as_string(np.datetime64("2024-01-01T00:00") + 10 * np.arange(len(values)))
    row = "%s" + ",%.2f" * values.shape[1] + "\n"
    rows = "".join(row % (stamp, *each) for stamp, each in zip(stamps, values.tolist(), strict=True))
    path = folder / "mast.csv"
    path.write_text(",".join(["Timestamp", *TITLES[1:21]]) + "\n" + rows)

    def peer():
        import pandas

        return pandas.read_csv(path)

    def agree(table, frame):
        assert table[1].tolist() == frame["Timestamp"].tolist()
        np.testing.assert_allclose(np.column_stack(table.columns[1:]), frame.iloc[:, 1:].to_numpy(), rtol=1e-15)

    return Contest(lambda: windlang.read_table(path), peer, agree, rounds=7)


@workload("read .outb", peer="pCrunch")
def binary(folder, scale):
    path = binary_file(folder, samples(scale), [*TITLES[:-1], "A_long_title"])  # which makes it a packed file

    def peer():
        from pCrunch import OpenFASTBinary

        return OpenFASTBinary(str(path))

    def agree(table, output):
        np.testing.assert_allclose(np.column_stack(table.columns), output.data, rtol=1e-6, atol=1e-9)

    return Contest(lambda: windlang.read_table(path), peer, agree, rounds=9)


@workload("write modified data in ES12.5", peer="numpy.savetxt")
def modified_data(folder, scale):
    """Our side is a whole job, so it also pays for reading its input."""
    values = np.column_stack(windlang.read_table(binary_file(folder, samples(scale), TITLES)).columns)
    (folder / "job.cru").write_text(JOB)

    def agree(*_):
        assert (folder / "run.mod").read_bytes().endswith((folder / "peer.txt").read_bytes())

    return Contest(
        lambda: windlang.Session(folder).run_file(folder / "job.cru"),
        lambda: np.savetxt(folder / "peer.txt", values, fmt="%12.5E", delimiter="\t", newline="\r\n"),
        agree,
        peer_rounds=3,
    )
