"""A model's files as each run's folder gets them: side by side, and naming each other."""

import hashlib
import re
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import NamedTuple

from windlang.stdlib.formats.common.safe_writing import safe_name, write_text
from windlang.stdlib.formats.common.text import opened
from windlang.stdlib.openfast.keyed_file import Edits, spliced
from windlang.stdlib.openfast.model import Model

_CUTTING = re.compile(r"[\s,;!#%']")  # some modules end a file's name at these, even within quotes


class Copy(NamedTuple):
    """`files` has the name and text of each copy, by the original's path. The main file comes first."""

    files: dict[Path, tuple[str, str]]
    renames: Edits
    digest: str  # of all that a run reads, also of the files that stay in place

    @classmethod
    def of(cls, model: Model, reserved: Iterable[str]) -> "Copy":
        """No copy gets one of the `reserved` names, with any ending."""
        names: dict[Path, str] = {}
        stems, taken = {Path(name).stem.casefold() for name in reserved}, set()
        for path in model.files:
            plain = Path(_CUTTING.sub("_", safe_name(path.name)))
            numbered = (plain.with_stem(f"{plain.stem}_{number}") if number > 1 else plain for number in count(1))
            free = next(
                each for each in numbered if each.stem.casefold() not in stems and str(each).casefold() not in taken
            )
            names[path] = str(free)
            taken.add(str(free).casefold())
        renames = {
            each.word.location: f'"{names.get(each.target) or each.target.as_posix()}"' for each in model.references
        }
        digest = hashlib.sha256()
        for path, file in model.files.items():
            digest.update(f"{names[path]}\0{spliced(path, file.text, renames)}\0".encode(errors="replace"))
        for path in dict.fromkeys(path for each in model.references if each.target not in names for path in each.files):
            digest.update(file_digest(path).encode())
        return cls({path: (names[path], file.text) for path, file in model.files.items()}, renames, digest.hexdigest())

    @property
    def main_name(self) -> str:
        return next(iter(self.files.values()))[0]

    def digest_with(self, edits: Edits, *others: str) -> str:
        """The same for the same inputs, wherever the model lies."""
        changes = sorted((self.files[Path(place.path)][0], place.line, text) for place, text in edits.items())
        return hashlib.sha256(repr((self.digest, changes, others)).encode(errors="replace")).hexdigest()

    def write(self, folder: Path, edits: Edits) -> Path:
        """Write the files with these further edits, and give the main one's path."""
        for path, (name, text) in self.files.items():
            write_text(folder / name, spliced(path, text, self.renames | edits))
        return folder / self.main_name


def file_digest(path: Path) -> str:
    with opened(path) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
