"""The `windlang` command: what it prints, on which stream, and its exit status."""

import io
import math
import os
import signal
import subprocess
import sys
from typing import NamedTuple

import pytest
from support.sessions import EXAMPLES, windlang_command

import windlang
from windlang.runtime.session import events
from windlang.shell import cli, examples
from windlang.shell.display import Display
from windlang.shell.streams import Streams

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and devices")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def call(capsys, monkeypatch, tmp_path):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    frames, on_kill = sys.getrecursionlimit(), signal.getsignal(signal.SIGTERM)

    def run(*arguments, stdin=b"", **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text, encoding="utf-8")
        monkeypatch.setattr(sys, "stdin", None if stdin is None else io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = cli.main(arguments)
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    yield run
    sys.setrecursionlimit(frames)
    signal.signal(signal.SIGTERM, on_kill)


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["1200"], "1200"),
        (["0.1+0.2"], "0.30000000000000004"),
        (["-2*x", "--set", "x=3"], "-6"),
        (["--set", "h=2", "-h^2"], "-4"),
        (["--", "-PI"], repr(-math.pi)),
        (["-0"], "0"),
        (["RANGE(1, 2, 0.5)"], "1\n1.5\n2"),
        (["[1, 2] > 1"], "FALSE\nTRUE"),
        (["y", "--set", "x=4", "--set", "y=SQRT(x)"], "2"),
        (['TABLE(a=[1, 2], b=["p", "q"])'], "a\tb\n1\tp\n2\tq"),
    ],
)
def test_eval_prints_plain_values(call, arguments, printed):
    assert call("eval", *arguments) == (0, f"{printed}\n", "")


def test_eval_gives_every_value_of_a_long_array(call):
    assert call("eval", "RANGE(1, 500)").out.split() == [str(number) for number in range(1, 501)]


def test_eval_reads_channels_by_number_and_title(call):
    side_thrust = call("eval", "C45*TAND(C54)", "--set", "C45=1200", "--set", "C54=45")
    assert float(side_thrust.out) == pytest.approx(1200, rel=1e-14)
    assert call("eval", "MAX(Load) + C1[1]", "--data", "D.CSV", d_csv="Time,Load\n10,3\n11,7\n").out == "17\n"


@pytest.mark.parametrize("text", ["runs/a.outb", r"C:\runs\a.out", "/data/x", "run.outb", "A", "two words", ""])
def test_a_set_value_that_is_no_expression_is_text(call, text):
    assert call("run", "a.wind", "--set", f"x={text}", a_wind='PRINT "<{x}>"') == (0, f"<{text}>\n", "")


def test_a_faulty_set_expression_is_an_error_and_not_text(call):
    status, out, err = call("eval", "x", "--set", "x=1/0")
    assert (status, out) == (1, "")
    assert err.startswith("<--set x>:1:")


def test_set_warns_when_it_has_no_effect(call):
    script = "DEFAULT pitch=2\nPRINT pitch"
    assert call("run", "a.wind", "--set", "pitch=16*MPH", a_wind=script) == (0, "7.15264\n", "")
    assert "did you mean pitch?" in call("run", "a.wind", "--set", "pich=3").err
    assert "replaces the x that --set gave" in call("run", "b.wind", "--set", "x=3", b_wind="x = 1").err
    assert call("run", "c.wind", "--set", "pitch=3", c_wind='INCLUDE "a.wind"') == (0, "3\n", "")


@pytest.mark.parametrize(
    "arguments",
    [
        ["runn"],
        ["run"],
        ["check"],
        ["eval"],
        ["eval", "1", "+", "2"],
        ["eval", "1", "--dat", "x"],
        ["--out", "x"],
        ["run", "a", "--jobs", "0"],
        ["run", "a", "--set", "x"],
        ["run", "a", "--as", "fortran"],
        ["run", "a", "--limit", "arrey=5"],
        ["run", "a", "--limit", "array=nan"],
        ["run", "a", "--propid-version", "3"],
    ],
)
def test_a_wrong_call_exits_with_2(call, arguments):
    status, out, err = call(*arguments)
    assert (status, out) == (2, "")
    assert "error:" in err


def test_a_file_in_place_of_a_command_gets_a_hint(call):
    assert "windlang run a.wind" in call("a.wind", a_wind="1").err


def test_version_and_help(call):
    assert call("--version") == (0, f"windlang {windlang.__version__}\n", "")
    assert "--propid-version" in call("run", "--help").out
    assert "RANGE(first, last" in call("help", "range").out
    assert call("help", "RANGEE").status == 1


def test_limits_can_be_changed(call):
    assert "the limit is 5" in call("eval", "RANGE(1, 9)", "--limit", "array=5").err
    assert "the limit is 5" in call("run", "-", "--limit", "array=5", stdin=b"RANGE(1, 9)").err


COUNTDOWN = "DEF down(n)\n  IF n > 0\n    RETURN SUM([1 + down(n - 1) FOR i IN [1]])\n  END\n  RETURN 0\nEND\n"


def test_recursion_goes_as_deep_as_its_limit_and_never_crashes():
    assert windlang_command("run", "-", "--limit", "recursion=900", stdin=f"{COUNTDOWN}down(890)").stdout == "890\n"
    endless = windlang_command("run", "-", "--limit", "recursion=1e9", stdin=f"{COUNTDOWN}down(1e9)")
    assert endless.returncode == 1
    assert "too deep" in endless.stderr


@pytest.mark.parametrize("arguments", [[], ["run", "-"]])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_piped_input_is_a_script(call, arguments, encoding):
    assert call(*arguments, stdin='x = 2\r\nPRINT "{x}°"\r\n'.encode(encoding)) == (0, "2°\n", "")


def test_closed_input_is_an_empty_script(call):
    assert call(stdin=None) == (0, "", "")


def test_piped_lines_go_on_from_a_file_under_interactive(call):
    assert call("run", "-i", "a.wind", stdin=b"x + 1", a_wind="x = 2") == (0, "3\n", "")


def test_each_file_has_its_own_session_and_a_failure_stops_no_other(call):
    files = {"a_wind": "x = 1", "b_wind": "PRINT x", "c_wind": "PRINT 3"}
    status, out, err = call("run", "a.wind", "missing.wind", "--out", "o", "b.wind", "c.wind", **files)
    assert (status, out) == (1, "3\n")
    assert "cannot find missing.wind" in err
    assert "b.wind:1:7: error: unknown name x" in err


def test_wildcards_are_expanded(call):
    assert call("run", "*.wind", a_wind="1", b_wind="2").out == "1\n2\n"


def test_two_files_may_not_write_the_same_output(call, tmp_path):
    files = {"a_wind": 'SAVE TABLE(a=1), "t.csv"', "b_wind": 'SAVE TABLE(b=2), "t.csv"'}
    status, _, err = call("run", "a.wind", "b.wind", **files)
    assert status == 1
    assert "a.wind and b.wind would both write t.csv" in err
    assert windlang.read_table(tmp_path / "t.csv").titles == ("a",)


def test_no_output_replaces_a_later_input(call, tmp_path):
    assert call("run", "a.wind", "b.txt", a_wind='SAVE TABLE(a=1), "b.txt"', b_txt="PRINT 2")[:2] == (1, "2\n")
    assert (tmp_path / "b.txt").read_text() == "PRINT 2"


def test_written_files_are_mentioned_briefly(call):
    err = call("run", "a.wind", "--out", "o", a_wind='FOR n IN RANGE(1, 9)\nSAVE TABLE(a=n), "{n}.csv"\nEND').err
    assert err == "wrote 1.csv, 2.csv, 3.csv, 4.csv, 5.csv, 6.csv and 3 more in o\n"


def test_quiet_keeps_only_what_a_script_prints(call, tmp_path):
    deck = (EXAMPLES / "aerostar.ipt").as_posix()
    assert call("run", deck, "--out", "loud").out
    status, out, err = call("run", "a.wind", "--quiet", a_wind=f'INCLUDE "{deck}"\n2D_SWEEP\nPRINT "done"')
    assert (status, out) == (0, "done\n")
    assert "wrote" not in err
    assert (tmp_path / "FORT040.DAT").exists()


def test_check_reports_everything_and_writes_nothing(call, tmp_path):
    faulty = 'PRINT nothing\nSAVE TABLE(a=1), "t.csv"\nx = 1 +\nSQRT(1, 2)'
    status, out, err = call("check", "a.wind", "b.wind", a_wind=faulty, b_wind="PRINT 1")
    assert (status, out) == (1, "checked 2 files: 3 errors, 0 warnings\n")
    assert [line.split(":")[1] for line in err.split("\n") if ": error: " in line] == ["1", "3", "4"]
    assert not (tmp_path / "t.csv").exists()
    assert call("check", "-", stdin=faulty.encode())[:2] == (1, "checked 1 file: 3 errors, 0 warnings\n")
    assert call("check", "-", "--set", "x=1", stdin=b"PRINT x") == (0, "checked 1 file: 0 errors, 0 warnings\n", "")


def test_examples_are_listed_and_copied_but_a_changed_one_is_kept(call, tmp_path, monkeypatch):
    bundle = tmp_path / "bundle"
    (bundle / "sub").mkdir(parents=True)
    for name, text in {"a.wind": "! Adds up.\n1 + 1", "sub/data.csv": "1,2", "__init__.py": ""}.items():
        (bundle / name).write_text(text)
    monkeypatch.setattr(examples, "_FOLDER", bundle)
    assert "a.wind   Adds up.\n" in call("examples").out
    assert call("examples", "demo") == (0, "copied 2 files to demo\n", "")
    (tmp_path / "demo/a.wind").write_text("mine")
    assert "is kept" in call("examples", "demo").err
    assert (tmp_path / "demo/a.wind").read_text() == "mine"
    assert (tmp_path / "demo/sub/data.csv").read_text() == "1,2"


def test_an_unexpected_exception_shows_a_traceback_only_with_debug(call, monkeypatch):
    monkeypatch.setattr(windlang.Session, "run", lambda *arguments, **options: {}["boom"])
    status, _, err = call("run", "-")
    assert status == 1
    assert err.startswith("internal error: KeyError: 'boom'")
    assert "Traceback" not in err
    assert "Traceback" in call("run", "-", "--debug").err


def test_an_error_that_the_run_went_on_after_is_shown_once(capsys):
    display, first, second = Display(Streams()), windlang.WindlangError("one"), windlang.WindlangError("two")
    with display.reporting():
        display.show(events.Failure(first))
        first.others = [second]
        raise first
    assert capsys.readouterr().err == "error: one\nerror: two\n"


def test_questions_read_piped_lines_unless_they_need_a_terminal(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"7\r\n\n")))
    display = Display(Streams())
    assert display.ask(events.Question("?", terminal_only=True)) is None
    assert [display.ask(events.Question("?")) for _ in range(3)] == ["7", "", None]


def test_escapes_in_text_are_made_visible(call):
    out = call("run", "-", stdin=b'PRINT "\x1b[2J[red]"\nTABLE(a=["\x1b]0;x\x07"], units=["\x1b[1m"])').out
    assert "\x1b" not in out
    assert r"\x1b[2J[red]" in out


@pytest.mark.parametrize(
    ("encoding", "shown"), [("ascii", b"deg ^2 ?"), ("cp437", b"\xf8 \xfd ?"), ("cp1252", b"\xb0 \xb2 ?")]
)
def test_a_narrow_console_encoding_is_harmless(call, monkeypatch, encoding, shown):
    console = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    monkeypatch.setattr(sys, "stdout", console)
    assert call("run", "-", stdin='PRINT "° ² 風"\nPLOT [1, 2], [3, 4]'.encode()).status == 0
    assert console.buffer.getvalue().splitlines()[0] == shown


@posix_only
@pytest.mark.parametrize(("last_line", "status"), [("", 0), ("ASSERT FALSE", 1)])
def test_a_closed_pipe_stops_no_file_and_hides_no_failure(tmp_path, last_line, status):
    (tmp_path / "a.wind").write_text(f'TABLE(a=RANGE(1, 30000))\nSAVE TABLE(a=1), "t.csv"\n{last_line}')
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "windlang", "run", "a.wind"]
    done = subprocess.run(command, cwd=tmp_path, stdout=writer, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writer)
    assert done.returncode == status
    assert "Broken" not in done.stderr
    assert (tmp_path / "t.csv").exists()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a full device")  # noqa: PTH110
def test_results_lost_to_a_full_disk_are_a_failure(call, monkeypatch):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        monkeypatch.setattr(sys, "stdout", full)
        status, _, err = call("eval", "1")
    assert status == 1
    assert "cannot write the results" in err


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--version"], ["numpy", "lark"]),
        (["eval", "1"], ["rich", "prompt_toolkit", "windlang.runtime.embed.session"]),
        (["run", "-"], ["rich", "prompt_toolkit", "pygments", "scipy", "matplotlib"]),
    ],
)
def test_commands_import_only_what_they_need(arguments, unwanted):
    done = windlang_command(*arguments, stdin="TABLE(a=1)\nnothing", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.split("\n")}
    assert "windlang.shell.cli" in imported
    assert imported.isdisjoint(unwanted)
