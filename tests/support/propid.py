"""Small decks, and a plain scalar version of PROPID's model to check the vectorised one against."""

import math
from types import SimpleNamespace

import numpy as np

from support.sessions import EXAMPLES

AEROSTAR = (EXAMPLES / "aerostar-rotor.ipt").read_text(encoding="utf-8").removesuffix("*\n")
SWITCHES = "LTIP 1\nLHUB 1\nIBR 1\nISTL 1\nUSEAP 1\nIS1 1\n"
CHORD, TWIST = [0.13, 0.11, 0.09, 0.07, 0.055], [18, 9, 4, 1, -0.5]
LIFT = [(-8, -0.5), (0, 0.35), (8, 1.15), (13, 1.3)]
DRAG = [(-8, 0.02), (2, 0.009), (12, 0.03), (27.5, 0.363)]


def rows(pairs):
    return "".join(" ".join(f"{value:.10g}" for value in pair) + "\n" for pair in pairs)


BLADE = (
    f"{SWITCHES}NS_NSEC 5 1\nIS2 5\nBN 3\nRHO 0.002378\nHUB 0.1\nRD 20\nCH_TW\n{rows(zip(CHORD, TWIST, strict=True))}"
)


def small_rotor(lift=LIFT, drag=DRAG):
    tables = f"AIRFOIL_MODE 1\n1 {len(lift)} {len(drag)}\n{rows(lift)}{rows(drag)}"
    return BLADE + tables + "".join(f"{segment} 0 1\n" for segment in range(2, 6))


def polar_text(tables):
    """A .pd file from {Reynolds number: rows}."""
    body = "".join(f"{reynolds:.0f}\n{len(table)}\n{rows(table)}" for reynolds, table in tables.items())
    return f"a polar\nmade up\n{len(tables)}\n{body}"


def deck(script, text, name="rotor.ipt"):
    return script.run_file(script.write(name, text))


def at_point(rpm, pitch, mph):
    return f"RPM_FIXED {rpm}\nPITCH_FIXED {pitch}\nWIND_SWEEP {mph} {mph} 0 2\n2D_SWEEP\n1D_SWEEP\n"


def numbers(path):
    return np.loadtxt(path, ndmin=2)


def viterna(alpha, anchor, value, most, lift):
    a, s = math.radians(alpha), math.radians(anchor)
    if lift:
        excess = (value - most * math.sin(s) * math.cos(s)) * math.sin(s) / math.cos(s) ** 2
        return most * math.sin(a) * math.cos(a) + excess * math.cos(a) ** 2 / math.sin(a)
    return most * math.sin(a) ** 2 + (value - most * math.sin(s) ** 2) * math.cos(a) / math.cos(s)


def _coefficient(table, alpha, lift, viterna_model):
    if table[0][0] <= alpha <= table[-1][0]:
        return float(np.interp(alpha, *zip(*table, strict=True)))
    if viterna_model:
        return viterna(alpha, *table[-1], 1.11 + 0.018 / (0.2 * CHORD[0] + 0.8 * CHORD[-1]), lift)
    normal = 1 / (0.222 + 0.238 / abs(math.sin(math.radians(alpha))))
    normal = min(normal, 1.98) if alpha > 0 else -min(normal, 1.17)
    return normal * (math.cos if lift else math.sin)(math.radians(alpha))


def _wanted(d, a, loss, lines):
    k = d / max(4 * (1 - a) ** 2, 1e-30)
    if lines.IBR and lines.TIPMODE == 1:
        return ((1 - math.sqrt(1 - d)) / 2 if d <= 0.96 else 0.143 + math.sqrt(0.0203 - 0.6427 * (0.889 - d))) / loss
    if lines.IBR and d > 0.96 * loss:
        return (18 * loss - 20 - 3 * math.sqrt(d * (50 - 36 * loss) + 12 * loss * (3 * loss - 4))) / (36 * loss - 50)
    if lines.TIPMODE == 2:
        return k / (k + loss)
    return (2 * k + loss - math.sqrt(max(loss**2 + 4 * k * loss * (1 - loss), 0))) / (2 * (k + loss**2))


def plain_totals(rpm, pitch, mph, lift=LIFT, **changes):
    """Power in kW, thrust in lb, and the most passes that an element of `small_rotor` took."""
    lines = {"IBR": 1, "TIPMODE": 1, "ISTL": 1, "USEAP": 1, "CONE": 0, "SH": 0, "WEXP": 0, "HH": 2, "TIPON": 0}
    lines = SimpleNamespace(**lines | changes)
    wind, speed, cone, tilt = mph * 88 / 60, rpm * math.pi / 30, math.radians(lines.CONE), math.radians(lines.SH)
    sectors = 4 if lines.WEXP or lines.SH else 1
    thrust = torque = most_passes = 0
    for segment, sector in np.ndindex(5, sectors):
        inner, outer, azimuth = max(segment / 5, 0.1), (segment + 1) / 5, (sector + 0.5) * 2 * math.pi / sectors
        x = (inner + outer) / 2
        v = (1 + x * math.cos(azimuth) / lines.HH) ** lines.WEXP
        ratio, solidity = (
            speed * 20 * math.cos(cone) / wind * x / v,
            3 * CHORD[segment] / (2 * math.pi * x * math.cos(cone)),
        )
        through = math.cos(cone) * math.cos(tilt) - math.sin(cone) * math.sin(tilt) * math.cos(azimuth)
        values, steps, passes = [0.0, 0.0], None, 0
        while steps is None or max(map(abs, steps)) >= 1e-6:
            a, swirl = values[0] - 1e-15 * (values[0] == 1), values[1]  # the classical model can land on a = 1
            phi = math.atan((1 - a) * through / (ratio * (1 + swirl) + math.sin(tilt) * math.sin(azimuth)))
            alpha = math.degrees(phi) - pitch - TWIST[segment] if passes else 0
            cl = _coefficient(lift, alpha, True, lines.ISTL)
            exponents = 3 * (1 - x) / (2 * x), 3 * (x - 0.1) / 0.2
            loss = math.prod(2 / math.pi * math.acos(math.exp(-each / abs(math.sin(phi)))) for each in exponents)
            loss = 1 if alpha > lift[-1][0] and not lines.TIPON else loss
            d = solidity * cl * math.cos(phi) * ((1 - a) * math.cos(cone) / math.sin(phi)) ** 2
            wanted = _wanted(d, a, loss, lines), lines.USEAP * solidity * cl * (1 + swirl) / (4 * loss * math.cos(phi))
            steps, passes = steps or [each / 2 for each in wanted], passes + 1
            for which in (0, 1):
                gap = wanted[which] - values[which]
                steps[which] *= -0.5 if gap * steps[which] < 0 else 1
                steps[which] *= 0.5 if abs(gap) < 0.75 * abs(steps[which]) else 1
                values[which] += steps[which]
        cd = _coefficient(DRAG, alpha, False, lines.ISTL)
        load = solidity * (((1 - a) * math.cos(cone)) ** 2 + (ratio * (1 + swirl)) ** 2) * v**4
        load *= 2 * x * (outer - inner) / sectors * 0.5 * 0.002378 * wind**2 * math.pi * 20**2
        thrust += load * (cl * math.cos(phi) + cd * math.sin(phi))
        torque += load * (cl * math.sin(phi) - cd * math.cos(phi)) * x / math.cos(cone) * 20
        most_passes = max(most_passes, passes)
    return torque * speed * 0.746 / 550, thrust, most_passes
