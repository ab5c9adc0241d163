"""One large rotor, made here, in windlang and in CCBlade on the same polars.

The blade has the size and the 17 stations of NREL's 5-MW turbine. Its airfoils are formulas: a cylinder at the root,
then three cambered sections that stall gently.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import windlang

Floats = NDArray[np.float64]

HUB_RADIUS, TIP_RADIUS, HUB_HEIGHT, WIND = 1.5, 63.0, 90.0, 10.0
DENSITY, VISCOSITY = 1.225, 1.4607e-5
RADIUS = HUB_RADIUS + 61.5 * np.r_[1, 3, 5, 7.5:38:3, 40, 42, 44] / 45
CHORD = np.interp(RADIUS, [2.9, 15.9, 58.9, 61.7], [3.5, 4.65, 2.1, 1.4])
TWIST = np.minimum(13.3, 18 * (1 - RADIUS / TIP_RADIUS) ** 1.25)
AIRFOIL = np.searchsorted([10, 22, 42], RADIUS)  # each station's place in `polars`


def polars() -> list[tuple[Floats, Floats, Floats]]:
    """Angle of attack, lift and drag for each airfoil: attached flow that blends into a flat plate's."""
    alpha = np.r_[-180:-30:5.0, -30:40:1.0, 40:181:5.0]
    sin, cos = np.sin(np.radians(alpha)), np.cos(np.radians(alpha))
    tables = [(alpha, 0 * alpha, 0.5 + 0 * alpha)]
    for zero_lift, stall, least_drag in ((-2.0, 19.0, 0.012), (-3.0, 18.0, 0.008), (-4.0, 17.0, 0.006)):
        attached = 1 / (1 + ((alpha - 2) / stall) ** 4)
        cl = attached * 0.115 * (alpha - zero_lift) + (1 - attached) * 1.8 * sin * cos
        tables.append((alpha, cl, least_drag + 1.7 * (1 - attached) * sin**2))
    return tables


def peer_airfoils() -> list[Any]:
    from wisdem.ccblade.ccblade import CCAirfoil

    return [CCAirfoil(alpha, [1e6], cl, cd) for alpha, cl, cd in polars()]


def peer_rotor(airfoils: list[Any], cone: float = 0, tilt: float = 0, yaw: float = 0, shear: float = 0) -> Any:
    from wisdem.ccblade.ccblade import CCBlade

    blade = (RADIUS, CHORD, TWIST, [airfoils[number] for number in AIRFOIL], HUB_RADIUS, TIP_RADIUS)
    air = {"rho": DENSITY, "mu": DENSITY * VISCOSITY, "shearExp": shear, "hubHt": HUB_HEIGHT}
    return CCBlade(*blade, precone=cone, tilt=tilt, yaw=yaw, **air)


def session_with_rotor(airfoils: list[Any], cone: float = 0, tilt: float = 0, shear: float = 0) -> windlang.Session:
    """A session whose variable `blade` has CCBlade's polars as CCBlade smooths them, sampled every 0.05 degrees."""
    session = windlang.Session()
    session["alpha"] = alpha = np.linspace(-180, 180, 7201)
    for number, airfoil in enumerate(airfoils):
        session["cl"] = airfoil.cl_spline.ev(np.radians(alpha), 1e6)
        session["cd"] = airfoil.cd_spline.ev(np.radians(alpha), 1e6)
        session.run(f"polar{number} = TABLE(alpha=alpha, cl=cl, cd=cd)")
    session["r"], session["c"], session["t"] = RADIUS, CHORD, TWIST
    session.run(f"ROTOR_MODEL bem\n{rotor_statement(cone, tilt, shear)}")
    return session


def rotor_statement(cone: float = 0, tilt: float = 0, shear: float = 0) -> str:
    """What makes `blade` in such a session."""
    return (
        f"blade = ROTOR(r, c, t, [{', '.join(f'polar{number}' for number in AIRFOIL)}], 3, "
        f"{HUB_RADIUS}, {TIP_RADIUS}, cone={cone}, tilt={tilt}, shear={shear}, hub_height={HUB_HEIGHT})"
    )


def surface(speeds: int, pitches: int) -> tuple[Floats, Floats]:
    """Rotor speed and pitch for tip-speed ratios from 2 to 14 by pitches from -2 to 25 degrees."""
    ratio, pitch = np.meshgrid(np.linspace(2, 14, speeds), np.linspace(-2, 25, pitches))
    return ratio.ravel() * WIND / TIP_RADIUS * 30 / np.pi, pitch.ravel()


def peer_coefficients(rotor: Any, rpm: Floats, pitch: Floats) -> Floats:
    """Rows of Cp and Ct."""
    results, _ = rotor.evaluate(np.full(len(rpm), WIND), rpm, pitch, coefficients=True)
    return np.array([results["CP"], results["CT"]])
