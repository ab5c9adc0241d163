"""Holds every declaration. Argument checks, HELP, completion and the reference pages all read them from here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from windlang.lang.nodes import Form, Kind
from windlang.runtime import discovery
from windlang.runtime.declare.parameters import Parameter
from windlang.runtime.declare.results import Gives

if TYPE_CHECKING:
    from windlang.stdlib.plots.figure import Figure


class OnFloats(NamedTuple):
    """An elementwise function on plain numbers, without numpy. Whatever it cannot give is left to the action."""

    function: Callable[..., float]
    arguments: int = 1
    before: float = 1.0  # factors on a single argument, and on its result
    after: float = 1.0


@dataclass(frozen=True, eq=False, repr=False)
class Declaration:
    """A keyword or function. `action` takes a context, then one value for each parameter, in order."""

    name: str
    parameters: tuple[Parameter, ...]
    action: Callable[..., Any]
    description: str
    example: str  # script lines that run in a folder with the bundled examples; empty hides it from HELP
    form: Form = Form.COMMAND
    is_function: bool = False
    needs_session: bool = True
    elementwise: Callable[..., Any] | None = None  # the plain array function, where each row stands alone
    module: str = ""
    gives: Gives = None  # the unit of a result that is a number or an array
    keeps_rows: str = ""  # the parameter whose rows, and so whose times, the result has
    on_floats: OnFloats | None = None

    @property
    def summary(self) -> str:
        return " ".join(self.description.partition("\n\n")[0].split())

    @cached_property
    def area(self) -> str:
        """The folder under `library/` that declares it."""
        return self.module.split(".")[3]

    @cached_property
    def signature(self) -> str:
        usages = [parameter.usage(named=self.form is Form.COMMAND) for parameter in self.parameters]
        if self.is_function:
            return f"{self.name}({', '.join(usages)})"
        if self.form is Form.CHANNEL:
            return f'{self.name} "title" ["units"] = values'
        return f"{self.name} {(', ' if self.form is Form.COMMAND else ' ').join(usages)}".rstrip()


class Variable(NamedTuple):
    """A built-in name. A constant reads no session; one with `assign` is what `name = ...` changes."""

    name: str
    description: str
    read: Callable[[Any], Any]
    constant: bool
    assign: Callable[[Any, Any], None] | None = None
    value: float | None = None  # of a constant that is a plain number
    renewed_by: str = ""  # the keyword whose result it is


KEYWORDS: dict[str, Declaration] = {}
FUNCTIONS: dict[str, Declaration] = {}
VARIABLES: dict[str, Variable] = {}
# `declarations.py` says what each of these actions is given.
SAVERS: list[tuple[type, tuple[str, ...], Callable[[Any, Any, Path], None]]] = []
PLOTTERS: "dict[type, Callable[[Any], Figure]]" = {}
JOB_RUNNERS: dict[Kind, Callable[[Any, Any], None]] = {}
FILE_CHECKS: dict[str, Callable[[Any, Path], None]] = {}
CONTENT_CHECKS: list[tuple[Callable[[Path], bool], Callable[[Any, Path], None]]] = []


def find_function(name: str) -> Declaration | None:
    discovery.load_core()
    if name.upper() not in FUNCTIONS:
        discovery.load_all()
    return FUNCTIONS.get(name.upper())


def forms() -> dict[str, Form]:
    """What the parser needs to know of the keywords."""
    discovery.load_all()
    return {name: keyword.form for name, keyword in KEYWORDS.items()}


def file_check(path: Path) -> Callable[[Any, Path], None] | None:
    """What checks this file, if it holds data and is no program."""
    if (suffix := path.suffix.lower()) in FILE_CHECKS or suffix in (".wind", ".ipt", ".in", ".cru"):
        return FILE_CHECKS.get(suffix)
    return next((check for recognises, check in CONTENT_CHECKS if path.is_file() and recognises(path)), None)
