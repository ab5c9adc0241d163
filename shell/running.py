"""`windlang run`, and `windlang` alone."""

import re
import signal
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from windlang.lang.nodes import Kind
from windlang.runtime.declare import registry
from windlang.runtime.embed.session import Session, interpreter_of
from windlang.runtime.session.file_claims import FileClaims
from windlang.runtime.session.workspace import Workspace
from windlang.shell.arguments import STANDARD_INPUT
from windlang.shell.display import Display
from windlang.shell.inputs import PIPED_NAME, Inputs
from windlang.shell.streams import Streams


def run(options: Namespace, streams: Streams) -> bool:
    # As an exception, a polite kill lets a half-written file be removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    display = Display(streams, quiet=options.quiet, debug=options.debug)
    inputs = Inputs(options, display)
    claims = FileClaims()
    for path in inputs.paths:
        claims.note_input(path)

    def prepare(name: str) -> tuple[Session, Callable[[], None]]:
        """A session for one file, and what runs the file in it."""
        session = inputs.new_session()
        workspace = interpreter_of(session).workspace
        workspace.claims, workspace.writer = claims, name
        if options.quiet:
            display.hides_results = partial(_is_reporting, workspace)
        elif len(options.files) > 1:
            streams.err.line((f"running {name}", "dim"))
        if name == STANDARD_INPUT:
            return session, lambda: session.run(inputs.piped, kind=options.kind or Kind.SCRIPT, name=PIPED_NAME)
        return session, lambda: session.run_file(name, kind=options.kind)

    if not options.interactive:
        inputs.warn_of_unused_values()
    for name in options.files[:-1] if options.interactive else options.files:
        _, run_file = prepare(name)
        with display.reporting():
            run_file()
    if not options.interactive:
        return not display.errors
    last = options.files[-1] if options.files else STANDARD_INPUT
    session, run_file = prepare(last)
    if streams.reads_terminal:
        from windlang.shell.repl.loop import Repl

        repl = Repl(session, inputs, display)
        if last != STANDARD_INPUT:
            repl.begin_with(last, run_file, by_content=options.kind is None)
        repl.run()
        return True
    # With nobody at a terminal, the piped lines take the place of those typed.
    with display.reporting():
        run_file()
        if STANDARD_INPUT not in (last, *options.files):
            session.run(inputs.piped, name=PIPED_NAME)
    return not display.errors


def _is_reporting(workspace: Workspace) -> bool:
    """Whether a deck, a job or a PROPID line is under way, rather than a script's own PRINT or PLOT."""
    word = workspace.span and re.match(r"\w+\b(?!\()", workspace.span.text)
    keyword = registry.KEYWORDS.get(word[0].upper()) if word else None
    return workspace.origin.kind is not Kind.SCRIPT or (keyword is not None and keyword.form.in_decks)
