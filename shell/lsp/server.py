"""The requests and notifications that the server answers, on standard input and output."""

import asyncio
import logging
import os
import sys
from typing import BinaryIO

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from windlang import __version__
from windlang.runtime.assist.cursor import Cursor, locate, statement_before
from windlang.runtime.assist.scope import Scope
from windlang.shell.lsp import answers
from windlang.shell.lsp.open_files import OpenFiles
from windlang.shell.lsp.positions import Positions

_PAUSE = 0.03  # s after a change, in which the completion that it set off is answered first


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts, since pygls applies an edit by Python's idea of a line, which a form feed also ends.
        super().__init__("windlang", __version__, types.TextDocumentSyncKind.Full)
        self.files = OpenFiles(self)
        self.was_shut_down = False

    async def publish(self, uri: str) -> None:
        try:
            checked = await self.files.current(uri)
            found = (
                [answers.diagnostic(each, checked.positions) for each in checked.document.problems] if checked else []
            )
        except Exception as error:  # the errors of an older text must not stay on show
            message = f"internal error: {error!r}\nthis is a fault in windlang; `windlang check --debug` shows where"
            found = [types.Diagnostic(self.files.positions(uri).range(0, 0), message, source="windlang")]
        version = self.workspace.get_text_document(uri).version
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))

    async def cursor(self, uri: str, position: types.Position) -> tuple[Cursor, Scope, Positions, int] | None:
        """A statement is read afresh, among the names of the last dry run. Only a row waits for its own."""
        if checked := await self.files.latest(uri):
            document, positions = checked.document, self.files.positions(uri)
            offset = positions.offset(position)
            statement = statement_before(positions.source.text, offset, document.kind)
            if statement is not None and not document.has_row_on(position.line + 1):
                scope = document.scope_at(checked.positions.offset(position))
                return locate(statement, scope), scope, positions, offset
        if checked := await self.files.current(uri):
            offset = checked.positions.offset(position)
            scope = checked.document.scope_at(offset)
            return checked.document.cursor_at(offset, scope), scope, checked.positions, offset
        return None


server = Server()


def serve() -> bool:
    """Serve until the client leaves. False if it did not ask for a shutdown first."""
    logging.getLogger("pygls").setLevel(logging.ERROR)  # it warns of each request that is cancelled too late
    # A request passes between threads several times, and at each waits this long for a dry run to give way.
    sys.setswitchinterval(0.0005)
    server.start_io(*_private_streams())
    return server.was_shut_down


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Take the standard streams for the protocol alone, so that no stray print or read can break it."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    os.dup2(sys.stderr.fileno(), 1)
    return incoming, outgoing


@server.feature(types.SHUTDOWN)
def shut_down(params: None) -> None:
    server.was_shut_down = True


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
async def opened(params: types.DidOpenTextDocumentParams) -> None:
    await server.publish(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
async def changed(params: types.DidChangeTextDocumentParams) -> None:
    await asyncio.sleep(_PAUSE)
    if server.workspace.get_text_document(params.text_document.uri).version == params.text_document.version:
        await server.publish(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
async def saved(params: types.DidSaveTextDocumentParams) -> None:
    server.files.note_save()
    for each in list(server.workspace.text_documents.values()):
        await server.publish(each.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def closed(params: types.DidCloseTextDocumentParams) -> None:
    server.files.close(params.text_document.uri)
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(params.text_document.uri, []))


# No blank sets completion off: with a menu of codes open, Enter would not end the line.
@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", '"', "'", "/"]))
async def completion(params: types.CompletionParams) -> types.CompletionList | None:
    asked = params.context is None or params.context.trigger_kind is types.CompletionTriggerKind.Invoked
    found = await server.cursor(params.text_document.uri, params.position)
    return answers.completion_list(*found, asked=asked) if found else None


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ",", " ", "="]))
async def signature_help(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    found = await server.cursor(params.text_document.uri, params.position)
    return answers.signature_help(*found[:2]) if found else None


@server.feature(types.TEXT_DOCUMENT_HOVER)
async def hover(params: types.HoverParams) -> types.Hover | None:
    now = await server.files.current(params.text_document.uri)
    return answers.hover(now.document, now.positions, now.positions.offset(params.position)) if now else None


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
async def definition(params: types.DefinitionParams) -> types.Location | None:
    now = await server.files.current(uri := params.text_document.uri)
    return answers.definition(now.document, now.positions, uri, now.positions.offset(params.position)) if now else None


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
async def code_actions(params: types.CodeActionParams) -> list[types.CodeAction] | None:
    now = await server.files.current(uri := params.text_document.uri)
    return answers.quick_fixes(now.document, now.positions, uri, params.range) if now else None


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
    now = await server.files.current(params.text_document.uri)
    return answers.inlay_hints(now.document, now.positions, params.range) if now else None


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol] | None:
    now = await server.files.current(params.text_document.uri)
    return answers.symbols(now.document, now.positions) if now else None


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, answers.LEGEND)
async def semantic_tokens(params: types.SemanticTokensParams) -> types.SemanticTokens | None:
    now = await server.files.current(params.text_document.uri)
    return await asyncio.to_thread(answers.semantic_tokens, now.document, now.positions) if now else None
