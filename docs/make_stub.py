"""Writes api/functions.pyi from the declarations: `python docs/make_stub.py`. A test holds it current."""

import inspect
import textwrap
from pathlib import Path

from windlang import Table, functions
from windlang.runtime.declare import parameters, registry

STUB = Path(__file__).parent.parent / "api" / "functions.pyi"
_HEAD = """# Made by docs/make_stub.py. Change the declarations, not this file.
from typing import Any

from numpy.typing import ArrayLike

from windlang.stdlib.table import Table
"""
# By exact class, since a subclass may take more.
_TYPES = {
    parameters.Whole: "int",
    parameters.Numbers: "ArrayLike",
    parameters.Array: "ArrayLike",
    parameters.Text: "str",
    parameters.Choice: "str",
    parameters.Flag: "bool",
    parameters.Number: "float",
}
_RESULTS = {float: "float", int: "float", bool: "bool", str: "str", Table: "Table"}


def stub() -> str:
    return "\n".join([_HEAD, *map(_function, functions.__all__)])


def _function(name: str) -> str:
    function, declared = getattr(functions, name), registry.FUNCTIONS[name]
    types = {each.name: _TYPES.get(type(getattr(each, "each", each)), "Any") for each in declared.parameters}
    listed, has_star = [], False
    for each in inspect.signature(function).parameters.values():
        kind = types[each.name.removesuffix("_")] + (" | None" if each.default is None else "")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        listed += ["*"] if each.kind is each.KEYWORD_ONLY and not has_star else []
        has_star |= each.kind in (each.KEYWORD_ONLY, each.VAR_POSITIONAL)
        listed.append(f"{stars}{each.name}: {kind}" + ("" if each.default is each.empty else " = ..."))
    result = _RESULTS.get(declared.action.__annotations__["return"], "Any")
    summary = textwrap.fill(f'"""{declared.summary}"""', 116, initial_indent="    ", subsequent_indent="    ")
    return f"def {name}({', '.join(listed)}) -> {result}:\n{summary}\n"


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8", newline="\n")
