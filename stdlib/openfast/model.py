"""An OpenFAST model: its main file, and every file that a run of it would read."""

import glob
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.nrel_input import Word
from windlang.stdlib.formats.common.text import Locate, MissingFileError, find_file, read_text
from windlang.stdlib.openfast.keyed_file import Edits, KeyedFile, Setting, has_suffix, is_quoted

COMPILED_CONTROLLER = 5  # as PCMode, VSContrl and the like
BEAMDYN = AERODYN = 2  # as CompElast and as CompAero

# The main file's key for a module's file, and the switch that turns the module on.
_SWITCHES = {
    "EDFILE": "CompElast",
    "INFLOWFILE": "CompInflow",
    "AEROFILE": "CompAero",
    "SERVOFILE": "CompServo",
    "SEASTFILE": "CompSeaSt",
    "HYDROFILE": "CompHydro",
    "SUBFILE": "CompSub",
    "MOORINGFILE": "CompMooring",
    "ICEFILE": "CompIce",
    "SOILFILE": "CompSoil",
}
_WIND_TYPES = {"FILENAME_UNI": (2,), "FILENAME_BTS": (3,), "FILENAME": (2, 3), "FILENAMEROOT": (4, 7)}
_WIND_TYPES |= {f"FILENAME_{component}": (5,) for component in "UVW"}
_CONTROL_MODES = ("PCMode", "VSContrl", "HSSBrMode", "YCMode", "AfCmode", "CCmode")
_BLADE_KEY = re.compile(r"(BDBLDFILE|BLDFILE|ADBLFILE)\(?(\d)\)?")
_REQUIRED = {*_SWITCHES, "BDBLDFILE", "BLDFILE", "ADBLFILE", "TWRFILE", "AFNAMES", "DLL_FILENAME"}
_NAMES_FILES = re.compile(r"FILE|ROOT|AFNAMES|^$")
_NO_FILE = ("", "UNUSED", "NONE", "DEFAULT")
_LARGEST_COPIED = 2_000_000  # bytes


class Reference(NamedTuple):
    """A word that names a file, or the root that the names of several share."""

    role: str  # its key in capitals, without a blade's number
    word: Word
    target: Path
    files: tuple[Path, ...]


class Model:
    """`files` are the text files, by path, which a run gets a copy of. Other targets of `references` stay in place.

    `known` holds files that were read already, or edited. With `own_wind` off, InflowWind's wind files are left out.
    """

    def __init__(
        self,
        path: Path,
        locate: Locate = find_file,
        *,
        own_wind: bool = True,
        known: Mapping[Path, KeyedFile] | None = None,
    ) -> None:
        self._locate = locate
        self._own_wind = own_wind
        self._known = dict(known or {})
        path = path.parent.resolve() / path.name
        self.main = self._known.get(path) or KeyedFile(path, read_text(path))
        if not self.main.called("EDFile") or not self.main.called("CompElast"):
            hint = "name the .fst file, which has CompElast and EDFile; SIMULATE runs a FAST 7 model"
            raise WindlangError("this is not OpenFAST's main file", hint, Location(path))
        self.files = {path: self.main}
        self.depths = {path: 0}
        self.references: list[Reference] = []
        self.missing: list[WindlangError] = []  # not raised yet, since a change may name another file
        queue = [self.main]
        for file in queue:
            for reference in self._references(file):
                self.references.append(reference)
                if reference.target not in self.files and (named := self._text_file(reference)):
                    self.files[named.path], self.depths[named.path] = named, self.depths[file.path] + 1
                    queue.append(named)

    def part(self, key: str) -> KeyedFile | None:
        """The file that a key such as ServoFile names, if the model uses it."""
        return next((self.files.get(each.target) for each in self.references if each.role == key.upper()), None)

    @property
    def structure(self) -> KeyedFile:
        if (file := self.part("EDFile")) is None:
            raise self.main.input.word("EDFile").error("this must name ElastoDyn's input file")
        return file

    @property
    def aerodyn(self) -> KeyedFile | None:
        return self.part("AeroFile") if self.main.optional("CompAero") == AERODYN else None

    def edited(self, edits: Edits, added: Mapping[Path, str] | None = None) -> "Model":
        """The model with these edits, which may name `added` files that are not on disk."""
        changed = {Path(place.path) for place in edits}
        known = self._known | self.files | {path: self.files[path].edited(edits) for path in changed}
        known |= {path: KeyedFile(path, text) for path, text in (added or {}).items()}
        return Model(self.main.path, self._locate, own_wind=self._own_wind, known=known)

    def _references(self, file: KeyedFile) -> Iterator[Reference]:
        for setting, key in _with_continued_keys(file):
            role = blade[1] if (blade := _BLADE_KEY.fullmatch(key)) else key
            if not self._is_used(file, role, int(blade[2]) if blade else 1):
                continue
            for word in setting.values:
                is_name = role in _REQUIRED or (is_quoted(word) and _NAMES_FILES.search(role))
                if (is_name and word.text.upper() not in _NO_FILE) or has_suffix(word.text):
                    yield from self._reference(role, word)

    def _is_used(self, file: KeyedFile, role: str, blade: int) -> bool:
        if role in _SWITCHES and file is self.main:
            return file.optional(_SWITCHES[role]) > 0
        if role in _WIND_TYPES and file.called("WindType"):
            return self._own_wind and file.optional("WindType") in _WIND_TYPES[role]
        if role in ("DLL_FILENAME", "DLL_INFILE"):
            is_compiled = any(file.optional(mode) == COMPILED_CONTROLLER for mode in _CONTROL_MODES)
            return is_compiled or file.optional("Ext_Mode") > 0  # with which ROSCO calls a further library
        structure, beams = self.part("EDFile"), self.main.optional("CompElast") == BEAMDYN
        if (role == "BDBLDFILE" and not beams) or (role == "BLDFILE" and beams and file is structure):
            return False
        return structure is None or blade <= structure.optional("NumBl", blade)

    def _reference(self, role: str, word: Word) -> Iterator[Reference]:
        typed = Path(word.location.path).parent / word.text.replace("\\", "/")
        try:
            found = typed if typed in self._known else word.file(self._locate)
        except WindlangError as error:
            roots = sorted(typed.parent.glob(glob.escape(typed.name) + ".*")) if role and typed.name else []
            if role in _REQUIRED:
                self.missing.append(error)
            elif files := tuple(path for path in roots if path.is_file() and isinstance(error, MissingFileError)):
                yield Reference(role, word, typed.parent.resolve() / typed.name, files)
        else:
            target = found.parent.resolve() / found.name
            yield Reference(role, word, target, (target,))

    def _text_file(self, reference: Reference) -> KeyedFile | None:
        """None for what is not copied: a library, a wind, a root, or a file that is binary or large."""
        path = reference.target
        if path in self._known:
            return self._known[path]
        if reference.files != (path,) or reference.role in ("DLL_FILENAME", *_WIND_TYPES):
            return None
        try:
            return KeyedFile(path, read_text(path)) if path.stat().st_size <= _LARGEST_COPIED else None
        except WindlangError:
            if reference.role in _REQUIRED:
                raise
            return None


def _with_continued_keys(file: KeyedFile) -> Iterator[tuple[Setting, str]]:
    """Each setting with its key in capitals. The airfoil files have a line each, and only the first has the key."""
    airfoils = airfoil_names(file)
    for setting in file.settings:
        yield setting, "AFNAMES" if setting in airfoils else setting.key.upper()


def airfoil_names(file: KeyedFile) -> list[Setting]:
    """The lines of AeroDyn's list of airfoil files."""
    counters = file.called("NumAFfiles")
    if not counters:
        return []
    return file.settings[file.settings.index(counters[0]) + 1 :][: counters[0].values[0].whole("NumAFfiles")]
