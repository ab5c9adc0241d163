"""Adds output channels to a model. Each must stand in the list of the module that computes it."""

import re
from collections import defaultdict
from collections.abc import Sequence

from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.openfast.changes import files_named, unknown_file
from windlang.stdlib.openfast.keyed_file import KeyedFile
from windlang.stdlib.openfast.model import Model

# How the names start, by the main file's key for the module. Any other name is ElastoDyn's.
_FAMILIES = {
    "InflowFile": r"Wind",
    "AeroFile": r"Rt|B\dN\d|TwN\d|B\d(Aero|Fld|Azimuth|Pitch)|DBEMTau|Hb[FM]b|Nc[FM]|TF(?!rl)",
    "ServoFile": r"Gen(Pwr|Tq)|Bl(Pitch[CM]|PRateC|AirFlC|Flap)|HSSBrTqC|YawMom|[BNTS]StC\d",
    "SeaStFile": r"Wave\d",
    "HydroFile": r"Hydro[FM]",
    "MooringFile": r"(Fair|Anch)Ten",
}
_CHANNEL = re.compile(r"(?:(.+):)?\s*(-?\w+)")


def with_channels(model: Model, channels: Sequence[str]) -> Model:
    """A channel is `name`, or `file:name` to say whose list it goes in. One that is listed already is left alone."""
    added: dict[Location, dict[str, str]] = defaultdict(dict)
    for channel in channels:
        if not (found := _CHANNEL.fullmatch(channel.strip())):
            hint = 'write ["RtTSR", "TipDxc1"], or with its file "SubDyn.dat:ReactFXss"'
            raise WindlangError(f"{channel[:60]!r} is not the name of a channel", hint, argument="channels")
        file, name = _file_for(model, found[2], found[1]), found[2]
        if (end := file.end_of_channels()) is None:
            raise WindlangError(f"{file.path.name} has no OutList for {name}", argument="channels")
        if name.upper() not in file.channels():
            added[end].setdefault(name.upper(), f'"{name}"\n')
    return model.edited({end: "".join(lines.values()) for end, lines in added.items()}) if added else model


def _file_for(model: Model, channel: str, name: str | None) -> KeyedFile:
    if name:
        if not (files := files_named(model, name.strip())):
            raise unknown_file(model, name, "channels")
        return next((file for file in files if file.end_of_channels()), files[0])
    key = next((key for key, start in _FAMILIES.items() if re.match(f"-?({start})", channel, re.IGNORECASE)), "EDFile")
    if (file := model.part(key)) is None:
        message = f"{channel} comes from the module of {key}, which this model has switched off"
        raise WindlangError(message, argument="channels")
    return file
