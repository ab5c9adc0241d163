"""The keys that differ from prompt_toolkit's own: Enter and Tab."""

import os
import re
from collections.abc import Callable

from prompt_toolkit.buffer import Buffer, CompletionState
from prompt_toolkit.completion import Completion
from prompt_toolkit.document import Document
from prompt_toolkit.enums import DEFAULT_BUFFER
from prompt_toolkit.filters import has_focus
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from windlang.shell.repl.completer import SessionCompleter, for_menu
from windlang.shell.repl.entries import Awaited

_INDENT = "  "
_BLOCK_END = re.compile(r"\s*(END|ELSE|ELSEIF)\b(?!\s*=)", re.IGNORECASE)


def key_bindings(completer: SessionCompleter, awaited: Callable[[str], Awaited | None]) -> KeyBindings:
    keys, typing = KeyBindings(), has_focus(DEFAULT_BUFFER)

    # Typed ahead, a line can end in LF, as the terminal translates CR while a statement runs.
    @keys.add("enter", filter=typing)
    @keys.add("c-j", filter=typing)
    def run_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        waiting = awaited(buffer.text)
        if _BLOCK_END.match(line := buffer.document.current_line) and buffer.document.is_cursor_at_the_end:
            closes = line.split()[0].upper() == "END"
            _indent_last_line(buffer, (waiting.depth if waiting else 0) - (not closes))
        if waiting is None or re.search(r"\n\s*$" if waiting.is_row else r"\n\s*\n\s*$", buffer.text):
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=False)
            buffer.insert_text(_INDENT * waiting.depth)

    @keys.add("escape", "enter", filter=typing)
    def add_line(event: KeyPressEvent) -> None:
        event.current_buffer.newline()

    @keys.add("tab", filter=typing)
    def complete(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_next()
        elif buffer.document.cursor_position_row and not buffer.document.current_line_before_cursor.strip():
            buffer.insert_text(_INDENT)
        else:
            # Not left to the background completer, whose answer would come after the keys that follow this one.
            _complete(buffer, completer)

    return keys


def _indent_last_line(buffer: Buffer, depth: int) -> None:
    earlier, newline, line = buffer.text.rpartition("\n")
    buffer.document = Document(earlier + newline + _INDENT * depth + line.lstrip())


def _complete(buffer: Buffer, completer: SessionCompleter) -> None:
    """Insert the only completion, or what they all share, or else the first of the menu."""
    before = buffer.document.text_before_cursor
    found = completer.offers(before)
    best = [each for each in found if each.continues(before)] or found
    if not best:
        return
    typed, shared = best[0].replaces, os.path.commonprefix([each.text for each in best])  # noqa: RUF071
    adds = len(shared.lstrip('"')) > typed and all(each.replaces == typed for each in best)
    if len(best) == 1 or (adds and not shared.isdigit()):  # half a code would read as another code
        buffer.apply_completion(Completion(shared, -typed))
    else:
        buffer.complete_state = CompletionState(buffer.document, for_menu(found))
        buffer.complete_next()
