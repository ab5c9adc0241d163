"""A script's own functions: what DEF makes, which one a name means, and calling it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, cast

from windlang.lang import nodes
from windlang.lang.source import Span
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Given, match
from windlang.runtime.declare.parameters import Parameter
from windlang.runtime.evaluate.calls import unknown_function
from windlang.runtime.evaluate.closures import OUTER, Code, Frame
from windlang.runtime.places import error_at, excerpt, location_of
from windlang.runtime.session.workspace import Caller, Workspace
from windlang.runtime.values.model import FunctionValue, Value
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

# A statement gives None to go on. Anything else leaves the block: BREAK, NO_VALUE, or the value of a RETURN.
Step: TypeAlias = Callable[[Frame], object]
BREAK, NO_VALUE = object(), object()


class InnerFunctions(NamedTuple):
    """The DEFs that ran inside other DEFs. A name that means nothing else still finds the last of them."""

    by_name: dict[str, "Function"] = {}  # noqa: RUF012


class Function(FunctionValue):
    """It remembers its own file, for the paths in it, and the variables round its DEF."""

    def __init__(
        self, workspace: Workspace, name: str, parameters: Sequence[Parameter], body: Step, outer: Frame
    ) -> None:
        self.name = name
        self.parameters = tuple(parameters)
        self.signature = f"{name}({', '.join(parameter.usage(named=True) for parameter in parameters)})"
        self.names = [parameter.name for parameter in parameters]
        self.outer = outer
        self._workspace, self._body, self._origin = workspace, body, workspace.origin

    def call(self, arguments: Sequence[Value], span: Span) -> Value | None:
        return self.run(self.frame_for([Given(None, value, span) for value in arguments], span), span)

    def frame_for(self, given: Sequence[Given], span: Span) -> Frame:
        frame = {parameter.name: parameter.default for parameter in self.parameters}
        for parameter, one in zip(match(self.parameters, given, span, self.signature), given, strict=True):
            frame[parameter.name] = one.value
        frame[OUTER] = self.outer
        return frame

    def run(self, frame: Frame, span: Span) -> Value | None:
        workspace = self._workspace
        origin, rows, depth = workspace.origin, workspace.rows, workspace.depth
        if depth >= workspace.limits.recursion:
            raise too_deep(workspace, span)
        workspace.origin, workspace.depth = self._origin, depth + 1
        if origin is not self._origin:
            workspace.callers.append(Caller(origin, [each for each in frame.values() if isinstance(each, str | tuple)]))
        try:
            result = self._body(frame)
        except WindlangError as error:
            add_call(error, f"in {self.name}, called", span)
            raise
        except RecursionError:  # a host program's own limit on Python's stack can come before ours
            hint = "look for a function that calls itself without end"
            raise error_at(span, "the recursion goes too deep", hint) from None
        finally:
            workspace.origin, workspace.rows, workspace.depth = origin, rows, depth
            if origin is not self._origin:
                workspace.callers.pop()
        return None if result is NO_VALUE else result  # type: ignore[return-value]


def too_deep(workspace: Workspace, span: Span) -> WindlangError:
    hint = "look for a function that calls itself without end, or raise the limit: --limit recursion=N"
    return error_at(span, f"the recursion goes more than {workspace.limits.recursion} calls deep", hint)


def add_call(error: WindlangError, how: str, span: Span) -> None:
    """Add a call or an INCLUDE to the chain that an error shows."""
    for each in (error, *error.others):
        if each.location:
            each.calls.append((how, location_of(span)))


class Functions:
    """Finds and calls a session's own functions. A DEF may come after the call, so that is done when it runs."""

    def __init__(self, workspace: Workspace) -> None:
        self.context = workspace
        self.own_functions: set[str] = set()
        self._local: set[str] = set()  # of those, the names that were ever anything but a DEF at the top level

    def define(self, function: Function) -> None:
        workspace, name, frame = self.context, function.name.upper(), function.outer
        self.own_functions.add(name)
        if OUTER not in frame:
            workspace.state.set(workspace.state.functions, name, function)
            return
        frame[f"{name}()"] = function
        self._local.add(name)
        workspace.put(InnerFunctions({**workspace.get(InnerFunctions).by_name, name: function}))

    def note_variable(self, name: str) -> None:
        """This variable or parameter may hold a function."""
        self.own_functions.add(name.upper())
        self._local.add(name.upper())

    def function(self, frame: Frame, name: str) -> Function | None:
        """The innermost variable of this name that holds a function, or DEF of this name in any letter case."""
        key = name.upper()
        while True:
            if isinstance(found := frame.get(name), Function) or (found := frame.get(f"{key}()")):
                return cast(Function, found)
            if OUTER not in frame:
                break
            frame = frame[OUTER]
        found = self.context.state.functions.get(key)
        if found is None and key not in registry.FUNCTIONS:
            return self.context.get(InnerFunctions).by_name.get(key)
        return found

    def call(self, node: nodes.Call, arguments: Sequence[Code], built_in: Code | None, *, needs_value: bool) -> Code:
        typed, span, count = node.function.text, node.span, len(arguments)
        key, defined, local, own = typed.upper(), self.context.state.functions, self._local, self.own_functions
        in_order = -1 if any(argument.name for argument in node.arguments) else count

        def call(frame: Frame) -> Value:
            if built_in and key not in own:
                return built_in(frame)
            function: Function | None = None if key in local else defined.get(key)
            if function is None and (function := self.function(frame, typed)) is None:
                if built_in:
                    return built_in(frame)
                known = [*(each.name for each in defined.values()), *self.context.settings.functions]
                raise unknown_function(node, [*known, *registry.FUNCTIONS])
            names = function.names
            if len(names) != in_order:
                pairs = zip(node.arguments, arguments, strict=True)
                inner = function.frame_for([Given(one.name, code(frame), one.span) for one, code in pairs], span)
            elif count == 1:
                inner = {names[0]: arguments[0](frame), OUTER: function.outer}
            else:
                inner = {OUTER: function.outer}
                for at, name in enumerate(names):
                    inner[name] = arguments[at](frame)
            result = function.run(inner, span)
            if result is None and needs_value:
                raise error_at(span, f"{typed} gives no value", "end it with RETURN and a value")
            return result  # type: ignore[return-value]

        return call

    def note_channel(self, frame: Frame, span: Span) -> None:
        if self.hiding(frame, "data", Table):
            message = f"{excerpt(span)} is a channel of the current table, not of the variable data"
            self.context.warn(message, "pick it from that, as in data.title, or LOAD data first", location_of(span))

    def hiding(self, frame: Frame, name: str, kind: type) -> bool:
        """Whether a parameter holds another rotor or table than the current one of that name."""
        while name not in frame and OUTER in frame:
            frame = frame[OUTER]
        if not isinstance(value := frame.get(name), kind):
            return False
        try:
            current = registry.VARIABLES[name].read(self.context)
        except WindlangError:
            return True
        is_extended = isinstance(value, Table) and all(
            a is b for a, b in zip(value.columns, current.columns, strict=False)
        )
        return current is not value and not is_extended
