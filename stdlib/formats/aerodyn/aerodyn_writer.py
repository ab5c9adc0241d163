"""Writes a rotor as AeroDyn 15 files, in the layout of OpenFAST 3.5."""

from collections.abc import Iterable, Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.safe_writing import safe_name
from windlang.stdlib.rotor.geometry import Polar, Rotor

_MILLION = 1e6

# The settings that no rotor changes describe steady blade-element theory without a tower.
_MAIN = """\
------- AERODYN v15 for OpenFAST INPUT FILE -------
{title}
====== General options ======
False  Echo  - echo this file
"default"  DTAero  - time step (s)
1  WakeMod  - blade-element momentum theory
1  AFAeroMod  - steady airfoil tables
0  TwrPotent  - no potential flow round the tower
0  TwrShadow  - no tower shadow
False  TwrAero  - loads on the tower
False  FrozenWake  - for linearisation
False  CavitCheck  - for water turbines
False  Buoyancy  - for water turbines
False  CompAA  - aeroacoustics
"unused"  AA_InputFile  - its input
====== Environmental conditions ======
{density}  AirDens  - air density (kg/m^3)
{viscosity}  KinVisc  - kinematic viscosity (m^2/s)
"default"  SpdSound  - speed of sound (m/s)
"default"  Patm  - atmospheric pressure (Pa)
"default"  Pvap  - vapour pressure (Pa)
====== Blade-element/momentum theory options ======
1  SkewMod  - 1 leaves the wake unskewed, 2 is Pitt and Peters's correction
"default"  SkewModFactor  - the constant of that correction
{tip_loss}  TipLoss  - Prandtl's tip loss
{hub_loss}  HubLoss  - Prandtl's hub loss
{swirl}  TanInd  - swirl
True  AIDrag  - drag in the axial induction
True  TIDrag  - drag in the swirl
"default"  IndToler  - tolerance of the induction
100  MaxIter  - most passes of its solver
====== Dynamic blade-element/momentum theory options ======
2  DBEMT_Mod  - used only with WakeMod 2
4  tau1_const  - used only with WakeMod 2 (s)
====== OLAF options ======
"unused"  OLAFInputFileName  - used only with WakeMod 3
====== Unsteady airfoil aerodynamics options ======
3  UAMod  - used only with AFAeroMod 2
True  FLookup  - used only with AFAeroMod 2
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
"{blade_name}"  ADBlFile(1)  - blade 1
"{blade_name}"  ADBlFile(2)  - blade 2
"{blade_name}"  ADBlFile(3)  - blade 3
====== Hub properties ======
0  VolHub  - used only with Buoyancy (m^3)
0  HubCenBx  - used only with Buoyancy (m)
====== Nacelle properties ======
0  VolNac  - used only with Buoyancy (m^3)
0, 0, 0  NacCenB  - used only with Buoyancy (m)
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


def aerodyn_files(rotor: Rotor, name: str) -> dict[str, str]:
    """The text of each file by its name: the airfoils, the blade, and last the main file, which is called `name`.

    Stations inside the hub are left out. The nearest station stands in for a node at the root and at the tip.
    """
    stem = safe_name(name.rpartition(".")[0] or name)
    length, spans = rotor.tip_radius - rotor.hub_radius, rotor.radius - rotor.hub_radius
    stations = np.flatnonzero((spans >= 0) & (spans <= length))
    if not stations.size:
        raise WindlangError("this rotor has no station between its hub and its tip")
    nodes, first = np.unique(np.r_[spans[stations], 0, length], return_index=True)
    sources = np.r_[stations, stations[0], stations[-1]][first]
    every_polar = rotor.airfoils.polars(rotor)
    polars = [every_polar[station] for station in sources]
    has_moment = any(table.cm is not None for polar in polars for table in polar.tables)
    texts = [_airfoil_text(polar, has_moment) for polar in polars]
    airfoils = list(dict.fromkeys(texts))
    files = {f"{stem}_airfoil{number:02d}.dat": text for number, text in enumerate(airfoils, start=1)}
    names = [f'"{file}"' for file in files]
    blade_name, title = f"{stem}_blade.dat", _title(rotor.name or "Rotor")
    numbers = [airfoils.index(text) + 1 for text in texts]
    files[blade_name] = _blade_text(title, nodes, rotor.twist[sources], rotor.chord[sources], numbers)
    plain = ("density", "viscosity", "blades", "tip_radius", "hub_radius", "shear", "sectors")
    main = _MAIN.format(
        **{field: _number(getattr(rotor, field)) for field in plain},
        **{field: bool(getattr(rotor, field)) for field in ("tip_loss", "hub_loss", "swirl")},
        title=title,
        table_mode=2 if any(len(polar.tables) > 1 for polar in polars) else 1,
        moment_column=4 if has_moment else 0,
        has_moment=has_moment,
        airfoil_count=len(names),
        airfoil_names="\n".join([f"{names[0]}  AFNames  - the airfoil files", *names[1:]]),
        blade_name=blade_name,
        cone=_number(-rotor.cone),
        tilt=_number(-rotor.tilt),
        hub_height=f"{_number(rotor.hub_height)}  HubHt  - hub height (m)\n" if rotor.hub_height else "",
        station_count=len(stations),
        stations=_rows([spans[stations], rotor.width[stations]]),
    )
    return files | {name: "\n".join(map(_aligned, main.split("\n")))}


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
    lines = [
        "! ------------ AirfoilInfo v1.01.x Input File ------------",
        f"! {_title(polar.name or 'Airfoil')}",
        "! Steady coefficients round the whole circle, by rising Reynolds number.",
        "! Add the constants of unsteady flow before using AFAeroMod 2.",
        "! ------------",
        "1  InterpOrd  ! linear in the angle of attack",
        "1  NonDimArea  ! area over chord squared, which is not used",
        "0  NumCoords  ! the shape is not given",
        '"unused"  BL_file  ! for aeroacoustics',
        f"{len(polar.tables)}  NumTabs  ! number of tables",
    ]
    for table in polar.tables:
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
            _rows([table.alpha, table.cl, table.cd, *moment]),
        ]
    return "\n".join(map(_aligned, lines)) + "\n"


def _title(name: str) -> str:
    """One line, whose first words cannot be taken for a setting or a comment."""
    return f"Written by windlang: {' '.join(name.split())}"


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
