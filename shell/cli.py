"""The `windlang` command: its arguments and its exit status. Each subcommand imports only what it needs."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from windlang import __version__

KINDS = ("propid", "crunch", "iecwind", "script")
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console may lack ° or ²
    options = _parser().parse_args(arguments)
    from windlang.shell import commands

    try:
        status = commands.dispatch(options)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    return status


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip().isidentifier():
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, found {text!r}")
    return name.strip(), value


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="windlang", description="Rotors, IEC winds and time series in one language.")
    parser.add_argument("--version", action="version", version=f"windlang {__version__}")
    subcommands = parser.add_subparsers(dest="command")
    run = subcommands.add_parser("run")
    check = subcommands.add_parser("check")
    evaluate = subcommands.add_parser("eval")
    for each in (run, check):
        each.add_argument("files", nargs="+", metavar="FILE")
        each.add_argument("--as", dest="kind", choices=KINDS)
        each.add_argument("--propid-version", type=int, choices=(1, 5))
    run.add_argument("--out", default=".")
    run.add_argument("--jobs", type=int, default=1)
    run.add_argument("--cluster")
    run.add_argument("--plots", action="store_true")
    evaluate.add_argument("expression")
    evaluate.add_argument("--data")
    for each in (run, check, evaluate):
        each.add_argument("--set", action="append", default=[], type=_assignment)
    return parser
