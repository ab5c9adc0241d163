"""The commands that only the REPL has. They start with a colon, which nothing in the language does."""

import re
import textwrap
from collections.abc import Callable
from typing import NamedTuple, Protocol

from windlang.lang.nodes import Kind
from windlang.runtime.assist.scope import Scope, describe
from windlang.runtime.session.events import Question, TableShown, Text
from windlang.shell.display import Display
from windlang.shell.repl.saving import replay_of
from windlang.shell.repl.transcript import Transcript
from windlang.stdlib.errors import WindlangError, counted, suggest
from windlang.stdlib.formats.common.safe_writing import write_text
from windlang.stdlib.table import Table

_ALIASES = {"exit": "quit", "q": "quit", "variables": "vars", "who": "vars", "whos": "vars", "?": "help"}
_WITH_COLON = re.compile(r"\s*(?::\s*(\S*)|(\?))\s*(.*)", re.DOTALL)
_BARE = re.compile(r"\s*([a-zA-Z]{3,})(\(\))?\s*")
_BARE_SAVE = re.compile(r"\s*save\s+([^\s,=]+\.wind[\"']?)\s*", re.IGNORECASE)  # SAVE itself takes two values
_KEYS = {
    "Tab": "complete a name, a code or a path",
    "Enter": "run the entry once it is whole",
    "Alt-Enter": "add a line without running",
    "Up, Ctrl-R": "recall or search earlier entries",
    "Right": "take the grey suggestion",
    "Ctrl-C": "drop the entry, or stop a computation and undo it",
    "Ctrl-D": "leave",
}


class Repl(Protocol):
    """What a command may use of the loop that calls it."""

    display: Display
    transcript: Transcript
    scope: Scope
    is_over: bool

    def remark(self, text: str) -> None: ...
    def ask(self, question: Question) -> str | None: ...
    def reset(self) -> None: ...


class ReplCommand(NamedTuple):
    argument: str
    summary: str
    action: Callable[[Repl, str], None]


def find_command(text: str, scope: Scope) -> tuple[ReplCommand, str] | None:
    """The command that an entry asks for, with its argument. A word that means nothing else needs no colon."""
    if found := _WITH_COLON.fullmatch(text):
        name, argument = _full_name(found[1] or found[2] or "help"), found[3].strip()
        if name not in COMMANDS:
            known = [f":{each}" for each in COMMANDS]
            hint = suggest(f":{name}", known, f"the commands are {', '.join(known)}")
            raise WindlangError(f"the REPL has no command :{name[:40]}", hint)
        if argument and not COMMANDS[name].argument:
            raise WindlangError(f":{name} takes nothing after it")
        return COMMANDS[name], argument
    if found := _BARE_SAVE.fullmatch(text):
        return COMMANDS["save"], found[1]
    if found := _BARE.fullmatch(text):
        word, command = found[1], COMMANDS.get(_full_name(found[1]))
        taken = (
            word in scope.variables or word.upper() in scope.functions or (scope.table and scope.table.matches(word))
        )
        if command and not command.argument and not taken:
            return command, ""
    return None


def _full_name(word: str) -> str:
    return _ALIASES.get(word.lower(), word.lower())


def _list_variables(repl: Repl, argument: str) -> None:
    scope = repl.scope
    rows = {name: describe(value) for name, value in scope.variables.items()}
    rows |= {function.signature: "a function" for function in scope.functions.values()}
    table = Table.of([("name", "", list(rows)), ("value", "", list(rows.values()))])
    repl.display.show(TableShown(table) if rows else Text("there are no variables yet"))


def _undo(repl: Repl, argument: str) -> None:
    step = repl.transcript.undo()
    if step is None:
        repl.remark("there is nothing to undo")
        return
    first, *others = step.text.strip().split("\n")
    what = textwrap.shorten(first, 60, placeholder=" ...") + (
        f" (and {counted(len(others), 'line')})" if others else ""
    )
    files = "; the files that it wrote stay" if step.wrote else ""
    repl.remark(f"undid {'the pasted deck' if step.kind is Kind.PROPID else what}{files}")


def _reset(repl: Repl, argument: str) -> None:
    repl.reset()
    repl.remark("the session is new again")


def _save(repl: Repl, argument: str) -> None:
    name, workspace = argument.strip("\"'"), repl.transcript.workspace
    if not name.strip("./\\") or "\0" in name:
        raise WindlangError(":save needs the name of a file", "write :save study.wind")
    path = workspace.save_path(name if name.lower().endswith(".wind") else f"{name}.wind")
    replay = replay_of(repl.transcript, path)
    if others := [str(each) for each in replay.files if each.exists() and not workspace.claims.wrote(each)]:
        answer = repl.ask(Question(f"Overwrite {' and '.join(others)}? [y/N] "))
        if (answer or "").strip().lower() not in ("y", "yes"):
            repl.remark("nothing is saved")
            return
    for each in replay.files:
        workspace.claim(each)
    for each, text in reversed(replay.files.items()):
        write_text(each, text)
    decks = [each.name for each in replay.files if each != path]
    beside = f"; keep {' and '.join(decks)}, as pasted, beside it" if decks else ""
    repl.remark(f"saved {counted(len(repl.transcript.steps), 'statement')} to {path}{beside}")
    for caveat in replay.caveats:
        repl.display.streams.diagnose(f"warning: {caveat}")


def _help(repl: Repl, argument: str) -> None:
    if argument and not argument.startswith(":"):
        repl.transcript.run_script(f"HELP {argument}")
        return
    commands = {f":{name} {each.argument}": each.summary for name, each in COMMANDS.items()}
    for heading, rows in (("command", commands), ("key", _KEYS)):
        repl.display.show(TableShown(Table.of([(heading, "", list(rows)), ("what it does", "", list(rows.values()))])))
    repl.display.show(Text("\nHELP lists the language's keywords and functions, and HELP NAME explains one."))


def _quit(repl: Repl, argument: str) -> None:
    repl.is_over = True


COMMANDS = {
    "vars": ReplCommand("", "list the variables and functions", _list_variables),
    "undo": ReplCommand("", "take back the last statement that changed anything", _undo),
    "reset": ReplCommand("", "start again with a new session", _reset),
    "save": ReplCommand("FILE", "save the statements that succeeded as a script", _save),
    "help": ReplCommand("[NAME]", "list these commands and the keys, or explain a name", _help),
    "quit": ReplCommand("", "leave the REPL", _quit),
}
