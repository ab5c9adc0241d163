"""The named arguments with which LOAD, READ_TABLE and FILES overrule the reader."""

from dataclasses import fields
from typing import Any

from windlang.runtime.declare.parameters import ANY_UNIT, Flag, Parameter
from windlang.stdlib.formats.tables.options import ReadOptions

# `ReadOptions.of` checks the values, so that Python's read_table has the same checks.
READ_OPTIONS = tuple(
    (Flag if option.name == "dayfirst" else Parameter)(
        option.name,
        unit="s" if option.name == "time" else "-" if option.name != "missing" else ANY_UNIT,
        default=None,
        about=option.metadata["about"],
    )
    for option in fields(ReadOptions)
)


def read_options(values: tuple[Any, ...]) -> ReadOptions:
    return ReadOptions.of(**{option.name: value for option, value in zip(READ_OPTIONS, values, strict=True)})
