"""What an expression can reach: names, a table, limits and a way to warn. It holds no way to a file."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from windlang.lang.source import Span
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Bound, Given
from windlang.runtime.places import location_of, place
from windlang.runtime.values.model import Value, to_value
from windlang.stdlib.errors import Location, Progress, Warn, WindlangError, no_progress, python_warning, suggest
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table

UserFunction = Callable[[list[Given], Span], Value]


class Context:
    """The surroundings of one embedded expression or Crunch equation. `Workspace` widens it for scripts."""

    def __init__(
        self,
        variables: Mapping[str, Value] | None = None,
        table: Table | None = None,
        *,
        limits: Limits = DEFAULT_LIMITS,
        warn: Warn = python_warning,
        random: "np.random.Generator | None" = None,
    ) -> None:
        self.limits = limits
        self.span: Span | None = None  # the call or statement under way
        self.spans: Mapping[str, Span] = {}  # where its arguments stand
        self.variables = variables or {}
        self._table = table
        self._warn = warn
        self._random = random
        self._spent = 0
        self.arguments: Sequence[Any] = ()  # of the call under way
        self.recent_tables: deque[Table] = deque(maxlen=4)  # those that channels were last taken from

    @property
    def table(self) -> Table | None:
        return self._table

    def with_table(self, table: Table) -> "Context":
        return Context(self.variables, table, limits=self.limits, warn=self._warn, random=self._random)

    def location(self, argument: str = "") -> Location | None:
        """The place of the call or statement under way, or of one of its arguments."""
        span = self.spans.get(argument, self.span)
        return location_of(span) if span else None

    def warn(self, message: str, hint: str = "", location: Location | None = None) -> None:
        self._warn(message, hint, location or self.location())

    def progress(self, task: str) -> Progress:
        return no_progress

    def invoke(self, action: Callable[..., Any], bound: Bound, span: Span, *leading: object) -> Any:
        """Run a declared action, and give its errors and warnings their place."""
        outer = self.span, self.spans, self.arguments
        self.span, self.spans, self.arguments = span, bound.spans, bound.values
        try:
            return action(self, *leading, *bound.values)
        except WindlangError as error:
            place(error, bound.spans.get(error.argument, span))
            raise
        finally:
            self.span, self.spans, self.arguments = outer

    def noting(self, value: Value) -> Value:
        """Pass on a value that is about to be picked from. An array does not know its table, so that is noted here."""
        if isinstance(value, Table) and value not in self.recent_tables:
            self.recent_tables.append(value)
        return value

    def owner_of(self, *arrays: object) -> Table | None:
        """The current or a recent table that has one of these very arrays as a channel."""
        tables = (table for table in (self.table, *reversed(self.recent_tables)) if table is not None)
        return next(
            (table for table in tables if any(each is column for each in arrays for column in table.columns)), None
        )

    def spend(self, values: int) -> None:
        """Count what a stranger's expression has made so far. Each piece may be small and the whole still huge."""
        self._spent += values
        self.limits.check("array", self._spent, "values in all")

    def uniform(self) -> Value:
        """RAND: one fresh number for each row."""
        self._random = self._random or np.random.default_rng()
        shapes = [value.shape for value in self.variables.values() if isinstance(value, np.ndarray)]
        return self._random.random(len(self._table) if self._table is not None else max(shapes, default=None))

    def user_function(self, name: str) -> UserFunction | None:
        return None

    def function_names(self) -> Iterable[str]:
        return registry.FUNCTIONS

    def channel(self, number: int) -> Value:
        for name in (f"C{number}", f"c{number}"):
            if name in self.variables:
                return self.variables[name]
        if self.table is None:
            raise WindlangError(f"there is no data to take channel {number} from", self._how_to_give(f"C{number}"))
        return self.table[number]

    def lookup(self, name: str) -> Value:
        """A variable, else a channel's title, else a built-in, else a title in another letter case."""
        if name in self.variables:
            return self.variables[name]
        table = self.table
        if table is not None and name in table:
            return table[name]
        built_in = self._built_in(name)
        if built_in is not None:
            return to_value(built_in(self))
        if table is not None and table.matches(name):
            return table[name]
        raise self.unknown_name(name)

    def unknown_name(self, name: str, others: Iterable[str] = ()) -> WindlangError:
        titles = self.table.titles if self.table is not None else ()
        known = [*others, *self.variables, *titles, *registry.VARIABLES]
        hint = suggest(name, known, self._how_to_give(name))
        if name.upper() not in map(str.upper, known) and registry.find_function(name):
            hint = f"{name.upper()} is a function: write {name.upper()}(...)"
        return WindlangError(f"unknown name {name}", hint)

    def _built_in(self, name: str) -> Callable[[Any], Any] | None:
        discovery.load_core()
        found = registry.VARIABLES.get(name.upper())
        return found.read if found and found.constant else None

    def _how_to_give(self, name: str) -> str:
        return f"give it a value: --set {name}=... on the command line, or {name}=... in Python"
