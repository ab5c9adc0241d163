"""Makes a rotor of an AeroDyn file, which leaves the blade count, hub and cone to FAST or ElastoDyn."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.aerodyn.aerodyn_input import AeroDynBlade, AeroDynInput, is_aerodyn, read_aerodyn
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.common.text import Locate, find_file, read_text
from windlang.stdlib.rotor.blade_nodes import blade_nodes
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.mounting import Mounting
from windlang.stdlib.rotor.polars import TabulatedAirfoils
from windlang.stdlib.rotor.stations import trapezoid_stations

_LENGTH_SLACK = 2e-3  # of the tip radius: how far rounding may part the lengths that two files give
_SAVED_SLACK = 1e-4  # m or degrees
_NEIGHBOUR_SUFFIXES = (".fst", ".dat", ".ipt", ".inp")
_LARGEST_NEIGHBOUR = 100_000  # bytes; a FAST or ElastoDyn file has about a fifth of that


def read_rotor(
    path: Path,
    given: Mounting | None = None,
    structure: Path | None = None,
    *,
    locate: Locate = find_file,
    warn: Warn = python_warning,
) -> Rotor:
    """Read an AeroDyn main file, or a FAST main file that names one. `structure` is a FAST or ElastoDyn file.

    What is `given` comes first, then `structure`, then the files that `path` leads to.
    """
    file, mounting, air = InputFile(path, locate=locate), given or Mounting(), Mounting()
    if structure:
        frame = InputFile(structure)
        mounting, air = mounting.otherwise(_structure(frame, locate, warn)), _fluid(frame)
    if not is_aerodyn(file) and ("ADFile" in file or "AeroFile" in file):
        mounting, air = mounting.otherwise(_structure(file, locate, warn)), air.otherwise(_fluid(file))
        file = InputFile(file.word("ADFile", "AeroFile").file(locate), locate=locate)
    aerodyn = read_aerodyn(file.path, locate=locate, warn=warn)
    aerodyn = replace(aerodyn, density=aerodyn.density or air.density, viscosity=aerodyn.viscosity or air.viscosity)
    if "NumBl" in file:
        mounting = mounting.otherwise(read_mounting(file))
    if None in (mounting.blades, mounting.cone) or (mounting.hub_radius is None and aerodyn.blade.width is None):
        mounting = _from_neighbours(file.path, aerodyn.blade, mounting, warn)
    rotor = rotor_of(aerodyn, mounting, file.path, warn)
    return _with_saved_stations(rotor, aerodyn, file, warn) if "NumStations" in file else rotor


def rotor_of(aerodyn: AeroDynInput, mounting: Mounting, path: Path, warn: Warn = python_warning) -> Rotor:
    """Join what was read from the AeroDyn file at `path` to its mounting, whose values come first."""
    blade, place = aerodyn.blade, Location(path)
    own = Mounting(hub_height=aerodyn.hub_height, density=aerodyn.density, viscosity=aerodyn.viscosity)
    mounting = mounting.otherwise(own)
    hub_radius, tip_radius = _ends(blade, mounting.hub_radius, place)
    for name, found, stated in (("hub", hub_radius, mounting.hub_radius), ("tip", tip_radius, mounting.tip_radius)):
        if stated is not None and abs(stated - found) > _LENGTH_SLACK * tip_radius:
            message = f"this blade gives a {name} radius of {found:.6g} m, not {stated:.6g} m"
            raise WindlangError(message, "check that the files and arguments belong to one turbine", place)
    if blade.width is None:
        radius, width = trapezoid_stations(hub_radius + blade.position, hub_radius, tip_radius)
    else:
        radius, width = blade.position, blade.width
    mounting.warn_of_defaults("the AeroDyn file", ", or read the turbine's .fst file", place, warn)
    airfoils = TabulatedAirfoils(tuple(aerodyn.airfoils[number] for number in blade.airfoil))
    rotor = Rotor(tip_radius, hub_radius, 0, radius, width, blade.chord, blade.twist, airfoils, name=path.stem)
    return replace(mounting.mounted(rotor), tip_loss=aerodyn.tip_loss, hub_loss=aerodyn.hub_loss, swirl=aerodyn.swirl)


def _ends(blade: AeroDynBlade, hub_radius: float | None, place: Location) -> tuple[float, float]:
    """The hub and tip radius."""
    if blade.width is not None:
        return max(float(blade.position[0] - blade.width[0] / 2), 0.0), float(blade.position[-1] + blade.width[-1] / 2)
    if hub_radius is None:
        hint = 'give hub_radius= and blades=, or structure="ElastoDyn.dat", or read the turbine\'s .fst file'
        raise WindlangError("AeroDyn 15 measures from the blade's root, and does not give the hub radius", hint, place)
    return hub_radius, hub_radius + float(blade.position[-1])


def _optional(file: InputFile, name: str, above: float = -np.inf) -> float | None:
    return file.number(name, above=above) if name in file else None


def _fluid(file: InputFile) -> Mounting:
    """What OpenFAST's main file gives where AeroDyn says "default". A water turbine works in the water."""
    density = "WtrDens" if _optional(file, "MHK") else "AirDens"
    return Mounting(density=_optional(file, density, 0), viscosity=_optional(file, "KinVisc", 0))


def _angle(file: InputFile, *names: str) -> float:
    """FAST counts cone and tilt the other way."""
    word = file.word(*names)
    angle = word.number(names[0])
    if abs(angle) >= 90:
        raise word.error(f"{names[0]} must lie between -90 and 90 degrees")
    return 0.0 - angle


def _structure(file: InputFile, locate: Locate, warn: Warn) -> Mounting:
    file = InputFile(file.word("EDFile").file(locate)) if "EDFile" in file else file
    mounting = read_mounting(file)
    for name in ("PreCone(2)", "PreCone(3)")[: int(mounting.blades or 1) - 1]:
        if name in file and _angle(file, name) != mounting.cone:
            warn("the blades have different cones, and the first stands for all", "", file.word(name).location)
    return mounting


def read_mounting(file: InputFile) -> Mounting:
    """Read FAST 7's main file, (Simplified) ElastoDyn's, or the end of an AeroDyn file that was saved here."""
    blades, hub_radius = file.number("NumBl", above=0), file.number("HubRad", at_least=0)
    tilt, height = _angle(file, "ShftTilt"), _optional(file, "HubHt", 0)
    if "TowerHt" in file:
        overhang = file.number("OverHang") * float(np.sin(np.radians(-tilt)))
        height = file.number("TowerHt") + file.number("Twr2Shft") + overhang
    tip_radius = file.number("TipRad", above=hub_radius)
    cone = _angle(file, "PreCone(1)", "PreCone1", "PreCone")
    height = height if height and height > 0 else None  # a floating water turbine hangs below its platform
    return Mounting(blades, hub_radius, tip_radius, cone, tilt, height, _optional(file, "PLexp"))


def _from_neighbours(path: Path, blade: AeroDynBlade, mounting: Mounting, warn: Warn) -> Mounting:
    """Fill in from the FAST and ElastoDyn files beside `path` that fit the blade's length, if they all agree."""
    found: dict[Mounting, str] = {}
    with suppress(OSError):
        for other in sorted(path.parent.iterdir()):
            if other.suffix.lower() in _NEIGHBOUR_SUFFIXES and other.is_file() and (fit := _fitting(other, blade)):
                found.setdefault(fit, other.name)
    if len(found) != 1:
        return mounting
    ((fit, name),) = found.items()
    if mounting.blades not in (None, fit.blades) or mounting.hub_radius not in (None, fit.hub_radius):
        return mounting
    filled = mounting.otherwise(fit)
    message = f"{name} fills in for this file: {filled.blades:g} blades, hub radius {filled.hub_radius:g} m"
    hint = f'structure="{name}" confirms that, and takes the tilt and hub height from it too'
    warn(f"{message}, cone {filled.cone:g} deg", hint, Location(path))
    return filled


def _fitting(path: Path, blade: AeroDynBlade) -> Mounting | None:
    with suppress(WindlangError):
        if path.stat().st_size < _LARGEST_NEIGHBOUR and "TIPRAD" in (text := read_text(path)).upper():
            whole = read_mounting(InputFile(path, text))
            ends = _ends(blade, whole.hub_radius, Location(path))
            if np.allclose(ends, np.array([whole.hub_radius, whole.tip_radius]), 0, _LENGTH_SLACK * ends[1]):
                return Mounting(whole.blades, whole.hub_radius, cone=whole.cone)
    return None


def _with_saved_stations(rotor: Rotor, aerodyn: AeroDynInput, file: InputFile, warn: Warn) -> Rotor:
    """A saved rotor lists which of the blade's nodes were its stations, and their widths."""
    saved: Floats = np.array([row.numbers(2, "stations") for row in file.table(file.find("NumStations"), "stations")])
    blade, (spans, widths), place = aerodyn.blade, saved.T, file.word("NumStations")
    if (np.diff(spans) <= 0).any() or (widths < 0).any():
        raise place.error("stations run from root to tip, and have no negative width")
    nodes: Ints = np.searchsorted((blade.position[:-1] + blade.position[1:]) / 2, spans)
    on_stations = replace(
        rotor,
        radius=np.minimum(rotor.hub_radius + spans, rotor.tip_radius),
        width=widths,
        chord=blade.chord[nodes],
        twist=blade.twist[nodes],
        airfoils=TabulatedAirfoils(tuple(aerodyn.airfoils[blade.airfoil[node]] for node in nodes)),
        sectors=file.whole("NumSectors", at_least=1),
    )
    if _is_as_saved(blade, spans, on_stations):
        return on_stations
    message = "the blade's nodes have changed since it was saved, so its loads are summed by the trapezoid rule"
    warn(message, "remove NumStations and its rows", place.location)
    return rotor


def _is_as_saved(blade: AeroDynBlade, spans: Floats, on_stations: Rotor) -> bool:
    """Whether the nodes are just the stations and the two ends, or those that the stations would be saved as."""
    if np.isin(spans, blade.position).all() and np.isin(blade.position[1:-1], spans).all():
        return True
    again, found = blade_nodes(on_stations)[:3], (blade.position, blade.chord, blade.twist)
    return len(again[0]) == len(found[0]) and np.allclose(again, found, rtol=0, atol=_SAVED_SLACK)
