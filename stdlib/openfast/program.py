"""Finds the OpenFAST program, and runs it so that it never outlives its caller."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.openfast import guard

VARIABLE = "WINDLANG_OPENFAST"

_NAMES = ("openfast", "openfast_x64")  # the second is that of NREL's build for Windows
_INSTALL = f"install it: conda install -c conda-forge openfast; or give its path as program= or in {VARIABLE}"
_POLL = 0.25  # s


def find_program(named: str | None, folder: Path) -> Path:
    """The one that is `named`, in `folder` or on the PATH; else that of WINDLANG_OPENFAST; else the usual one."""
    if named is not None:
        tried, problem = [str(folder.absolute() / named.replace("\\", "/")), named], f"cannot run {named[:200]}"
    elif named := os.environ.get(VARIABLE):
        tried, problem = [named], f"cannot run {named[:200]}, which {VARIABLE} names"
    else:
        tried, problem = list(_NAMES), "OpenFAST is not on the PATH"
    for name in tried:
        with suppress(OSError, ValueError):
            if found := shutil.which(os.path.expanduser(name)):  # noqa: PTH111
                if Path(found).suffix.lower() in (".bat", ".cmd"):
                    raise WindlangError(f"{found} would need a shell", "name the .exe itself", argument="program")
                return Path(found).absolute()
    raise WindlangError(problem, _INSTALL, argument="program")


def run_program(program: Path, main: Path, log: Path, tick: Callable[[], None]) -> int:
    """Run it in the main file's folder, with all that it says going to `log`, and give its exit status.

    `tick` is called a few times a second. Whatever it raises ends the program.
    """
    command = [sys.executable, "-I", "-S", guard.__file__, str(program), f".{os.sep}{main.name}"]
    environment = {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y", **os.environ}
    try:
        with log.open("wb") as output:
            process = subprocess.Popen(
                command,
                cwd=main.parent,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
    except OSError as error:
        raise WindlangError(f"cannot start {program}: {error.strerror or error}") from None
    assert process.stdin is not None
    try:
        while True:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_POLL)
            tick()
    finally:
        process.stdin.close()
        process.wait()
