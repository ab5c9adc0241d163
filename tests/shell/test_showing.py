"""Tables and progress bars, piped and on a terminal."""

import ctypes
import io
import os
import subprocess
import sys
from types import SimpleNamespace
from unicodedata import normalize

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wcwidth import wcswidth

from windlang import Table, WindlangError
from windlang.runtime.session.events import Advance
from windlang.shell.progress import ProgressBars
from windlang.shell.streams import Stream, Streams
from windlang.shell.table_layout import format_numbers, show_table


class Screen(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def plain_terminal(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")


def shown(table, width=None):
    file = Screen() if width else io.StringIO()
    stream = type("Sized", (Stream,), {"size": os.terminal_size((width or 80, 24))})(file)
    show_table(table, stream)
    return file.getvalue().splitlines()


def test_a_table_is_aligned_under_its_titles_and_units():
    table = Table.of([("name", "", ["a", "long"]), ("power", "kW", [1.5, -12.25]), ("n", "", [3, np.nan])])
    assert shown(table) == ["name   power    n", "        (kW)", "a       1.50    3", "long  -12.25  NaN"]


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([1234567, 2], ["1234567", "2"]),
        ([1000.005, 1000.01], ["1000.005", "1000.010"]),
        ([1 / 3, 0.1 + 0.2, -0.0], ["0.333333", "0.300000", "0.000000"]),
        ([1e6, 1e-9], ["1e+06", "1e-09"]),
        ([np.inf, 1e300], ["inf", "1e+300"]),
    ],
)
def test_numbers_share_their_decimals_where_that_loses_nothing(values, texts):
    assert format_numbers(np.array(values, dtype=float)) == texts


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(st.floats(-1e4, 1e4) | st.floats(allow_nan=False), min_size=1, max_size=5), st.sampled_from([3, 6]))
def test_every_number_keeps_its_digits(values, digits):
    read = [float(text) for text in format_numbers(np.array(values), digits)]
    assert read == pytest.approx(values, rel=0.51 * 10 ** (1 - digits), abs=0)


WIDE = Table.of((f"channel{number}", "m", np.arange(500) + number / 8) for number in range(1, 41))


def test_a_piped_table_is_whole():
    assert np.array_equal(np.loadtxt(shown(WIDE)[2:]), np.transpose(WIDE.columns))


@pytest.mark.parametrize("width", [30, 80])
def test_a_terminal_gets_whole_numbers_and_a_note_of_the_rest(width):
    lines = shown(WIDE, width)
    assert max(map(len, lines)) <= width
    assert "Left out: 480 of 500 rows and" in " ".join(lines)
    assert "channel40" in " ".join(lines[-5:])
    assert lines[3].split()[:2] == ["0.125", "0.25"]
    assert lines[23].split()[:2] == ["499.125", "499.25"]


def test_a_table_a_little_too_wide_goes_on_below():
    table = Table.of((f"channel{number}", "", [number]) for number in range(1, 5))
    titles = [line.split() for line in shown(table, 30) if "channel" in line]
    assert titles == [["channel1", "channel2", "channel3"], ["channel1", "channel4"]]


def test_prose_in_the_last_channel_is_wrapped():
    table = Table.of([("n", "", [1]), ("about", "", ["the wind at hub height is 12.125 m/s"])])
    assert shown(table, 32)[2:] == ["1  the wind at hub height is", "   12.125 m/s"]


@pytest.mark.parametrize(
    ("file", "seconds", "appears"), [(Screen, 0.9, False), (Screen, 1, True), (io.StringIO, 9, False)]
)
def test_progress_shows_only_after_a_second_and_on_a_terminal(file, seconds, appears):
    now, screen = [0], file()
    bars = ProgressBars(Stream(screen), lambda: now[0])
    bars.advance(Advance("[bold]sweep", 0, 10))
    now[0] = seconds
    bars.advance(Advance("[bold]sweep", 4, 10))
    bars.finish()
    assert ("[bold]sweep" in screen.getvalue()) == appears


# Accents as marks of their own, as macOS writes them; Hangul in parts; Thai vowel signs; wide signs.
ODD_WIDTHS = [normalize("NFD", "Störung Getriebeöl"), normalize("NFD", "기어 고장"), "เกียร์ เสีย", "齿轮 故障"]


@pytest.mark.parametrize("status", ODD_WIDTHS)
def test_text_takes_its_columns_on_screen_whatever_its_characters(status):
    titles, first, second = shown(Table.of([("status", "", [status, "ok"]), ("n", "", [1, 2])]))
    assert wcswidth(titles) == wcswidth(first) == wcswidth(second)
    assert shown(Table.of([("n", "", [1]), ("status", "", [status])]))[1:] == [f"1  {status}"]

    lines = shown(Table.of([("n", "", [1]), ("status", "", [" ".join([status] * 9)])]), 32)[2:]
    assert " ".join(lines).split()[1:] == status.split() * 9
    assert 31 - wcswidth(status) <= max(map(wcswidth, lines)) <= 31


@pytest.mark.parametrize("status", ODD_WIDTHS)
def test_a_caret_stands_under_its_word_whatever_comes_before(script, status):
    with pytest.raises(WindlangError) as raised:
        script.session.run(f'PRINT "{status}", wrong')
    _, line, carets, _ = str(raised.value).split("\n")
    assert carets == " " * wcswidth(line.removesuffix("wrong")) + "^^^^^"


@pytest.mark.parametrize("is_console", [False, True])
def test_on_windows_only_a_console_is_a_terminal(monkeypatch, is_console):
    """NUL says that it is a terminal too, but GetConsoleMode fails for it."""
    device = SimpleNamespace(isatty=lambda: True, fileno=lambda: 0)
    kernel = SimpleNamespace(GetConsoleMode=lambda handle, mode: int(is_console and handle.value == 40))
    with monkeypatch.context() as windows:
        windows.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        windows.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=lambda descriptor: 40 + descriptor))
        for name, value in {"platform": "win32", "stdin": device, "stdout": device}.items():
            windows.setattr(sys, name, value)
        streams = Streams()
    assert streams.reads_terminal == streams.out.is_terminal == is_console


def test_with_the_null_device_for_input_there_is_nothing_to_run():
    ended = subprocess.run([sys.executable, "-m", "windlang"], stdin=subprocess.DEVNULL, capture_output=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, b"", b"")
