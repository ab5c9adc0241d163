"""Holds every declaration. Argument checks, HELP, completion and the reference pages all read them from here.

The modules under `library/` fill it as they are imported. Most expressions need only `library/core`, so the other
areas are imported when something is not found there.
"""

import importlib
import pkgutil
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from windlang.lang.nodes import Form, Kind
    from windlang.runtime.declarations import Declaration, FileCheck, JobRunner, Plotter, Saver, ValueKind, Variable

KEYWORDS: "dict[str, Declaration]" = {}
FUNCTIONS: "dict[str, Declaration]" = {}
VARIABLES: "dict[str, Variable]" = {}
KINDS: "list[ValueKind]" = []
SAVERS: "list[tuple[type, tuple[str, ...], Saver]]" = []
PLOTTERS: "dict[type, Plotter]" = {}
JOB_RUNNERS: "dict[Kind, JobRunner]" = {}
FILE_CHECKS: "dict[str, FileCheck]" = {}


def _import_all(name: str) -> None:
    package = importlib.import_module(name)
    for module in pkgutil.walk_packages(package.__path__, f"{name}."):
        importlib.import_module(module.name)


@cache
def load_core() -> None:
    for name in ("maths", "arrays", "constants"):
        importlib.import_module(f"windlang.runtime.library.core.{name}")


@cache
def load_all() -> None:
    _import_all("windlang.runtime.library")


def find_function(name: str) -> "Declaration | None":
    load_core()
    if name.upper() not in FUNCTIONS:
        load_all()
    return FUNCTIONS.get(name.upper())


def kind_of(value: object) -> "ValueKind | None":
    load_all()
    return next((kind for kind in KINDS if isinstance(value, kind.python_type)), None)


def forms() -> "dict[str, Form]":
    """What the parser needs to know of the keywords."""
    load_all()
    return {name: keyword.form for name, keyword in KEYWORDS.items()}
