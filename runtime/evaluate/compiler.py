"""Compiles an expression's tree into nested closures. Scripts, embedded expressions and Crunch jobs all use it."""

import math
from collections.abc import Callable, Mapping
from enum import Enum, auto
from operator import itemgetter
from sys import intern
from typing import assert_never

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.lang.slips import stray_signs
from windlang.lang.source import Span
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Given, match
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.evaluate import closures, names, operators, quantities
from windlang.runtime.evaluate.calls import Script, declared_call, unknown_function
from windlang.runtime.evaluate.closures import CONTEXT, OUTER, Code, Frame, Operand
from windlang.runtime.evaluate.context import Context
from windlang.runtime.evaluate.single_numbers import remembering_units
from windlang.runtime.places import error_at, excerpt, location_of, place, placed
from windlang.runtime.values import model, picking
from windlang.runtime.values.fitting import warn_of_other_times
from windlang.runtime.values.model import Value
from windlang.runtime.values.quantity import Quantity, stated
from windlang.runtime.values.timeline import timeline_of
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table
from windlang.stdlib.units.spelling import read_unit

_LOOP_COST = 100  # array values that take about as long as one step of a comprehension
_LONGEST_NESTED_CHAIN = 12  # operators in a row; each nested closure is one more Python frame


class Dialect(Enum):
    SCRIPT = auto()
    EMBEDDED = auto()  # a stranger's text: pure functions only, and a bounded total of values
    CRUNCH = auto()  # Crunch's own functions and constants, with every result in its own row, and no units


class Compiler:
    """`functions` are a host program's, by name in capitals. They come before the built-in ones."""

    def __init__(
        self, dialect: Dialect, script: Script | None = None, functions: Mapping[str, Declaration] | None = None
    ) -> None:
        self._dialect = dialect
        self._script = script
        self._functions = functions or {}
        self._loops = 0
        context = script and script.context
        self._context_of: Callable[[Frame], Context] = (lambda frame: context) if context else itemgetter(CONTEXT)

    def compile(self, node: Expression) -> Code:
        code = self._node(node)
        return self._metered(code, node.span) if not self._script and self._is_metered(node) else code

    def optional(self, node: Expression) -> Callable[[Frame], Value | None]:
        """The same where a DEF need not give a value."""
        return self._call(node, needs_value=False) if isinstance(node, nodes.Call) else self.compile(node)

    def condition(self, node: Expression) -> Callable[[Frame], bool]:
        code = self.compile(node)

        def holds(frame: Frame) -> bool:
            value = code(frame)
            if type(value) is bool:
                return value
            with placed(node.span):
                return model.truth(value)

        return holds

    def _is_metered(self, node: Expression) -> bool:
        """A short text gets large through loops, and through functions that make arrays out of nothing."""
        return self._loops > 0 or (isinstance(node, nodes.Call) and not self._declared(node).elementwise)

    def _metered(self, code: Code, span: Span) -> Code:
        def counted(frame: Frame) -> Value:
            value = code(frame)
            frame[CONTEXT].spend(_LOOP_COST + model.size_of(value))
            return value

        return _at(span, counted)

    def _kept(self, node: Expression) -> Code:
        """Code for a value that stays in memory beside its siblings, which is how a short text could fill it."""
        code = self.compile(node)
        plain = isinstance(node, nodes.Name | nodes.ChannelNumber | nodes.Number)
        counted = plain or self._dialect is not Dialect.EMBEDDED or self._is_metered(node)
        return code if counted else self._metered(code, node.span)

    def _looked_at(self, node: Expression) -> Code:
        """Code for a value of which only a part or the length is used, so that naming it costs nothing."""
        return (
            self._node(node) if isinstance(node, nodes.Name | nodes.ChannelNumber | nodes.Field) else self.compile(node)
        )

    def _operand(self, node: Expression) -> Operand:
        if (number := _folded(node)) is not None:
            return Operand(lambda frame: number, "", number)
        code = self.compile(node)
        if self._dialect is not Dialect.CRUNCH and type(node) is nodes.Name:
            return Operand(code, intern(node.name))  # a dictionary then finds it without comparing letters
        return Operand(code, intern(f"C{node.number}") if type(node) is nodes.ChannelNumber else "")

    def _node(self, node: Expression) -> Code:
        span = node.span
        match node:
            case nodes.Operation():
                return self._operation(node)
            case nodes.Name() | nodes.ChannelNumber():
                if self._script:
                    return names.in_script(node, self._script)
                return names.in_job(node) if self._dialect is Dialect.CRUNCH else names.in_expression(node)
            case nodes.Call():
                return self._call(node, needs_value=True)
            case nodes.Number(literal) | nodes.Word(literal):
                return lambda frame: literal
            case nodes.String(parts):
                return self._string(parts, span)
            case nodes.Measure():
                return self._measure(node)
            case nodes.Condition():
                name = nodes.Argument(None, nodes.Word(node.name, span), span)
                call = declared_call(registry.FUNCTIONS["CONDITION"], nodes.Call(nodes.Word("", span), (name,), span))
                return lambda frame: call(self._context_of(frame), [node.name])
            case nodes.Unary(symbol, operand):
                code = self.compile(operand)
                if symbol == "-":
                    return closures.negation(code, lambda value: quantities.unary(symbol, value, span))
                return lambda frame: quantities.unary(symbol, code(frame), span)
            case nodes.Field(target, field):
                code = self._looked_at(target)
                return _at(field.span, lambda frame: picking.field_of(code(frame), field.text))
            case nodes.Index():
                return self._index(node)
            case nodes.Slice(target, first, last):
                code, ends = self._looked_at(target), [self.compile(end) if end else None for end in (first, last)]
                return _at(
                    span, lambda frame: picking.slice_of(code(frame), *(end(frame) if end else None for end in ends))
                )
            case nodes.Items(items):
                codes = [self._kept(item) for item in items]
                return self._noting_slips(node, lambda frame: model.collect([code(frame) for code in codes]))
            case nodes.Comprehension():
                return self._comprehension(node)
            case _:
                assert_never(node)

    def _measure(self, node: nodes.Measure) -> Code:
        if self._dialect is Dialect.CRUNCH:
            raise error_at(node.span, "a job's equation has no units", "write the number in the channel's own unit")
        with placed(node.span):
            value = Quantity(node.value, stated(node.unit))
        return lambda frame: value

    def _string(self, parts: tuple[str | nodes.Hole, ...], span: Span) -> Code:
        pieces = [part if isinstance(part, str) else (self.compile(part.value), part.format) for part in parts]
        context_of = self._context_of

        def fill(frame: Frame) -> Value:
            texts = [each if isinstance(each, str) else model.text_of(each[0](frame), each[1]) for each in pieces]
            context_of(frame).limits.check("array", sum(map(len, texts)), "characters")
            return "".join(texts)

        return _at(span, fill)

    def _index(self, node: nodes.Index) -> Code:
        context_of = self._context_of

        def pick(frame: Frame, value: Value, position: Value) -> Value:
            try:
                picked = picking.item_of(value, position)
            except WindlangError as error:
                raise place(error, node.span) from None
            if type(position) is Quantity and position.timeline and getattr(position.magnitude, "dtype", None) == "?":
                lead = timeline_of(value) if isinstance(value, Table) else model.as_quantity(value).timeline
                if lead:
                    warn = context_of(frame).warn
                    warn_of_other_times(position.timeline, node.position.span, lead, node.target.span, warn)
            return picked

        position = self._operand(node.position)
        if position.number is None and read_unit(unit := node.position.span.text):
            position = position._replace(code=_hinting(position.code, f"to give it a unit, multiply by 1[{unit}]"))
        return closures.item(self._looked_at(node.target), position, pick)

    def _operation(self, node: nodes.Operation) -> Code:
        if (number := _folded(node)) is not None:
            return lambda frame: number
        left, left_node, left_span = self._operand(node.first), node.first, node.first.span
        steps = []
        for count, (symbol, operand) in enumerate(node.steps, start=1):
            span = left_span.to(operand.span)
            states_unit = _is_one_unit(operand) or (count == 1 and _is_one_unit(left_node))
            operator = quantities.Operator(
                symbol, span, (left_span, operand.span), count == len(node.steps), states_unit
            )
            steps.append((symbol, self._operand(operand), self._general(operator)))
            left_span = span
        decisive = {"AND": False, "OR": True}.get(node.steps[0].operator)
        if decisive is None and len(steps) <= _LONGEST_NESTED_CHAIN:
            for symbol, right, general in steps:
                left = Operand(closures.operation(symbol, left, right, general))
            return left.code
        first = left.code

        def chain(frame: Frame) -> Value:
            result = first(frame)
            for _, right, general in steps:
                if result is decisive:
                    break
                value = right.code(frame)
                is_plain = decisive is not None and type(result) is bool and type(value) is bool
                result = value if is_plain else general(frame, result, value)
            return result

        return chain

    def _general(self, operator: quantities.Operator) -> Callable[[Frame, Value, Value], Value]:
        context_of, symbol = self._context_of, operator.symbol

        def by_rules(context: Context, left: Value, right: Value) -> Value:
            try:
                return quantities.binary(context, operator, left, right)
            except WindlangError as error:
                raise place(error, operator.span) from None

        if symbol in operators.ON_FLOATS:
            return remembering_units(symbol, operators.ON_FLOATS[symbol], by_rules, context_of)
        return lambda frame, left, right: by_rules(context_of(frame), left, right)

    def _declared(self, node: nodes.Call) -> Declaration:
        """The function that a call outside a script means."""
        crunch = self._dialect is Dialect.CRUNCH
        declared = self._functions.get(node.function.text.upper()) or registry.find_function(node.function.text)
        if declared is None or (crunch and not declared.elementwise):
            known = [key for key, each in registry.FUNCTIONS.items() if each.elementwise or not crunch]
            raise unknown_function(node, [*self._functions, *known])
        if declared.needs_session:
            message = f"{declared.name} cannot be used in an embedded expression, which reaches no file or session"
            raise error_at(node.function.span, message, "use it in a script, or through windlang.Session")
        return declared

    def _call(self, node: nodes.Call, *, needs_value: bool) -> Code:
        name, span, script, context_of = node.function.text.upper(), node.span, self._script, self._context_of
        declared = (self._functions.get(name) or registry.find_function(name)) if script else self._declared(node)
        if len(node.arguments) > 3:  # these are all held at once
            operands = [Operand(self._kept(argument.value)) for argument in node.arguments]
        elif name == "LEN":
            operands = [Operand(self._looked_at(argument.value)) for argument in node.arguments]
        else:
            operands = [self._operand(argument.value) for argument in node.arguments]
        codes = [operand.code for operand in operands]
        if declared is None:
            assert script
            return script.call(node, codes, None, needs_value=needs_value)
        is_named = any(argument.name for argument in node.arguments)
        if not script:
            match(
                declared.parameters, [Given(each, None, at) for each, _, at in node.arguments], span, declared.signature
            )
        call = declared_call(declared, node)
        if self._dialect is Dialect.CRUNCH and (function := declared.elementwise):
            if is_named:
                raise error_at(span, "an equation has no named arguments", f"write {declared.signature}")
            return lambda frame: operators.elementwise(frame[CONTEXT], name, function, [c(frame) for c in codes], span)

        def built_in(frame: Frame) -> Value:
            return call(context_of(frame), [code(frame) for code in codes])

        code = script.call(node, codes, built_in, needs_value=needs_value) if script else built_in
        if declared.on_floats and declared.on_floats.arguments == len(codes) and not is_named:
            hidden = script.own_functions if script else None
            general = remembering_units(
                "",
                closures.on_pair(declared.on_floats),
                lambda context, x, y: call(context, [x, y][: len(codes)]),
                context_of,
            )
            code = closures.function_call(declared.on_floats, operands, general, name, hidden, code)
        return self._noting_slips(node, code)

    def _noting_slips(self, node: nodes.Items | nodes.Call, code: Code) -> Code:
        slips = stray_signs(node)
        if not slips:
            return code

        def noting(frame: Frame) -> Value:
            for span in slips:
                message = f"{excerpt(span)} is spaced like two values, but is calculated as one"
                hint = "put a comma between two values, or a blank after the sign in a sum"
                self._context_of(frame).warn(message, hint, location_of(span))
            return code(frame)

        return noting

    def _comprehension(self, node: nodes.Comprehension) -> Code:
        name, source, context_of, in_script = node.variable.text, self._kept(node.over), self._context_of, self._script
        self._loops += 1
        item = self.compile(node.item)
        keep = self.condition(node.condition) if node.condition else None
        self._loops -= 1

        def gather(frame: Frame) -> Value:
            over, limits = source(frame), context_of(frame).limits
            with placed(node.over.span):
                each_of = model.items_of(over)
            inner, items, size = {OUTER: frame} if in_script else dict(frame), [], 0
            for inner[name] in each_of:  # type: ignore[assignment]
                if keep is None or keep(inner):
                    items.append(value := item(inner))
                    if type(value) is not float and not (type(value) is Quantity and type(value.magnitude) is float):
                        limits.check("array", size := size + model.size_of(value), "values")
            return model.collect(items)

        return _at(node.span, gather)


def _folded(node: Expression) -> float | None:
    """The value of a written number, with its sign, or of arithmetic on two of them that has one."""
    if type(node) is nodes.Number:
        return node.value
    if type(node) is nodes.Unary and node.operator == "-" and type(node.operand) is nodes.Number:
        return -node.operand.value
    if type(node) is nodes.Operation and type(node.first) is nodes.Number and len(node.steps) == 1:
        symbol, operand = node.steps[0]
        if type(operand) is nodes.Number and symbol in operators.ARITHMETIC:
            try:
                result = operators.ON_FLOATS[symbol](node.first.value, operand.value)
            except closures.NO_ANSWER:
                return None
            return result if math.isfinite(result) else None
    return None


def _is_one_unit(node: Expression) -> bool:
    return type(node) is nodes.Measure and node.value == 1


def _hinting(code: Code, hint: str) -> Code:
    def hinted(frame: Frame) -> Value:
        try:
            return code(frame)
        except WindlangError as error:
            error.hint = "; or ".join(filter(None, (error.hint.removesuffix("?"), hint)))
            raise

    return hinted


def _at(span: Span, code: Code) -> Code:
    def located(frame: Frame) -> Value:
        try:
            return code(frame)
        except WindlangError as error:
            place(error, span)
            raise

    return located
