"""A session: variables, a rotor, a table and a turbine class that last from one statement to the next."""

import copy
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from windlang.lang.nodes import Kind, Program
from windlang.runtime import discovery
from windlang.runtime.check.checker import check
from windlang.runtime.declare import registry
from windlang.runtime.embed.host_functions import HostFunctions, call_node, declared_functions
from windlang.runtime.embed.host_values import from_host
from windlang.runtime.evaluate.context import UnknownNameError
from windlang.runtime.interpret.interpreter import Interpreter
from windlang.runtime.interpret.rules import why_not_a_variable
from windlang.runtime.session import events
from windlang.runtime.session.file_claims import FileClaims
from windlang.runtime.session.loading import load_file, load_text
from windlang.runtime.session.workspace import Settings, Workspace
from windlang.runtime.values.model import Value, plain
from windlang.stdlib.errors import WindlangError, raise_all
from windlang.stdlib.limits import DEFAULT_LIMITS

_LONGEST_KEPT_TEXT = 2_000


class Session:
    """Runs scripts, decks and jobs. Sessions share nothing, and print nothing.

    Outputs go to the folder `out`. `on_event` receives text, tables, warnings and progress as they happen, and `ask`
    answers a deck's questions. `warnings` keeps every warning either way, and `strict` makes the first an error.
    `functions` adds the host's own, by name.
    """

    def __init__(
        self,
        out: str | PathLike[str] = ".",
        *,
        jobs: int = 1,
        cluster: str | None = None,
        propid_version: int | None = None,
        plots: bool = False,
        limits: Mapping[str, float] | None = None,
        on_event: events.Listener | None = None,
        ask: events.Ask | None = None,
        strict: bool = False,
        functions: HostFunctions | None = None,
    ) -> None:
        if propid_version not in (None, 1, 5):
            raise WindlangError(f"propid_version must be 1 or 5, not {propid_version}")
        if jobs < 1:
            raise WindlangError(f"jobs must be at least 1, not {jobs}")
        discovery.load_all()
        self.warnings: list[events.Notice] = []
        self._on_event = on_event
        bounds, own = DEFAULT_LIMITS.changed(limits), declared_functions(functions)
        settings = Settings(Path(out), jobs, cluster, propid_version, plots, bounds, strict, own)
        self._workspace = Workspace(settings, self._emit, ask or (lambda question: None))
        self._interpreter = Interpreter(self._workspace)
        self._prepare_again = lru_cache(maxsize=64)(self._prepare)  # a host's loop repeats a few lines

    def run(self, text: str, *, kind: str = "script", name: str = "<script>") -> None:
        """Run statements. If one fails, those before it stay done and it leaves no trace."""
        prepare = self._prepare_again if len(text) <= _LONGEST_KEPT_TEXT else self._prepare
        with self._running():
            prepare(text, kind, name)()

    def run_file(self, path: str | PathLike[str], *, kind: str | None = None) -> None:
        """Run a script, PROPID deck, Crunch job or IECWind input. Its content tells which, unless `kind` does."""
        with self._running():
            found = self._workspace.locate(fspath(path), Path())
            self._interpreter.run(load_file(found, _kind(kind), self._workspace.limits), found)

    def check_file(self, path: str | PathLike[str], *, kind: str | None = None) -> list[WindlangError]:
        """Every error in a file, found without computing or writing. The session stays as it was."""
        workspace, errors = self._workspace, []
        claims, workspace.claims = workspace.claims, FileClaims()
        workspace.checking = True
        try:
            with self._running(), workspace.state.transaction() as changes:
                found = workspace.locate(fspath(path), Path())
                if kind is None and (check_data := registry.file_check(found)):
                    check_data(workspace, found)
                else:
                    raise_all(check(self._interpreter, load_file(found, _kind(kind), workspace.limits), found))
                workspace.state.undo(changes)
        except WindlangError as error:
            errors, error.others = [error, *error.others], []
        finally:
            workspace.checking, workspace.claims = False, claims
        return errors

    def call(self, name: str, /, *arguments: Any, **named: Any) -> Any:
        """Call any function, or a DEF of this session, with Python's values. None stands for an argument left out."""
        node, frame = call_node(
            name, map(_own_copy, arguments), {k: _own_copy(v) for k, v in named.items() if v is not None}
        )
        with self._running(), self._workspace.state.transaction():
            result = self._interpreter.evaluate(node, frame)
            if not (self._workspace.failures or self._workspace.refused):
                return None if result is None else plain(result)
        return None

    def __getitem__(self, name: str) -> Any:
        """What `name` means in a script: a variable, a channel's title, or `rotor`, `data`, `sweep` or `span`."""
        try:
            return plain(self._workspace.lookup(name))
        except UnknownNameError:
            raise self._workspace.unknown_name(name) from None

    def __setitem__(self, name: str, value: Any) -> None:
        if problem := why_not_a_variable(name):
            raise WindlangError(*problem)
        if value is None:
            raise WindlangError(f"{name} cannot be None", "NaN stands for a missing number")
        # A copy, since the session's values must not change when the host's array does.
        self._workspace.assign(name, _own_copy(value))

    def __contains__(self, name: str) -> bool:
        try:
            self[name]
        except WindlangError:
            return False
        return True

    def _prepare(self, text: str, kind: str, name: str) -> Callable[[], None]:
        return self._interpreter.prepare(load_text(text, name, _kind(kind), self._workspace.limits), None)

    def _emit(self, event: events.Event) -> None:
        if isinstance(event, events.Notice):
            self.warnings.append(event)
        if self._on_event:
            self._on_event(event)

    @contextmanager
    def _running(self) -> Iterator[None]:
        """Raise, at the end of a run, the errors that it went on after."""
        workspace = self._workspace
        workspace.warned.clear()
        workspace.failures, workspace.refused = [], None
        try:
            yield
        except events.StopRun:
            pass
        except WindlangError as error:
            workspace.failures.append(error)
        finally:
            workspace.span = None
        raise_all(workspace.failures or filter(None, [workspace.refused]))


def interpreter_of(session: Session) -> Interpreter:
    """The inside of a session, for the shell. It is no part of the public API."""
    return session._interpreter


def check_program(session: Session, program: Program, path: Path | None) -> list[WindlangError]:
    """`check_file` for text that is not on disk, and no part of the public API.

    The session keeps what the dry run left in it, so it can be looked into but not run again.
    """
    session._workspace.checking = True
    try:
        with session._running():
            raise_all(check(session._interpreter, program, path))
    except WindlangError as error:
        errors, error.others = [error, *error.others], []
        return errors
    return []


def _kind(name: str | None) -> Kind | None:
    try:
        return None if name is None else Kind(name)
    except ValueError:
        raise WindlangError(f"there is no kind of file called {name}", f"the kinds are {', '.join(Kind)}") from None


def _own_copy(thing: Any) -> Value:
    """A session's values must not change when the host's arrays do."""
    is_shared = hasattr(thing, "copy") and (hasattr(thing, "shape") or hasattr(thing, "data_vars"))
    return from_host(copy.deepcopy(thing) if is_shared or hasattr(thing, "magnitude") else thing)
