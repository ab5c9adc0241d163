"""The fast path for equations on long channels: one graph for a whole list, run in blocks of rows on a few threads.

The graph shares what the equations have in common, reuses its buffers and checks only its inputs and results. It
handles the ordinary case alone. For a missing value or a fault it gives up, and the general code reports it.
"""

import os
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.runtime.declare import registry
from windlang.runtime.evaluate import operators
from windlang.runtime.values.model import Value
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError

LEAST_ROWS = 4096  # below this the general code is as fast
_BLOCK_ROWS = 49_152  # long enough for numpy to hold the interpreter's lock only a small part of the time
_MOST_THREADS = 4
_MOST_BUFFERS = 200


class UnsuitedError(Exception):
    """This is no ordinary case."""


class _Step(NamedTuple):
    function: Callable[..., Any]
    operands: tuple[int, ...]


class Graph:
    """Row-by-row equations as numbered nodes. An equation may read the results of those before it.

    `earlier` gives the position in the list of the equation that a name or channel stands for, if any.
    """

    def __init__(self, trees: Sequence[Expression], earlier: Callable[[Expression, int], int | None]) -> None:
        self._nodes: dict[_Step | float | str, int] = {}
        self._reads: dict[int, Expression] = {}
        self._results: list[int] = []
        self._earlier = earlier
        try:
            for tree in trees:
                self._results.append(self._add(tree))
        except (UnsuitedError, RecursionError):
            self._results = []
        del self._earlier

    def _intern(self, node: _Step | float | str) -> int:
        return self._nodes.setdefault(node, len(self._nodes))

    def _add(self, tree: Expression) -> int:
        match tree:
            case nodes.Number(value):
                return self._intern(value)
            case nodes.Name(name) if name.upper() == "RAND":
                raise UnsuitedError
            case nodes.Name(key) | nodes.ChannelNumber(key):
                position = self._earlier(tree, len(self._results))
                if position is not None:
                    return self._results[position]
                self._reads[node := self._intern(str(key))] = tree
                return node
            case nodes.Unary("+" | "-" as sign, operand):
                return self._intern(_Step(np.negative if sign == "-" else np.positive, (self._add(operand),)))
            case nodes.Operation(first, steps) if steps[0].operator in operators.ARITHMETIC:
                node = self._add(first)
                for symbol, operand in steps:
                    node = self._intern(_Step(operators.ARITHMETIC[symbol], (node, self._add(operand))))
                return node
            case nodes.Call(function, arguments) if not any(argument.name for argument in arguments):
                apply = registry.FUNCTIONS[function.text.upper()].elementwise
                if apply and not (function.text.upper() in ("MAX", "MIN") and len(arguments) == 1):
                    return self._intern(_Step(apply, tuple(self._add(argument.value) for argument in arguments)))
        raise UnsuitedError

    def evaluate(self, read: Callable[[Expression], Value]) -> list[Floats] | None:
        """One array for each equation, or None if this is no ordinary case. `read` gives an input's value."""
        try:
            inputs = {node: read(tree) for node, tree in self._reads.items()}
            rows = _common_length(inputs.values())
            if not self._results or rows < LEAST_ROWS:
                return None
            return _Run(list(self._nodes), inputs, self._results, rows).results()
        except (WindlangError, FloatingPointError, UnsuitedError):
            return None


def _common_length(values: Any) -> int:
    shapes = {value.shape for value in values if isinstance(value, np.ndarray)}
    plain = all(type(value) is float or getattr(value, "dtype", None) == np.float64 for value in values)
    if not plain or len(shapes) != 1 or len(shape := shapes.pop()) != 1:
        raise UnsuitedError
    return int(shape[0])


def _finite(value: Any) -> Any:
    if not np.isfinite(value).all():
        raise UnsuitedError
    return value


class _Run:
    def __init__(
        self, graph: list[_Step | float | str], inputs: dict[int, Value], results: list[int], rows: int
    ) -> None:
        self._rows = rows
        self._results = results
        self._columns = {node: value for node, value in inputs.items() if isinstance(value, np.ndarray)}
        self._scalars: list[Any] = [None] * len(graph)
        self._steps: list[tuple[int, _Step]] = []
        with np.errstate(all="raise", under="ignore"):
            for node, entry in enumerate(graph):
                if not isinstance(entry, _Step):
                    self._scalars[node] = None if node in self._columns else _finite(inputs.get(node, entry))
                elif any(self._scalars[operand] is None for operand in entry.operands):
                    self._steps.append((node, entry))
                else:
                    self._scalars[node] = float(
                        _finite(entry.function(*(self._scalars[each] for each in entry.operands)))
                    )
        self._last_use = {operand: node for node, step in self._steps for operand in step.operands}
        # One allocation for all results: it is large enough for huge pages, which saves most page faults.
        self._output = np.empty((len(results), rows))

    def results(self) -> list[Floats]:
        threads = max(1, min(_MOST_THREADS, os.cpu_count() or 1, self._rows * len(self._steps) // (8 * _BLOCK_ROWS)))
        if threads == 1:
            self._work(0, self._rows)
        else:
            from concurrent.futures import ThreadPoolExecutor

            edges = [self._rows * part // threads for part in range(threads + 1)]
            with ThreadPoolExecutor(threads - 1) as pool:
                others = pool.map(self._work, edges[1:-1], edges[2:])
                self._work(0, edges[1])
                list(others)
        return list(self._output)

    def _work(self, start: int, stop: int) -> None:
        spare: list[Floats] = []
        with np.errstate(all="raise", under="ignore"):
            for first in range(start, stop, _BLOCK_ROWS):
                block = slice(first, min(first + _BLOCK_ROWS, stop))
                self._block(block, spare if block.stop - first == _BLOCK_ROWS else [])

    def _block(self, block: slice, spare: list[Floats]) -> None:
        values = self._scalars.copy()
        for node, column in self._columns.items():
            values[node] = _finite(np.ascontiguousarray(column[block]))
        targets = {node: row[block] for node, row in zip(self._results, self._output, strict=True)}
        borrowed: set[int] = set()
        for node, (function, operands) in self._steps:
            arguments = [values[operand] for operand in operands]
            for operand in borrowed.intersection(operands):
                if self._last_use[operand] == node:
                    borrowed.remove(operand)
                    spare.append(values[operand])
                    values[operand] = None
            if isinstance(function, np.ufunc):
                out = targets[node] if node in targets else spare.pop() if spare else None
                values[node] = function(*arguments, out=out)
            else:
                values[node] = function(*arguments)
                del spare[4:]  # these allocate for themselves, so the pool would only grow
            if node not in targets:
                borrowed.add(node)
            if len(borrowed) > _MOST_BUFFERS:
                raise UnsuitedError
        for node, row in zip(self._results, self._output, strict=True):
            row[block] = values[node]  # costs nothing where the step wrote there itself
            _finite(row[block])
