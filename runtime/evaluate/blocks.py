"""The fast path for channels: runs a graph in blocks of rows, in place where it can, and on threads if it is long.

It handles the ordinary case alone. For a missing value or a fault it gives up, and the general code reports it.
"""

import math
import os
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from windlang.runtime.evaluate.graph import Graph, Step, UnsuitedError
from windlang.stdlib.arrays import Floats
from windlang.stdlib.maths import LARGEST_ANGLE

BLOCK_ROWS = 32_768  # long enough for numpy to hold the interpreter's lock only a small part of the time
_LEAST_WORK_OF_THREAD = 2_000_000  # rows times steps
_MOST_THREADS = 4
_MOST_LIVE_ARRAYS = 200
_LONGEST_DOT = 10_000  # beyond it BLAS starts threads of its own
_FLOAT = np.dtype(np.float64)
# Their result is never finite if an operand is not, so checking the result checks all that went into it.
_PASS_FAULTS_ON = {np.add, np.subtract, np.multiply, np.negative, np.square, np.sqrt, np.abs}
_PASS_FAULTS_ON |= {np.sin, np.cos, np.tan, np.trunc, np.floor, np.ceil, np.log, np.log10}


class _Instruction(NamedTuple):
    function: Callable[..., Any]
    operands: tuple[int, ...]
    node: int
    out: int | None  # the node whose array takes the result: a dead operand, or this one if it is a result
    bound: float  # that the result is checked against, or 0
    dead: tuple[int, ...]


class Blocks:
    """Runs a graph. It keeps a plan for each pattern of numbers and arrays among the inputs."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._plans: dict[int, _Plan] = {}

    def evaluate(self, inputs: Sequence[object]) -> list[Floats] | None:
        """A new array for each equation, or None if this is no ordinary case."""
        rows, pattern = 0, 0
        for value in inputs:
            pattern += pattern
            if type(value) is np.ndarray:
                if value.dtype is not _FLOAT or value.ndim != 1 or len(value) != (rows or len(value)) or not len(value):
                    return None
                rows, pattern = len(value), pattern + 1
            elif type(value) is not float:
                return None
        if not rows:
            return None
        try:
            plan = self._plans.get(pattern)
            if plan is None:
                plan = self._plans[pattern] = _Plan(self.graph, [type(value) is not float for value in inputs])
            return plan.run(inputs, rows)
        except UnsuitedError:
            return None


class _Plan:
    def __init__(self, graph: Graph, are_arrays: list[bool]) -> None:
        self._inputs, self._results = list(graph.inputs), graph.results
        self._columns = [node for node, is_array in zip(graph.inputs, are_arrays, strict=True) if is_array]
        self._constants: list[Any] = [entry if type(entry) is float else None for entry in graph.nodes]
        self._on_numbers: list[tuple[int, Step]] = []
        arrays, steps = set(self._columns), []
        for node, entry in enumerate(graph.nodes):
            if isinstance(entry, Step) and not arrays.isdisjoint(entry.operands):
                arrays.add(node)
                steps.append((node, entry))
            elif isinstance(entry, Step) and any(self._constants[each] is None for each in entry.operands):
                self._on_numbers.append((node, entry))
            elif isinstance(entry, Step):
                self._constants[node] = _number(entry, self._constants)
        covered = {each for _, step in steps for each in _checked_through(step)}
        bounds = [
            LARGEST_ANGLE if node in graph.angles else 0 if node in covered else math.inf
            for node in range(len(graph.nodes))
        ]
        made = {node for node, _ in steps}
        self._first_checks = [(node, bounds[node]) for node in self._columns if bounds[node]]
        self._number_checks = [(node, bound) for node, bound in enumerate(bounds) if bound and node not in arrays]
        self._instructions = _instructions(steps, graph.results, bounds)
        self._is_one_new_array = len(self._results) == 1 and self._results[0] in made

    @np.errstate(all="ignore")
    def run(self, inputs: Sequence[object], rows: int) -> list[Floats]:
        values = self._constants.copy()
        for node, value in zip(self._inputs, inputs):  # noqa: B905
            values[node] = value
        for node, step in self._on_numbers:
            values[node] = _number(step, values)
        for node, bound in self._number_checks:
            if not abs(values[node]) < bound:
                raise UnsuitedError
        if self._is_one_new_array and rows <= BLOCK_ROWS:
            self._block(values)
            return [values[self._results[0]]]
        # One allocation for all results: it is large enough for huge pages, which saves most page faults.
        output = np.empty((len(self._results), rows))
        work = rows * len(self._instructions)
        threads = max(1, min(_MOST_THREADS, os.cpu_count() or 1, work // _LEAST_WORK_OF_THREAD, rows // BLOCK_ROWS))
        if threads == 1:
            self._work(values, output, 0, rows)
        else:
            from concurrent.futures import ThreadPoolExecutor

            edges = [rows * part // threads for part in range(threads + 1)]
            with ThreadPoolExecutor(threads - 1) as pool:
                others = pool.map(lambda start, stop: self._work(values, output, start, stop), edges[1:-1], edges[2:])
                self._work(values, output, 0, edges[1])
                list(others)
        return list(output)

    @np.errstate(all="ignore")
    def _work(self, whole: list[Any], output: Floats, start: int, stop: int) -> None:
        size = math.ceil((stop - start) / max(1, round((stop - start) / BLOCK_ROWS)))
        for first in range(start, stop, size):
            block, values = slice(first, min(first + size, stop)), whole.copy()
            for node in self._columns:
                values[node] = np.ascontiguousarray(whole[node][block])
            targets = list(output[:, block])
            for node, target in zip(self._results, targets, strict=True):
                if values[node] is None:
                    values[node] = target
            self._block(values)
            for node, target in zip(self._results, targets, strict=True):
                if values[node] is not target:
                    target[:] = values[node]

    def _block(self, values: list[Any]) -> None:
        for node, bound in self._first_checks:
            _check(values[node], bound)
        for function, operands, node, out, bound, dead in self._instructions:
            if out is None:
                result = function(*[values[each] for each in operands])
            elif len(operands) == 2:
                result = function(values[operands[0]], values[operands[1]], values[out])
            else:
                result = function(values[operands[0]], values[out])
            values[node] = result
            if bound:
                _check(result, bound)
            for each in dead:
                values[each] = None


def _instructions(steps: list[tuple[int, Step]], results: list[int], bounds: list[float]) -> list[_Instruction]:
    last_use = {operand: node for node, step in steps for operand in step.operands}
    live: set[int] = set()  # arrays made here that no result needs to keep
    found = []
    for node, (function, operands) in steps:
        dead = tuple(each for each in dict.fromkeys(operands) if each in live and last_use[each] == node)
        live.difference_update(dead)
        # A node's own place holds None until it is computed, and numpy then makes a new array.
        out = None if not isinstance(function, np.ufunc) else dead[0] if dead and node not in results else node
        found.append(_Instruction(function, operands, node, out, bounds[node], dead))
        if node not in results:
            live.add(node)
        if len(live) > _MOST_LIVE_ARRAYS:
            raise UnsuitedError
    return found


def _checked_through(step: Step) -> tuple[int, ...]:
    return (
        step.operands if step.function in _PASS_FAULTS_ON else step.operands[:1] if step.function is np.divide else ()
    )


@np.errstate(all="ignore")
def _number(step: Step, values: list[Any]) -> float:
    result = float(step.function(*(values[each] for each in step.operands)))
    if not math.isfinite(result):
        raise UnsuitedError
    return result


def _check(array: Floats, bound: float) -> None:
    """A sum of squares is the quickest look at every value. NaN fails either comparison."""
    if len(array) <= _LONGEST_DOT:
        squares = array.dot(array)
    elif len(array) <= 2 * _LONGEST_DOT:
        first, second = array[:_LONGEST_DOT], array[_LONGEST_DOT:]
        squares = first.dot(first) + second.dot(second)
    else:
        squares = np.einsum("i,i", array, array)
    if not squares < bound * bound:
        raise UnsuitedError
