"""A small rotor, sample files, and a plain blade-element solver that shares no code with windlang's."""

import math
import re

import numpy as np
from scipy.optimize import brentq

from support.sessions import sample_texts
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


ROTOR_FILES, POLAR_FILES = sample_texts("aerodyn"), sample_texts("polars")
AERODYN_13, AERODYN_15, BLADE_15 = ROTOR_FILES["v13.ipt"], ROTOR_FILES["v15.dat"], ROTOR_FILES["blade.dat"]
ELASTODYN = ROTOR_FILES["frame/elastodyn.dat"]
OLD_AIRFOIL, NEW_AIRFOIL = ROTOR_FILES["Foils/old.dat"], ROTOR_FILES["Foils/new.dat"]
XFOIL, CSV = POLAR_FILES["xfoil.txt"], POLAR_FILES["a.csv"]
POLAR_FILES |= {"old.dat": OLD_AIRFOIL, "new.dat": NEW_AIRFOIL}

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
