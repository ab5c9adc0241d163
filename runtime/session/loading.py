"""From a file or typed text to its program."""

from pathlib import Path

from windlang.lang.kinds import kind_of
from windlang.lang.nodes import Kind, Program
from windlang.lang.parser import parse
from windlang.lang.source import Source
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.text import normalise, read_text
from windlang.stdlib.limits import Limits


def load_text(text: str, name: str, kind: Kind | None, limits: Limits) -> Program:
    """Parse text as `kind`, or as the kind that its content shows."""
    source, forms = Source(normalise(text), name), registry.forms()
    return parse(source, kind or kind_of(source, forms), forms, nesting=limits.nesting)


def load_file(path: Path, kind: Kind | None, limits: Limits) -> Program:
    discovery.load_all()
    if kind is None and registry.file_check(path):
        hint = "a script reads it with LOAD, READ_WIND, READ_POLAR or TURBINE, and windlang check validates it"
        raise WindlangError("this is a data file, not one to run", hint, Location(path))
    return load_text(read_text(path), str(path), kind, limits)
