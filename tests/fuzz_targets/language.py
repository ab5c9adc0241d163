"""Scripts and embedded expressions."""

import numpy as np

import windlang

LIMITS = {"array": 20_000, "recursion": 8}
SCRIPT = b"""
DEFAULT n=3
DEF area(r, share=1)
  IF r <= 0 OR NOT share > 0
    RETURN 0
  ELSEIF r != 2
    RETURN PI*r^2*share
  ELSE
    RETURN MAX(r, 1d1)
  END
END
DEF half(x) = x/2
radii = RANGE(1, n, 0.5)
FOR r IN [1, 2, -3]
  PRINT "r = {r:.1f}: {area(r, share=half(1)):8.3e} {{m2}}", radii[2]
  IF r == 2
    BREAK
  END
END
LOAD TABLE(r=radii, a=[area(r) FOR r IN radii IF r > 0], units=["m", "m^2"])
CHANNEL "Ratio" "-" = WHERE(a > 5, C2/data.r, SQRT(data["a"])) + RAND
PRINT SELECT(data, "Ratio", a > 4), INTERP(1.2, data.r, a), STD(Ratio), JOIN(radii, 2)[[1, 2]]
ASSERT LEN(data) == 5, 'five rows'
NS_NSEC 2 1
CH_TW
0.1 (n*2)
(0.05) -n
DP 1 50.3 -n 999 2
HELP RANGE
"""
EXPRESSIONS = (
    b"C1*TAND(C2) - MOD(ATAN2D(C1, c2) + 360, 360)^2 / 1.5d-3",
    b"ROOT(-8, 3) + SIGN(x, -1)*DIM(2, NINT(x)) ** -2 + MIN(C1, 2, E) + LOG10(EXP(x))",
    b"SUM([i^2 FOR i IN RANGE(1, 10, 2) IF i > 2 AND NOT i == 5]) + MEAN(LINSPACE(0, 1, 5)) + data[1][2]",
    b"\"{MAX(C1):.2f} {TABLE(a=[1, 2], b=3).b[1]:03d}\" + 'x'",
)


def run_script(data, folder):
    path = folder / "fuzz.wind"
    path.write_bytes(data)
    session = windlang.Session(folder, limits=LIMITS)
    session.check_file(path)
    session.run_file(path)


def run_expression(data, folder):
    windlang.compile(data.decode(errors="replace"), limits=LIMITS)(np.array([[1.0, 2.0], [3.0, 0.0]]), x=0.5)


TARGETS = {"script": (lambda: [SCRIPT], run_script), "expression": (lambda: list(EXPRESSIONS), run_expression)}
