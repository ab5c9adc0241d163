"""Reads one entry from the terminal, with highlighting, completion, history and the toolbar."""

import os
from functools import lru_cache

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.filters import is_done
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import Style

from windlang.runtime.assist.scope import Scope
from windlang.runtime.interpret.interpreter import Interpreter
from windlang.shell.highlighting import WindlangLexer
from windlang.shell.repl.completer import SessionCompleter
from windlang.shell.repl.entries import Awaited, awaited
from windlang.shell.repl.history import lasting_history
from windlang.shell.repl.keys import key_bindings
from windlang.shell.repl.toolbar import toolbar_lines

_PROMPT = "wind> "
_CONTINUATION = "  ... "
# The terminal's own colours, which suit its background, dark or light.
_STYLE = {
    "prompt": "bold ansigreen",
    "pygments.keyword": "bold ansibrightblue",
    "pygments.operator.word": "bold ansibrightblue",
    "pygments.name.builtin": "ansicyan",
    "pygments.name.function": "ansicyan",
    "pygments.name.constant": "ansimagenta",
    "pygments.name.variable": "ansimagenta",
    "pygments.literal.number": "ansiyellow",
    "pygments.literal.string": "ansigreen",
    "pygments.comment": "ansibrightblack",
    "toolbar": "bg:#303a46 #d0d6dd",
    "current": "bold underline #ffd75f",
}
_PLAIN_STYLE = {"toolbar": "reverse", "current": "bold underline"}


class Prompt:
    _interpreter: Interpreter
    _scope: Scope

    def __init__(self) -> None:
        completer, plain = SessionCompleter(lambda: self._scope), bool(os.environ.get("NO_COLOR"))
        self._awaited = lru_cache(maxsize=4)(self._judge)
        self._session: PromptSession[str] = PromptSession(
            [("class:prompt", _PROMPT)],
            prompt_continuation=[("class:prompt", _CONTINUATION)],
            multiline=True,
            lexer=PygmentsLexer(WindlangLexer),
            completer=completer,
            complete_in_thread=True,
            history=lasting_history(),
            auto_suggest=AutoSuggestFromHistory(),
            key_bindings=key_bindings(completer, self._awaited),
            style=Style.from_dict(_PLAIN_STYLE if plain else _STYLE),
            include_default_pygments_style=False,
            color_depth=ColorDepth.MONOCHROME if plain else None,
        )
        # prompt_toolkit's own toolbar shows only on terminals that report where their cursor is.
        toolbar = Window(FormattedTextControl(self._toolbar), height=2, style="class:toolbar")
        application, layout = self._session.app, self._session.layout
        everything = HSplit([layout.container, ConditionalContainer(toolbar, ~is_done)])
        application.layout = Layout(everything, layout.current_window)
        application.renderer.cpr_not_supported_callback = None

    def read(self, interpreter: Interpreter, scope: Scope) -> str:
        """Raises KeyboardInterrupt for Ctrl-C, and EOFError for Ctrl-D."""
        self._interpreter, self._scope = interpreter, scope
        self._awaited.cache_clear()
        return self._session.prompt(set_exception_handler=False)

    def _judge(self, text: str) -> Awaited | None:
        try:
            return awaited(text, self._interpreter)
        except Exception:  # running the entry then reports the fault
            return None

    def _toolbar(self) -> StyleAndTextTuples:
        before = self._session.default_buffer.document.text_before_cursor
        waiting = self._awaited(before.rpartition("\n")[0])
        try:
            first, second = toolbar_lines(before, self._scope, waiting, get_app().output.get_size().columns - 1)
        except Exception:  # a fault here must not cost the user the line
            return []
        return [("", " "), *first, ("", "\n "), *second]


def ask(question: str) -> str:
    """Read an answer. Going through prompt_toolkit keeps what was typed ahead."""
    session: PromptSession[str] = PromptSession(question)
    session.app.renderer.cpr_not_supported_callback = None
    return session.prompt()
