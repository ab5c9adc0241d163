"""The example's OpenFAST model in either version's layout, and a stand-in for the program."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "examples" / "openfast"
STAND_IN = Path(__file__).with_name("openfast_stand_in.py")

_SINCE_5 = "ModCoupling RhoInf ConvTol MaxConvIter NRotors CompSoil MirrorRotor SoilFile PitchDOF PtfmRefxt PtfmRefyt"
_SINCE_5 += " PBrIner BlPIner PitNeut PitSpr PitDamp"


@cache
def version_of(program):
    said = subprocess.run([program, "-v"], capture_output=True, text=True, check=False).stdout
    return tuple(map(int, re.search(r"OpenFAST-v(\d+)\.(\d+)", said).groups()))


def write_model(folder, version=(5, 0)):
    """Copy the example to `folder`, and give its main file."""
    shutil.copytree(EXAMPLE, folder, ignore=shutil.ignore_patterns("*.wind"), dirs_exist_ok=True)
    if version < (5, 0):
        newer = [*_SINCE_5.split(), *(["HubIner_Teeter"] if version < (4, 2) else [])]
        for path in folder.glob("*.*"):
            edit(path, rf"^\S+ +({'|'.join(newer)})\b.*\n", "", count=None)
        edit(folder / "aero.dat", r"^(.* CavitCheck .*\n)", r"\1False Buoyancy - off\n")
        edit(folder / "aero.dat", r"^(\S+ +\S+ +\S+ +\S+ +\S+) +(TwrCp +TwrCa|\(-\) +\(-\)|0 +0)$", r"\1", count=6)
        edit(
            folder / "blade.dat",
            r"^(BlFract|\(-\)|0|0\.5|1)( +[^-\s]+ +\S+ +\S+\d\S* +\S+\d\S*)$",
            r"\1 0.25\2",
            count=4,
        )
        edit(folder / "blade.dat", r"^BlFract", "BlFract PitchAxis")
    return folder / "aerostar.fst"


def edit(path, pattern, new, count=1):
    """Replace so many matches, or any number if `count` is None."""
    text, made = re.subn(pattern, new, path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    assert count in (None, made), f"{pattern} matches {made} times in {path.name}"
    path.write_text(text, encoding="utf-8")


def value_in(path, key):
    """The text before a key, found without windlang."""
    return re.search(rf"^\s*(\S.*?)\s+(! )?{re.escape(key)}(\s|$)", path.read_text(encoding="utf-8"), re.MULTILINE)[1]


def write_stand_in(folder):
    """An executable `openfast` in `folder`. It notes each start in `starts.txt` there."""
    folder.mkdir(exist_ok=True)
    path = folder / "openfast"
    path.write_text(f"#!{sys.executable} -IS\n{STAND_IN.read_text(encoding='utf-8')}", encoding="utf-8")
    path.chmod(0o755)
    return path


def starts_of(stand_in):
    """The steady wind speed and the process id of each start."""
    journal = stand_in.with_name("starts.txt")
    lines = journal.read_text().splitlines() if journal.exists() else []
    return [(float(speed), int(process)) for speed, process in map(str.split, lines)]


def is_running(process):
    try:
        os.kill(process, 0)
        status = Path(f"/proc/{process}/stat")
        return not status.exists() or ") Z " not in status.read_text()
    except (ProcessLookupError, FileNotFoundError):
        return False
