"""Makes a rotor of a windIO turbine. Version 1 has its angles in radians, and version 2 in degrees."""

import math
from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, python_warning
from windlang.stdlib.formats.common.text import Locate, find_file
from windlang.stdlib.formats.windio.windio_airfoils import curve, listed_sections, smooth, station_polars
from windlang.stdlib.formats.windio.yaml_entries import Entry, read_yaml
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.mounting import Mounting
from windlang.stdlib.rotor.polars import TabulatedAirfoils, blade_aspect_ratio
from windlang.stdlib.rotor.stations import trapezoid_stations

_WIDEST_GAP = 0.05  # of the blade, between stations
_DIAMETER_SLACK = 0.01


def read_windio(path: Path, given: Mounting, *, locate: Locate = find_file, warn: Warn = python_warning) -> Rotor:
    """What is `given` comes before what the file says. The stations are the points at which it gives the chord."""
    turbine = read_yaml(path, locate)
    if (blade := turbine.get("components", "blade")) is None:
        hint = "a windIO turbine describes its blade; the turbine of a windIO plant holds only curves"
        raise turbine.error("this file has no blade among its components", hint)
    version = 1 if blade.get("outer_shape_bem") else 2
    shape = blade["outer_shape_bem" if version == 1 else "outer_shape"]
    axis = (shape if version == 1 else blade)["reference_axis"]
    own = _mounting(turbine, version)
    mounting = given.otherwise(own)
    hub_radius = mounting.hub_radius
    if hub_radius is None:
        raise turbine["components"].error("there is no hub with a diameter", "give hub_radius=")

    positions = _positions(shape["chord"])
    span, chord, twist = (smooth(positions, *curve(each)) for each in (axis["z"], shape["chord"], shape["twist"]))
    if span[0] < -1e-6 * span[-1] or (np.diff(span) <= 0).any():
        raise axis["z"].error("z must rise from the root to the tip, from 0 or more")
    if (chord < -1e-9).any():
        raise shape["chord"].error("the chord cannot be negative")
    twist = np.degrees(twist) if version == 1 else twist
    if np.abs(twist).max() > 180:
        raise shape["twist"].error("this twist goes beyond 180 degrees", "windIO 1 takes radians, and 2 degrees")
    if bent := next((each for each in map(axis.get, "xy") if each and curve(each)[1].any()), None):
        message = "the blade is taken as straight: its curve and sweep are left out"
        warn(message, "cone= can stand in for a curve", bent.location)
    tip_radius, chord = hub_radius + float(span[-1]), np.maximum(chord, 0)
    _check_diameter(turbine, own, float(span[-1]), warn)

    radius, width = trapezoid_stations(hub_radius + np.maximum(span, 0), hub_radius, tip_radius)
    sections = listed_sections(turbine, shape, version, blade_aspect_ratio(radius, chord, tip_radius), warn)
    airfoils = TabulatedAirfoils(station_polars(sections, shape, positions))
    mounting.warn_of_defaults("the windIO file", "", Location(path), warn)
    name = " ".join(each.text.split()) if (each := turbine.get("name")) else path.stem
    return mounting.mounted(Rotor(tip_radius, hub_radius, 0, radius, width, chord, twist, airfoils, name=name))


def _positions(chord: Entry) -> Floats:
    grid = curve(chord)[0]
    if abs(grid[0]) > 1e-3 or abs(grid[-1] - 1) > 1e-3:
        raise chord["grid"].error("the grid of the chord must run from 0 at the root to 1 at the tip")
    extra = np.linspace(0, 1, 41) if np.diff(grid).max() > _WIDEST_GAP else np.zeros(0)
    return np.unique(np.concatenate([[0, 1], grid[1:-1].clip(0, 1), extra]).round(9))


def _mounting(turbine: Entry, version: int) -> Mounting:
    def number(*keys: str, above: float = 0.0) -> float | None:
        return entry.number(above=above) if (entry := turbine.get(*keys)) else None

    def says(key: str, word: str) -> bool:
        return (entry := turbine.get("assembly", key)) is not None and entry.text.lower() == word

    def angle(*places: tuple[str, ...]) -> float | None:
        """windIO's cone and tilt take the blades away from the tower, on whichever side the rotor is."""
        entry = next(filter(None, (turbine.get("components", *keys) for keys in places)), None)
        if entry is None:
            return None
        degrees = math.degrees(entry.number()) if version == 1 else entry.number()
        if abs(degrees) >= 90:
            raise entry.error(f"this is {degrees:.4g} degrees", "windIO 1 takes radians, and 2 degrees")
        return 0.0 - degrees if says("rotor_orientation", "downwind") else degrees

    fluid = "water" if says("marine_hydro", "true") else "air"
    density, dynamic = (number("environment", f"{fluid}_{name}") for name in ("density", "dyn_viscosity"))
    hub, tilts = turbine.get("components", "hub", "diameter"), ("uptilt", "uptilt_angle")
    return Mounting(
        blades=number("assembly", "number_of_blades"),
        hub_radius=hub.number(at_least=0) / 2 if hub else None,
        cone=angle(("hub", "cone_angle")),
        tilt=angle(("drivetrain", "outer_shape", "uptilt"), *(("nacelle", "drivetrain", name) for name in tilts)),
        hub_height=height if (height := number("assembly", "hub_height", above=-math.inf) or 0) > 0 else None,
        density=density,
        viscosity=dynamic / density if dynamic and density else None,
    )


def _check_diameter(turbine: Entry, own: Mounting, length: float, warn: Warn) -> None:
    """The stated diameter may be along the blades, or that of the coned disc. 0 leaves it to the blade."""
    stated = turbine.get("assembly", "rotor_diameter")
    if stated and own.hub_radius is not None and (diameter := stated.number()):
        found = 2 * (own.hub_radius + length)
        coned = found * math.cos(math.radians(own.cone or 0))
        if not (1 - _DIAMETER_SLACK) * coned < diameter < (1 + _DIAMETER_SLACK) * found:
            message = f"the hub and the blade give a diameter of {found:.6g} m, which is used in place of this"
            warn(message, "WISDEM would stretch the blade to fit", stated.location)
