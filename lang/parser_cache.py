"""Lark's parser for the grammar. Building its tables takes far longer than a short run, so they are cached."""

import contextlib
import os
import pickle
import sys
import zlib
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import lark
from lark.lark import PostLex

from windlang.lang.builder import Builder

STARTS = ("script", "expression", "template", "condition", "propid", "pointer", "crunch", "iecwind")


class _LineEnds(PostLex):
    """Makes the lexer see a line end in every state. The parser's driver drops those inside brackets."""

    always_accept = ("_NL",)

    def process(self, stream: Iterator[lark.Token]) -> Iterator[lark.Token]:
        return stream


class _Actions:
    """Hands each of the builder's methods its children one by one, in one call where Lark's `v_args` takes three."""

    def __getattr__(self, rule: str) -> Callable[[list[object]], object]:
        method = getattr(Builder(), rule)
        return lambda children: method(*children)


@cache
def lark_parser() -> lark.Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    key = zlib.crc32(f"{grammar}{STARTS}{lark.__version__}{sys.version}".encode())
    folder = _private_folder()
    path = folder / f"grammar-{key:08x}.pickle" if folder else None
    if path:
        # A damaged cache can fail in any way, and is then simply built again.
        with contextlib.suppress(Exception):
            if _is_private(path):
                return _restore(path.read_bytes())
    parser = lark.Lark(grammar, parser="lalr", start=list(STARTS), transformer=_Actions(), postlex=_LineEnds())
    if path:
        with contextlib.suppress(OSError):
            _store(parser, path)
    return parser


def _restore(saved: bytes) -> lark.Lark:
    # Lark.load cannot be given a transformer, and Lark's own cache is neither checked for its owner nor written whole.
    blank = lark.Lark.__new__(lark.Lark)
    return blank._load(pickle.loads(saved), transformer=_Actions(), postlex=_LineEnds())


def _store(parser: lark.Lark, path: Path) -> None:
    draft = path.with_suffix(f".{os.urandom(4).hex()}.tmp")
    try:
        draft.touch(mode=0o600, exist_ok=False)
        with draft.open("wb") as file:
            parser.save(file, exclude_options=("transformer", "postlex"))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _private_folder() -> Path | None:
    """The user's own cache folder, or None if there is none that only they can write."""
    try:
        base = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
        folder = (Path(base) if base else Path.home() / ".cache") / "windlang"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return folder if _is_private(folder) else None
    except (OSError, RuntimeError):
        return None


def _is_private(path: Path) -> bool:
    if sys.platform == "win32":
        return path.resolve().is_relative_to(Path.home().resolve())
    status = path.stat()
    return status.st_uid == os.getuid() and not status.st_mode & 0o022
