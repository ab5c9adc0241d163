"""Finds the real programs of OpenFAST for the tests that run them."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


def openfast_program(name="openfast"):
    """The path of `openfast` or of a driver: beside the program that WINDLANG_OPENFAST names, or else on the PATH.

    Without it the test skips, or fails if WINDLANG_REQUIRE_OPENFAST is set.
    """
    named = os.environ.get("WINDLANG_OPENFAST")
    if named and (main := shutil.which(named)):
        found = main if name == "openfast" else shutil.which(name, path=Path(main).parent)
    else:
        found = None if named else shutil.which(name)
    if found is None:
        reason = f"{name} was not found: install openfast from conda-forge, or set WINDLANG_OPENFAST"
        if os.environ.get("WINDLANG_REQUIRE_OPENFAST"):
            pytest.fail(reason)
        pytest.skip(reason)
    return Path(found).absolute()


def run_program(name, *arguments, cwd):
    """Run one of the programs to a good end, and give what it printed."""
    command = [openfast_program(name), *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, errors="replace", timeout=300, check=False)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-1000:]
    return done.stdout
