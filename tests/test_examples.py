"""Runs everything that a user is invited to copy: example files, the examples in HELP and the docs' blocks."""

import doctest
import re
import runpy
import shutil
from contextlib import suppress
from urllib.parse import unquote

import pytest
from support.openfast import openfast_program
from support.openfast_model import version_of, write_model
from support.sessions import EXAMPLES, ROOT, Script

from windlang.runtime.declare import registry
from windlang.runtime.embed.session import interpreter_of
from windlang.runtime.help.entries import all_entries
from windlang.runtime.help.topics import AREAS
from windlang.runtime.session import events
from windlang.shell.cli import main
from windlang.stdlib.plots.terminal import draw

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

RUNNABLE = sorted(path for path in EXAMPLES.rglob("*") if path.suffix.lower() in (".wind", ".ipt", ".in", ".cru"))
ENTRIES = list(all_entries())
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
REFERENCE = ROOT / "docs" / "reference"
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
ONLY_CHECKS = re.compile(r"^(ASSERT|MODE|INCV) ", re.MULTILINE)  # lines whose whole job is to pass or fail
RESULTS = (events.Text, events.TableShown, events.Picture, events.Written, events.Beep)


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def blocks_of(page):
    """The language, first line and code of each block that can be run."""
    text = page.read_text(encoding="utf-8")
    return [
        (found[2], text.count("\n", 0, found.start(3)), re.sub(f"(?m)^{found[1]}", "", found[3]))
        for found in BLOCK.finditer(text)
        if found[2] in ("wind", "python")
    ]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def state_of(script):
    state = interpreter_of(script.session).workspace.state
    return {
        (at, key): value
        for at, part in enumerate((state.variables, state.functions, state.slots))
        for key, value in part.items()
    }


def prepare_openfast(text, folder):
    """Text that runs OpenFAST needs the program, and the example's model in that program's layout."""
    if "OPENFAST(" in text:
        with suppress(*[pytest.skip.Exception] * ("HAS_OPENFAST(" in text)):  # text that asks first can do without
            write_model(folder / "openfast", version_of(openfast_program()))


def run_with_effect(script, text, name):
    """Run text, which has to show, write, ask or change something. Its pictures have to draw."""
    before, seen = state_of(script), len(script.events)
    script.answers = ["\n"]
    script.session.run(text, name=name)
    results = [event for event in script.events[seen:] if isinstance(event, RESULTS)]
    changed = [key for key, value in state_of(script).items() if before.get(key) is not value]
    asked = not script.answers
    assert results or changed or asked or ONLY_CHECKS.search(text), f"this does nothing:\n{text}"
    for event in results:
        if isinstance(event, events.Picture):
            assert "no values" not in draw(event.figure, 80, 24, colour=False, unicode=True)
        elif isinstance(event, events.Written):
            assert any(event.path.iterdir()) if event.path.is_dir() else event.path.stat().st_size > 0


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A copy of the examples, as the current folder."""
    copy = shutil.copytree(EXAMPLES, tmp_path / "examples", ignore=shutil.ignore_patterns("__*"))
    monkeypatch.chdir(copy)
    return copy


@pytest.mark.parametrize("path", RUNNABLE, ids=name_of)
def test_example_file_checks_and_runs(path, folder, tmp_path, monkeypatch, capsys):
    prepare_openfast(path.read_text(encoding="utf-8"), folder)
    file, before = folder / path.relative_to(EXAMPLES), contents(folder)
    monkeypatch.chdir(tmp_path)
    assert main(["check", str(file)]) == 0, capsys.readouterr().err
    assert contents(tmp_path) == before

    script = Script(tmp_path / "out").run_file(file)
    assert any(isinstance(event, RESULTS) for event in script.events) or state_of(script)
    written = {event.path for event in script.events if isinstance(event, events.Written)}
    made = contents(tmp_path).keys() - before.keys()
    # OPENFAST reports the folder of its run or its runs, and not each file in it.
    assert written == {next((place for place in written if place in file.parents), file) for file in made}
    assert contents(folder) == before


@pytest.mark.parametrize("entry", [entry for entry in ENTRIES if entry.example], ids=lambda entry: entry.name)
def test_example_in_help_runs(entry, folder):
    prepare_openfast(entry.example, folder)
    run_with_effect(Script(folder), entry.example, f"<example of {entry.name}>")


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.name)
def test_entry_has_a_summary_and_an_example_that_uses_it(entry):
    assert entry.summary.endswith(".")
    assert entry.folder in [area.folder for area in AREAS]
    if entry.group == "Functions":
        assert re.search(rf"\b{entry.name}\(", entry.example)
    elif entry.group in ("Commands", "Keywords"):
        assert re.search(rf"^\s*{entry.name}\b", entry.example, re.MULTILINE)


def test_only_a_keyword_can_be_hidden_from_help():
    hidden = [each for each in (*registry.KEYWORDS.values(), *registry.FUNCTIONS.values()) if not each.example]
    assert [each.name for each in hidden if not each.form.in_decks] == []


@pytest.mark.parametrize("page", [page for page in PAGES if page.parent != REFERENCE and blocks_of(page)], ids=name_of)
def test_blocks_of_a_page_run_in_order(page, folder):
    prepare_openfast("".join(code for _, _, code in blocks_of(page)), folder)
    script, names = Script(folder), {"__name__": "docs"}
    for language, line, code in blocks_of(page):
        in_place = "\n" * line + code  # so that an error gives the page's own line
        if language == "wind":
            run_with_effect(script, in_place, name_of(page))
        elif code.startswith(">>>"):
            session = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), line)
            assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session, clear_globs=False).failed
            names = session.globs
        else:
            exec(compile(in_place, page, "exec"), names)  # noqa: S102


def test_reference_is_current():
    made = runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["pages"]()
    kept = {page.name: page.read_text(encoding="utf-8") for page in REFERENCE.iterdir()}
    stale = sorted(name for name in made.keys() | kept.keys() if made.get(name) != kept.get(name))
    assert not stale, "run python docs/make_reference.py"


def test_the_stub_of_the_functions_is_current():
    made = runpy.run_path(str(ROOT / "docs" / "make_stub.py"))
    assert made["stub"]() == made["STUB"].read_text(encoding="utf-8"), "run python docs/make_stub.py"


def test_the_script_of_the_readmes_plot_draws_it(tmp_path):
    runpy.run_path(str(ROOT / "docs" / "make_plot.py"))["draw"](tmp_path)
    made, kept = ((folder / "power-curves.png").read_bytes() for folder in (tmp_path, ROOT / "docs"))
    assert made[:24] == kept[:24]  # a PNG of the same size: the pixels vary with matplotlib's version


def prose_of(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors_of(page):
    """The names that GitHub gives to a page's headings."""
    headings = re.findall(r"^#+ (.*)", re.sub(r"\]\([^)]*\)", "", prose_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_resolve(page):
    broken, anchors = [], {}
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose_of(page))):
        file, _, anchor = unquote(link).partition("#")
        target = page.parent / file if file else page
        if anchor and target.is_file() and target not in anchors:
            anchors[target] = anchors_of(target)
        if not target.exists() or (anchor and anchor not in anchors.get(target, ())):
            broken.append(link)
    assert broken == []
