"""Start-up, and checking a long file."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from harness import Contest, workload

import windlang


@workload("windlang eval 1, whole process", peer="importing numpy and lark", grows=False)
def start_up(folder: Path, scale: int) -> Contest:
    def run(*arguments: str) -> str:
        return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout

    return Contest(
        lambda: run("-m", "windlang", "eval", "1"),
        lambda: run("-c", "import numpy, lark; print(1)"),
        np.testing.assert_equal,
        rounds=21,
    )


def _check(path: Path, text: str) -> Contest:
    path.write_text(text, encoding="utf-8")

    def ours() -> None:
        if errors := windlang.Session().check_file(path):
            raise errors[0]

    return Contest(ours, rounds=3)


@workload("parse and check a script of 2,000 lines")
def long_script(folder: Path, scale: int) -> Contest:
    lines = (f'x{n} = {n}*TAND(30) + 2^3\nPRINT "{{x{n}:.2f}}"\n' for n in range(1000 * scale))
    return _check(folder / "long.wind", "".join(lines))


@workload("parse and check a deck of 2,000 lines")
def long_deck(folder: Path, scale: int) -> Contest:
    lines = (f"RD {20 + n % 9}.5   ! radius\nPITCH_FIXED {n % 5}\n" for n in range(1000 * scale))
    return _check(folder / "long.ipt", "".join(lines))
