"""What an expression can reach: names, a table, limits and a way to warn. It holds no way to a file."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from windlang.lang.source import Span
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Bound
from windlang.runtime.places import location_of, place
from windlang.runtime.values.model import FunctionValue, Value, as_quantity, bare, to_value
from windlang.runtime.values.quantity import Quantity, channel_of
from windlang.runtime.values.timeline import Timeline, timeline_of
from windlang.stdlib.errors import Location, Progress, Warn, WindlangError, no_progress, python_warning, suggest
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table

_MOST_NESTED_ACTIONS = 60  # each takes room on the C stack, which has 2 MB on Windows and gives no error when full


class UnknownNameError(WindlangError):
    """It has no hint, since finding one is slow. `Context.unknown_name` makes the error to show."""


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
        self.variables = {} if variables is None else variables
        self.other_names: Iterable[str] = ()  # that a host passed and nothing reads, for hints
        self._table = table
        self._timeline: Timeline | None = None
        self._warn = warn
        self._warned: set[object] = set()
        self._random = random
        self._spent = 0
        self._nested = 0
        self.spans_of_many: Sequence[Span] = ()
        self.given: Mapping[str, Value] = {}  # the arguments of the call under way, with their units and times

    @property
    def table(self) -> Table | None:
        return self._table

    @table.setter
    def table(self, table: Table | None) -> None:
        self._table = table

    @property
    def timeline(self) -> Timeline | None:
        """The time of an array that never had one of its own."""
        return self._timeline or (None if self.table is None else timeline_of(self.table))

    @timeline.setter
    def timeline(self, timeline: Timeline) -> None:
        self._timeline = timeline

    def with_table(self, table: Table) -> "Context":
        return Context(self.variables, table, limits=self.limits, warn=self._warn, random=self._random)

    def location(self, argument: str = "") -> Location | None:
        """The place of the call or statement under way, or of one of its arguments."""
        span = self.spans.get(argument, self.span)
        return location_of(span) if span else None

    def warn(self, message: str, hint: str = "", location: Location | None = None) -> None:
        if (notice := (message, hint, location or self.location())) not in self._warned:
            self._warned.add(notice)
            self._warn(*notice)

    def progress(self, task: str) -> Progress:
        return no_progress

    def invoke(self, action: Callable[..., Any], bound: Bound, span: Span, *leading: object) -> Any:
        """Run a declared action, and give its errors and warnings their place."""
        outer = self.span, self.spans, self.given, self.spans_of_many
        self.span, self.spans, self.given, self.spans_of_many = span, bound.spans, bound.given, bound.spans_of_many
        self._nested += 1
        try:
            if self._nested > _MOST_NESTED_ACTIONS:
                hint = "look for a function that calls itself without end"
                raise WindlangError(f"solvers and INCLUDEs go more than {_MOST_NESTED_ACTIONS} deep", hint)
            return action(self, *leading, *bound.values)
        except WindlangError as error:
            place(error, bound.spans.get(error.argument, span))
            raise
        finally:
            self.span, self.spans, self.given, self.spans_of_many = outer
            self._nested -= 1

    def argument(self, name: str) -> Quantity:
        """An argument of the call under way, for its title, unit and time."""
        return as_quantity(self.given.get(name, np.nan))

    def call(self, function: FunctionValue, *arguments: object) -> Value:
        """What a DEF gives that was passed to the call under way. It may be a `Quantity`."""
        assert self.span is not None
        result = function.call(list(map(to_value, arguments)), self.span)
        if result is None:
            raise WindlangError(f"{function.name} gives no value", "end it with RETURN and a value")
        return result

    def spend(self, values: int) -> None:
        """Count what a stranger's expression has made so far. Each piece may be small and the whole still huge."""
        self._spent += values
        self.limits.check("array", self._spent, "values in all")

    def uniform(self) -> Value:
        """RAND: one fresh number for each row."""
        self._random = self._random or np.random.default_rng()
        shapes = [value.shape for value in map(bare, self.variables.values()) if isinstance(value, np.ndarray)]
        return self._random.random(len(self._table) if self._table is not None else max(shapes, default=None))

    def channel(self, number: int, span: Span) -> Value:
        for name in (f"C{number}", f"c{number}"):
            if name in self.variables:
                return self.variables[name]
        table = self.table
        if table is None:
            raise WindlangError(f"there is no data to take channel {number} from", self._how_to_give(f"C{number}"))
        self.warn_of_title(table.titles, number, span)
        return channel_of(table, number)

    def warn_of_title(self, titles: Sequence[str], number: int, span: Span) -> None:
        """C2 is always the second channel, though a scope or a logger may give that title to another."""
        for title in (f"C{number}", f"c{number}"):
            if title in titles and number <= len(titles) and titles[number - 1] != title:
                message = f"C{number} is channel {number}, titled {titles[number - 1]}, not the channel titled {title}"
                self.warn(message, f'write data["{title}"] for that one, or data[{number}] for this', location_of(span))

    def lookup(self, name: str) -> Value:
        """A variable, else a channel's title, else a built-in; then the last two in another letter case."""
        if name in self.variables:
            return self.variables[name]
        table = self.table
        if table is not None and name in table:
            return channel_of(table, name)
        if built_in := self._built_in(name):
            return to_value(built_in(self))
        if table is not None and table.matches(name):
            return channel_of(table, name)
        if built_in := self._constant_in_any_case(name):
            return to_value(built_in(self))
        raise UnknownNameError(f"unknown name {name}")

    def unknown_name(self, name: str, others: Iterable[str] = ()) -> WindlangError:
        titles = self.table.titles if self.table is not None else ()
        known = [*others, *self.variables, *self.other_names, *titles, *registry.VARIABLES]
        hint = suggest(name, known, self._how_to_give(name))
        if name.upper() not in map(str.upper, known) and registry.find_function(name):
            hint = f"{name.upper()} is a function: write {name.upper()}(...)"
        return WindlangError(f"unknown name {name}", hint)

    def _built_in(self, name: str) -> Callable[[Any], Any] | None:
        discovery.load_core()
        found = registry.VARIABLES.get(name)
        return found.read if found and found.constant else None

    def _constant_in_any_case(self, name: str) -> Callable[[Any], Any] | None:
        return self._built_in(name.upper())

    def _how_to_give(self, name: str) -> str:
        return f"give it a value: --set {name}=... on the command line, or {name}=... in Python"
