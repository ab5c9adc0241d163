"""The `windlang` command and its exit status. Each subcommand imports only what it needs, so that it starts fast."""

import gc
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from windlang.shell.arguments import parse_arguments
from windlang.shell.streams import Streams
from windlang.stdlib.errors import WindlangError

FAILED = 1
INTERRUPTED = 130  # what a shell reports for a program that Ctrl-C ended

_FRAMES_PER_LEVEL = 30  # Python calls for one call, block or bracket of a script, with room to spare
_MOST_FRAMES = 40_000  # beyond this the C stack could overflow before Python objects


def main(arguments: Sequence[str] | None = None) -> int:
    streams = Streams()
    try:
        options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
    finally:
        streams.out.write("")  # flushes --help, which may meet a closed pipe too
    try:
        with warnings.catch_warnings():
            if not options.debug:
                warnings.showwarning = lambda message, *_, **__: streams.diagnose(f"warning: {message}")
            succeeded = _dispatch(options, streams)
    except KeyboardInterrupt:
        if options.debug:
            raise
        streams.err.line("\ninterrupted" if streams.err.is_terminal else "interrupted")
        return INTERRUPTED
    except Exception as error:
        streams.report(error, debug=options.debug)
        return FAILED
    if streams.out.fault:
        streams.diagnose(f"error: cannot write the results: {streams.out.fault}")
        return FAILED
    return 0 if succeeded else FAILED


def _dispatch(options: Namespace, streams: Streams) -> bool:
    frames = _FRAMES_PER_LEVEL * (options.limits.recursion + options.limits.nesting)
    sys.setrecursionlimit(max(sys.getrecursionlimit(), min(frames, _MOST_FRAMES)))
    if options.command in ("check", "lsp"):
        gc.set_threshold(50_000)  # a syntax tree is many objects and no garbage
    match options.command:
        case "eval":
            with _without_collector():
                from windlang.shell.evaluating import evaluate

                return evaluate(options, streams)
        case "check":
            from windlang.shell.checking import check

            return check(options, streams)
        case "help":
            from windlang.runtime.help.pages import help_events
            from windlang.shell.display import Display

            for event in help_events(options.name):
                Display(streams).show(event)
            return True
        case "examples":
            from windlang.shell.examples import copy_examples, list_examples

            return list_examples(streams) if options.folder is None else copy_examples(options.folder, streams)
        case "lsp":
            return _serve()
        case _:
            with _without_collector():
                from windlang.shell.running import run

            return run(options, streams)


def _serve() -> bool:
    try:
        with _without_collector():
            from windlang.shell.lsp.server import serve
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in ("pygls", "lsprotocol"):
            raise
        raise WindlangError(
            "the language server needs pygls", "install windlang with its extra called editor"
        ) from None
    return serve()


@contextmanager
def _without_collector() -> Iterator[None]:
    """Imports make many objects and no garbage. Searching them, then and at exit, is a fifth of a short run."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
