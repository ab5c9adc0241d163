"""The `%%windlang` magic: the example notebook in a real kernel, and the rest in an IPython of this process."""

import base64
import shutil

import nbformat
import numpy as np
import pandas
import pytest
from IPython.core.completer import provisionalcompleter
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from nbclient import NotebookClient
from support.sessions import EXAMPLES
from traitlets.config import Config

import windlang


def test_the_example_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shutil.copy(EXAMPLES / "aerostar-rotor.ipt", tmp_path)
    notebook = nbformat.read(EXAMPLES / "notebook.ipynb", as_version=4)
    failing = nbformat.v4.new_code_cell("%%windlang\nx = 1\nPRINT peek", metadata={"tags": ["raises-exception"]})
    notebook.cells.append(failing)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    table, plot, peak, energy, radius, error = (each for cell in notebook.cells for each in cell.get("outputs", ()))

    assert "<th>power</th>" in table.data["text/html"]
    assert base64.b64decode(plot.data["image/png"]).startswith(b"\x89PNG")
    assert " kW at " in peak.text
    # The share of a Weibull distribution between 4 and 20 m/s is exp(-(4/7)^2) - exp(-(20/7)^2).
    assert int(energy.text.split()[-2]) == pytest.approx(8760 * 0.7211, rel=0.02)
    assert float(radius.data["text/plain"]) == pytest.approx(26.25 * 0.3048, rel=1e-4)
    assert error.ename == "WindlangError"
    assert error.traceback == [
        "<cell>:3:7: error: unknown name peek",
        "    PRINT peek",
        "          ^^^^",
        "hint: did you mean peak?",
    ]


@pytest.fixture(scope="module")
def ipython(tmp_path_factory):
    settings = Config({"HistoryManager": {"enabled": False}, "IPCompleter": {"use_jedi": False}})
    shell = InteractiveShell(config=settings, ipython_dir=str(tmp_path_factory.mktemp("ipython")))
    yield shell
    shell.restore_sys_module_state()
    shell.cleanup()


@pytest.fixture
def cell(ipython, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    windlang.load_ipython_extension(ipython)
    return lambda options, text: ipython.run_cell_magic("windlang", options, text)


def test_values_go_both_ways_and_only_when_asked(ipython, cell):
    python = ipython.user_ns
    python.update(speeds=np.array([3.0, 4.0]), frame=pandas.DataFrame({"Time": [0, 1], "Load": [5, 7]}), kept=1)
    cell("-i speeds, data=frame -o length total=sum", "length = SQRT(SUM(speeds^2))\nsum = SUM(Load)\nkept = 2")
    assert (python["length"], python["total"], python["kept"]) == (5, 12, 1)


def test_the_session_lasts_until_it_is_reset(ipython, cell, capsys):
    ipython.user_ns["x"] = "Python's"
    cell("", "x = 2\nDEF double(y) = 2*y")
    ipython.run_line_magic("windlang", 'PRINT "{x} {double(x)}"')
    assert capsys.readouterr().out == "2 4\n"
    assert ipython.run_line_magic("windlang", "")["x"] == 2
    with pytest.raises(windlang.WindlangError, match="start the cell with %%windlang -i x"):
        cell("--reset", "PRINT x")


def test_a_failed_cell_hands_python_nothing(ipython, cell):
    with pytest.raises(windlang.WindlangError, match="unknown name second"):
        cell("-o first second", "first = 1")
    assert "first" not in ipython.user_ns


@pytest.mark.parametrize(
    ("options", "said"), [("-i absent", "no variable called absent"), ("-o a.b", "a name"), ("-x", "-x")]
)
def test_wrong_options_are_named(cell, options, said):
    with pytest.raises(UsageError, match=said):
        cell(options, "x = 1")


def test_a_cell_can_be_an_old_file(cell, tmp_path, capsys):
    cell("--as iecwind", (EXAMPLES / "iecwind5.ipt").read_text(encoding="utf-8"))
    assert (tmp_path / "EWM50.wnd").exists()
    assert "wrote " in capsys.readouterr().err


def test_a_value_shows_with_its_unit(cell, capsys):
    cell("", 'CONVERT(1[km], "m")')
    assert capsys.readouterr().out == "1000 m\n"


def test_warnings_show(cell, capsys):
    cell("", "x = 1/[0, 1]")
    assert "<cell>:2:5: warning" in capsys.readouterr().err


def test_completion_knows_the_session(ipython, cell):
    def completed(text):
        with provisionalcompleter():
            return [text[: each.start] + each.text for each in ipython.Completer.completions(text, len(text))]

    cell("", 'LOAD TABLE(RotTorq=[1])\nCHANNEL "B1 Flap" = 1')
    assert completed("%%windlang\nx = 2*RotT") == ["%%windlang\nx = 2*RotTorq"]
    assert completed("%%windlang -o x\nx = data.B") == ['%%windlang -o x\nx = data["B1 Flap"]']
    assert completed("x = 2*RotT") == []
