"""Judges what has been entered at the prompt: whether it is a deck, and whether more lines are needed."""

from typing import NamedTuple

from windlang.lang import nodes
from windlang.lang.kinds import count_lines
from windlang.lang.nodes import Expression, KeywordLine, Kind, Program
from windlang.runtime.assist.scope import dry_run
from windlang.runtime.declare import registry
from windlang.runtime.interpret.interpreter import Interpreter
from windlang.runtime.session.loading import load_text
from windlang.runtime.session.rows import RowsExhaustedError
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError

TYPED_NAME = "<repl>"


class Awaited(NamedTuple):
    """What an unfinished entry needs next, and how many blocks and brackets stand open."""

    what: str
    depth: int = 0
    is_row: bool = False


def parse_entry(text: str, kind: Kind, workspace: Workspace) -> Program:
    return load_text(text, TYPED_NAME, kind, workspace.limits)


def line_values(program: Program) -> list[Expression]:
    """The values of a program's PROPID lines and of their rows."""
    lines = [statement for statement in program.body if isinstance(statement, KeywordLine)]
    rows = [row for line in lines for row in line.rows]
    return [value for line in lines for value in line.values] + [value for row in rows for value in row.values]


def is_deck(text: str, workspace: Workspace) -> bool:
    """Whether the text is several PROPID lines that use nothing which only a script has."""
    deck_lines, script_lines = count_lines(text, registry.forms())
    if deck_lines < 2 or script_lines:
        return False
    script = parse_entry(text, Kind.SCRIPT, workspace)
    lines = [statement for statement in script.body if isinstance(statement, KeywordLine)]
    values = line_values(script)
    alone = [statement.value for statement in script.body if isinstance(statement, nodes.Show)]
    names = [node.name for node in (*nodes.walk(tuple(values)), *alone) if isinstance(node, nodes.Name)]
    if script.errors or not _known_names(lines, workspace).issuperset(names):  # remarks, or a misspelt keyword
        return True
    in_column_one = all(statement.span.column == 1 for statement in lines)
    plain = all(isinstance(value, nodes.Number) or value.span.text[0] in "\"'" for value in values)
    return len(lines) == len(script.body) and in_column_one and plain and "{" not in text


def _known_names(lines: list[KeywordLine], workspace: Workspace) -> set[str]:
    """The names that have a value, and the words that these lines take bare, as ROTOR_MODEL takes bem."""
    parameters = (each for line in lines for each in registry.KEYWORDS[line.keyword.text.upper()].parameters)
    words = [word for each in parameters for choice in each.choices() for word in (choice.lower(), choice.upper())]
    return {*workspace.state.variables, *registry.VARIABLES, *(workspace.table or ()), *words}


def awaited(text: str, interpreter: Interpreter) -> Awaited | None:
    """None if the entry is whole, or is wrong in a way that no further line can mend."""
    workspace = interpreter.workspace
    if text.lstrip().startswith(":") or is_deck(text, workspace):
        return None
    program = parse_entry(text, Kind.SCRIPT, workspace)
    if unfinished := [error for error in program.errors if error.unfinished]:
        return Awaited(unfinished[-1].hint, len(unfinished))
    lines = [statement for statement in program.body if isinstance(statement, KeywordLine)]
    if program.errors or not lines or lines[-1] is not program.body[-1]:
        return None
    if not registry.KEYWORDS[lines[-1].keyword.text.upper()].form.has_rows:
        return None
    return _awaited_row(lines, interpreter)


def _awaited_row(lines: list[KeywordLine], interpreter: Interpreter) -> Awaited | None:
    """Only the last line's keyword knows how many rows it takes, so it is tried."""
    *earlier, block = lines
    errors = _errors([*earlier, block], interpreter)
    if errors and isinstance(errors[-1], RowsExhaustedError) and (errors[-1].line or 0) >= block.span.line:
        # The error for an empty row tells what the row holds.
        empty = block._replace(rows=(*block.rows, nodes.Row((), block.span.after)))
        usages = [each.hint for each in _errors([*earlier, empty], interpreter) if each.hint.startswith("write ")]
        what = usages[-1].removeprefix("write ") if usages else "the next row"
        fault = f"line {errors[0].line}: {errors[0].message}; " if errors[1:] else ""
        return Awaited(f"{fault}enter {what}", is_row=True)
    longer = block._replace(rows=block.rows + block.rows[-1:])
    if block.rows and not errors and not _errors([*earlier, longer], interpreter):  # nothing has given their count
        return Awaited("enter any further rows", is_row=True)
    return None


def _errors(lines: list[KeywordLine], interpreter: Interpreter) -> list[WindlangError]:
    try:
        with dry_run(interpreter.workspace):
            for line in lines:
                interpreter.execute(line, Kind.SCRIPT)
    except WindlangError as error:
        return [error, *error.others]
    return []
