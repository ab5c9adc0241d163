"""A small rotor, sample files, and a plain blade-element solver that shares no code with windlang's."""

import math
import re

import numpy as np
from scipy.optimize import brentq

from windlang.stdlib.rotor import bem
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.polars import TabulatedAirfoils
from windlang.stdlib.rotor.solution import OperatingPoints
from windlang.stdlib.rotor.stations import trapezoid_stations

RADIUS = np.array([1.5, 2.2, 3.5, 5, 6.5, 8, 9, 9.7])


def smooth_table(reynolds=0.0, lift=1.0, drag=1.0):
    alpha = np.r_[-180:-20:10.0, -20:30:1.5, 40:181:10.0]
    attached, sin, cos = 1 / (1 + (alpha / 18) ** 4), np.sin(np.radians(alpha)), np.cos(np.radians(alpha))
    cl = attached * 0.11 * (alpha + 3) + (1 - attached) * 1.8 * sin * cos
    return PolarTable(reynolds, alpha, lift * cl, drag * (0.01 + 1.7 * (1 - attached) * sin**2))


def sample_rotor(polar=None, **changes):
    polar = polar or Polar((smooth_table(),), "smooth")
    radius, width = trapezoid_stations(RADIUS, 1.0, 10.0)
    blade = {"chord": 1.0 - 0.07 * radius, "twist": 30 / radius - 3, "airfoils": TabulatedAirfoils((polar,) * 8)}
    return Rotor(
        **{"tip_radius": 10.0, "hub_radius": 1.0, "blades": 3, "radius": radius, "width": width} | blade | changes
    )


def points(wind, rpm, pitch=0.0, yaw=0.0, rotor=0):
    *values, rotor = (np.array(each).ravel() for each in np.broadcast_arrays(wind, rpm, pitch, yaw, rotor))
    return OperatingPoints(*(each.astype(float) for each in values), rotor)


def solved(rotor, wind, rpm, pitch=0.0, yaw=0.0):
    return bem.solve([rotor], points(wind, rpm, pitch, yaw))


def plain_coefficients(polar, alpha, reynolds):
    alpha, numbers = (alpha + 180) % 360 - 180, [table.reynolds for table in polar.tables]
    return [
        np.interp(reynolds, numbers, [np.interp(alpha, table.alpha, getattr(table, name)) for table in polar.tables])
        for name in ("cl", "cd")
    ]


def plain_element(rotor, station, axial, across, pitch):
    """Ning's algorithm as his paper gives it. Returns the normal and tangential force on a metre of blade."""
    radius, chord, polar = rotor.radius[station], rotor.chord[station], rotor.airfoils.polars(rotor)[station]
    solidity, reynolds = (
        rotor.blades * chord / (2 * math.pi * radius),
        math.hypot(axial, across) * chord / rotor.viscosity,
    )

    def state(phi):
        sin, cos = math.sin(phi), math.cos(phi)
        cl, cd = plain_coefficients(polar, math.degrees(phi) - pitch - rotor.twist[station], reynolds)
        normal, tangential = cl * cos + cd * sin, cl * sin - cd * cos
        gaps = [(rotor.tip_radius - radius) / radius] * rotor.tip_loss
        gaps += [(radius - rotor.hub_radius) / rotor.hub_radius] if rotor.hub_loss else []
        loss = math.prod(2 / math.pi * math.acos(math.exp(-rotor.blades / 2 * gap / abs(sin))) for gap in gaps)
        k, k_swirl = (
            solidity * normal / (4 * loss * sin**2),
            rotor.swirl * solidity * tangential / (4 * loss * sin * cos),
        )
        if phi < 0:
            a = k / (k - 1)
        elif k <= 2 / 3:
            a = k / (1 + k)
        else:
            root = math.sqrt(2 * loss * k - loss * (4 / 3 - loss))
            a = (2 * loss * k - (10 / 9 - loss) - root) / (2 * loss * k - (25 / 9 - 2 * loss))
        residual = sin / (1 - a) - cos * (1 - k_swirl) * axial / across
        pressure = 0.5 * rotor.density * ((axial * (1 - a)) ** 2 + (across / (1 - k_swirl)) ** 2)
        return residual, normal * pressure * chord, tangential * pressure * chord

    brackets = [(1e-6, math.pi / 2), (-math.pi / 4, -1e-6)] if across > 0 else [(1.0, 3.0)]
    low, high = next((low, high) for low, high in brackets if state(low)[0] * state(high)[0] < 0)
    return state(brentq(lambda phi: state(phi)[0], low, high, xtol=1e-14))[1:]


def turned(axis, degrees):
    """The matrix that turns a vector about the x, y or z axis."""
    sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    return np.roll(np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]]), ("xyz".index(axis),) * 2, (0, 1))


def plain_loads(rotor, wind, rpm, pitch, yaw=0.0, sectors=8):
    """Thrust and torque, with the blade placed by rotation matrices: x runs downwind and z up."""
    thrust = torque = 0.0
    shaft = turned("z", yaw) @ turned("y", rotor.tilt)
    axis = shaft[:, 0]
    for sector in range(sectors):
        normal, sideways, along = (shaft @ turned("x", 360 * sector / sectors) @ turned("y", -rotor.cone)).T
        forces = [(0.0, 0.0)]
        for station, radius in enumerate(rotor.radius):
            place = radius * along
            speed = wind * (1 + place[2] / (rotor.hub_height or 1e9)) ** rotor.shear
            flow = np.array([speed, 0, 0]) - np.cross(axis * rpm * math.pi / 30, place)
            push, pull = plain_element(rotor, station, flow @ normal, flow @ sideways, pitch)
            force = push * normal - pull * sideways
            forces.append((force @ axis, np.cross(place, force) @ axis))
        loads = np.trapezoid([*forces, (0, 0)], [rotor.hub_radius, *rotor.radius, rotor.tip_radius], axis=0)
        thrust, torque = np.array([thrust, torque]) + rotor.blades * loads / sectors
    return thrust, torque


OLD_AIRFOIL = """\
A made-up section
at two Reynolds numbers
2  Number of tables
0.5  1.5  Reynolds numbers in millions
12.0  13.0  Stall angle
0  0  unused
0  0  unused
0  0  unused
-3.0  -3.0  Angle of no normal force
6.3  6.3  Its slope
1.4  1.5  At positive stall
-0.8  -0.8  At negative stall
0.0  0.0  Angle of least drag
0.010  0.008  Least drag
-180.0  0.00  0.050  0.00  0.040
-10.0  -0.70  0.020  -0.75  0.018
0.0  0.30  0.010  0.35  0.008
12.0  1.40  0.025  1.50  0.020
90.0  0.00  1.800  0.00  1.800
180.0  0.00  0.050  0.00  0.040
"""

NEW_AIRFOIL = """\
! A made-up section
"default"  InterpOrd  ! order
1  NonDimArea  ! area
@"shape.txt"  NumCoords  ! shape
2  NumTabs  ! tables
0.5  Re  ! millions
0  UserProp  ! control
True  InclUAdata  ! constants follow
-3.0  alpha0  ! no lift
"Default"  T_f0  ! lag
6  NumAlf  ! rows
! Alpha Cl Cd
-180.0  0.00  0.050
-10.0  -0.70  0.020
0.0  0.30  0.010
12.0  1.40  0.025
90.0  0.00  1.800
180.0  0.00  0.050
1.5  Re  ! millions
0  UserProp  ! control
False  InclUAdata  ! none
6  NumAlf  ! rows
-180.0  0.00  0.040
-10.0  -0.75  0.018
0.0  0.35  0.008
12.0  1.50  0.020
90.0  0.00  1.800
180.0  0.00  0.040
"""

XFOIL = """\

       XFOIL         Version 6.99

 Calculated polar for: Made-up 12

 1 1 Reynolds number fixed          Mach number fixed

 xtrf =   1.000 (top)        1.000 (bottom)
 Mach =   0.000     Re =     0.500 e 6     Ncrit =   9.000

   alpha    CL        CD       CDp       CM     Top_Xtr  Bot_Xtr
  ------ -------- --------- --------- -------- -------- --------
   0.000   0.3000   0.01000   0.00400  -0.0800   0.6000   0.9000
  12.000   1.4000   0.02500   0.01500  -0.0600   0.0500   1.0000
   0.000   0.3000   0.01000   0.00400  -0.0800   0.6000   0.9000
 -10.000  -0.7000   0.02000   0.01000  -0.0900   0.9500   0.0200
"""

CSV = "alpha,cl,cd\n-10.0,-0.70,0.020\n0.0,0.30,0.010\n12.0,1.40,0.025\n"
PROPID_POLAR = (
    "A made-up section\nalpha cl cd\n1\n500000\n3\n-10.0  -0.70  0.020\n0.0  0.30  0.010\n12.0  1.40  0.025\n"
)

AERODYN_13 = """\
A made-up rotor
SI  SysUnits - units
STEADY  StallMod - stall
NO_CM  UseCm - moment
EQUIL  InfModel - inflow
SWIRL  IndModel - induction
0.005  AToler - tolerance
PRANDtl  TLModel - tip loss
NONE  HLModel - hub loss
"Wind\\gust.wnd"  WindFile - wind
18.5  HH - hub height
0.0  TwrShad - shadow
9999.9  ShadHWid - its width
9999.9  T_Shad_Refpt - its place
1.1  AirDens - density
1.5E-05  KinVisc - viscosity
0.001  DTAero - step
1  NumFoil - airfoils
"Foils\\old.dat"  FoilNm - names
3  BldNodes - nodes
RNodes  AeroTwst  DRNodes  Chord  NFoil  PrnElm
1.5  12.0  2.0  0.50  1  NOPRINT
3.0  5.0  1.0  0.40  1  NOPRINT
4.0  1.0  1.0  0.25  1  PRINT
ReNum
"""
AERODYN_14 = "--- AeroDyn v14 ---\n" + "".join(
    line for line in AERODYN_13.splitlines(True) if not any(name in line for name in ("SysUnits", "WindFile", " HH "))
)

AERODYN_15 = """\
--- AeroDyn v15 ---
A made-up rotor
1  WakeMod - induction
1.1  AirDens - density
1.5E-05  KinVisc - viscosity
True  TipLoss - tip loss
False  HubLoss - hub loss
true  TanInd - swirl
2  AFTabMod - by Reynolds number
1  InCol_Alfa - column
2  InCol_Cl - column
3  InCol_Cd - column
0  InCol_Cm - column
1  NumAFfiles - airfoils
"Foils/new.dat"  AFNames - names
"blade.dat"  ADBlFile(1) - blade
"blade.dat"  ADBlFile(2) - blade
"""

BLADE_15 = """\
--- AeroDyn v15 blade ---
A made-up blade
=== Blade properties ===
4  NumBlNds - nodes
BlSpn  BlCrvAC  BlSwpAC  BlCrvAng  BlTwist  BlChord  BlAFID
(m)  (m)  (m)  (deg)  (deg)  (m)  (-)
0.0  0.0  0.0  0.0  14.0  0.55  1
1.0  0.0  0.0  0.0  12.0  0.50  1
2.5  0.0  0.0  0.0  5.0  0.40  1
4.0  0.0  0.0  0.0  1.0  0.25  1
"""

ELASTODYN = """\
--- ElastoDyn ---
2  NumBl - blades
4.5  TipRad - tip radius
0.5  HubRad - hub radius
-3.0  PreCone(1) - cone
-2.0  OverHang - overhang
-30.0  ShftTilt - tilt
0.5  Twr2Shft - shaft height
17.0  TowerHt - tower height
"""

ROTOR_FILES = {
    "v13.ipt": AERODYN_13,
    "v14.dat": AERODYN_14,
    "v15.dat": AERODYN_15,
    "blade.dat": BLADE_15,
    "Foils/old.dat": OLD_AIRFOIL,
    "Foils/new.dat": NEW_AIRFOIL,
    "frame/elastodyn.dat": ELASTODYN,
}
POLAR_FILES = {"old.dat": OLD_AIRFOIL, "new.dat": NEW_AIRFOIL, "xfoil.txt": XFOIL, "a.csv": CSV, "a.pd": PROPID_POLAR}

# The ways in which people really save a text file.
VARIATIONS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.replace("made-up", "made–up at 20 °C").encode("cp1252"),
    "tabs": lambda text: text.replace("  ", "\t").encode(),
    "capitals": lambda text: text.upper().encode(),
    "small letters": lambda text: text.lower().encode(),
    "curly quotes": lambda text: re.sub('"(.*?)"', r"“\1”", text).encode(),
    "D exponents": lambda text: text.replace("12.0 ", "1.2D+01 ").replace("12.0,", "1.2D+01,").encode(),
    "Ctrl-Z": lambda text: (text + "\x1a").encode(),
    "blank last lines": lambda text: (text + "\n \n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


def write_files(folder, files, saved=str.encode):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(saved(text))
