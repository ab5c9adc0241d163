import codecs
import errno
import os
import subprocess
import sys

import pytest

from windlang import WindlangError
from windlang.stdlib.errors import Location, render
from windlang.stdlib.formats.common.safe_writing import safe_name, whole_file

TEXT = "! 20 °C\nx =\t1.0D+03\nPRINT “m² {x}”\n"


@pytest.mark.parametrize(
    "raw",
    [
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.encode() + b"\x1a",
        TEXT.rstrip().replace("PRINT ", "print\xa0").encode(),
    ],
)
def test_a_script_reads_the_same_however_it_was_saved(script, raw):
    (script.folder / "a.wind").write_bytes(raw)
    assert script.run_file("a.wind").text == "m² 1000"


def test_an_input_is_never_overwritten_but_an_own_output_may_be(script):
    original = script.write("in.csv", "a\n1\n").read_bytes()
    assert "is an input" in script.error('LOAD "in.csv"\nSAVE data, "./in.csv"').message
    assert (script.folder / "in.csv").read_bytes() == original
    script('SAVE data, "out.csv"\nLOAD "out.csv"\nSAVE TABLE(a=[2]), "out.csv"\nLOAD "out.csv"')
    assert script["a"].tolist() == [2]


def test_a_full_disk_spares_the_old_file_and_leaves_no_draft(tmp_path):
    path = tmp_path / "result"
    path.write_text("old")
    with pytest.raises(WindlangError, match="cannot write"), whole_file(path) as file:
        file.write(b"half")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("result", "old")]


def test_a_kill_during_a_write_spares_the_old_file(tmp_path):
    (tmp_path / "result").write_text("old")
    code = """
import os, pathlib
from windlang.stdlib.formats.common.safe_writing import whole_file
with whole_file(pathlib.Path("result")) as file:
    file.write(b"half"); file.flush(); os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False).returncode == 9
    assert (tmp_path / "result").read_text() == "old"
    assert [path.name for path in tmp_path.iterdir() if not path.name.startswith(".windlang-")] == ["result"]


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("../../x", ".._.._x"),
        ("C:\\x", "C__x"),
        ("/x", "_x"),
        ("..", "_"),
        ("NUL.sts", "_NUL.sts"),
        ("B1 Flap", "B1 Flap"),
    ],
)
def test_a_title_cannot_leave_the_output_folder(title, name):
    assert safe_name(title) == name


def test_the_caret_allows_for_tabs_and_escapes_are_shown_not_obeyed():
    lines = render("error", "bad", "mend it", Location("f", 3, 5, 2, "\x1b[\tx42 y")).splitlines()
    assert lines == ["f:3:5: error: bad", "    \\x1b[   x42 y", "             ^^", "hint: mend it"]


def test_a_data_file_is_not_taken_for_a_script(script):
    script.write("run.csv", "Time,Speed\n0,1\n")
    assert "data file" in script.error('INCLUDE "run.csv"').message
