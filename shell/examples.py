"""`windlang examples`."""

from pathlib import Path

from windlang import examples
from windlang.shell.streams import Streams
from windlang.shell.table_layout import show_table
from windlang.stdlib.errors import counted
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.common.text import read_bytes, read_text
from windlang.stdlib.table import Table

_FOLDER = Path(examples.__file__).parent
_RUNNABLE = (".wind", ".ipt", ".in", ".cru")


def list_examples(streams: Streams) -> bool:
    names = [name for name in _bundled() if name.suffix.lower() in _RUNNABLE]
    titles = [read_text(_FOLDER / name).partition("\n")[0].strip("!#-= \t") for name in names]
    channels = [("example", "", [name.as_posix() for name in names]), ("what it shows", "", titles)]
    show_table(Table.of(channels), streams.out)
    streams.out.line("\n`windlang examples DIR` copies them to DIR, with the data that they read.")
    return True


def copy_examples(folder: str, streams: Streams) -> bool:
    names, kept = _bundled(), 0
    for name in names:
        content, target = read_bytes(_FOLDER / name), Path(folder) / name
        try:
            changed = target.read_bytes() != content
        except OSError:
            with whole_file(target) as file:
                file.write(content)
            continue
        if changed:
            kept += 1
            streams.diagnose(f"warning: {target} differs from the example, and is kept")
    streams.out.line(f"copied {counted(len(names) - kept, 'file')} to {folder}")
    return True


def _bundled() -> list[Path]:
    names = (path.relative_to(_FOLDER) for path in _FOLDER.rglob("*") if path.is_file())
    return sorted(name for name in names if not name.parts[0].startswith(("__", ".")) and name.suffix != ".pyc")
