"""The REPL's entries and commands, without a terminal."""

import shutil
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from support.sessions import EXAMPLES
from support.shell import Seat

import windlang
from windlang.runtime.session import events
from windlang.shell.repl import transcript
from windlang.shell.repl.entries import is_deck

ROTOR = (EXAMPLES / "aerostar-rotor.ipt").read_text(encoding="utf-8").partition("\n*")[0]
SWEEP = "RPM_FIXED 50\nPITCH_FIXED 2\nWIND_SWEEP 10 20 5 2\n2D_SWEEP"
REMARKED_DECK = f"{ROTOR}\nRHO 0.002 thin air, slug/ft^3\n{SWEEP}\n*\nnotes after the end"


@pytest.fixture
def seat(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Seat()


def replay(path):
    session = windlang.Session(Path(path).parent / "replayed")
    session.run_file(path)
    return session


@pytest.mark.parametrize(
    ("text", "depth"),
    [("FOR i IN [1]", 1), ("DEF f(x)\nIF x > 1", 2), ("IF TRUE\n\nELSE", 1), ("x = [1,", 1), ("DEF f()\n1 +* 2", 1)],
)
def test_open_blocks_and_brackets_wait_for_more(seat, text, depth):
    assert seat.awaits(text).depth == depth


@pytest.mark.parametrize("text", ["", "x = 1", "DEF f(x) = x", "FOR i IN [1]\nEND", "1 +", '"(', ":save (a", "RD 2"])
def test_whole_or_hopeless_entries_do_not(seat, text):
    assert seat.awaits(text) is None


def test_a_data_block_waits_for_as_many_rows_as_the_session_says(seat):
    seat("n = 3", "NS_NSEC n 1")
    state = dict(seat.repl.transcript.workspace.state.slots)
    assert seat.awaits("CH_TW").is_row
    assert seat.awaits("CH_TW\n0.1 6\n(0.3/n) 3").is_row
    assert seat.awaits("CH_TW\n0.1 6\n0.1 3\n0.1 0") is None
    assert seat.repl.transcript.workspace.state.slots == state


def test_a_design_block_waits_for_its_targets_and_then_its_variables(seat):
    seat(ROTOR, "DP 1 50.3 2.5 16 2")
    lines = ["NEWT2SDDP 100 9 10 8 2", "1 -.03", "2 -.06", "1 1 1  2 100  2 .0001"]
    assert [seat.awaits("\n".join(lines[:count])) is None for count in range(1, 5)] == [False, False, False, True]


def test_a_faulty_row_is_named_while_its_block_goes_on(seat):
    seat("NS_NSEC 3 1")
    assert seat.awaits("CH_TW\n0.1 6\n0.1").what == "line 3: twist is missing; enter row 3 of 3 of CH_TW as chord twist"


def test_a_data_block_with_no_count_waits_for_an_empty_line(seat):
    assert seat.awaits("CH_TW\n0.1 6\n0.1 3").is_row


def test_a_silent_analysis_says_where_its_result_is(seat):
    seat(ROTOR, "RPM_FIXED 50", "PITCH_FIXED 2", "WIND_SWEEP 10 20 5 2")
    assert "sweep now has 3 rows" in seat("2D_SWEEP")
    assert seat("x = 1", "RPM_FIXED 40") == ""


@pytest.mark.parametrize(
    ("text", "deck"),
    [
        (SWEEP, True),
        ("RD 25 feet\nCONE 2 (deg)", True),
        ("RD 25 radius\nCONE 2", True),
        ("RD 25\nCONE 2\nIDEZ", True),
        ("RD 25\nCONE 2\nr", False),
        ("ROTOR_MODEL bem\nRD r", False),
        ("RD 25", False),
        ("RD r\nCONE 2", False),
        ("RD (2*r)\nCONE 2", False),
        ("RD 25\nCONE 2\n  HUB 0.1", False),
        ("RD 25\nCONE 2\nx = 1", False),
        ("RD 25\nCONE 2\nMAX(sweep.power)", False),
    ],
)
def test_only_what_is_no_script_is_taken_for_a_deck(seat, text, deck):
    seat("r = 12")
    assert is_deck(text, seat.repl.transcript.workspace) == deck


def test_a_pasted_deck_says_so_and_is_one_step(seat):
    assert "runs under deck rules" in seat(REMARKED_DECK)
    assert len(seat["sweep"]) == 3
    assert "undid the pasted deck" in seat(":undo")
    assert "no variables" in seat(":vars")


def test_a_faulty_deck_leaves_no_trace(seat):
    assert "<pasted deck>:" in seat(f"{ROTOR}\nRD -1 feet")
    assert not seat.repl.transcript.workspace.state.slots
    assert "nothing to undo" in seat(":undo")


def test_statements_before_a_failed_one_stay_done(seat):
    assert "error: unknown name z" in seat("x = 1\ny = z\nx = 2")
    assert seat["x"] == 1


def test_undo_passes_over_what_only_showed_something(seat):
    seat("x = 1", "DEF f(a) = a", "x = 2\ny = 3", "PRINT y")
    assert seat(":undo", "undo") == "undid y = 3\nundid x = 2\n"
    assert [line.split() for line in seat(":vars").splitlines()[1:]] == [["x", "1"], ["f(a)", "a", "function"]]


@pytest.mark.parametrize(
    "statement",
    ["x = RANGE(1, 1e5) + {n}", "LOAD TABLE(x=RANGE(1, 1e5) + {n})", "x = [TABLE(x=RANGE(1, 1e5) + {n})]"],
)
def test_undo_lets_go_of_old_values_that_take_much_memory(seat, monkeypatch, statement):
    """Each value takes 0.8 MB, so two fit in what undo may hold."""
    monkeypatch.setattr(transcript, "UNDO_BYTES", 2_000_000)
    seat("kept = 1", statement.format(n=0))
    tracemalloc.start()
    try:
        assert seat(*(statement.format(n=n) for n in range(1, 13))) == ""
        assert tracemalloc.get_traced_memory()[0] < 4 * 800_000
    finally:
        tracemalloc.stop()
    assert seat(":undo", ":undo").count("undid") == 2
    assert "can no longer be undone" in seat(":undo")
    seat(":save a")
    assert len(Path("a.wind").read_text().splitlines()) == 1 + 12


def test_undo_does_not_count_memory_that_the_session_still_uses(seat, monkeypatch):
    monkeypatch.setattr(transcript, "UNDO_BYTES", 100_000)
    seat("LOAD TABLE(x=RANGE(1, 1e5))", *(f'CHANNEL "y{n}" = x + {n}' for n in range(5)))
    assert seat(*[":undo"] * 6).count("undid") == 6


def test_reset_forgets_all_but_the_values_of_set():
    seat = Seat("--set", "x=5")
    assert seat("x = 1", "y = 2", ":reset", "x") == "the session is new again\n5\n"
    assert "unknown name y" in seat("y")


@pytest.mark.parametrize("word", [":quit", ":q", "exit", "quit()", "EXIT"])
def test_ways_to_leave(seat, word):
    seat(word)
    assert seat.repl.is_over


def test_a_variable_comes_before_a_bare_command(seat):
    assert seat("exit = 4", "exit") == "4\n"
    assert not seat.repl.is_over


def test_help_and_unknown_commands(seat):
    assert "Example" in seat("?RANGE")
    assert ":save FILE" in seat(":help")
    assert "did you mean :undo?" in seat(":udno")


def test_a_fault_in_windlang_ends_nothing(seat, monkeypatch):
    monkeypatch.setattr(seat.repl.transcript.workspace, "echo", lambda value: 1 / 0)
    assert "internal error" in seat("FOR i IN [1]\nx = 2\n3\nEND")
    assert "unknown name x" in seat("y = x")


def test_the_saved_script_holds_only_what_still_counts(seat):
    seat(
        "x = 1  ! metres", "y = nothing", "HELP SIN", "x = 2", "z = RAND", "z", ":undo", ":undo", "r = RAND", ":save a"
    )
    assert Path("a.wind").read_text().splitlines()[1:] == ["x = 1  ! metres", "r = RAND"]
    assert replay("a.wind")["r"] == seat["r"]


def test_an_expression_below_a_data_block_is_not_saved_as_a_row(seat):
    seat("NS_NSEC 2 1", "CH_TW\n0.1 6\n0.1 3", "(1 + 2)", "x = 4", ":save a")
    assert replay("a.wind")["x"] == 4


@pytest.mark.parametrize("deck", [REMARKED_DECK, f"{ROTOR}\n{SWEEP}\n*\nnotes"])
def test_a_pasted_deck_replays(seat, deck):
    seat(deck, ":save elsewhere/a.wind")
    assert np.array_equal(replay("elsewhere/a.wind")["sweep"]["power"], seat["sweep"]["power"])


def test_a_script_saved_in_another_folder_finds_its_inputs(seat):
    shutil.copy(EXAMPLES / "aerostar-rotor.ipt", "rotor.ipt")
    Path("run1.csv").write_text("a\n4\n")
    said = seat(
        'INCLUDE "rotor.ipt"',
        'name = "run1.csv"',
        "LOAD name",
        'tables = [READ_TABLE("run{n}.csv") FOR n IN [1]]',
        'SAVE TABLE(b=a + 1), "made.csv"',
        'LOAD "made.csv"',
        ":save deep/er/a.wind",
    )
    assert "warning: line 5 computes the name of a file" in said
    session = replay("deep/er/a.wind")
    assert (session["b"][0], session["tables"][0]["a"][0]) == (5, 4)
    assert session["rotor"].tip_radius == seat["rotor"].tip_radius


def test_a_pasted_deck_saved_in_another_folder_finds_its_polar_files(seat):
    Path("thin.pd").write_text("thin\nairfoil\n1\n1e6\n3\n-4 0 0.01\n4 0.8 0.01\n14 1.4 0.03\n")
    said = seat("NS_NSEC 2 1\nAIRFOIL_MODE 4\n1\nthin.pd\n0.15 12 3", ":save sub/a")
    assert "keep a-deck1.ipt" in said
    replay("sub/a.wind")
    assert '"../thin.pd"' in Path("sub/a-deck1.ipt").read_text()


def test_the_file_and_values_of_run_i_are_saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("first.wind").write_text("y = SUM(x)")
    seat = Seat("--set", "x=[pi, -2]", "--set", "label=a{b", "--limit", "grid=99")
    seat.repl.begin_with("first.wind", lambda: seat.repl.transcript._session.run_file("first.wind"), by_content=True)
    assert "run it with --limit grid=99" in seat("z = 2*y", ":save out/a")
    session = replay("out/a.wind")
    assert (session["z"], session["label"]) == (2 * (np.pi - 2), "a{b")


def test_save_says_that_it_cannot_hold_answers(seat, monkeypatch):
    workspace = seat.repl.transcript.workspace
    monkeypatch.setattr(workspace, "echo", lambda value: workspace.ask(events.Question("go on?")))
    seat.answers = ["999"]
    assert "line 3 asked questions" in seat("FOR i IN [1]\ni\nEND", ":save a")
    assert "the answers were 999" in Path("a.wind").read_text()


def test_save_asks_before_it_replaces_a_file_and_never_replaces_an_input(seat):
    Path("a.wind").write_text("x = 1")
    seat.answers = ["", "y"]
    seat("x = 2", ":save a")
    assert replay("a.wind")["x"] == 1
    seat(":save a", "x = 3", 'save "a.wind"')
    assert replay("a.wind")["x"] == 3
    assert "is not overwritten" in seat('INCLUDE "a.wind"', ":save a")
