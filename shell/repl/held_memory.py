"""Measures what values hold in memory, so that the REPL can limit what it keeps only for undo."""

import gc
import sys
from collections.abc import Iterable

import numpy as np

from windlang.runtime.interpret.interpreter import Interpreter
from windlang.runtime.session.workspace import Workspace

_SMALLEST_BLOCK = 4096  # bytes
_FLOAT = sys.getsizeof(0.0)


def blocks_of(values: Iterable[object]) -> dict[int, int]:
    """The bytes of each large array, string and list, by its identity, so that one which is shared counts once."""
    blocks: dict[int, int] = {}
    pending, seen = list(values), set()
    while pending:
        value = pending.pop()
        if id(value) in seen or isinstance(value, Interpreter | Workspace):  # a DEF leads back to these
            continue
        seen.add(id(value))
        size = 0
        if isinstance(value, np.ndarray):
            size = value.nbytes if value.base is None else 0
            pending += [value.base, getattr(value, "__dict__", None)]  # a slice keeps the whole alive
        elif isinstance(value, memoryview):
            pending.append(value.obj)
        elif isinstance(value, str | bytes | bytearray):
            size = sys.getsizeof(value)
        elif isinstance(value, tuple | list | dict) or type(value).__module__.startswith("windlang."):
            inside = gc.get_referents(value)
            others = [each for each in inside if type(each) is not float]
            size = sys.getsizeof(value) + _FLOAT * (len(inside) - len(others))
            pending += others
        if size >= _SMALLEST_BLOCK:
            blocks[id(value)] = size
    return blocks
