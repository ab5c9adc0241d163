"""Aggregates, FILES, bad files among good ones, and the three ways of running them."""

import tracemalloc
from os.path import normcase

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.crunch import (
    ASTM,
    EVERYTHING,
    job_text,
    lines_of,
    numbers_of,
    results_of,
    run_job,
    write_data,
    write_random_runs,
)
from support.sessions import Script, windlang_command

import windlang
from windlang.runtime.session import events
from windlang.stdlib.series.file_set import FileSet

SCRIPT = """
runs = FILES("data/*.out")
SAVE STATS(runs, m=4), "statistics.csv"
SAVE EXTREMES(runs, "A", others="B"), "extremes.csv"
SAVE LIFETIME_DEL(runs, 4, [4, 6, 8, 10], 7, channels="A"), "lifetime.csv"
"""


@pytest.mark.parametrize("rainflow", ["2|10|T|F|4|3|h|3 0.5 0 0 0|4 1 0 0 0", "1|10|F|F|5|1|h|3 0.3 0"])
def test_an_aggregate_is_its_files_joined_end_to_end(script, rainflow):
    random = np.random.default_rng(3)
    whole = {"Time": 0.5 * np.arange(90), "Az": 37.0 * np.arange(90), "A": random.normal(size=90)}
    whole["B"] = np.round(2 * random.normal(size=90))
    write_data(script, "whole.out", **whole)
    for name, rows in (("a.out", slice(20)), ("b.out", slice(20, 65)), ("c.out", slice(65, 90))):
        write_data(script, name, **{title: values[rows] for title, values in whole.items()})
    options = {name: EVERYTHING[name] for name in ("azimuth", "pmf", "extremes")} | {"rainflow": rainflow}
    run_job(script, "whole.out", **options)
    run_job(script, "a.out", "b.out", "c.out", aggregate="all", **options)
    for suffix, ours, theirs in (("sts", 2, 2), ("azi", 0, 0), ("pmf", 0, 0), ("rcc", 0, 0), ("eev", 3, 2)):
        expected = numbers_of(script.folder / f"whole.{suffix}", theirs)
        assert expected.size
        assert_allclose(numbers_of(script.folder / f"all.{suffix}", ours), expected, atol=1e-10, err_msg=suffix)
    assert lines_of(script.folder / "all.sts")[3] == (
        "These aggregate statistics were based upon 90 records from 3 input files."
    )


def test_an_aggregate_lists_cycles_across_files_and_names_the_files_it_skipped(script):
    write_data(script, "a.out", Load=ASTM[:5])
    write_data(script, "b.out", Load=ASTM[5:])
    script.write("bad.out", "Time Load\n(s) (kN)\n0 1\n1\n2 3\n3 4\n")
    with pytest.raises(windlang.WindlangError) as caught:
        run_job(
            script, "a.out", "bad.out", "lost.out", "b.out", aggregate="all", rainflow="1|1|F|F|0|1|h|2 1", mod=True
        )
    assert [(error.path[-7:], error.line) for error in caught.value.others] == [("bad.out", 4)]
    assert_array_equal(numbers_of(script.folder / "all_Load.rcc")[:, 1], [4, 3, 7, 9])
    lines = lines_of(script.folder / "all.sts")
    assert lines[3].endswith("9 records from 2 of the 4 specified input files.")
    assert (lines[-4], lines[-2:]) == ("WARNING!", ["  bad.out", "  lost.out"])
    assert_array_equal(numbers_of(script.folder / "b.mod")[:, 1], ASTM[5:])


def test_one_bad_file_is_reported_with_its_line_and_the_rest_finish(script):
    names = write_random_runs(script, 3)
    script.write(names[0], "Time Load\n(s) (kN)\n0 1\n1 oops\n2 3\n")
    done = windlang_command("run", script.write("job.cru", job_text(names)), "--jobs", 2, "--out", "out")
    assert done.returncode == 1
    assert done.stderr.count("run1.out:4") == 1
    assert sorted(results_of(script.folder / "out")) == ["run2.sts", "run3.sts"]
    assert "from 2 of 3 files" in done.stdout


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with distributed.LocalCluster(
        **options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False}
    ) as local:
        yield local.scheduler_address


def test_processes_and_a_cluster_give_identical_results(tmp_path, monkeypatch, cluster):
    monkeypatch.chdir(tmp_path)  # after the workers started, so they have another current folder
    script = Script(tmp_path)
    names = write_random_runs(script, 4)
    options = EVERYTHING | {"filter": "0||||"}  # or each worker would spend a second importing scipy
    script.write("each.cru", job_text(names, summary="1|3", **options))
    script.write("all.cru", job_text(names, aggregate="all", **options | {"mod": False}))
    script.write("run.wind", SCRIPT + 'INCLUDE "each.cru"\nINCLUDE "all.cru"\n')
    found = []
    for name, settings in {"here": {}, "processes": {"jobs": 2}, "cluster": {"cluster": cluster}}.items():
        Script(tmp_path / name, **settings).run_file("run.wind")
        found.append(results_of(tmp_path / name))
    assert len(found[0]) == 3 + 4 * 7 + 1 + 6
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize("aggregate", [None, "all"])
def test_memory_follows_one_file(script, aggregate):
    time = np.arange(10_000.0)
    script.session["run"] = windlang.evaluate("TABLE(Time=t, Az=37*t, A=SIN(t^2), B=COS(t^1.5))", t=time)
    script('FOR n IN RANGE(1, 12)\n  SAVE run, "run{n}.outb"\nEND')
    options = EVERYTHING | {"binary": True, "aggregate": aggregate, "mod": False, "fmt": "ES12.5"}
    peaks = []
    for count in (1, 3, 12):  # the first pays for imports
        tracemalloc.start()
        run_job(script, *(f"run{number + 1}.outb" for number in range(count)), **options)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_files_sort_by_number_and_are_found_as_typed_on_windows(script):
    for number in (10, 2, 1):
        write_data(script, f"Runs/deep/run{number}.out", Load=[number, 0])
    expected = tuple(f"Runs/deep/run{number}.out" for number in (1, 2, 10))
    assert script.value('FILES("Runs/**/*.out").names') == expected
    # On Windows, the folders stay as they were typed.
    assert [*map(normcase, script.value(r'FILES("runs\DEEP\*.OUT").names'))] == [*map(normcase, expected)]
    assert_array_equal(script.value('[MAX(READ_TABLE(f).Load) FOR f IN FILES("*/*/*")]'), [1, 2, 10])
    assert "no file matches *.outb" in script.error('FILES("*.outb")').message


def test_functions_over_files_and_over_tables_agree(script):
    write_data(script, "a.out", Load=[1, 9, 2], Other=[4, 5, 6])
    write_data(script, "b.out", Load=[-3, 9, 0], Other=[7, 8, 9])
    for runs in ('FILES("*.out")', '["a.out", "b.out"]', '[READ_TABLE("a.out"), READ_TABLE("b.out")]'):
        found = script.value(f'STATS({runs}, "Other", m=1, fatigue="Load")')
        assert found["file"].tolist() == ["a.out", "a.out", "b.out", "b.out"]
        assert_allclose([found["mean"], found["del"]], [[5, 4, 8, 2], [np.nan, 7.5, np.nan, 10.5]])
        pooled = script.value(f'STATS({runs}, "Load", aggregate=TRUE, m=1)')
        assert_allclose(
            [pooled["mean"], pooled["std"], pooled["del"]], [[3], [np.std([1, 9, 2, -3, 9, 0], ddof=1)], [9]]
        )
        extremes = script.value(f'EXTREMES({runs}, "Load", others="Other")')
        assert extremes["file"].tolist() == ["b.out", "a.out"]
        assert_array_equal([extremes[title] for title in ("value", "time", "Other")], [[-3, 9], [0, 0.5], [7, 5]])
    assert script.value('STATS("a.out", "Load").mean') == 4
    assert events.Advance("STATS", 2, 2) in script.events


def test_runs_that_know_their_wind_need_no_wind_argument(script):
    paths = [write_data(script, f"{name}/result.out", Load=load) for name, load in (("a", [0, 2]), ("b", [-1, 5]))]
    assert "do not know their wind" in script.error('LIFETIME_DEL(FILES("*/*.out"), 1, mean=7)').message
    script.session["runs"] = FileSet("cases", ("slow", "fast"), tuple(paths), (5.0, 15.0))
    above = np.exp(-np.pi / 4 * (np.array([0, 10, 20]) / 7) ** 2)  # Rayleigh; half a cycle in 0.5 s is one a second
    assert_allclose(script.value('LIFETIME_DEL(runs, 1, mean=7, channels="Load")["del"]'), -np.diff(above) @ [2, 6])
    extremes = script.value('EXTREMES(runs, "Load")')
    assert (extremes["file"].tolist(), extremes["wind_speed"].tolist()) == (["fast", "fast"], [15, 15])


@pytest.mark.parametrize(
    ("first", "second", "alike"),
    [("deg/sec", "deg/s", True), ("kN·m", "kNm", True), ("MW", "mW", False), ("m/s", "ms", False)],
)
def test_pooling_goes_by_the_unit_and_not_its_spelling(script, first, second, alike):
    for name, unit, value in (("a.out", first, 1), ("b.out", second, 3)):
        script.write(name, f"Time\tLoad\n(s)\t({unit})\n0\t{value}\n1\t{value}\n")
    run_job(script, "a.out", "b.out", aggregate="all")
    assert len(script.warnings) == (0 if alike else 1)
    call = 'STATS(FILES("*.out"), "Load", aggregate=TRUE).mean'
    if alike:
        assert script.value(call) == 2
    else:
        assert f"Load is in {second} in this run, but in {first}" in script.error(call).message


def test_a_bad_or_unlike_file_fails_the_run_but_not_the_rest(script):
    write_data(script, "a.out", Load=[1, 2])
    script.write("b.out", "")
    script.write("c.out", "Time Load\n(s) (N)\n0 1000\n1 2000\n")
    write_data(script, "d.out", Load=[3, 4])
    error = script.error('found = STATS(FILES("*.out"), "Load", aggregate=TRUE)')
    assert [each.path[-5:] for each in (error, *error.others)] == ["b.out", "c.out"]
    assert script["found"]["mean"] == 2.5


def test_a_job_leaves_its_natural_pictures(script):
    names = ["run1.out"]
    write_data(script, names[0], Load=ASTM)
    options = {"azimuth": "1|2|1|1|T", "pmf": "1|4|h|2 0 0", "rainflow": "1|1|F|F|3|3|h|2 0.5 0 0 0"}
    Script(script.folder / "out", plots=True).run_file(script.write("job.cru", job_text(names, **options)))
    pictures = sorted(path.name for path in (script.folder / "out").glob("*.png"))
    assert pictures == ["run1.png", "run1_azi.png", "run1_pmf.png", "run1_rcc.png"]
