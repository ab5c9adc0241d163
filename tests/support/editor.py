"""`windlang lsp` in a process of its own, behind pytest-lsp's client, which also checks answers against the protocol.

Texts are sent with CRLF, and columns are counted here in UTF-16 units, apart from the server's code.
"""

import asyncio
import re
import sys

from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

CARET = "‸"
PATIENCE = 90  # s, which only a failing test waits out


def units(text):
    return len(text.encode("utf-16-le")) // 2


class Editor:
    def __init__(self):
        self._loop = asyncio.new_event_loop()
        self._published, client = asyncio.Queue(), LanguageClient()
        client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: self._published.put_nowait(params))
        command = [sys.executable, "-m", "windlang", "lsp"]
        self.client = self.wait(ClientServerConfig(command, client_factory=lambda: client).start())
        asked = types.InitializeParams(client_capabilities("visual-studio-code"))
        self.capabilities = self.wait(self.client.initialize_session(asked)).capabilities

    def wait(self, awaitable):
        return self._loop.run_until_complete(asyncio.wait_for(awaitable, PATIENCE))

    def ask(self, method, params):
        async def request():
            return await self.client.protocol.send_request_async(method, params)

        return self.wait(request())

    def diagnostics(self, uri, version):
        """The next that are published for this version of a file."""
        while True:
            published = self.wait(self._published.get())
            if (published.uri, published.version) == (uri, version):
                return list(published.diagnostics)

    def quit(self):
        self.wait(self.client.shutdown_session())
        self.wait(self.client.stop())
        self._loop.close()


class Buffer:
    """An open file, which need not be on disk. A ‸ in its text marks the cursor."""

    def __init__(self, editor, uri, text):
        self.editor, self.uri, self.version = editor, uri, 1
        self.id = types.TextDocumentIdentifier(uri)
        item = types.TextDocumentItem(uri, "windlang", 1, self._take(text))
        editor.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.checked()

    def _take(self, text):
        before = text.partition(CARET)[0].split("\n")
        self.cursor = types.Position(len(before) - 1, units(before[-1]))
        self.lines = text.replace(CARET, "").split("\n")
        return "\r\n".join(self.lines)

    def type(self, text):
        """Replace the text, without waiting for its check."""
        change = types.TextDocumentContentChangeWholeDocument(self._take(text))
        self.version += 1
        versioned = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.editor.client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))
        return self

    def checked(self):
        self.diagnostics = self.editor.diagnostics(self.uri, self.version)
        return self

    def close(self):
        self.editor.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))
        self.version = None
        return self.checked()

    def cut(self, position):
        """A line's text before and after a position."""
        raw = self.lines[position.line].encode("utf-16-le")
        return raw[: 2 * position.character].decode("utf-16-le"), raw[2 * position.character :].decode("utf-16-le")

    def text_in(self, span):
        assert span.start.line == span.end.line
        return self.cut(span.end)[0][len(self.cut(span.start)[0]) :]

    def edited(self, edit):
        """The line as an edit leaves it."""
        return self.cut(edit.range.start)[0] + edit.new_text + self.cut(edit.range.end)[1]

    @property
    def whole(self):
        return types.Range(types.Position(0, 0), types.Position(len(self.lines), 0))

    @property
    def marked(self):
        """The line from 1, and the text, of each diagnostic."""
        return [(each.range.start.line + 1, self.text_in(each.range)) for each in self.diagnostics]

    def fixed(self):
        params = types.CodeActionParams(self.id, self.whole, types.CodeActionContext(self.diagnostics))
        actions = self.editor.ask(types.TEXT_DOCUMENT_CODE_ACTION, params)
        return [self.edited(edit) for action in actions for edit in action.edit.changes[self.uri]]

    def offers(self):
        """For each label, the line as that item would leave it, and its detail."""
        found = self.editor.ask(types.TEXT_DOCUMENT_COMPLETION, types.CompletionParams(self.id, self.cursor))
        return {item.label: (self.edited(item.text_edit), item.detail) for item in found.items}

    def signature(self):
        """The signature with its current argument in angle brackets, and all that is said about it."""
        found = self.editor.ask(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpParams(self.id, self.cursor))
        (signature,) = found.signatures
        label, current = signature.label, signature.parameters[found.active_parameter]
        start, end = current.label
        about = [signature.documentation, current.documentation and current.documentation.value]
        return f"{label[:start]}<{label[start:end]}>{label[end:]}", "\n".join(filter(None, about))

    def hover(self):
        found = self.editor.ask(types.TEXT_DOCUMENT_HOVER, types.HoverParams(self.id, self.cursor))
        return re.sub(r"\\(.)|\*\*", r"\1", found.contents.value) if found else None

    def definition(self):
        return self.editor.ask(types.TEXT_DOCUMENT_DEFINITION, types.DefinitionParams(self.id, self.cursor))

    def hinted(self):
        """The lines with their inlay hints put in, each in angle brackets."""
        lines = list(self.lines)
        hints = self.editor.ask(types.TEXT_DOCUMENT_INLAY_HINT, types.InlayHintParams(self.id, self.whole))
        for hint in reversed(hints):
            line, column = hint.position.line, len(self.cut(hint.position)[0])
            lines[line] = f"{lines[line][:column]}<{hint.label}>{lines[line][column:]}"
        return lines

    def outline(self):
        def nested(symbols):
            return [(each.name, nested(each.children)) if each.children else each.name for each in symbols]

        return nested(self.editor.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, types.DocumentSymbolParams(self.id)))

    def colours(self):
        """The text and the type of each semantic token."""
        data = self.editor.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensParams(self.id)).data
        names, found, line, column = self.editor.capabilities.semantic_tokens_provider.legend.token_types, [], 0, 0
        for down, right, length, token, _ in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right + (0 if down else column)
            span = types.Range(types.Position(line, column), types.Position(line, column + length))
            found.append((self.text_in(span), names[token]))
        return found
