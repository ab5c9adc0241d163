"""The installed REPL, driven in a real pseudo-terminal."""

import os
import re

import pytest
from support.sessions import EXAMPLES
from support.shell import Terminal

import windlang

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")

CTRL_C, CTRL_D, CTRL_R, UP, RIGHT = "\x03", "\x04", "\x12", "\x1b[A", "\x1b[C"


@pytest.fixture
def start(tmp_path):
    started = []

    def open_terminal(*arguments, home=tmp_path / "home", **options):
        started.append(Terminal(*arguments, folder=tmp_path, home=home, **options))
        return started[-1]

    yield open_terminal
    for terminal in started:
        terminal.process.close(force=True)


def test_tab_completes_and_the_toolbar_follows(start):
    terminal = start().sees(":undo").sees("rotor none")
    terminal.enter('LOAD TABLE(RotTorq=[3, 47], units="kN-m")').sees("2 rows, 1 channel")
    terminal.ready().send("MAX(Rot").sees("C1 (kN-m)").send("T\t)\r").sees_line("47 kN·m")
    terminal.ready().send("rpm_sw\t 40 ").sees("RPM_SWEEP first last (rpm) step")
    terminal.send(CTRL_C).ready().send("WRITE_FILES 4").sees("40 power against wind speed")
    assert terminal.send(CTRL_C).ready().send(CTRL_D).exit_status() == 0


def test_blocks_errors_save_and_replay(start, tmp_path):
    terminal = start()
    terminal.enter("total = 0").enter("FOR n IN RANGE(1, 4)").sees("close the block with END")
    terminal.send("total = total + n\rEND\r").sees_line("  ...   total = total + n").sees_line("  ... END")
    terminal.enter("totl + 1").sees("did you mean total?")
    terminal.enter("NS_NSEC 2 1").enter("CH_TW").sees("enter ").send("0.1 6\r0.1 3\r")
    terminal.enter("total = -1").enter(":undo").enter("total*11").sees_line("110")
    terminal.enter(":save study").sees("saved 5 statements")
    assert terminal.enter("exit").exit_status() == 0
    session = windlang.Session(tmp_path)
    session.run_file(tmp_path / "study.wind")
    assert session["total"] == 10


def test_ctrl_c_stops_a_computation_and_keeps_the_state_from_before(start, tmp_path):
    (tmp_path / "first.wind").write_text("x = 41")
    terminal = start("run", "-i", "first.wind")
    terminal.enter("WHILE TRUE").send('x = x + 1\rIF x == 50\rPRINT "busy"\rEND\rEND\r').sees_line("busy")
    terminal.send(CTRL_C).sees("interrupted").enter("x + 1").sees_line("42")


def test_a_pasted_deck_runs_under_deck_rules(start, tmp_path):
    deck = (EXAMPLES / "aerostar-rotor.ipt").read_text(encoding="utf-8")
    deck = deck.replace("RD 26.25", "RD 32.8084 feet, for ten metres")
    terminal = start().ready().send(f"\x1b[200~{deck}\x1b[201~\r".replace("\n", "\r"))
    terminal.sees("runs under deck rules").sees("radius 10 m")


def test_history_lasts_and_is_searched_and_suggested(start):
    first = start().enter("1234 + 4321").sees_line("5555")
    first.ready().send(CTRL_D).exit_status()
    second = start().ready().send(CTRL_R + "432").sees("1234 + 4321").send("\r\r").sees_line("5555")
    second.ready().send("12").until(lambda: second.cursor_line == "wind> 1234 + 4321")
    second.send(RIGHT + "0\r").sees_line("44444")


def test_no_colour_no_home_and_no_markup(start, tmp_path):
    (tmp_path / "not-a-folder").touch()
    (tmp_path / "evil.wind").write_text('LOAD TABLE(a=["[red]\x1b]0;owned\x07"])')
    terminal = start("run", "-i", "evil.wind", home=tmp_path / "not-a-folder", NO_COLOR="1")
    terminal.enter("data").sees(r"[red]\x1b]0;owned\x07").enter("nothing").sees("unknown name")
    assert terminal.screen.title == ""
    assert not re.search(rb"\x1b\[(\d+;)*[349]\d[;m]", terminal.raw)


def test_errors_have_colour_on_a_terminal(start):
    terminal = start("eval", "1 +")
    assert terminal.exit_status() == 1
    assert terminal.screen.buffer[0][terminal.text.index("error")].fg == "red"
