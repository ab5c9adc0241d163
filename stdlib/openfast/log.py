"""What OpenFAST prints: its progress, its warnings and the reason why it stopped."""

import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_FULL_LINE = 98  # characters; a longer word is cut in two
_ROUTINES = re.compile(r"(?:[A-Za-z]\w+(?:\([^)]*\))?:(?![\s\\/]))+")
_WARNING = re.compile(r"warning\b[:\s]*", re.IGNORECASE)
_PROGRESS = re.compile(r"Time: *([0-9]+\.?[0-9]*) of [\d.]+ seconds\.(?: +Estimated[^)]*\)\.)?")
_STOP = re.compile(r"OpenFAST encountered an error ([^\n]*?)\.?$", re.MULTILINE)
_VERSION = re.compile(r"OpenFAST-v(\d+)\.(\d+)")
_NO_NEWS = re.compile(
    r"Nodal outputs? section|contains the PitchAxis column|because polar has constant data", re.IGNORECASE
)
_MOST_SHOWN = 600  # characters of one message


class Log(NamedTuple):
    version: tuple[int, int] | None
    warnings: list[str]
    error: str  # empty unless OpenFAST reported one
    when: str  # such as "during module initialization"
    last_words: str


def read_log(path: Path) -> Log:
    text = _PROGRESS.sub("\n", _text(path)).replace("\a", "").replace("\r\n", "\n").replace("\r", "\n")
    stop, version = _STOP.search(text), _VERSION.search(text)
    paragraphs = [_messages(each) for each in re.split(r"\n\s*\n", text[: stop.start() if stop else None].strip("\n "))]
    error = _distinct(paragraphs.pop()) if stop else []
    warnings = [each for messages in paragraphs for each in messages if _ROUTINES.match(each) or _WARNING.match(each)]
    lines = [" ".join(line.split()) for line in text.split("\n") if line.strip()]
    cause = next((line for line in lines if re.search(r"runtime error|received signal|forrtl", line)), None)
    return Log(
        (int(version[1]), int(version[2])) if version else None,
        _distinct(warnings),
        " ".join(error),
        stop[1] if stop else "",
        (cause or "".join(lines[-1:]))[:_MOST_SHOWN],
    )


def simulated_time(path: Path) -> float:
    """In s, as far as the log has come."""
    return float((_PROGRESS.findall(_text(path)) or ["0"])[-1])


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_bytes().decode(errors="replace")
    return ""


def _messages(paragraph: str) -> list[str]:
    """Join wrapped lines. A message starts with the routines that it came through, or with Warning."""
    messages: list[str] = []
    cut = False
    for line in paragraph.split("\n"):
        words = line.strip()
        starts = _ROUTINES.match(words) or _WARNING.match(words) or words.startswith("Running ")
        if messages and (cut or not starts):
            messages[-1] += words if cut else f" {words}"
        else:
            messages.append(words)
        cut = len(words) >= _FULL_LINE and " " not in words
    return messages


def _distinct(messages: list[str]) -> list[str]:
    plain = []
    for message in messages:
        for opening in (_ROUTINES, _WARNING):
            message = message[found.end() :].strip() if (found := opening.match(message)) else message
        if message and not _NO_NEWS.search(message):
            plain.append(" ".join(message.split())[:_MOST_SHOWN])
    return list(dict.fromkeys(plain))
