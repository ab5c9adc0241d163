"""Keeps the dry run of each open file up with its text, on a thread of its own so that completion need not wait."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from windlang import examples
from windlang.runtime.assist.document import Document, sample_scope
from windlang.runtime.assist.scope import Scope
from windlang.shell.lsp.positions import Positions


class Checked(NamedTuple):
    document: Document
    positions: Positions
    saves: int  # how many there had been, since any of them may have changed a file that this one reads


class OpenFiles:
    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._checked: dict[str, Checked] = {}
        self._running: dict[str, asyncio.Task[None]] = {}
        self._saves = 0

    def text(self, uri: str) -> str | None:
        """None if the file is not open."""
        opened = self._server.workspace.text_documents.values()
        return next((each.source for each in opened if each.uri == uri), None)

    def positions(self, uri: str) -> Positions:
        return Positions(self.text(uri) or "", self._server.workspace.position_codec)

    def note_save(self) -> None:
        self._saves += 1

    def close(self, uri: str) -> None:
        self._checked.pop(uri, None)

    async def latest(self, uri: str) -> Checked | None:
        """The last dry run that has finished, which may be of older text."""
        return self._checked.get(uri) or await self.current(uri)

    async def current(self, uri: str) -> Checked | None:
        """The dry run of the text as it now is. Versions that were typed past meanwhile are never checked."""
        while (text := self.text(uri)) is not None:
            checked = self._checked.get(uri)
            if checked and checked.positions.sent == text and checked.saves == self._saves:
                return checked
            if uri not in self._running:
                self._running[uri] = asyncio.create_task(self._check(uri))
            await asyncio.shield(self._running[uri])  # others wait for it too, whether or not this request is cancelled
        return None

    async def _check(self, uri: str) -> None:
        try:
            positions, saves, name = self.positions(uri), self._saves, to_fs_path(uri)
            path = Path(name) if name and uri.startswith("file:") else None
            document = await asyncio.wrap_future(
                self._worker.submit(lambda: Document(positions.sent, path, _samples()))
            )
            if self.text(uri) is not None:
                self._checked[uri] = Checked(document, positions, saves)
        finally:
            del self._running[uri]


@cache
def _samples() -> Scope:
    return sample_scope(Path(examples.__file__).parent)
