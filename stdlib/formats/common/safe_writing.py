"""Writes files whole or not at all. Every writer goes through here."""

import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from windlang.stdlib.errors import WindlangError

_UNSAFE = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def safe_name(name: str) -> str:
    """A file name made from a title or name inside an input, which can reach no other folder or device."""
    plain = _UNSAFE.sub("_", name).rstrip(". ") or "_"
    return f"_{plain}" if _WINDOWS_DEVICE.match(plain) else plain


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path`, and take its place only when all went well.

    As with an editor, a link stays and the file that it leads to changes, and that file keeps its permissions.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".windlang-{os.urandom(6).hex()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        earlier = _replaceable(target)
        nameless = _nameless_file(target.parent)
        with nameless or draft.open("xb") as file:
            if earlier and sys.platform != "win32":
                with suppress(OSError):  # only some may give a file away, and some file systems have no modes
                    os.fchown(file.fileno(), -1, earlier.st_gid)
                    os.fchown(file.fileno(), earlier.st_uid, -1)
                with suppress(OSError):
                    os.fchmod(file.fileno(), earlier.st_mode & 0o777)
            yield file
            if nameless:
                file.flush()
                # Any src_dir_fd makes Python call linkat, which alone follows the link in /proc.
                os.link(f"/proc/self/fd/{file.fileno()}", draft, src_dir_fd=file.fileno())
        draft.replace(target)
    except OSError as error:
        hint = (
            "check that the folder can be written, that the disk has room and that no other program has the file open"
        )
        raise WindlangError(f"cannot write {path}: {error.strerror or error}", hint) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _replaceable(path: Path) -> os.stat_result | None:
    """The status of the file that is there, if any. Renaming would replace even a device, or a protected file."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(status.st_mode):
        raise OSError("it is a folder" if stat.S_ISDIR(status.st_mode) else "it is no ordinary file")
    if not os.access(path, os.W_OK):
        raise OSError("it is read-only")
    return status


def _nameless_file(folder: Path) -> BinaryIO | None:
    """A file that vanishes if the process is killed, where the system has such files."""
    if sys.platform == "linux" and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def write_text(path: Path, text: str, *, encoding: str = "utf-8", newline: str = "\n") -> None:
    with whole_file(path) as file:
        file.write(text.replace("\n", newline).encode(encoding, errors="replace"))
