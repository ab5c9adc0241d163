"""What the language server relies on: its dry run leaves no trace, and no text breaks its answers."""

import shutil
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.sessions import EXAMPLES

from windlang.runtime.assist import headers, lookup
from windlang.runtime.assist.completion import completions
from windlang.runtime.assist.document import Document, sample_scope
from windlang.runtime.assist.outline import outline
from windlang.runtime.assist.semantics import semantic_pieces
from windlang.runtime.assist.signatures import signature_at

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


def test_a_data_file_is_read_again_only_when_it_has_changed(tmp_path):
    def unknown():
        found = Document('LOAD "log.csv"\nPRINT Wind, Power', tmp_path / "a.wind", SAMPLES).problems
        return [each.span.text for each in found]

    (tmp_path / "log.csv").write_text("Time,Wind\n0,1\n")
    assert unknown() == ["Power"]
    reads = headers._read_header.cache_info().misses
    assert unknown() == ["Power"]
    assert headers._read_header.cache_info().misses == reads
    (tmp_path / "log.csv").write_text("Time,Power\n0,1\n")
    assert unknown() == ["Wind"]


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
