"""The `%%windlang` magic of IPython and Jupyter. `%load_ext windlang` registers it."""

import io
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from IPython.core import magic_arguments
from IPython.core.completer import CompletionContext, SimpleCompletion, context_matcher
from IPython.core.error import StdinNotImplementedError, UsageError
from IPython.core.magic import no_var_expand
from IPython.display import display

from windlang.lang.nodes import Kind
from windlang.runtime.assist.completion import completions
from windlang.runtime.assist.cursor import locate
from windlang.runtime.assist.scope import Scope, describe
from windlang.runtime.embed.session import Session, interpreter_of
from windlang.runtime.session import events
from windlang.shell.display import Display
from windlang.shell.streams import Streams
from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.plots.html import table_html

_MAGIC = "%%windlang"
_DOTS_PER_INCH = 90


def register(shell: Any) -> None:
    notebook = Notebook(shell)
    shell.register_magic_function(notebook.line, "line", "windlang")
    shell.register_magic_function(notebook.cell, "cell", "windlang")
    matchers = shell.Completer.custom_matchers
    matchers[:] = [each for each in matchers if not isinstance(getattr(each, "__self__", None), Notebook)]
    matchers.append(notebook.complete)


class Notebook:
    """One session, which lasts from cell to cell."""

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._display = Display(Streams())
        self.session = self._new_session()

    # IPython would fill in the braces of a windlang string itself.
    @no_var_expand  # type: ignore[untyped-decorator]
    def line(self, text: str) -> Session | None:
        """`%windlang STATEMENT` runs one line of windlang. `%windlang` alone gives the `windlang.Session`."""
        if not text.strip():
            return self.session
        with self._showing():
            self.session.run(text, name="<line>")
        return None

    def cell(self, line: str, text: str) -> None:
        """Run a cell of windlang: %%windlang [-i NAMES] [-o NAMES] [--as KIND] [--reset]

        -i a,b     copy Python's a and b into the session first; -i data=frame copies frame as data
        -o a,b     copy the session's a and b to Python afterwards; -o table=sweep copies sweep as table
        --as KIND  read the cell as propid, crunch or iecwind, and not as a script
        --reset    start with a new session
        """
        options, python = _options(line), self._shell.user_ns
        if missing := [source for _, source in options.inputs if source not in python]:
            raise UsageError(f"Python has no variable called {missing[0]}; {suggest(missing[0], python)}".rstrip("; "))
        if options.reset:
            self.session = self._new_session()
        # The magic is the cell's first line. In a job or an IECWind input an empty one would shift the rest.
        text = f"\n{text}" if options.kind in (Kind.SCRIPT, Kind.PROPID) else text
        with self._showing():
            for target, source in options.inputs:
                self.session[target] = python[source]
            self.session.run(text, kind=options.kind, name="<cell>")
            python.update({target: self.session[source] for target, source in options.outputs})

    @context_matcher(identifier="windlang")  # type: ignore[untyped-decorator]
    def complete(self, context: CompletionContext) -> dict[str, Any]:
        lines = context.full_text.split("\n")
        if lines[0].split()[:1] != [_MAGIC] or not context.cursor_line:
            return {"completions": []}
        before = "\n".join([*lines[1 : context.cursor_line], lines[context.cursor_line][: context.cursor_position]])
        scope = Scope.of(interpreter_of(self.session).workspace)
        found = completions(locate(before, scope), scope)
        typed = max((each.replaces for each in found), default=0)  # IPython replaces one stretch for them all
        offers = [before[len(before) - typed : len(before) - each.replaces] + each.text for each in found]
        kinds = [each.role.name.lower().rpartition("_")[2] for each in found]
        matches = [SimpleCompletion(text, type=kind) for text, kind in zip(offers, kinds, strict=True)]
        return {
            "completions": matches,
            "matched_fragment": before[len(before) - typed :],
            "suppress": True,
            "ordered": True,
        }

    def _new_session(self) -> Session:
        session = Session(on_event=self._show, ask=_ask)
        interpreter_of(session).workspace.shows_units = True
        return session

    def _show(self, event: events.Event) -> None:
        is_rich = hasattr(self._shell, "kernel")  # IPython in a terminal shows what the REPL does
        match event:
            case events.TableShown(table) if is_rich:
                display({"text/html": table_html(table), "text/plain": describe(table)}, raw=True)
            case events.Picture(figure) if is_rich:
                display({"image/png": self._png(figure), "text/plain": "a plot"}, raw=True)
            case events.Failure():
                pass  # the run raises it at its end
            case _:
                self._display.show(event)

    def _png(self, figure: Figure) -> bytes:
        from windlang.stdlib.plots.image import lay_out

        picture = io.BytesIO()
        lay_out(figure, interpreter_of(self.session).workspace.warn).savefig(picture, format="png", dpi=_DOTS_PER_INCH)
        return picture.getvalue()

    @contextmanager
    def _showing(self) -> Iterator[None]:
        """An error is raised, so that "Run all" stops at it, but shows as it does on the command line."""
        self._display = Display(Streams())  # IPython can swap the streams between cells
        try:
            yield
        except WindlangError as error:
            name = error.message.removeprefix("unknown name ")
            if name in self._shell.user_ns and name not in self._shell.user_ns_hidden:
                error.hint = f"Python has it: start the cell with {_MAGIC} -i {name}"
            vars(error)["_render_traceback_"] = str(error).splitlines
            raise
        finally:
            self._display.finish()


def _ask(question: events.Question) -> str | None:
    try:
        return input(question.prompt)
    except (EOFError, StdinNotImplementedError):
        return None


def _options(line: str) -> Namespace:
    parser = magic_arguments.MagicArgumentParser(_MAGIC, add_help=False)
    parser.add_argument("-i", dest="inputs", action="extend", nargs="+", default=[])
    parser.add_argument("-o", dest="outputs", action="extend", nargs="+", default=[])
    parser.add_argument("--as", dest="kind", choices=[each.value for each in Kind], default=Kind.SCRIPT)
    parser.add_argument("--reset", action="store_true")
    options: Namespace = parser.parse_args(line.replace(",", " ").split())
    options.inputs, options.outputs = [*map(_pair, options.inputs)], [*map(_pair, options.outputs)]
    return options


def _pair(text: str) -> tuple[str, str]:
    """The name to give, and the name to copy from."""
    target, _, source = text.partition("=")
    if not (target.isidentifier() and (source or target).isidentifier()):
        raise UsageError(f"expected a name, or new_name=name, found {text}")
    return target, source or target
