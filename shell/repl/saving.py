"""Writes a REPL session as a script that replays to the same state, and says where it cannot."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.nodes import Kind, Program
from windlang.lang.printer import expression_text, number_text
from windlang.lang.source import Source
from windlang.runtime.declare import registry
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value, items_of, text_of
from windlang.runtime.values.quantity import Quantity
from windlang.shell.repl import paths
from windlang.shell.repl.entries import parse_entry
from windlang.shell.repl.transcript import Step, Transcript
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.limits import DEFAULT_LIMITS


class Replay(NamedTuple):
    files: dict[Path, str]  # the script, and beside it each pasted deck that only deck rules can read
    caveats: list[str]


def replay_of(transcript: Transcript, path: Path) -> Replay:
    workspace, caveats = transcript.workspace, []
    decks: dict[Path, str] = {}
    lines = ["! Saved from the windlang REPL."]
    if options := _options(workspace):
        lines.append(f"! Run it with {options}")
        caveats.append(f"the script does not hold this session's options: run it with {options}")
    for name, value in transcript.given.items():
        if (written := literal(value)) is None:
            caveats.append(f"the script does not hold the value of {name}: run it with the same --set")
        else:
            lines.append(f"DEFAULT {name}={written}")
    moves = path.parent.resolve() != Path.cwd().resolve()
    below_block = False
    for step in transcript.steps:
        program = parse_entry(step.text, step.kind, workspace)
        _refuse_own_input(program, path)
        text = paths.relocated(program, step.text, path.parent, workspace) if moves else step.text
        if step.kind is Kind.PROPID:
            suffix = ".in" if workspace.settings.propid_version == 5 else ".ipt"  # an included deck follows its name
            deck = path.with_name(f"{path.stem}-deck{len(decks) + 1}{suffix}")
            decks[deck], text = f"{text.rstrip()}\n", f"INCLUDE {literal(deck.name)}"
        elif below_block and isinstance(program.body[0], nodes.Show) and not text.lstrip()[0].isalpha():
            text = f"PRINT {text.lstrip()}"  # bare, it would be one more row of the block
        below_block = step.kind is Kind.SCRIPT and _ends_with_block(program)
        reasons = _reasons(step, moves and paths.computes_a_path(program, workspace))
        lines += [f"! This {reason}." for reason in reasons]
        caveats += [f"line {len(lines) + 1} {reason}" for reason in reasons]
        lines += text.split("\n")
    return Replay({path: "\n".join(lines) + "\n", **decks}, caveats)


def literal(value: Value) -> str | None:
    """The script text of a value, or None if it has none."""
    if isinstance(value, str):
        writable = "\n" not in value and not ('"' in value and "'" in value)
        return expression_text(nodes.Word(value, Source(value).whole)) if writable else None
    if isinstance(value, Quantity) and isinstance(value.magnitude, float):
        number = literal(value.magnitude)
        return f"{number}[{value.label}]" if number and value.unit and value.unit.stated and value.label else number
    if isinstance(value, bool):
        return text_of(value)
    if isinstance(value, float):
        return number_text(value) if math.isfinite(value) else "NAN" if math.isnan(value) else None
    if isinstance(value, np.ndarray | Quantity) or type(value) is tuple:
        items = [literal(item) for item in items_of(value)]
        return None if None in items else f"[{', '.join(map(str, items))}]"
    return None


def _reasons(step: Step, computes_a_path: bool) -> list[str]:
    reasons = [step.caveat] if step.caveat else []
    if step.answers:
        answers = ", ".join(answer.strip() or "Enter" for answer in step.answers)
        reasons.append(f"asked questions, which a script cannot answer; the answers were {answers}")
    if computes_a_path:
        reasons.append("computes the name of a file, which is now looked for beside the script")
    return reasons


def _options(workspace: Workspace) -> str:
    version = workspace.settings.propid_version
    limits = zip(workspace.limits._fields, workspace.limits, DEFAULT_LIMITS, strict=True)
    changed = [f"--limit {name}={value}" for name, value, default in limits if value != default]
    changed += ["--strict"] if workspace.settings.strict else []
    return " ".join([f"--propid-version {version}", *changed] if version else changed)


def _ends_with_block(program: Program) -> bool:
    last = program.body[-1]
    return isinstance(last, nodes.KeywordLine) and registry.KEYWORDS[last.keyword.text.upper()].form.has_rows


def _refuse_own_input(program: Program, path: Path) -> None:
    for value in paths.named_inputs(program):
        if (found := paths.existing_file(paths.name_of(value))) and found.resolve() == path.resolve():
            raise WindlangError(f"this session reads {path}, so it is not overwritten", "choose another name")
