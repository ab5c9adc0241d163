"""Embedded expressions and lists of equations, from one number to a million rows."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from harness import Contest, workload
from swrt_equations import SWRT_EQUATIONS, as_numexpr

import windlang

SIDE_THRUST = "C45*TAND(C54)"
SCALAR_CALLS = 100_000


def _often(action: Callable[[], Any], calls: int) -> Callable[[], Any]:
    def run() -> Any:
        for _ in range(calls):
            result = action()
        return result

    return run


@workload(f"{SIDE_THRUST} on numbers, {SCALAR_CALLS:,} calls", peer="simpleeval", grows=False)
def on_numbers(folder: Path, scale: int) -> Contest:
    from simpleeval import SimpleEval

    side_thrust = windlang.compile(SIDE_THRUST)
    evaluator = SimpleEval(functions={"TAND": lambda angle: math.tan(math.radians(angle))})
    parsed = evaluator.parse(SIDE_THRUST)

    def ours() -> float:
        for _ in range(SCALAR_CALLS):
            result = side_thrust(C45=1200.0, C54=18.0)
        return result

    def peer() -> float:
        for _ in range(SCALAR_CALLS):
            evaluator.names = {"C45": 1200.0, "C54": 18.0}
            result = evaluator.eval(SIDE_THRUST, previously_parsed=parsed)
        return result

    return Contest(ours, peer, np.testing.assert_allclose, rounds=9)


def on_rows(rows: int, calls: int, peer_name: str, folder: Path, scale: int) -> Contest:
    import numexpr

    thrust, yaw = np.random.default_rng(2).uniform(1, 40, (2, rows))
    side_thrust, translated = windlang.compile(SIDE_THRUST), as_numexpr(SIDE_THRUST)
    peers = {
        "numexpr": lambda: numexpr.evaluate(translated, {"c45": thrust, "c54": yaw}),
        "numpy by hand": lambda: thrust * np.tan(np.radians(yaw)),
    }
    ours = _often(lambda: side_thrust(C45=thrust, C54=yaw), calls)
    return Contest(ours, _often(peers[peer_name], calls), np.testing.assert_allclose, rounds=9)


def on_a_frame(peer_name: str, folder: Path, scale: int) -> Contest:
    import pandas as pd

    frame = pd.DataFrame(np.random.default_rng(2).uniform(1, 40, (12_000, 100))).add_prefix("x")
    peers = {
        "DataFrame.eval": lambda: frame.eval("x7*x61 + sqrt(x30)"),
        "pandas by hand": lambda: frame["x7"] * frame["x61"] + np.sqrt(frame["x30"]),
    }
    ours = _often(lambda: windlang.evaluate("x7*x61 + SQRT(x30)", frame), 20)
    return Contest(ours, _often(peers[peer_name], 20), np.testing.assert_allclose)


def equations(rows: int, peer_name: str, folder: Path, scale: int) -> Contest:
    import numexpr

    numexpr.set_num_threads(2)
    columns = np.random.default_rng(1).uniform(0.5, 20, (40, rows * scale))
    table = windlang.Table.of((f"raw{number}", "", column) for number, column in enumerate(columns, start=1))
    calculate = windlang.compile(SWRT_EQUATIONS)
    texts = [as_numexpr(equation) for _, _, equation in SWRT_EQUATIONS]
    # numexpr's words are numpy's, so compiled by Python they are the equations as one would write them by hand.
    by_hand = {text: compile(text, "<equation>", "eval") for text in texts}
    names = {name: getattr(np, name) for name in ("sin", "cos", "tan", "arctan2", "fmod", "sqrt", "abs")}

    def peer() -> list[np.ndarray]:
        channels = {f"c{number}": column for number, column in enumerate(columns, start=1)}
        for number, text in enumerate(texts, start=41):
            if peer_name == "numpy by hand":
                channels[f"c{number}"] = eval(by_hand[text], names, channels)  # noqa: S307
            else:
                channels[f"c{number}"] = numexpr.evaluate(text, local_dict=channels)
        return list(channels.values())

    def agree(ours: windlang.Table, theirs: list[np.ndarray]) -> None:
        for column, expected in zip(ours.columns, theirs, strict=True):
            np.testing.assert_allclose(column, expected, rtol=0, atol=1e-9 * np.abs(expected).max())

    return Contest(lambda: calculate(table), peer, agree, rounds=15 if rows < 200_000 else 7)


for rows, calls in ((100, 2000), (12_000, 100)):
    for peer in ("numexpr", "numpy by hand"):
        name = f"{SIDE_THRUST} on {rows:,} rows, {calls:,} calls"
        workload(name, peer=peer, grows=False)(partial(on_rows, rows, calls, peer))
for peer in ("DataFrame.eval", "pandas by hand"):
    workload("three columns of a frame of 100, 20 calls", peer=peer, grows=False)(partial(on_a_frame, peer))
for rows in (12_000, 96_000, 960_000):
    for peer in ("numpy by hand", "numexpr on two threads"):
        grows = (rows, peer) == (96_000, "numpy by hand")
        workload(f"46 SWRT equations, {rows:,} rows", peer=peer, grows=grows)(partial(equations, rows, peer))
