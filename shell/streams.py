"""The standard streams, made safe against closed pipes, narrow encodings and escapes in users' text."""

import errno
import os
import re
import sys
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, TextIO, TypeAlias

from windlang.stdlib.errors import WindlangError, printable

if TYPE_CHECKING:
    from rich.console import Console

Part: TypeAlias = str | tuple[str, str]  # text, or text and its rich style

_READER_GONE = (errno.EPIPE, errno.EINVAL, errno.EBADF, errno.ECONNRESET)  # Windows says EINVAL for a closed pipe
_PLAIN_SPELLINGS = {"°": "deg", "²": "^2", "³": "^3", "·": "*", "×": "x", "µ": "u", "±": "+-", "−": "-", "─": "-"}
_HEADLINE = r"(.*?: |)(error|warning|internal error)(: .*)"


def is_terminal(file: TextIO | None) -> bool:
    """On Windows `isatty` holds for every character device, NUL among them, but only a console has a mode."""
    if file is None or not file.isatty():
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        with suppress(OSError, ValueError):  # a stream without a descriptor is taken at its word
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(file.fileno()))
            return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return True


class Stream:
    """Standard output or error. Once it cannot be written it drops what it gets, so that the run goes on."""

    def __init__(self, file: TextIO | None) -> None:
        self._file = file
        self._encoding = getattr(file, "encoding", None) or "utf-8"
        self.fault = ""  # why writing failed, unless the reader simply left
        self.is_terminal = is_terminal(file)
        self.has_colour = self.is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    @cached_property
    def console(self) -> "Console":
        from rich.console import Console

        colours = "auto" if self.has_colour else None
        return Console(file=self._file, color_system=colours, markup=False, emoji=False, highlight=False)  # type: ignore[arg-type]

    @property
    def size(self) -> os.terminal_size:
        with suppress(OSError, ValueError):
            if self._file and self.is_terminal and all(size := os.get_terminal_size(self._file.fileno())):
                return size
        return os.terminal_size((80, 24))

    def can_show(self, text: str) -> bool:
        try:
            text.encode(self._encoding)
        except UnicodeError:
            return False
        return True

    def fit(self, text: str) -> str:
        """Text with nothing that a terminal would obey, and nothing that the encoding lacks."""
        return self.encodable(printable(text))

    def encodable(self, text: str) -> str:
        if self.can_show(text):
            return text
        return "".join(mark if self.can_show(mark) else _PLAIN_SPELLINGS.get(mark, "?") for mark in text)

    def line(self, *parts: Part) -> None:
        styled = [(self.fit(part), "") if isinstance(part, str) else (self.fit(part[0]), part[1]) for part in parts]
        if self.has_colour and any(style for _, style in styled):
            from rich.text import Text

            self.console.print(Text.assemble(*styled), soft_wrap=True)
        else:
            self.write("".join(text for text, _ in styled) + "\n")

    def write(self, text: str) -> None:
        """Write text that is known to be safe."""
        if self._file is None:
            return
        try:
            self._file.write(text)
            self._file.flush()
        except OSError as error:
            if error.errno not in _READER_GONE:
                self.fault = error.strerror or str(error)
            # Python flushes the stream once more as it exits.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._file.fileno())
            self._file = None


class Streams:
    """Results go to `out`; warnings, errors, progress and questions to `err`."""

    def __init__(self) -> None:
        self.out = Stream(sys.stdout)
        self.err = Stream(sys.stderr)
        self.reads_terminal = is_terminal(sys.stdin)

    def read_all(self) -> bytes:
        try:
            return sys.stdin.buffer.read() if sys.stdin else b""
        except OSError:
            return b""

    def read_line(self) -> str | None:
        """The next line of standard input, or None at its end."""
        try:
            line = sys.stdin.buffer.readline() if sys.stdin else b""
        except OSError:
            return None
        return line.decode(errors="replace").strip("\ufeff\r\n") if line else None

    def diagnose(self, rendered: str) -> None:
        """Show a warning or error as `errors.render` draws it."""
        colour = "red"
        for line in rendered.split("\n"):
            if not line.startswith((" ", "hint: ")) and (headline := re.fullmatch(_HEADLINE, line)):
                colour = "yellow" if headline[2] == "warning" else "red"
                self.err.line(headline[1], (headline[2], f"bold {colour}"), (headline[3], "bold"))
            elif line.startswith("hint: "):
                self.err.line(("hint", "cyan"), line.removeprefix("hint"))
            else:
                self.err.line((line, "" if line.strip(" ^") else colour))

    def report(self, error: Exception, *, debug: bool) -> None:
        """Show any exception. One that is no fault in the input is a fault in windlang, and says so."""
        if debug:
            import traceback

            self.err.line("".join(traceback.format_exception(error)).rstrip())
        elif isinstance(error, WindlangError):
            self.diagnose(str(error))
        elif isinstance(error, MemoryError):
            self.diagnose("error: there is not enough memory for this")
        else:
            hint = "this is a fault in windlang; please report it, with what --debug shows"
            self.diagnose(f"internal error: {type(error).__name__}: {str(error)[:300]}\nhint: {hint}")
