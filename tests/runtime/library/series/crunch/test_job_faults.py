"""Job files as people save them, and what is wrong with bad ones."""

import pytest
from support.crunch import ASTM, EVERYTHING, job_text, results_of, run_job, write_data, write_random_runs
from support.sessions import Script

import windlang


def errors_of(script, *files, **options):
    path = script.write("job.cru", job_text(files or ("run.out",), **options))
    return script.session.check_file(path)


VARIATIONS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.replace("A heading", "Größe ! # 'x").encode("cp1252"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "commas": lambda text: text.replace("3 4 1 0.1 0.2 1", "3,4, 1 ,0.1,0.2,1").encode(),
    "logicals": lambda text: text.replace("True", ".TRUE.").replace("False", "f").encode(),
    "curly quotes": lambda text: text.replace('"C3 + C4"', "“c3 + c4”").encode(),
    "D exponents": lambda text: text.replace("0.4", "4.0D-01").encode(),
    "Ctrl-Z": lambda text: text.encode() + b"\x1a",
    "no last line end": lambda text: text.rstrip().encode(),
    "backslashes and case": lambda text: text.replace("data/", "DATA\\").encode(),
    "remarks": lambda text: text.replace("1 TimeCol", "1  1 = first, 2 = second").encode(),
    "an empty line before a value": lambda text: text.replace("0.4", "\n0.4").encode(),
}


@pytest.mark.parametrize("version", ["2.81", "3.01"])
def test_a_job_as_people_save_it_reads_like_a_clean_one(script, version):
    options = EVERYTHING | {"rainflow": "0||||||h", "time": "1 TimeCol|0", "aggregate": "all", "extremes": "0|h"}
    text = job_text(write_random_runs(script, 1), version=version, **options)
    Script(script.folder / "clean").run_file(script.write("job.cru", text))
    for name, vary in VARIATIONS.items():
        assert vary(text) != text.encode()
        (script.folder / "job.cru").write_bytes(vary(text))
        Script(script.folder / name).run_file("job.cru")
        assert results_of(script.folder / name) == results_of(script.folder / "clean"), name


def test_check_finds_every_fault_at_once_and_writes_nothing(script):
    write_data(script, Load=ASTM)
    before = sorted(script.folder.iterdir())
    errors = errors_of(
        script,
        "run.out",
        "lost.out",
        calculated='3|1|h|A - "C2 +"|B - "C5"|C - "SINE(C2)"',
        pmf="2|1|h|9 0 0|2 3 1",
        extrapolation="1|h|2 1 1.5",
    )
    lines = (script.folder / "job.cru").read_text().splitlines()
    faulty = ['A - "C2 +"', 'B - "C5"', 'C - "SINE(C2)"', "1", "9 0 0", "2 3 1", "2 1 1.5", '"lost.out"']
    assert [lines[error.line - 1] for error in errors] == faulty
    assert sorted(script.folder.iterdir()) == [script.folder / "job.cru", *before]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": "5, 5"}, "TEnd must be above 5"),
        ({"rows": (1, 2, 2)}, "must be below the titles and units"),
        ({"tabs": False, "fmt": "F9.2"}, "at least 11 wide"),
        ({"fmt": "I5"}, "not a Fortran format"),
        ({"aggregate": "all", "summary": "1|2"}, "an aggregate cannot have summary files"),
        ({"channels": "2|1|h|A kN 3 1 0"}, "OrigChan must be at most 2"),
        ({"filter": "1|2|3|2|1"}, "HiCut must be above 2"),
        ({"filter": "1|2|1|0|0,5"}, "one value too many"),
        ({"filter": "1|2|1|0|1", "time": "0|0"}, "the filter needs a time channel"),
        ({"filter": "1|3|1|0|1", "calculated": "1|1|h|A - 1"}, "channel 3 is made too late"),
        ({"calculated": "1|1|h|A - C1 + C2"}, "needs quotes"),
        ({"calculated": '1|1|h|A - "X"'}, "unknown name X"),
        ({"calculated": '1|1|h|A - "C0"'}, "channel"),
        ({"calculated": '2|1|h|A - "1"'}, "found a divider"),
        ({"calculated": '1|1|h|A - "1"|B - "2"'}, "found a divider"),
        ({"rows": (1, 0, 3), "calculated": '1|1|h|"A" "m" "C1"'}, "only a title and an equation"),
        ({"roses": "1|h|R 1 2 4"}, "the same units"),
        ({"peaks": "1|2|T|h|2 T MEAN T 3"}, "both thresholds must be MEAN"),
        ({"peaks": "1|2|T|h|2 T 4 T 3"}, "may not exceed"),
        ({"pmf": "1|2000000000|h|2 0 0"}, "the limit is"),
        ({"extrapolation": "2000000000|h|2 1 0.5"}, "found a divider"),
        ({"summary": "2|2 3", "calculated": "1|1|h|LOAD - 1"}, "two channels would both write"),
    ],
)
def test_one_fault_gives_one_error(script, options, message):
    write_data(script, Load=ASTM)
    (error,) = errors_of(script, **options)
    assert message in error.message
    assert error.path.endswith("job.cru")


def test_a_job_that_ends_too_soon(script):
    (error,) = script.session.check_file(script.write("job.cru", job_text().rsplit("\n", 6)[0]))
    assert "after this line" in error.message


def test_outputs_never_clash_or_replace_data(script):
    for name in ("a/run.out", "b/run.dat", "run.mod"):
        write_data(script, name, Load=ASTM)
    with pytest.raises(windlang.WindlangError, match="would both write run.sts"):
        run_job(script, "a/run.out", "b/run.dat")
    with pytest.raises(windlang.WindlangError, match="is an input of this job"):
        run_job(script, "run.mod", mod=True)
    assert not (script.folder / "run.sts").exists()
    write_data(script, "made.out", Load=ASTM)
    run_job(script, "made.out", mod=True)
    with pytest.raises(windlang.WindlangError, match="is an input of this job"):
        run_job(script, "made.mod", mod=True)


def test_titles_cannot_steer_an_output(script):
    write_data(script, Load=ASTM)
    options = {"calculated": '1|1|h|"../../x" - C2', "peaks": "1|1|F|h|3 T 0 T 0"}
    out = Script(script.folder / "out")
    out.run_file(script.write("a.cru", job_text(aggregate="../up", **options)))
    out.run_file(script.write("b.cru", job_text(stats=False, summary="1|3", calculated=options["calculated"])))
    assert sorted(results_of(out.folder)) == [".._.._x.sum", "up.sts", "up_.._.._x.pek"]


def test_a_file_with_other_channels_is_not_misread(script):
    write_data(script, "a.out", A=ASTM)
    write_data(script, "b.out", B=ASTM, A=ASTM)
    run_job(script, "a.out", "b.out", pmf="1|2|h|2 0 0")
    assert script.warnings == ["channel 2 is B in this file, but A in the job's first file"]
    with pytest.raises(windlang.WindlangError, match="has 3 channels, but the job's first file has 2"):
        run_job(script, "a.out", "b.out", calculated="1|1|h|Twice - 2*C2")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": "1, 9"}, "does not cover 1 to 9 s"),
        ({"records": 10}, "asks for 10 records, and this file has 9"),
        ({"filter": "1|2|1|0|1.5"}, "above the Nyquist frequency"),
        ({"time": "2|0", "averages": "1|h|Slow 2 1"}, "need times that rise"),
    ],
)
def test_data_that_does_not_suit_the_job(script, options, message):
    write_data(script, Load=ASTM)
    with pytest.raises(windlang.WindlangError, match=message) as caught:
        run_job(script, **options)
    assert caught.value.path.endswith("run.out")
