"""The command line's arguments and its --help. A wrong call ends here, with exit status 2."""

import os
import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from functools import partial

from windlang import __version__
from windlang.stdlib.errors import WindlangError, printable, suggest
from windlang.stdlib.limits import DEFAULT_LIMITS

STANDARD_INPUT = "-"

_COMMANDS = {
    "run": "run scripts, PROPID decks, Crunch jobs and IECWind inputs",
    "check": "report every error and warning, without computing or writing",
    "eval": "print an expression's value: plain, one a line, at full precision",
    "help": "explain a keyword or function, or list them all",
    "examples": "list the bundled examples, or copy them to a folder",
    "lsp": "serve an editor as a language server, on standard input and output",
}
_DESCRIPTION = """\
One language for rotors (PROPID), IEC winds (IECWind) and time series (Crunch).
With no command it opens the REPL, or runs the script that is piped into it."""
_EPILOG = """\
to begin:
  windlang examples demo
  windlang run demo/aerostar.ipt --out results
  windlang eval "C45*TAND(C54)" --set C45=1200 --set C54=45

exit status: 0 done, 1 a fault in the input or no convergence, 2 a wrong call"""
_OPTION = re.compile(r"-h$|--$|--[a-z]")


def parse_arguments(arguments: Sequence[str]) -> Namespace:
    parser, commands = _parsers()
    words = [word for word in arguments if word != "--debug"]
    if not words:
        words = ["run", "--interactive"]
    if words[0] not in commands:
        if not words[0].startswith("-"):
            parser.error(_unknown_command(words[0]))
        parser.parse_known_args(words[:1])
        parser.error(f"a command comes before {printable(words[0])}; `windlang run -i` opens the REPL with options")
    command = commands[words[0]]
    if words[0] == "eval":
        # The blank stops argparse from taking an expression such as -2*x for an option.
        words = [f" {word}" if word.startswith("-") and not _OPTION.match(word) else word for word in words]
    options, surplus = command.parse_known_args(words[1:], Namespace(command=words[0], limit=[]))
    if "files" in options and not any(word.startswith("-") and word != STANDARD_INPUT for word in surplus):
        options.files = [name for pattern in (*options.files, *surplus) for name in _expand(pattern)]
        if not options.files and not getattr(options, "interactive", False):
            command.error("name at least one FILE")
    elif surplus:
        quotes = "; put the expression in quotes" if "expression" in options and surplus[0][:2] != "--" else ""
        command.error(f"unrecognized arguments: {printable(' '.join(surplus))}{quotes}")
    try:
        options.limits = DEFAULT_LIMITS.changed(dict(options.limit))
    except WindlangError as error:
        command.error(printable(f"{error.message}; {error.hint}".removesuffix("; ")))
    options.debug = "--debug" in arguments
    return options


def _unknown_command(word: str) -> str:
    is_file = os.path.isfile(word)  # noqa: PTH113 (Path.is_file raises on a name that is too long)
    hint = f"to run that file, write: windlang run {word}" if is_file else suggest(word, _COMMANDS)
    return printable(f"there is no command called {word}; {hint or 'they are ' + ', '.join(_COMMANDS)}")


def _expand(pattern: str) -> list[str]:
    """Windows shells leave wildcards to the program."""
    if not re.search(r"[*?]", pattern) or os.path.lexists(pattern):
        return [pattern]
    import glob

    return sorted(glob.glob(pattern)) or [pattern]  # noqa: PTH207 (Path.glob takes no absolute pattern)


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip().isidentifier():
        raise ArgumentTypeError(f"expected NAME=VALUE, found {text!r}")
    return name.strip(), value


def _limit(text: str) -> tuple[str, float]:
    name, value = _assignment(text)
    try:
        return name, float(value)
    except ValueError:
        raise ArgumentTypeError(f"expected NAME=N with a number for N, found {text!r}") from None


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"expected a whole number from 1 up, found {text!r}")
    return int(text)


def _parsers() -> tuple[ArgumentParser, dict[str, ArgumentParser]]:
    # A fixed width spares argparse the import of shutil, which costs as much as the rest of it.
    formatter = partial(RawDescriptionHelpFormatter, width=80, max_help_position=26)
    parser = ArgumentParser("windlang", description=_DESCRIPTION, epilog=_EPILOG, formatter_class=formatter)
    parser.add_argument("--version", action="version", version=f"windlang {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    commands = {
        name: subparsers.add_parser(
            name,
            help=about,
            description=f"{about[0].upper()}{about[1:]}.",
            formatter_class=formatter,
            allow_abbrev=False,
        )
        for name, about in _COMMANDS.items()
    }
    _add_run_options(commands["run"])
    for name in ("run", "check"):
        _add_file_options(commands[name])
    commands["eval"].add_argument("expression", metavar="EXPRESSION", help='in quotes, such as "MAX(RotTorq)"')
    commands["eval"].add_argument("--data", metavar="FILE", help="a data file, whose channels are C1, C2 and titles")
    for name in ("run", "check", "eval"):
        _add_value_options(commands[name])
    commands["help"].add_argument("name", nargs="?", metavar="NAME", help="such as WIND_SWEEP or RAINFLOW")
    commands["examples"].add_argument("folder", nargs="?", metavar="DIR", help="files changed there are kept")
    commands["lsp"].add_argument("--stdio", action="store_true", help=SUPPRESS)  # some editors always pass it
    for each in (parser, *commands.values()):
        each.add_argument("--debug", action="store_true", default=SUPPRESS, help="show tracebacks")
    return parser, commands


def _add_run_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", default=".", metavar="DIR", help="the folder for outputs (default: the current one)")
    add("-i", "--interactive", action="store_true", help="stay in the REPL, with the last file's results")
    add("-q", "--quiet", action="store_true", help="show only warnings, errors and what a script prints")
    add("--plots", action="store_true", help="write pictures of the results beside the outputs")
    add("--jobs", type=_count, default=1, metavar="N", help="work on N data files or simulations at once")
    add("--cluster", metavar="ADDRESS", help="send that work to a Dask scheduler")


def _add_file_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="each has a session of its own; - is standard input")
    add(
        "--as",
        dest="kind",
        choices=("propid", "crunch", "iecwind", "script"),
        metavar="KIND",
        help="propid, crunch, iecwind or script (default: told from the content)",
    )
    add(
        "--propid-version",
        type=int,
        choices=(1, 5),
        help="whose output files to write (default: 5 for a deck named *.in, else 1)",
    )


def _add_value_options(parser: ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="make any warning an error")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        type=_assignment,
        metavar="NAME=VALUE",
        help="give a variable the value of an expression, or else plain text; may be repeated",
    )
    parser.add_argument(
        "--limit",
        action="append",
        type=_limit,
        metavar="NAME=N",
        help=f"change a limit: {', '.join(DEFAULT_LIMITS._fields)}",
    )
