"""Failures, resuming and interruption, with a stand-in for the program."""

import os
import signal
import subprocess
import sys
import time

import pytest
from support.openfast_model import edit, is_running, starts_of, write_model, write_stand_in
from support.sessions import Script

import windlang
from windlang.runtime.session import events
from windlang.shell.cli import main

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-in is a script, and the tests send signals")

CAMPAIGN = 'runs = OPENFAST("model/aerostar.fst", [4, 5, 6, 7, 8, 9], duration=1, rpm=50)'


@pytest.fixture
def program(tmp_path, monkeypatch):
    write_model(tmp_path / "model")
    monkeypatch.setenv("WINDLANG_OPENFAST", str(stand_in := write_stand_in(tmp_path / "bin")))
    return stand_in


def speeds_started(program):
    return [speed for speed, _ in starts_of(program)]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_failed_runs_are_named_and_the_others_kept(script, program):
    for speed, fault in {4: "fatal", 5: "nan", 6: "short", 7: "crash", 8: "silent"}.items():
        program.with_name(str(speed)).write_text(fault)
    script.error(CAMPAIGN)
    assert [event.error.message for event in script.events if isinstance(event, events.Failure)] == [
        "4 m/s: OpenFAST stopped at simulation time 0.45 of 1 seconds: Tower strike.",
        "5 m/s: OpenFAST ended normally, but RootMyb1 is not a number at 0.5 s",
        "6 m/s: OpenFAST ended normally, but its output stops at 0.5 s of 1",
        "7 m/s: OpenFAST was ended by signal 9: Nodal outputs section of ElastoDyn input file not found.",
        "8 m/s: the program ended normally, but wrote no aerostar.outb",
    ]
    assert (script["runs"].names, script["runs"].wind_speeds) == (("9 m/s",), (9,))

    for speed in range(4, 9):
        program.with_name(str(speed)).unlink()
    assert len(script(CAMPAIGN)["runs"].paths) == 6
    assert speeds_started(program) == [4, 5, 6, 7, 8, 9, 4, 5, 6, 7, 8]


def test_a_run_is_made_again_only_if_an_input_has_changed(script, program):
    def starts(call='OPENFAST("model/aerostar.fst", 8, duration=1, rpm=50)'):
        before = len(starts_of(program))
        script(f"run = {call}")
        return len(starts_of(program)) - before

    assert [starts(), starts()] == [1, 0]
    (script.folder / "model" / "notes.txt").write_text("no input")
    assert starts() == 0
    edit(script.folder / "model" / "airfoils" / "tip.dat", "^   180 ", "   180.0 ")
    assert [starts(), starts()] == [1, 0]
    program.write_text(program.read_text() + "# rebuilt\n")
    assert starts() == 1
    (script.folder / "model").rename(script.folder / "moved")
    assert starts('OPENFAST("moved/aerostar.fst", [8, 8], duration=1, rpm=50)') == 0
    assert script["run"].names == ("8 m/s (1)", "8 m/s (2)")


def test_winds_of_one_name_do_not_share_a_result(script, program):
    script('IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25')
    call = 'OPENFAST("model/aerostar.fst", [NWP8.0, TURBULENCE(8, ny=3, duration=2, height=30)], duration=1, rpm=50)'
    script(f"first = {call}\nIEC shear=0.1\nsecond = {call}")
    assert script["first"].names == script["second"].names
    assert len({*script["first"].paths, *script["second"].paths}) == 4


def test_results_are_reduced_by_their_winds_and_warnings_given_once(script, program):
    for speed in (5, 7, 9):
        program.with_name(str(speed)).write_text("warn")
    script(CAMPAIGN)
    assert script.warnings == ["in 5 m/s and 2 more runs, OpenFAST warns: The Mach number is 0.25, which exceeds 0.3."]
    steps = [(event.done, event.total) for event in script.events if isinstance(event, events.Advance)]
    assert list(dict.fromkeys(steps)) == [(done, 6) for done in range(7)]
    known, given = (
        script.value(f'LIFETIME_DEL(runs, m=4, mean=7, channels="RootMyb1"{wind})')["del"]
        for wind in ("", ", wind=RANGE(4, 9)")
    )
    assert known == given
    assert script.value('STATS(runs, "Wind1VelX")')["mean"].tolist() == [4, 5, 6, 7, 8, 9]


def test_starts_and_seeds_multiply_the_runs(script, program, monkeypatch):
    monkeypatch.setattr("windlang.stdlib.openfast.run.write_wind", lambda *given: None)
    script('IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25')
    runs = script.value('OPENFAST("model/aerostar.fst", 8, duration=1, rpm=50, yaw=[-8, 8])')
    assert runs.names == ("8 m/s yaw=-8", "8 m/s yaw=8")
    runs = script.value('OPENFAST("model/aerostar.fst", DLC("1.2", speeds=[6, 8]), duration=1, rpm=50, seeds=2)')
    assert runs.names == ("NTM6.0_seed1", "NTM6.0_seed3", "NTM8.0_seed2", "NTM8.0_seed4")
    assert runs.wind_speeds == (6, 6, 8, 8)
    assert (
        "yaw has 3 values for 2 runs" in script.error('OPENFAST("model/aerostar.fst", [6, 8], yaw=[1, 2, 3])').message
    )
    assert "seeds is for turbulent" in script.error('OPENFAST("model/aerostar.fst", 8, seeds=2)').message
    script('OPENFAST("model/aerostar.fst", DLC("6.1"), duration=1, pitch=90)')
    assert any("DLC 6.1 is for parked" in warning for warning in script.warnings)


@pytest.mark.parametrize(("name", "jobs"), [("SIGINT", 1), ("SIGINT", 2), ("SIGKILL", 1), ("SIGKILL", 2)])
def test_a_killed_campaign_ends_its_children_and_goes_on_where_it_stopped(script, program, name, jobs):
    hanging = [7, 8][:jobs]
    for speed in hanging:
        program.with_name(str(speed)).write_text("hang")
    command = [sys.executable, "-m", "windlang", "run", script.write("six.wind", CAMPAIGN), "--jobs", str(jobs)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=hear_interrupts) as campaign:
        wait_until(lambda: set(hanging) <= set(speeds_started(program)))
        campaign.send_signal(getattr(signal, name))
        assert b"Traceback" not in campaign.communicate(timeout=60)[1]
    wait_until(lambda: not any(is_running(process) for _, process in starts_of(program)))

    for speed in hanging:
        program.with_name(str(speed)).unlink()
    before = len(starts_of(program))
    assert len(script(CAMPAIGN)["runs"].paths) == 6
    assert speeds_started(program)[before:] == [7, 8, 9]


def hear_interrupts():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a test run in the background would pass on its deafness


def test_a_cluster_makes_the_runs_and_drops_them_on_an_interruption(program, tmp_path):
    distributed = pytest.importorskip("distributed")
    program.with_name("6").write_text("hang")

    def interrupt(event):
        if isinstance(event, events.Advance) and event.done == 2:
            wait_until(lambda: 6 in speeds_started(program))
            raise KeyboardInterrupt

    options = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "dashboard_address": None}
    call = f'runs = OPENFAST("{tmp_path}/model/aerostar.fst", [4, 5, 6], duration=1, rpm=50)'
    with distributed.LocalCluster(**options) as cluster:
        with pytest.raises(KeyboardInterrupt):
            windlang.Session(tmp_path, cluster=cluster.scheduler_address, on_event=interrupt).run(call)
        wait_until(lambda: not any(is_running(process) for _, process in starts_of(program)))
        program.with_name("6").unlink()
        assert len(Script(tmp_path, cluster=cluster.scheduler_address)(call)["runs"].paths) == 3
    assert sorted(speeds_started(program)) == [4, 5, 6, 6]


def test_the_program_is_the_argument_then_the_variable_then_on_the_path(script, program, monkeypatch):
    call = 'OPENFAST("model/aerostar.fst", {}, duration=1, rpm=50{})'
    other = write_stand_in(script.folder / "a folder; $(with) 'marks'")
    script.session["other"] = str(other)
    monkeypatch.setenv("PATH", str(other.parent))
    script(call.format(4, ", program=other"))(call.format(5, ""))
    monkeypatch.delenv("WINDLANG_OPENFAST")
    script(call.format(6, ""))(call.format(7, ', program="bin/openfast"'))
    assert (speeds_started(other), speeds_started(program)) == ([4, 6], [5, 7])

    monkeypatch.setenv("PATH", str(script.folder))
    error = script.error(call.format(8, ""))
    assert error.message == "OpenFAST is not on the PATH"
    assert "conda install -c conda-forge openfast" in error.hint
    assert script.error(call.format(8, ', program="model/aero.dat"')).message == "cannot run model/aero.dat"


def test_check_and_embedded_expressions_never_start_it(script, program):
    assert main(["check", str(script.write("six.wind", f"{CAMPAIGN}\nRD (MAX({CAMPAIGN[7:]}[1]))"))]) == 0
    with pytest.raises(windlang.WindlangError, match="embedded expression"):
        windlang.evaluate(CAMPAIGN.partition("= ")[2])
    assert starts_of(program) == []
    assert not (script.folder / "openfast").exists()
