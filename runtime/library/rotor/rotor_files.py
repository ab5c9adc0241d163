"""Polars and rotors from files, and rotors back to files."""

from pathlib import Path

from windlang.runtime.declare.declarations import function, saves
from windlang.runtime.declare.parameters import FileName, Many, Number, Whole
from windlang.runtime.library.rotor.rotor_building import LONGEST, checked, surroundings
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.safe_writing import write_text
from windlang.stdlib.rotor.geometry import Polar, Rotor
from windlang.stdlib.rotor.mounting import Mounting


@function(
    "READ_POLAR",
    Many(FileName("file")),
    example='PRINT READ_POLAR("cambered-polar.csv")',
    needs_session=True,
)
def read_polar_files(workspace: Workspace, names: tuple[str, ...]) -> Polar:
    """An airfoil's polar from a PROPID `.pd`, AeroDyn 13, 14 or 15, XFOIL, XFLR5, QBlade or CSV file.

    Several files make one polar with a table for each Reynolds number. A CSV file has columns titled alpha (deg), cl
    and cd, and perhaps cm and reynolds; a line above them may state the Reynolds number instead.
    """
    from windlang.stdlib.formats.polars.polar_files import read_polar
    from windlang.stdlib.formats.polars.polar_rows import polar_of

    polars = [read_polar(workspace.locate(name), locate=workspace.locate, warn=workspace.warn) for name in names]
    return polar_of([table for polar in polars for table in polar.tables], polars[0].name, None)


@function(
    "READ_ROTOR",
    FileName("file", about="an AeroDyn main file, a .fst file that names one, or a windIO .yaml"),
    FileName("structure", default=None, about="a FAST or ElastoDyn file with the blade count, hub, cone and tilt"),
    Whole("blades", at_least=1, default=None),
    Number("hub_radius", unit="m", at_least=0, at_most=LONGEST, default=None),
    *surroundings(known=False),
    example='INCLUDE "aerostar-rotor.ipt"\nSAVE rotor, "aerodyn.dat"\nPRINT READ_ROTOR("aerodyn.dat", cone=0)',
    needs_session=True,
)
def read_rotor_file(
    workspace: Workspace, name: str, structure: str | None, blades: int | None, hub_radius: float | None, *rest: float
) -> Rotor:
    """A rotor from AeroDyn 13, 14 or 15 files, or from a windIO turbine: the blade, its airfoils and the air.

    AeroDyn does not hold the blade count, cone or tilt, nor in version 15 the hub radius. Named values come first,
    then `structure`, then a .fst file; a warning tells of anything taken from elsewhere. Assign the result to `rotor`
    to make it current.
    """
    from windlang.stdlib.formats.rotor_files import read_any_rotor

    path, structure_path = workspace.locate(name), None if structure is None else workspace.locate(structure)
    given = Mounting(blades, hub_radius, None, *rest)
    rotor = read_any_rotor(path, given, structure_path, locate=workspace.locate, warn=workspace.warn)
    return checked(workspace, rotor)


@saves(Rotor, ".dat", ".ipt", "")
def save_rotor(workspace: Workspace, rotor: Rotor, path: Path) -> None:
    """AeroDyn 15 files: the main one under this name, or as AeroDyn.dat in this folder, and the rest beside it."""
    from windlang.stdlib.formats.aerodyn.aerodyn_writer import aerodyn_files

    if path.suffix.lower() not in (".dat", ".ipt"):
        if path.suffix[1:].isalpha():
            hint = "a rotor is saved as AeroDyn 15 files, to a .dat file or a folder; rotor.stations is a table"
            raise WindlangError(f"a rotor cannot be saved as {path.suffix}", hint, argument="file")
        path /= "AeroDyn.dat"
    texts = aerodyn_files(rotor, path.name, warn=workspace.warn)
    files = {workspace.claim(path.with_name(name)): text for name, text in texts.items()}
    for file, text in files.items():
        with workspace.writing(file):
            write_text(file, text)
