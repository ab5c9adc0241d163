"""What each subcommand does."""

import argparse
import sys

import windlang
from windlang.runtime import events
from windlang.stdlib.errors import WindlangError


def _report(event: events.Event) -> None:
    match event:
        case events.Text(text):
            print(text)
        case events.TableShown(table):
            for row in (table.titles, table.units, *zip(*table.columns, strict=True)):
                print(*(cell if isinstance(cell, str) else f"{cell:.6g}" for cell in row), sep="\t")
        case events.Notice():
            print(event, file=sys.stderr)


def _ask(question: events.Question) -> str | None:
    if question.terminal_only and not sys.stdin.isatty():
        return None
    print(question.prompt, end="", file=sys.stderr, flush=True)
    return sys.stdin.readline() or None


def dispatch(options: argparse.Namespace) -> int:
    try:
        variables = {name: windlang.evaluate(text) for name, text in options.set}
        if options.command == "eval":
            print(
                windlang.evaluate(options.expression, options.data and windlang.read_table(options.data), **variables)
            )
            return 0
        names = ("out", "jobs", "cluster", "plots", "propid_version")
        settings = {name: getattr(options, name) for name in names if hasattr(options, name)}
        errors = []
        for file in options.files:
            session = windlang.Session(**settings, on_event=_report, ask=_ask)
            for name, value in variables.items():
                session[name] = value
            if options.command == "run":
                session.run_file(file, kind=options.kind)
            else:
                errors += session.check_file(file, kind=options.kind)
    except WindlangError as error:
        errors = [error]
    for each in errors:
        print(each, file=sys.stderr)
    return 1 if errors else 0
