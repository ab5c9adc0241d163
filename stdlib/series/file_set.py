"""Data files that a pattern picks, which analyses read one at a time."""

import glob
import re
from dataclasses import dataclass
from pathlib import Path

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.tables.options import NO_OPTIONS, ReadOptions


@dataclass(frozen=True)
class FileSet:
    name: str  # the pattern
    names: tuple[str, ...]  # as the pattern spells them
    paths: tuple[Path, ...]
    wind_speeds: tuple[float, ...] | None = None  # each run's mean at hub height, in m/s, if it is known
    options: ReadOptions = NO_OPTIONS  # for reading each


def matching_files(pattern: str, folder: Path) -> dict[str, Path]:
    """The files that match, by name. As with a single file, backslashes and another letter case will do.

    A link to a file that is gone matches too, so that reading it reports the loss.
    """
    try:
        plain = Path(pattern.replace("\\", "/")).expanduser()
        inside = str(plain)[len(plain.anchor) :]
        any_case = re.sub(r"\[[^]]+]|[A-Za-z]", _either_case, inside)
        for spelling in (inside, any_case, glob.escape(inside)):
            names = glob.glob(plain.anchor + spelling, root_dir=folder, recursive=True)  # noqa: PTH207
            if found := {Path(name).as_posix(): folder / name for name in names if not (folder / name).is_dir()}:
                return found
    except (OSError, ValueError, RuntimeError) as error:
        raise WindlangError(f"cannot look for {pattern[:200]}: {error}") from None
    return {}


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key that puts run2 before run10."""
    return [(int(digits or 0), text) for digits, text in re.findall(r"([0-9]{1,18})?([^0-9]*)", name)]


def _either_case(match: re.Match[str]) -> str:
    return match[0] if match[0][0] == "[" else f"[{match[0].lower()}{match[0].upper()}]"
