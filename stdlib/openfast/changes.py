"""Changes that a user asks for by key, in whichever of a model's files has that key."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from windlang.stdlib.errors import WindlangError, listed, suggest
from windlang.stdlib.formats.common.numbers import is_number
from windlang.stdlib.openfast.keyed_file import (
    Edits,
    KeyedFile,
    Setting,
    has_suffix,
    is_default,
    is_flag,
    is_quoted,
)
from windlang.stdlib.openfast.model import Model

_CHANGE = re.compile(r"\s*(?:([^=:\n]+?)\s*:)?\s*(\w+(?:\(\d+\))?)\s*=[ \t]*([^\n]*\S)\s*")
# A module may overrule the main file's value of these, so they change in both.
_SURROUNDINGS = ("AIRDENS", "KINVISC", "SPDSOUND", "PATM", "PVAP", "WTRDENS", "WTRDPTH", "MSL2SWL")


class Change(NamedTuple):
    key: str
    value: str
    file: str = ""  # its name, where several have the key

    @classmethod
    def of(cls, text: str) -> "Change":
        """Read `Key=value` or `file:Key=value`."""
        if not (found := _CHANGE.fullmatch(text)):
            hint = 'write "GenDOF=False", or with its file "ServoDyn.dat:DT=0.01"'
            raise WindlangError(f"{text[:60]!r} is not a key, = and a value", hint, argument="set")
        return cls(found[2], found[3], found[1] or "")


def changed(
    model: Model, changes: Sequence[Change], find: Callable[[str], Path]
) -> tuple[Model, frozenset[tuple[Path, str]]]:
    """Apply changes from the main file down, since one may switch a module on or name another file for it.

    A file name is looked for by `find`, and else beside the file that has the key. The result also lists each
    file and key that was changed.
    """
    waiting, told = list(changes), set()
    while waiting:
        holders = {change: _holders(model, change) for change in waiting}
        depths = {change: min(model.depths[file.path] for file in files) for change, files in holders.items() if files}
        if not depths:
            raise model.missing[0] if model.missing else _unknown(model, waiting[0])
        edits: Edits = {}
        for change in (change for change, depth in depths.items() if depth == min(depths.values())):
            for setting in _settings(model, change, holders[change]):
                if setting.location in edits:
                    raise WindlangError(f"{setting.key} is set twice", argument="set")
                edits[setting.location] = _written(change, setting, find)
                told.add((Path(setting.location.path), setting.key))
            waiting = [other for other in waiting if other != change]
        model = model.edited(edits)
    return model, frozenset(told)


def files_named(model: Model, name: str) -> list[KeyedFile]:
    """A file goes by its name, with or without the ending."""
    return [file for path, file in model.files.items() if name.casefold() in map(str.casefold, (path.name, path.stem))]


def unknown_file(model: Model, name: str, argument: str) -> WindlangError:
    names = [path.name for path in model.files]
    hint = suggest(name, names, f"its files are {listed(names, 8)}")
    return WindlangError(f"the model uses no file called {name}", hint, argument=argument)


def _holders(model: Model, change: Change) -> list[KeyedFile]:
    files = files_named(model, change.file) if change.file else model.files.values()
    return [file for file in files if file.called(change.key)]


def _settings(model: Model, change: Change, files: list[KeyedFile]) -> list[Setting]:
    if change.key.upper() in _SURROUNDINGS and model.main in files:
        return [setting for file in files for setting in file.called(change.key) if not is_default(setting.text)]
    nearest = min(model.depths[file.path] for file in files)  # to the main file
    files = [file for file in files if model.depths[file.path] == nearest]
    roles = {each.role for each in model.references if model.files.get(each.target) in files}
    if len(files) > 1 and len(roles) > 1:
        names = " and ".join(file.path.name for file in files[:4])
        hint = f'name the one meant: "{files[0].path.name}:{change.key}={change.value}"'
        raise WindlangError(f"{change.key} is a key of {names}", hint, argument="set")
    return [setting for file in files for setting in file.called(change.key)]


def _unknown(model: Model, change: Change) -> WindlangError:
    files = files_named(model, change.file) if change.file else list(model.files.values())
    if not files:
        return unknown_file(model, change.file, "set")
    keys = [setting.key for file in files for setting in file.settings if setting.key]
    hint = suggest(change.key, keys, "the files of modules that are switched off are not searched")
    where = change.file or "the model"
    return WindlangError(f"{where} has no key {change.key}", hint, argument="set")


def _written(change: Change, setting: Setting, find: Callable[[str], Path]) -> str:
    """The value as the file needs it. Fortran would read 1,5 as 1, and `fixed` as False."""
    value, old = change.value, setting.values[0]
    parts = re.split(r",?\s+", value)

    def refusal(expected: str, hint: str = "") -> WindlangError:
        hint = hint or f"{Path(old.location.path).name} has {old.text} there"
        return WindlangError(f"{setting.key} must be {expected}, not {value[:60]!r}", hint, argument="set")

    if is_flag(old.text) and not is_quoted(old):
        if not all(map(is_flag, parts)):
            raise refusal("True or False")
    elif old.is_number:
        if not (all(map(is_number, parts)) or is_default(value)):
            raise refusal("a number", "write a decimal point, and a blank between numbers" if "," in value else "")
    elif not all(map(is_number, parts)) and value[0] not in "\"'":
        if has_suffix(value):
            with suppress(WindlangError):
                value = find(value).absolute().as_posix()
        return f'"{value}"'
    return value
