"""What `run` and `check` share: the files of one call, and a session for each."""

import re
from argparse import Namespace
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from windlang.lang.kinds import kind_of
from windlang.lang.nodes import Kind
from windlang.lang.source import Source
from windlang.runtime.declare import registry
from windlang.runtime.embed.session import Session, interpreter_of
from windlang.runtime.session.events import Notice
from windlang.runtime.values.model import Value
from windlang.shell.arguments import STANDARD_INPUT
from windlang.shell.display import Display
from windlang.shell.evaluating import given_values
from windlang.stdlib.errors import StrictError, WindlangError, suggest
from windlang.stdlib.formats.common.text import decode, find_file, read_text

PIPED_NAME = "<stdin>"


class Inputs:
    def __init__(self, options: Namespace, display: Display) -> None:
        self._options = options
        self._display = display
        self.values: Mapping[str, Value] = given_values(options, display.streams)
        self.paths: list[Path] = []
        for name in options.files:
            with suppress(WindlangError):  # a missing file is reported in its turn
                self.paths += [] if name == STANDARD_INPUT else [find_file(name, Path())]

    @cached_property
    def piped(self) -> str:
        return decode(self._display.streams.read_all(), PIPED_NAME)

    def new_session(self) -> Session:
        """A session with the options and the --set values of this call."""
        options, display = self._options, self._display
        session = Session(
            **{name: getattr(options, name) for name in ("out", "jobs", "cluster", "plots") if name in options},
            propid_version=options.propid_version,
            limits=dict(options.limit),
            strict=options.strict,
            on_event=display.show,
            ask=display.ask,
        )
        for name, value in self.values.items():
            session[name] = value
        interpreter_of(session).workspace.preset.update(options.set)
        return session

    def warn_of_unused_values(self) -> None:
        """A misspelt --set would otherwise leave a script's own default in force, in silence."""
        if not self.values:
            return
        try:
            scripts = "\n".join(self._scripts())
        except WindlangError:
            return
        if ".wind" in re.sub(r"(?m)^\s*[!#].*", "", scripts).lower():  # an included script may read them
            return
        words = set(re.findall(r"\w+", scripts))
        for name in self.values:
            if name not in words and name not in registry.VARIABLES:
                hint = suggest(name, words, "only scripts have variables; a script can INCLUDE a deck and change it")
                message = f"--set {name} has no effect, as no script here uses that name"
                if self._options.strict:
                    raise StrictError(message, hint)
                self._display.show(Notice(message, hint))

    def _scripts(self) -> list[str]:
        sources = [Source(read_text(path), str(path)) for path in self.paths]
        forms, kind = registry.forms(), self._options.kind
        scripts = [source.text for source in sources if (kind or kind_of(source, forms)) == Kind.SCRIPT]
        return [*scripts, self.piped] if STANDARD_INPUT in self._options.files else scripts
