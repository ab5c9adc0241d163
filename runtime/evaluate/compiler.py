"""Compiles an expression's tree into nested closures, which are then called as often as needed."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from typing import TypeAlias, assert_never

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.lang.source import Span
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Bound, Given, bind, bind_matched, match
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.evaluate import operators
from windlang.runtime.evaluate.context import Context
from windlang.runtime.evaluate.units_check import check_channel_units
from windlang.runtime.places import error_at, place
from windlang.runtime.values import model
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError, suggest

Locals: TypeAlias = Mapping[str, Value]
Code: TypeAlias = Callable[[Context, Locals], Value]

_LOOP_COST = 100  # array values that take about as long as one step of a comprehension


class Dialect(Enum):
    SCRIPT = auto()
    EMBEDDED = auto()  # a stranger's text: pure functions only, and a bounded total of values
    CRUNCH = auto()  # Crunch's own functions and constants, with every result in its own row


def compile_expression(node: Expression, dialect: Dialect) -> Code:
    return _Compiler(dialect).compile(node)


def unknown_function(call: nodes.Call, known: list[str]) -> WindlangError:
    name = call.function
    return error_at(name.span, f"unknown function {name.text}", suggest(name.text, known, "HELP lists the functions"))


class _Compiler:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._loops = 0

    def compile(self, node: Expression) -> Code:
        code = self._node(node)
        return _metered(code, node.span) if self._is_metered(node) else code

    def _is_metered(self, node: Expression) -> bool:
        """A short text gets large through loops, and through functions that make arrays out of nothing."""
        if self._dialect is Dialect.SCRIPT:
            return False
        makes_arrays = isinstance(node, nodes.Call) and not registry.FUNCTIONS[node.function.text.upper()].elementwise
        return makes_arrays or self._loops > 0

    def _node(self, node: Expression) -> Code:
        span = node.span
        match node:
            case nodes.Number(literal) | nodes.Word(literal):
                return lambda context, local: literal
            case nodes.String(parts):
                return self._string(parts, span)
            case nodes.Name(name):
                return self._name(name, span)
            case nodes.ChannelNumber(number):
                return _at(span, lambda context, local: context.channel(number))
            case nodes.Condition():
                return _condition(node)
            case nodes.Unary(symbol, operand):
                code = self.compile(operand)
                return lambda context, local: operators.unary(symbol, code(context, local), span)
            case nodes.Operation():
                return self._operation(node)
            case nodes.Call():
                return self._call(node)
            case nodes.Field(target, field):
                code = self._picked_from(target)
                return _at(field.span, lambda context, local: model.field_of(code(context, local), field.text))
            case nodes.Index(target, position):
                code, at = self._picked_from(target), self.compile(position)
                return _at(span, lambda context, local: model.item_of(code(context, local), at(context, local)))
            case nodes.Items(items):
                codes = [self._kept(item) for item in items]
                return lambda context, local: model.collect([code(context, local) for code in codes])
            case nodes.Comprehension():
                return self._comprehension(node)
            case _:
                assert_never(node)

    def _picked_from(self, node: Expression) -> Code:
        code = self.compile(node)
        return lambda context, local: context.noting(code(context, local))

    def _kept(self, node: Expression) -> Code:
        """Code for a value that stays in memory beside its siblings, which is how a short text could fill it."""
        code = self._given(node)
        plain = isinstance(node, nodes.Name | nodes.ChannelNumber | nodes.Number)
        counted = plain or self._dialect is not Dialect.EMBEDDED or self._is_metered(node)
        return code if counted else _metered(code, node.span)

    def _given(self, node: Expression) -> Code:
        code = self.compile(node)
        if not isinstance(node, nodes.Call):
            return code

        def given(context: Context, local: Locals) -> Value:
            value = code(context, local)
            if value is None:
                raise error_at(node.span, f"{node.function.text} gives no value", "end it with RETURN and a value")
            return value

        return given

    def _string(self, parts: tuple[str | nodes.Hole, ...], span: Span) -> Code:
        pieces = [part if isinstance(part, str) else (self._given(part.value), part.format) for part in parts]

        def fill(context: Context, local: Locals) -> Value:
            texts = [
                each if isinstance(each, str) else model.text_of(each[0](context, local), each[1]) for each in pieces
            ]
            context.limits.check("array", sum(map(len, texts)), "characters")
            return "".join(texts)

        return _at(span, fill)

    def _name(self, name: str, span: Span) -> Code:
        if self._dialect is Dialect.CRUNCH:
            discovery.load_core()
            found = registry.VARIABLES.get(name.upper())
            if found is None or not found.constant:
                raise error_at(
                    span, f"unknown name {name}", "an equation reads C1, C2 and so on, PI, E, GAMMA and RAND"
                )
            read = found.read
            return lambda context, local: model.to_value(read(context))

        def look_up(context: Context, local: Locals) -> Value:
            if name in local:
                return local[name]
            try:
                return context.lookup(name)
            except WindlangError as error:
                if error.message.startswith("unknown name"):
                    error = context.unknown_name(name, local)
                raise place(error, span) from None

        return look_up

    def _operation(self, node: nodes.Operation) -> Code:
        first = self.compile(node.first)
        steps = [(symbol, self.compile(operand), node.first.span.to(operand.span)) for symbol, operand in node.steps]
        decisive = {"AND": False, "OR": True}.get(steps[0][0], ...)
        converts_units = self._dialect is not Dialect.CRUNCH and steps[0][0] in "*/"

        def operate(context: Context, local: Locals) -> Value:
            result = first(context, local)
            for symbol, operand, span in steps:
                if result is decisive:
                    break
                try:
                    result = operators.binary(context, symbol, result, operand(context, local), span)
                except WindlangError as error:
                    raise place(error, span) from None
            return result

        return check_channel_units(node, operate) if converts_units else operate

    def _call(self, node: nodes.Call) -> Code:
        name, span = node.function.text, node.span
        declared = registry.find_function(name)
        # The arguments of a function of many values are all held at once.
        many = len(node.arguments) > 3
        codes = [(self._kept if many else self._given)(argument.value) for argument in node.arguments]
        written = [Given(argument.name, None, argument.span) for argument in node.arguments]

        def evaluate(context: Context, local: Locals) -> list[Given]:
            return [Given(one.name, code(context, local), one.span) for one, code in zip(written, codes, strict=True)]

        if self._dialect is Dialect.SCRIPT:
            return _script_call(node, declared, written, evaluate)
        crunch = self._dialect is Dialect.CRUNCH
        if declared is None or (crunch and not declared.elementwise):
            raise unknown_function(
                node, [key for key, each in registry.FUNCTIONS.items() if each.elementwise or not crunch]
            )
        if declared.needs_session:
            message = f"{declared.name} cannot be used in an embedded expression, which reaches no file or session"
            raise error_at(node.function.span, message, "use it in a script, or through windlang.Session")
        matched = match(declared.parameters, written, span, declared.signature)
        if crunch and (function := declared.elementwise):
            if any(one.name for one in written):
                raise error_at(span, "an equation has no named arguments", f"write {declared.signature}")
            return lambda context, local: operators.elementwise(
                context, declared.name, function, [code(context, local) for code in codes], span
            )
        return lambda context, local: _call_declared(
            context, declared, bind_matched(declared.parameters, matched, evaluate(context, local)), span
        )

    def _comprehension(self, node: nodes.Comprehension) -> Code:
        name, source = node.variable.text, self._kept(node.over)
        over = _at(node.over.span, lambda context, local: model.items_of(source(context, local)))
        self._loops += 1
        item = self._given(node.item)
        keep = node.condition and compile_condition(node.condition, self.compile(node.condition))
        self._loops -= 1

        def gather(context: Context, local: Locals) -> Value:
            inner, items, size = dict(local), [], 0
            for inner[name] in over(context, local):
                if not keep or keep(context, inner):
                    items.append(item(context, inner))
                    size += model.size_of(items[-1])
                    context.limits.check("array", size, "values")
            return model.collect(items)

        return _at(node.span, gather)


def compile_condition(node: Expression, code: Code) -> Code:
    return _at(node.span, lambda context, local: model.truth(code(context, local)))


def _at(span: Span, code: Code) -> Code:
    def located(context: Context, local: Locals) -> Value:
        try:
            return code(context, local)
        except WindlangError as error:
            place(error, span)
            raise

    return located


def _metered(code: Code, span: Span) -> Code:
    def counted(context: Context, local: Locals) -> Value:
        value = code(context, local)
        context.spend(_LOOP_COST + model.size_of(value))
        return value

    return _at(span, counted)


def _condition(node: nodes.Condition) -> Code:
    """A condition literal is CONDITION called with its name."""
    given = [Given(None, node.name, node.span)]

    def make(context: Context, local: Locals) -> Value:
        declared = registry.FUNCTIONS["CONDITION"]
        return _call_declared(context, declared, bind(declared.parameters, given, node.span, ""), node.span)

    return make


def _script_call(
    node: nodes.Call,
    declared: Declaration | None,
    written: list[Given],
    evaluate: Callable[[Context, Locals], list[Given]],
) -> Code:
    """A DEF may come later than the call, and it hides a built-in function, so the name is looked up each time."""
    name, span = node.function.text.upper(), node.span
    matched = None

    def call(context: Context, local: Locals) -> Value:
        nonlocal matched
        if user_function := context.user_function(name):
            return user_function(evaluate(context, local), span)
        if declared is None:
            raise unknown_function(node, list(context.function_names()))
        matched = matched or match(declared.parameters, written, span, declared.signature)
        return _call_declared(
            context, declared, bind_matched(declared.parameters, matched, evaluate(context, local)), span
        )

    return call


def _call_declared(context: Context, declared: Declaration, bound: Bound, span: Span) -> Value:
    return model.to_value(context.invoke(declared.action, bound, span))
