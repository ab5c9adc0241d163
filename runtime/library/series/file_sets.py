"""FILES, and the set of files that it gives."""

from functools import partial
from pathlib import Path
from typing import Any

from windlang.runtime.declare.declarations import function, value_kind
from windlang.runtime.declare.parameters import FileName, Many
from windlang.runtime.library.core.read_options import READ_OPTIONS, read_options
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.file_set import FileSet, matching_files, natural_order

_MOST_SHOWN_FILES = 6

SAMPLE_FILES = """t = RANGE(0, 60, 0.05)
FOR v IN [6, 8, 10]
  SAVE TABLE(Time=t, Wind=v + SIN(t), Flap=v*SIN(7*t), units=["s", "m/s", "kN-m"]), "runs/v{v}.outb"
END"""


@value_kind(
    FileSet,
    "a set of files",
    fields={"names": lambda files: files.names},
    items=lambda files: [str(path.absolute()) for path in files.paths],
)
def show_files(files: FileSet) -> list[str]:
    names = files.names if len(files.names) <= _MOST_SHOWN_FILES else (*files.names[:3], "...", *files.names[-2:])
    return [f"{len(files.names)} files: {', '.join(names)}"]


@function(
    "FILES",
    Many(FileName("pattern", about="* is any text, ? one character, and ** any folders")),
    *READ_OPTIONS,
    needs_session=True,
    example=f'{SAMPLE_FILES}\nPRINT STATS(FILES("runs/*.outb"), "Flap")',
)
def find_files(workspace: Workspace, patterns: tuple[str, ...], *options: Any) -> FileSet:
    """The data files that match the patterns, for STATS, EXTREMES, EXTRAPOLATE and the fatigue functions.

    Those read one file at a time, spread over --jobs or --cluster, and go on after a bad one. FOR runs over the paths.
    Files that the session has saved match too. Names sort by their numbers, so run2 comes before run10.
    The named arguments are those of LOAD, and hold for every file.
    """
    from windlang.stdlib.formats.tables.data_files import companion

    found: dict[str, Path] = {}
    for pattern in patterns:
        saved = matching_files(pattern, workspace.settings.out).items()
        folder = workspace.folder_of(pattern, partial(_holds_matches, pattern))
        matches = matching_files(pattern, folder)
        matches |= {name: path for name, path in saved if workspace.claims.wrote(path)}
        if not matches:
            raise WindlangError(f"no file matches {pattern}", f"looked in {folder.absolute()}")
        found |= {name: matches[name] for name in sorted(matches, key=natural_order)}
    for path in found.values():
        workspace.claims.note_input(path)
    # HAWC2 and Bladed keep a run in two files, which must not count as two runs.
    paths = set(found.values())
    found = {name: path for name, path in found.items() if companion(path) not in paths}
    return FileSet(" ".join(patterns), tuple(found), tuple(found.values()), options=read_options(options))


def _holds_matches(pattern: str, folder: Path) -> bool:
    return bool(matching_files(pattern, folder))
