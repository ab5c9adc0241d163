"""Writes a rotor as AeroDyn 15 files, in the layouts of OpenFAST 5 and 4."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, python_warning
from windlang.stdlib.formats.common.safe_writing import safe_name
from windlang.stdlib.rotor.blade_nodes import BladeNodes, blade_nodes, power_ratio, stations_on_blade
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.polars import table_at

_MILLION = 1e6
_FEWEST_BLADE_FILES, _MOST_BLADES = 3, 100
_SMALLEST_HUB = 1e-6  # of the tip radius. AeroDyn's hub loss divides by the hub radius.
_NOTABLE_POWER = 0.025  # of the rotor's own
_MOST_DOUBLINGS = 10  # of the Reynolds number, that get a table between two of the polar's
_LEAST_STEP = 1e-3  # degrees between rows, which single precision still tells apart
_CUTTING = re.compile(r"[\s!#%,;']")  # AeroDyn ends a file's name at these, even inside quotes
_ONLY_IN_4 = "False  Buoyancy  - for water turbines\n"  # OpenFAST 4 needs this line, and 5 stops at it

# The settings that no rotor changes describe steady blade-element theory without a tower.
_MAIN = """\
------- AERODYN INPUT FILE for OpenFAST {version} -------
{title}
====== General options ======
False  Echo  - echo this file
"default"  DTAero  - time step (s)
1  Wake_Mod  - blade-element momentum theory
0  TwrPotent  - no potential flow round the tower
0  TwrShadow  - no tower shadow
False  TwrAero  - loads on the tower
False  CavitCheck  - for water turbines
{buoyancy}False  NacelleDrag  - loads on the nacelle
False  CompAA  - aeroacoustics
"unused"  AA_InputFile  - its input
====== Environmental conditions ======
{density}  AirDens  - air density (kg/m^3)
{viscosity}  KinVisc  - kinematic viscosity (m^2/s)
"default"  SpdSound  - speed of sound (m/s)
"default"  Patm  - atmospheric pressure (Pa)
"default"  Pvap  - vapour pressure (Pa)
====== Blade-element/momentum theory options ======
1  BEM_Mod  - the form for straight blades
--- Skew correction
0  Skew_Mod  - 0 leaves the wake unskewed, 1 applies the next three lines
False  SkewMomCorr  - correct the momentum balance
"default"  SkewRedistr_Mod  - redistribute the induction
"default"  SkewRedistrFactor  - the constant of that
--- BEM algorithm
{tip_loss}  TipLoss  - Prandtl's tip loss
{hub_loss}  HubLoss  - Prandtl's hub loss
{swirl}  TanInd  - swirl
True  AIDrag  - drag in the axial induction
True  TIDrag  - drag in the swirl
"default"  IndToler  - tolerance of the induction
100  MaxIter  - most passes of its solver
--- Shear correction
False  SectAvg  - average the wind over a sector
1  SectAvgWeighting  - evenly
5  SectAvgNPoints  - at this many points
-60  SectAvgPsiBwd  - from this azimuth (deg)
60  SectAvgPsiFwd  - to this one (deg)
--- Dynamic wake
0  DBEMT_Mod  - the wake follows at once
4  tau1_const  - its time constant otherwise (s)
====== OLAF options ======
"unused"  OLAFInputFileName  - used only with Wake_Mod 3
====== Unsteady airfoil aerodynamics options ======
False  AoA34  - take the angle of attack at three quarters of the chord
0  UA_Mod  - steady airfoil tables
True  FLookup  - this and the next three are for other values of UA_Mod
3  IntegrationMethod  - Adams, Bashforth and Moulton's
0  UAStartRad  - from this fraction of the radius
1  UAEndRad  - to this one
====== Airfoil information ======
{table_mode}  AFTabMod  - 1 takes the first table, 2 interpolates in the Reynolds number
1  InCol_Alfa  - column of the angle of attack
2  InCol_Cl  - column of the lift coefficient
3  InCol_Cd  - column of the drag coefficient
{moment_column}  InCol_Cm  - column of the moment coefficient, or 0
0  InCol_Cpmin  - column of the least pressure coefficient, or 0
{airfoil_count}  NumAFfiles  - number of airfoil files
{airfoil_names}
====== Rotor/blade properties ======
{has_moment}  UseBlCm  - include the pitching moment
{blade_names}
====== Hub properties ======
0  VolHub  - for water turbines (m^3)
0  HubCenBx  - for water turbines (m)
====== Nacelle properties ======
0  VolNac  - for water turbines (m^3)
0, 0, 0  NacCenB  - for water turbines (m)
0, 0, 0  NacArea  - used only with NacelleDrag (m^2)
0, 0, 0  NacCd  - used only with NacelleDrag
0, 0, 0  NacDragAC  - used only with NacelleDrag (m)
====== Tail fin aerodynamics ======
False  TFinAero  - loads on a tail fin
"unused"  TFinFile  - its input
====== Tower influence and aerodynamics ======
0  NumTwrNds  - number of tower nodes
TwrElev  TwrDiam  TwrCd  TwrTI  TwrCb
(m)      (m)      (-)    (-)    (-)
====== Outputs ======
False  SumPrint  - write a summary
0  NBlOuts  - number of blade nodes to report
1  BlOutNd  - which ones
0  NTwOuts  - number of tower nodes to report
1  TwOutNd  - which ones
       OutList  - channels to report
"RtAeroPwr"
"RtAeroFxh"
"RtAeroCp"
"RtAeroCt"
END of the list of channels
====== AeroDyn reads none of what follows: copy the first five values to ElastoDyn ======
{blades}  NumBl  - number of blades
{tip_radius}  TipRad  - tip radius (m)
{hub_radius}  HubRad  - hub radius (m)
{cone}  PreCone(1)  - cone, positive downwind (deg)
{tilt}  ShftTilt  - shaft tilt, negative where the upwind end is raised (deg)
{hub_height}{shear}  PLexp  - the wind's power-law exponent
{sectors}  NumSectors  - azimuths over which windlang averages
{station_count}  NumStations  - nodes at which windlang sums loads: BlSpn and the width of blade for each (m)
{stations}
"""


def aerodyn_files(rotor: Rotor, name: str, *, warn: Warn = python_warning) -> dict[str, str]:
    """The text of each file by its name: the airfoils, the blade, and last the main file, which is called `name`.

    That is for OpenFAST 5. The one for OpenFAST 4 comes before it, with `_v4` added to the name.
    """
    stem = _CUTTING.sub("_", safe_name(name.rpartition(".")[0] or name))
    nodes, stations = blade_nodes(rotor), stations_on_blade(rotor)
    _warn_of_differences(rotor, nodes, warn)
    every_polar = rotor.airfoils.polars(rotor)
    polars = [every_polar[station] for station in nodes.station]
    has_moment = any(table.cm is not None for polar in polars for table in polar.tables)
    text_of = {polar: _airfoil_text(polar, has_moment) for polar in dict.fromkeys(polars)}
    airfoils = list(dict.fromkeys(text_of.values()))
    files = {f"{stem}_airfoil{number:02d}.dat": text for number, text in enumerate(airfoils, start=1)}
    names = [f'"{file}"' for file in files]
    blade_name, title = f"{stem}_blade.dat", _title(rotor.name or "Rotor")
    numbers = [airfoils.index(text_of[polar]) + 1 for polar in polars]
    files[blade_name] = _blade_text(title, nodes.span, nodes.twist, nodes.chord, numbers)
    blades = range(1, max(_FEWEST_BLADE_FILES, round(min(rotor.blades, _MOST_BLADES))) + 1)
    plain = ("density", "viscosity", "blades", "tip_radius", "hub_radius", "shear", "sectors")
    values = {field: _number(getattr(rotor, field)) for field in plain} | {
        "title": title,
        "tip_loss": bool(rotor.tip_loss),
        "hub_loss": bool(rotor.hub_loss and rotor.hub_radius > _SMALLEST_HUB * rotor.tip_radius),
        "swirl": bool(rotor.swirl),
        "table_mode": 2 if any(len(polar.tables) > 1 for polar in polars) else 1,
        "moment_column": 4 if has_moment else 0,
        "has_moment": has_moment,
        "airfoil_count": len(names),
        "airfoil_names": "\n".join([f"{names[0]}  AFNames  - the airfoil files", *names[1:]]),
        "blade_names": "\n".join(f'"{blade_name}"  ADBlFile({blade})  - blade {blade}' for blade in blades),
        "cone": _number(-rotor.cone),
        "tilt": _number(-rotor.tilt),
        "hub_height": f"{_number(rotor.hub_height)}  HubHt  - hub height (m)\n" if rotor.hub_height else "",
        "station_count": len(stations),
        "stations": _rows([rotor.radius[stations] - rotor.hub_radius, rotor.width[stations]]),
    }
    for file, version, buoyancy in ((f"{stem}_v4.dat", 4, _ONLY_IN_4), (name, 5, "")):
        main = _MAIN.format(**values, version=version, buoyancy=buoyancy)
        files[file] = "\n".join(map(_aligned, main.split("\n")))
    return files


def _warn_of_differences(rotor: Rotor, nodes: BladeNodes, warn: Warn) -> None:
    if rotor.blades % 1 or rotor.blades > _MOST_BLADES:
        warn(f"AeroDyn cannot run {rotor.blades:g} blades", f"it takes a whole number, up to {_MOST_BLADES}")
    if abs((ratio := power_ratio(rotor, nodes)) - 1) > _NOTABLE_POWER:
        message = f"AeroDyn will find about {abs(ratio - 1):.0%} {'more' if ratio > 1 else 'less'} power than windlang"
        hint = "it loads the whole blade, and sums by the trapezoid rule: use more stations, out to the tip"
        warn(message, hint)


def _blade_text(title: str, spans: Floats, twist: Floats, chord: Floats, airfoils: Sequence[int]) -> str:
    names = ("BlSpn", "BlCrvAC", "BlSwpAC", "BlCrvAng", "BlTwist", "BlChord", "BlAFID")
    units = ("(m)", "(m)", "(m)", "(deg)", "(deg)", "(m)", "(-)")
    straight = np.zeros(len(spans))
    lines = [
        "------- AERODYN v15.00.* BLADE DEFINITION INPUT FILE -------",
        title,
        "====== Blade properties ======",
        _aligned(f"{len(spans)}  NumBlNds  - number of blade nodes"),
        _row(names),
        _row(units),
        _rows([spans, straight, straight, straight, twist, chord, airfoils]),
    ]
    return "\n".join(lines) + "\n"


def _airfoil_text(polar: Polar, has_moment: bool) -> str:
    tables = _close_tables(polar)
    lines = [
        "! ------------ AirfoilInfo v1.01.x Input File ------------",
        f"! {_title(polar.name or 'Airfoil')}",
        "! Steady coefficients round the whole circle, by rising Reynolds number.",
        "! Add the constants of unsteady flow before changing UA_Mod.",
        "! ------------",
        "1  InterpOrd  ! linear in the angle of attack",
        "1  NonDimArea  ! area over chord squared, which is not used",
        "0  NumCoords  ! the shape is not given",
        '"unused"  BL_file  ! for aeroacoustics',
        f"{len(tables)}  NumTabs  ! number of tables",
    ]
    for table in tables:
        moment = [0 * table.cl if table.cm is None else table.cm] if has_moment else []
        lines += [
            "! ------------",
            # OpenFAST wants a positive number even where a single table makes it idle.
            f"{_number(table.reynolds / _MILLION or 1)}  Re  ! Reynolds number in millions",
            "0  UserProp  ! control setting",
            "False  InclUAdata  ! constants of unsteady flow are not given",
            f"{len(table.alpha)}  NumAlf  ! number of rows",
            "!" + _row(("Alpha", "Cl", "Cd", "Cm")[: 3 + has_moment])[1:],
            "!" + _row(("(deg)", "(-)", "(-)", "(-)")[: 3 + has_moment])[1:],
            _rows([_parted(table.alpha), table.cl, table.cd, *moment]),
        ]
    return "\n".join(map(_aligned, lines)) + "\n"


def _close_tables(polar: Polar) -> list[PolarTable]:
    """AeroDyn interpolates in the logarithm of the Reynolds number. Tables in between hold it to windlang's line."""
    tables = [polar.tables[0]]
    for lower, upper in pairwise(polar.tables):
        steps = min(math.ceil(math.log2(upper.reynolds) - math.log2(lower.reynolds) - 1e-6), _MOST_DOUBLINGS)
        between = np.geomspace(lower.reynolds, upper.reynolds, steps + 1)[1:-1]
        tables += [*(table_at(polar, reynolds) for reynolds in between), upper]
    return tables


def _parted(alpha: Floats) -> Floats:
    """A step in a table is two rows a hair apart. They move apart towards 0, so that the ends stay at 180."""
    ramp = _LEAST_STEP * np.arange(len(alpha))
    raised = np.maximum.accumulate(alpha - ramp) + ramp
    lowered = np.minimum.accumulate((np.append(raised[:-1], alpha[-1]) - ramp)[::-1])[::-1] + ramp
    return np.where(np.abs(lowered - alpha) < 1e-9, alpha, lowered)


def _title(name: str) -> str:
    """One line, whose first words cannot be taken for a setting or a comment."""
    return f"Written by windlang: {' '.join(name.split())[:100]}"


def _aligned(line: str) -> str:
    """Put a setting's value, name and comment in columns."""
    parts = line.split("  ")
    return f"{parts[0]:<20} {parts[1]:<18} {parts[2]}" if len(parts) == 3 and parts[2][:1] in ("-", "!") else line


def _number(value: float) -> str:
    return f"{value + 0.0:.13g}"


def _row(cells: Iterable[str]) -> str:
    return " ".join(f"{cell:>20}" for cell in cells)


def _rows(columns: Sequence[Iterable[float]]) -> str:
    return "\n".join(_row(map(_number, row)) for row in zip(*columns, strict=True))
