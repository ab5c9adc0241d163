"""Equations, start-up and parsing."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from harness import Contest, workload
from swrt_equations import SWRT_EQUATIONS, as_numexpr

import windlang

SCALAR_CALLS = 100_000


def _equations(rows: int) -> Contest:
    import numexpr

    numexpr.set_num_threads(2)
    columns = np.random.default_rng(1).uniform(0.5, 20, (40, rows))
    table = windlang.Table.of((f"raw{number}", "", column) for number, column in enumerate(columns, start=1))
    calculate = windlang.compile(SWRT_EQUATIONS)
    translated = [as_numexpr(equation) for _, _, equation in SWRT_EQUATIONS]

    def peer() -> list[np.ndarray]:
        channels = {f"c{number}": column for number, column in enumerate(columns, start=1)}
        for number, equation in enumerate(translated, start=41):
            channels[f"c{number}"] = numexpr.evaluate(equation, local_dict=channels)
        return list(channels.values())

    def agree(ours: windlang.Table, theirs: list[np.ndarray]) -> None:
        for column, expected in zip(ours.columns, theirs, strict=True):
            np.testing.assert_allclose(column, expected, rtol=0, atol=1e-9 * np.abs(expected).max())

    return Contest(lambda: calculate(table), peer, agree, rounds=15 if rows < 200_000 else 7)


@workload("46 SWRT equations, 96,000 rows", peer="numexpr on two threads", target=1.5)
def equations(folder: Path, scale: int) -> Contest:
    return _equations(96_000 * scale)


@workload("46 SWRT equations, 960,000 rows", peer="numexpr on two threads", target=1.5, grows=False)
def long_equations(folder: Path, scale: int) -> Contest:
    return _equations(960_000)


@workload(f"one compiled scalar expression, {SCALAR_CALLS:,} calls", peer="simpleeval", target=4, grows=False)
def scalar_expression(folder: Path, scale: int) -> Contest:
    import math

    from simpleeval import SimpleEval

    text = "C45*TAND(C54)"
    side_thrust = windlang.compile(text)
    evaluator = SimpleEval(functions={"TAND": lambda angle: math.tan(math.radians(angle))})
    parsed = evaluator.parse(text)

    def ours() -> float:
        for _ in range(SCALAR_CALLS):
            result = side_thrust(C45=1200.0, C54=18.0)
        return result

    def peer() -> float:
        for _ in range(SCALAR_CALLS):
            evaluator.names = {"C45": 1200.0, "C54": 18.0}
            result = evaluator.eval(text, previously_parsed=parsed)
        return result

    return Contest(ours, peer, np.testing.assert_allclose, rounds=9)


@workload("windlang eval 1, whole process", peer="importing numpy and lark", target=1 / 1.3, grows=False)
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
