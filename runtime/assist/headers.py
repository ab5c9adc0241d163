"""The titles and units of the tables that a script will have, as tables without rows."""

from functools import lru_cache
from itertools import takewhile
from pathlib import Path

from windlang.lang import nodes
from windlang.lang.nodes import Argument, Expression, Kind
from windlang.runtime.assist.definitions import LONGEST_CHAIN, Definition, Definitions
from windlang.runtime.assist.tokens import Role
from windlang.runtime.embed.session import Session, check_program, interpreter_of
from windlang.runtime.session.loading import load_text
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.text import file_version, find_file
from windlang.stdlib.formats.tables.data_files import read_headings
from windlang.stdlib.series.file_set import matching_files, natural_order
from windlang.stdlib.table import Table


def header_of(path: Path) -> Table:
    """A data file's channels. It is read again only when it has changed."""
    return _read_header(path, file_version(path))


@lru_cache(maxsize=256)
def _read_header(path: Path, version: object) -> Table:
    return read_headings(path)


@lru_cache(maxsize=64)
def _header_as_asked(path: Path, options: str, version: object) -> Table | None:
    """With options such as header=3, which a dry run of LOAD binds. None unless they are written out."""
    session = Session()
    session["file"], workspace = str(path.absolute()), interpreter_of(session).workspace
    workspace.skim = header_of
    check_program(session, load_text(f"LOAD file, {options}", path.name, Kind.SCRIPT, workspace.limits), None)
    return workspace.table


def without_rows(channels: list[tuple[str, str]], name: str = "") -> Table:
    return Table.of(((title, units, []) for title, units in channels), name)


class Headers:
    """Follows LOAD, READ_TABLE, FILES, TABLE and CHANNEL. What else makes a table, only a run can tell."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._tables: dict[int, Table | None] = {}  # by the identity of the definition
        for each in definitions.all:
            if each.role is Role.VARIABLE and not _is_loop(each):
                self._tables[id(each)] = self._table(each.value, each)

    def of(self, definition: Definition) -> Table | None:
        return self._tables.get(id(definition))

    def current(self, offset: int) -> Table | None:
        """`data` at an offset of the edited file."""
        loaded = self._definitions.find("data", offset)
        table = self.of(loaded) if loaded else None
        # A channel's number is known only if all those before it are.
        added = list(takewhile(lambda each: each.name and not each.in_block, self.added(offset)))
        if table is None or not added:
            return table
        channels = list(zip(table.titles, table.units, strict=True))
        channels += [(each.name, self._text(each.value, each) or "") for each in added]
        return without_rows(channels, table.name)

    def added(self, offset: int) -> list[Definition]:
        """The CHANNEL lines between the last LOAD and an offset."""
        loaded = self._definitions.find("data", offset)
        since: list[Definition] = []
        for each in self._definitions.all:
            if each is loaded:
                since.clear()
            elif each.role is Role.CHANNEL and each.reached <= offset:
                since.append(each)
        return since

    def _table(self, node: Expression | None, at: Definition) -> Table | None:
        loaded = at.node.arguments if isinstance(at.node, nodes.Command) and at.name == "data" else ()
        if loaded and (table := self._read(loaded, at)) is not None:
            return table
        match node:
            case nodes.Name("data"):
                return self.current(at.reached - 1)
            case nodes.Name(name) if found := self._definitions.find(name, at.reached - 1):
                return self.of(found)
            case nodes.Call(function, arguments) if arguments and function.text.upper() == "READ_TABLE":
                return self._read(arguments, at)
            case nodes.Call(function, arguments) if function.text.upper() == "TABLE":
                titles = [name for name, _, _ in arguments if name and name != "units"]
                listed = next((value for name, value, _ in arguments if name == "units"), None)
                units = [self._text(each, at) or "" for each in listed.items] if isinstance(listed, nodes.Items) else []
                return without_rows(list(zip(titles, units + [""] * len(titles), strict=False)))
        return None

    def _read(self, arguments: tuple[Argument, ...], at: Definition) -> Table | None:
        """The header that LOAD or READ_TABLE would find."""
        options = ", ".join(each.span.text for each in arguments[1:])
        try:
            if (path := self._file(arguments[0].value, at)) is None:
                return None
            return _header_as_asked(path, options, file_version(path)) if options else header_of(path)
        except (WindlangError, OSError):  # the checker reports what is certain to fail
            return None

    def _file(self, name: Expression | None, at: Definition) -> Path | None:
        """The file that an expression names, or the first of those that it runs over."""
        folder, text = Path(at.span.source.name).parent, self._text(name, at)
        for _ in range(LONGEST_CHAIN):
            if isinstance(name, nodes.Name) and (found := self._definitions.find(name.name, at.reached - 1)):
                name = found.value
        match name:
            case nodes.Items((first, *_)):
                text = self._text(first, at)
            case nodes.Call(function, (pattern, *_)) if function.text.upper() == "FILES":
                files = matching_files(self._text(pattern.value, at) or "", folder)
                return files[min(files, key=natural_order)] if files else None
        return find_file(text, folder) if text else None

    def _text(self, node: Expression | None, at: Definition) -> str | None:
        return self._definitions.text_of(node, at.reached - 1)


def _is_loop(definition: Definition) -> bool:
    return isinstance(definition.node, nodes.For | nodes.Comprehension)
