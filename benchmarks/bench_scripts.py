"""Scripts beside asteval, the fastest interpreter in Python that needs no `eval`, and beside Python itself."""

import math
from functools import partial
from pathlib import Path

import numpy as np
from harness import Contest, workload

import windlang

# Each leaves its result in `total`: as a script, and as Python.
PROGRAMS = {
    "arithmetic in a loop": (
        "total = 0\nFOR v IN RANGE(1, 20000)\n total = total + 0.6*v^3/(40 + v)\nEND",
        "total = 0\nfor v in range(1, 20001):\n total = total + 0.6*v**3/(40 + v)",
    ),
    "built-in functions in a loop": (
        "total = 0\nFOR v IN RANGE(1, 20000)\n total = total + MAX(COS(v), 0)*LOG(v) + ATAN2(1, v)\nEND",
        "total = 0\nfor v in range(1, 20001):\n total = total + max(cos(v), 0)*log(v) + atan2(1, v)",
    ),
    "a WHILE loop with a condition": (
        "total = 0\nn = 0\nWHILE n < 20000\n n = n + 1\n IF n > 50 AND n < 9000\n  total = total + n\n END\nEND",
        "total = 0\nn = 0\nwhile n < 20000:\n n = n + 1\n if n > 50 and n < 9000:\n  total = total + n",
    ),
    "calls of a DEF": (
        "DEF ways(n, k)\n IF k == 0 OR k == n\n  RETURN 1\n END\n RETURN ways(n - 1, k - 1) + ways(n - 1, k)\nEND\n"
        "total = ways(16, 7)",
        "def ways(n, k):\n if k == 0 or k == n:\n  return 1\n return ways(n - 1, k - 1) + ways(n - 1, k)\n"
        "total = ways(16, 7)",
    ),
    "picking from an array": (
        "x = RANGE(1, 20000)\ntotal = SUM([x[n] - x[n - 1] FOR n IN RANGE(2, 20000)])",
        "x = list(range(1, 20001))\ntotal = sum([x[n] - x[n - 1] for n in range(1, 20000)])",
    ),
    "picking from a channel with a unit": (
        'LOAD TABLE(x=RANGE(1, 20000), units="kN")\ntotal = SUM([x[n] - x[n - 1] FOR n IN RANGE(2, 20000)])',
        "x = list(range(1, 20001))\ntotal = sum([x[n] - x[n - 1] for n in range(1, 20000)])",
    ),
    "a loop over a channel with a unit": (
        'LOAD TABLE(x=RANGE(1, 20000), units="m/s")\ntotal = 0\nFOR v IN x\n total = total + MAX(v, 4)^3/SQRT(v)\nEND',
        "total = 0\nfor v in range(1, 20001):\n total = total + max(v, 4)**3/sqrt(v)",
    ),
}


def _script(text: str) -> float:
    session = windlang.Session()
    session.run(text)
    return session["total"]


def beside_asteval(text: str, python: str, folder: Path, scale: int) -> Contest:
    import asteval

    def peer() -> float:
        interpreter = asteval.Interpreter(user_symbols={name: getattr(math, name) for name in ("cos", "log", "atan2")})
        interpreter(python)
        return interpreter.symtable["total"]

    return Contest(partial(_script, text), peer, np.testing.assert_allclose, peer_rounds=3)


def beside_python(folder: Path, scale: int) -> Contest:
    def peer() -> float:
        total = 0.0
        for v in range(1, 20001):
            total = total + 0.6 * v**3 / (40 + v)
        return total

    return Contest(partial(_script, PROGRAMS["arithmetic in a loop"][0]), peer, np.testing.assert_allclose)


for name, program in PROGRAMS.items():
    workload(f"script: {name}", peer="asteval", grows=False)(partial(beside_asteval, *program))
workload("script: arithmetic in a loop", peer="plain Python", grows=False)(beside_python)
