"""`windlang check`: every error and warning of a file, without computing or writing."""

from pathlib import Path

from windlang.lang.nodes import Program
from windlang.runtime.interpreter import Interpreter
from windlang.runtime.rules import static_errors
from windlang.stdlib.errors import WindlangError


def check(interpreter: Interpreter, program: Program, path: Path | None) -> list[WindlangError]:
    errors = static_errors(program)
    with interpreter.reading(program, path):
        for statement in program.body if program.kind != "script" else ():
            try:
                interpreter.execute(statement, program.kind)
            except WindlangError as error:
                errors.append(error)
    return errors
