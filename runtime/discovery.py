"""Imports the modules under `library/`, which fill the registry as they load.

Most expressions need only a part of `library/core`, so the rest waits until something is not found there.
"""

import importlib
import pkgutil
from functools import cache

_LIBRARY = "windlang.runtime.library"


@cache
def load_core() -> None:
    for name in ("maths", "arrays", "constants", "units"):
        importlib.import_module(f"{_LIBRARY}.core.{name}")


@cache
def load_all() -> None:
    _import_all(_LIBRARY)


def _import_all(name: str) -> None:
    """A package that lists its `DECLARING` modules imports its others itself, on first use."""
    module = importlib.import_module(name)
    inside = (each.name for each in pkgutil.iter_modules(getattr(module, "__path__", ())))
    for each in getattr(module, "DECLARING", inside):
        _import_all(f"{name}.{each}")
