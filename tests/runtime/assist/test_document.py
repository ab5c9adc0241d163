"""What the language server relies on: its dry run leaves no trace, and no text breaks its answers."""

import re
import shutil
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.sessions import EXAMPLES

from windlang.lang.nodes import Kind
from windlang.runtime.assist import headers, lookup
from windlang.runtime.assist.completion import completions
from windlang.runtime.assist.cursor import statement_before
from windlang.runtime.assist.document import Document, sample_scope
from windlang.runtime.assist.outline import outline
from windlang.runtime.assist.semantics import semantic_pieces
from windlang.runtime.assist.signatures import signature_at
from windlang.runtime.library.series.crunch import runner

SAMPLES = sample_scope(EXAMPLES)

AUDITED = """
import os, sys
from pathlib import Path
from windlang.runtime.assist.document import Document, sample_scope
from windlang.runtime.help.entries import all_entries
from windlang.runtime.embed.session import Session

folder = Path(sys.argv[1])
samples = sample_scope(folder)
STARTS = ("subprocess.", "os.fork", "os.posix_spawn", "os.exec", "os.spawn", "os.system", "socket.connect")
CHANGES = ("os.mkdir", "os.rename", "os.remove", "os.rmdir", "tempfile.")

def audit(event, details):
    if event.startswith(STARTS + CHANGES) or (event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR)):
        print(event, details[0])

sys.addaudithook(audit)
files = [path for path in folder.rglob("*") if path.suffix in (".wind", ".ipt", ".in", ".cru")]
texts = [(path.read_text(encoding="utf-8"), path) for path in files]
for text, path in texts + [(entry.example, folder / "example.wind") for entry in all_entries()]:
    Document(text, path, samples).scope_at(len(text))
print("a real run:")
Session(folder).run_file(folder / "aerostar.ipt")
"""


def test_no_example_makes_the_dry_run_write_or_start_a_program(tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "examples")
    ended = subprocess.run([sys.executable, "-B", "-c", AUDITED, folder], capture_output=True, text=True, cwd=folder)
    dry, _, real = ended.stdout.partition("a real run:")
    assert (ended.returncode, dry) == (0, ""), ended.stderr
    assert "open" in real


def test_the_dry_run_solves_no_sweep():
    text = (EXAMPLES / "aerostar.ipt").read_text(encoding="utf-8")
    sweep = Document(text, EXAMPLES / "aerostar.ipt", SAMPLES._replace(variables={})).scope_at(0).variables["sweep"]
    assert sweep["wind"].all() and not sweep["power"].any()


@pytest.mark.parametrize(
    ("name", "reader"), [("a.wind", (headers, "read_headings")), ("a.cru", (runner, "read_inputs"))]
)
def test_a_data_file_is_read_again_only_when_it_has_changed(tmp_path, monkeypatch, name, reader):
    job = (EXAMPLES / "swrt-data" / "swrt.cru").read_text(encoding="utf-8")
    job = re.sub(r"17 +NumInCols.*?(?=-----)", "0\n0\nTitle\n", job, flags=re.DOTALL)
    text, reads, read = job if name == "a.cru" else 'LOAD "raw.tsv"', [], getattr(*reader)
    monkeypatch.setattr(*reader, lambda *arguments, **options: reads.append(1) or read(*arguments, **options))

    def titles():
        return Document(text, tmp_path / name, SAMPLES).scope_at(len(text)).table.titles

    (tmp_path / "raw.tsv").write_text("Time\tWind\n0\t1\n")
    assert titles() == titles() == ("Time", "Wind")
    assert len(reads) == 1
    (tmp_path / "raw.tsv").write_text("Time\tPower\n0\t1\n")
    assert titles() == ("Time", "Power")


@pytest.mark.parametrize(
    ("above", "statement"),
    [
        ("f(1)\nf(2)\n", "g(3"),
        ("CH_TW\n1 2\n3 4\n", ""),
        ("x = 1\n", "y = TABLE(a=1, ! first\n\n! second\nb=2,\nc="),
        ("x = 1\n", "PRINT MAX(a *\nb\n, c"),
        ("CH_TW\n1 2\n3 ", None),
    ],
)
def test_only_the_statement_at_the_cursor_is_read_again(above, statement):
    text = above + (statement or "")
    assert statement_before(f"{text}\nbelow", len(text), Kind.SCRIPT) == statement


TEXTS = {
    name: (EXAMPLES / name).read_text(encoding="utf-8")[:size]
    for name, size in (
        ("gust.wind", 900),
        ("aerostar-rotor.ipt", 1300),
        ("swrt-data/swrt.cru", None),
        ("iecwind5.ipt", None),
    )
}
TYPED = [*"()[]{}\"'.,=-!*1 \n", "", "DEF f(", "END\n", "LOAD ", "data", "C1", "EOGr", "CHANNEL ", "FOR x IN ", "🌬"]


@pytest.mark.parametrize("name", TEXTS)
@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.floats(0, 1), st.integers(0, 12), st.lists(st.sampled_from(TYPED), max_size=4).map("".join))
def test_any_edit_gets_answers_that_lie_within_the_text(name, share, deleted, typed):
    at = int(share * len(TEXTS[name]))
    text = TEXTS[name][:at] + typed + TEXTS[name][at + deleted :]
    document, at = Document(text, EXAMPLES / name, SAMPLES), at + len(typed)
    scope = document.scope_at(at)
    cursor = document.cursor_at(at, scope)
    signature_at(cursor, scope)
    lookup.origin(document, at)
    assert all(each.replaces < document.at(at).column for each in completions(cursor, scope))
    marked = [
        *document.problems,
        *filter(None, [lookup.explain(document, at), *(each.fix for each in document.problems)]),
    ]
    assert all(0 <= each.span.start <= each.span.end <= len(text) for each in marked)
    assert all(part.whole.start <= part.span.start <= part.span.end <= part.whole.end for part in outline(document))
    edges = [edge for span, _ in semantic_pieces(document) for edge in span[1:]]
    assert edges == sorted(edges)
    assert not any("\n" in span.text for span, _ in semantic_pieces(document))
