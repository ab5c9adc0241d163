"""Row-by-row equations as one graph of numpy's own functions, which shares what they have in common."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.runtime.declare import registry
from windlang.runtime.evaluate import operators

_DEGREE = np.pi / 180
_OF_ANGLE = {"SIN": np.sin, "COS": np.cos, "TAN": np.tan}
_ROUNDINGS = {"MOD": np.trunc, "MODULO": np.floor}


class UnsuitedError(Exception):
    """This is no ordinary case, so the general code must give the result or report the fault."""


class Step(NamedTuple):
    function: Callable[..., Any]
    operands: tuple[int, ...]


class Graph:
    """Each node is a number, an input or a step on earlier nodes. An equation may read the results before it.

    `earlier` gives the position in the list of the equation that a name or channel stands for, if any.
    """

    def __init__(self, trees: Sequence[Expression], earlier: Callable[[Expression, int], int | None]) -> None:
        self._numbers: dict[Step | float | str, int] = {}
        self.inputs: dict[int, nodes.Name | nodes.ChannelNumber] = {}
        self.results: list[int] = []
        self.angles: set[int] = set()  # nodes that may not exceed `maths.LARGEST_ANGLE`
        self._earlier = earlier
        for tree in trees:
            self.results.append(self._add(tree))
        self.nodes = list(self._numbers)
        del self._earlier

    def _node(self, node: Step | float | str) -> int:
        return self._numbers.setdefault(node, len(self._numbers))

    def _step(self, function: Callable[..., Any], *operands: int) -> int:
        return self._node(Step(function, operands))

    def _add(self, tree: Expression) -> int:
        match tree:
            case nodes.Number(value):
                return self._node(value)
            case nodes.Name(name) if name.upper() == "RAND":
                raise UnsuitedError
            case nodes.Name(key) | nodes.ChannelNumber(key):
                position = self._earlier(tree, len(self.results))
                if position is not None:
                    return self.results[position]
                self.inputs[node := self._node(str(key))] = tree
                return node
            case nodes.Unary("+" | "-" as sign, operand):
                return self._step(np.negative, self._add(operand)) if sign == "-" else self._add(operand)
            case nodes.Operation(first, (nodes.Step("^", nodes.Number(2 | 3 as power)),)):
                square = self._step(np.square, base := self._add(first))
                return square if power == 2 else self._step(np.multiply, square, base)
            case nodes.Operation(first, steps) if steps[0].operator in operators.ARITHMETIC:
                node = self._add(first)
                for symbol, operand in steps:
                    node = self._step(operators.ARITHMETIC[symbol], node, self._add(operand))
                return node
            case nodes.Call(function, arguments) if not any(argument.name for argument in arguments):
                return self._call(function.text.upper(), [self._add(argument.value) for argument in arguments])
        raise UnsuitedError

    def _call(self, name: str, operands: list[int]) -> int:
        """The commonest functions are taken apart into the steps of `stdlib.maths`, which then need no new arrays."""
        declared = registry.FUNCTIONS.get(name)
        if not (declared and declared.elementwise) or (name in ("MAX", "MIN") and len(operands) == 1):
            raise UnsuitedError
        if function := _OF_ANGLE.get(name.removesuffix("D")):
            self.angles.add(angle := operands[0])
            return self._step(
                function, self._step(np.multiply, angle, self._node(_DEGREE)) if name[-1] == "D" else angle
            )
        if name in _ROUNDINGS:
            whole = self._step(_ROUNDINGS[name], self._step(np.divide, *operands))
            return self._step(np.subtract, operands[0], self._step(np.multiply, operands[1], whole))
        if name in ("ATAN2", "ATAN2D"):
            angle = self._step(_direction, *operands)
            return self._step(np.multiply, angle, self._node(180 / np.pi)) if name == "ATAN2D" else angle
        return self._step(declared.elementwise, *operands)


def _direction(y: Any, x: Any) -> Any:
    if (zero := np.equal(y, 0)).any() and (zero & np.equal(x, 0)).any():
        raise UnsuitedError
    return np.arctan2(y, x)
