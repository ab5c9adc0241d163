"""Hands prompt_toolkit the language's completions, and those of the REPL's own commands."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from prompt_toolkit import completion as toolkit
from prompt_toolkit.document import Document

from windlang.runtime.assist.completion import Completion, completions, offer, paths, ranked, topics
from windlang.runtime.assist.cursor import locate
from windlang.runtime.assist.scope import Scope
from windlang.shell.repl.commands import COMMANDS

_REPL_COMMAND = re.compile(r"\s*(:\w*)(?:\s+[\"']?(.*))?")


class SessionCompleter(toolkit.Completer):
    def __init__(self, scope: Callable[[], Scope]) -> None:
        self._scope = scope

    def get_completions(self, document: Document, complete_event: toolkit.CompleteEvent) -> list[toolkit.Completion]:
        return for_menu(self.offers(document.text_before_cursor, asked=complete_event.completion_requested))

    def offers(self, before: str, *, asked: bool = True) -> list[Completion]:
        try:
            return entry_completions(before, self._scope(), asked=asked)
        except Exception:  # a fault here must not cost the user the line
            return []


def for_menu(found: list[Completion]) -> list[toolkit.Completion]:
    return [toolkit.Completion(each.text, -each.replaces, each.label, each.meaning) for each in found]


def entry_completions(before: str, scope: Scope, *, asked: bool = True) -> list[Completion]:
    if before.lstrip().startswith(":"):
        return ranked(_repl_command(before), before)
    return completions(locate(before, scope), scope, asked=asked)


def _repl_command(before: str) -> Iterator[Completion]:
    found = _REPL_COMMAND.fullmatch(before)
    if found and found[2] is None:
        for name, command in COMMANDS.items():
            yield from offer(found[1], f":{name}", command.summary)
    elif found and found[1] == ":save":
        yield from paths(found[2], Path())
    elif found and found[1] == ":help":
        yield from topics(found[2])
