"""Finds unknown names and wrong arguments in a script's expressions, without running them."""

from collections.abc import Iterable, Sequence
from typing import Any

from windlang.lang import nodes
from windlang.lang.nodes import Argument, Expression
from windlang.lang.source import Span
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Given, bind_matched, convert, match
from windlang.runtime.declare.parameters import REQUIRED, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.evaluate.calls import unknown_function
from windlang.runtime.interpret.interpreter import Interpreter
from windlang.runtime.places import location_of, place, placed
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.table import Table

_NAMING = frozenset((nodes.Name, nodes.Call, nodes.Condition, nodes.Field, nodes.Index))
_NEVER_PLAIN = frozenset((nodes.ChannelNumber, nodes.Condition, nodes.Comprehension, nodes.Field))


class Knowledge:
    """What a reader of the script can tell, so far, about the session that it will run in."""

    def __init__(self, workspace: Workspace) -> None:
        self.variables = set(workspace.state.variables)
        self.plain = set(self.variables)  # those whose value is in the workspace
        self.functions: dict[str, list[tuple[Sequence[Parameter], str]]] = {
            name: [(function.parameters, function.signature)] for name, function in workspace.state.functions.items()
        }
        self.titles = {title.upper() for title in workspace.table or ()}
        self.tables: dict[str, Table] = {}  # variables whose titles are known, each with a table that has them
        self.any_title = False  # a table was loaded whose titles only a run can tell
        self.any_name = False  # a file was included that could not be followed
        self.excused: set[str] = set()  # words on lines with a syntax error, which may have defined them
        self.unsure_areas: set[str] = set()  # those whose state is no longer what the dry run holds

    def assign(self, name: str, *, plain: bool) -> None:
        self.variables.add(name)
        self.tables.pop(name, None)
        if plain:
            self.plain.add(name)
        else:
            self.plain.discard(name)

    def define(self, node: nodes.Define) -> None:
        parameters = [Parameter(name.text, default=None if default else REQUIRED) for name, default in node.parameters]
        signature = f"{node.name.text}({', '.join(each.usage(named=True) for each in parameters)})"
        self.functions.setdefault(node.name.text.upper(), []).append((parameters, signature))
        # Whenever it is called, its lines change the session in ways that are not followed.
        for inner in nodes.walk(node.body):
            match inner:
                case nodes.Command(nodes.Word(keyword)) if keyword.upper() == "INCLUDE":
                    self.lose_track()
                case nodes.Command(nodes.Word(keyword), _, arguments) if keyword.upper() == "DEFAULT":
                    self.variables.update(name for name, _, _ in arguments if name)
                case nodes.KeywordLine(nodes.Word(keyword)) | nodes.Command(nodes.Word(keyword)):
                    self.unsure_areas.add(registry.KEYWORDS[keyword.upper()].area)
                    self.any_title |= keyword.upper() in ("LOAD", "CHANNEL")
                case nodes.Assign(nodes.Word("data")):
                    self.any_title = True
                case nodes.Assign(nodes.Word("rotor")):
                    self.unsure_areas.add("rotor")

    def add_titles(self, titles: Iterable[str] | None) -> None:
        self.any_title |= titles is None
        self.titles.update(title.upper() for title in titles or ())

    def lose_track(self) -> None:
        self.any_name = True
        self.plain.clear()
        self.tables.clear()
        self.unsure_areas.update(each.area for each in registry.KEYWORDS.values())


class NameCheck:
    def __init__(self, interpreter: Interpreter, known: Knowledge, errors: list[WindlangError]) -> None:
        self._interpreter = interpreter
        self._workspace = interpreter.workspace
        self._known = known
        self._errors = errors

    def check(self, node: object, local: frozenset[str]) -> bool:
        """Note every fault in an expression. True if there is none, and it is plain."""
        before, parts = len(self._errors), nodes.walk(node)
        loops = [part for part in parts if type(part) is nodes.Comprehension]
        for part in parts:
            if type(part) in _NAMING:
                try:
                    self._visit(part, local | _loop_variables(part, loops) if loops else local)
                except WindlangError as error:
                    self._errors.append(error)
        return len(self._errors) == before and self._is_plain(parts)

    def _is_plain(self, parts: list[object]) -> bool:
        """Whether an expression is mere arithmetic on values that are known, and so costs nothing to try."""
        for part in parts:
            if type(part) is nodes.Name:
                if not (part.name in self._known.plain or self._is_constant(part.name)):
                    return False
            elif type(part) is nodes.Call:
                declared = self._declared(part.function.text)
                if part.function.text.upper() in self._known.functions or not (declared and declared.elementwise):
                    return False
            elif type(part) in _NEVER_PLAIN:
                return False
        return True

    def plain_value(self, node: Expression) -> Value | None:
        """The value of a plain expression, or else None."""
        try:
            return self._interpreter.evaluate(node) if self._is_plain(nodes.walk(node)) else None
        except WindlangError:
            return None

    def check_arguments(
        self, parameters: Sequence[Parameter], arguments: Sequence[Argument], span: Span, usage: str
    ) -> None:
        """Check the count and the names, and the values that are written out."""
        matched = match(parameters, [Given(name, None, at) for name, _, at in arguments], span, usage)
        for parameter, (name, node, at) in zip(matched, arguments, strict=True):
            if type(parameter.single) is Parameter:
                continue  # it takes any value
            if type(node) is nodes.Number:
                convert(parameter, Given(name, node.value, at))
            elif nodes.Name not in map(type, nodes.walk(node)) and (value := self.plain_value(node)) is not None:
                if type(value) is not Quantity:  # its bounds are in the parameter's unit, which a run fits it to
                    convert(parameter, Given(name, value, at))
                elif parameter.unit and not parameter.keeps_units:
                    bind_matched([parameter], [parameter], [Given(name, value, at)], self._workspace.warn)

    def _declared(self, name: str) -> Declaration | None:
        return self._workspace.settings.functions.get(name.upper()) or registry.FUNCTIONS.get(name.upper())

    def _is_constant(self, name: str) -> bool:
        built_in, known = registry.VARIABLES.get(name), self._known
        hidden = name in known.variables or name in known.titles or known.any_name
        return built_in is not None and built_in.constant and name != "RAND" and not hidden

    def _visit(self, node: object, local: frozenset[str]) -> None:
        match node:
            case nodes.Name(name, span):
                self._name(name, span, local)
            case nodes.Condition() if "wind" not in self._known.unsure_areas:
                with placed(node.span):
                    self._interpreter.evaluate(node)
            case nodes.Call():
                self._call(node, local)
            case nodes.Field(nodes.Name(name), nodes.Word(title, span)) | nodes.Index(
                nodes.Name(name), nodes.String((str() as title,), span)
            ) if name not in local:
                self._title(name, title, span)

    def _name(self, name: str, span: Span, local: frozenset[str]) -> None:
        known = self._known
        groups = (local, known.variables, registry.VARIABLES, known.excused)
        if known.any_name or any(name in group for group in groups):
            return
        if name.upper() in known.titles or name.upper() in known.functions:
            return
        if not known.any_title:
            raise place(self._workspace.unknown_name(name, [*local, *known.variables]), span)
        if hint := suggest(name, [*local, *known.variables]):
            self._workspace.warn(f"{name} is unknown, unless it is a channel's title", hint, location_of(span))

    def _title(self, name: str, title: str, span: Span) -> None:
        known = self._known
        table = known.tables.get(name)
        if name == "data" and not (known.any_title or known.any_name or title.upper() in known.titles):
            table = self._workspace.table
        if table is not None and not table.matches(title) and title not in known.excused:
            with placed(span):
                table.number(title)

    def _call(self, node: nodes.Call, local: frozenset[str]) -> None:
        name, known = node.function.text, self._known
        declared = self._declared(name)
        own = known.functions.get(name.upper(), [])
        may_hold_function = name in local or (name in known.variables and name not in known.plain)
        if known.any_name or name in known.excused or len(own) > 1 or may_hold_function:
            return
        if own:
            self.check_arguments(own[0][0], node.arguments, node.span, own[0][1])
        elif (
            declared
            and declared.on_floats
            and declared.on_floats.arguments == len(node.arguments)
            and not any(each.name for each in node.arguments)
        ):
            return  # any values will do, and trying a plain call finds what is wrong with them
        elif declared:
            self.check_arguments(declared.parameters, node.arguments, node.span, declared.signature)
        else:
            defined = [signature.partition("(")[0] for each in known.functions.values() for _, signature in each]
            raise unknown_function(node, [*defined, *registry.FUNCTIONS])


def _loop_variables(part: Any, loops: list[nodes.Comprehension]) -> set[str]:
    """Those of the comprehensions that a part stands in, other than in what they run over."""

    def holds(node: Expression) -> bool:
        return bool(node.span.start <= part.span.start < node.span.end)

    return {loop.variable.text for loop in loops if holds(loop) and not holds(loop.over)}
