"""What depends on the file that a line stands in: PROPID's generation, the names of outputs, and how much is shown."""

from windlang.lang.nodes import Kind
from windlang.runtime.session.workspace import Workspace


def version(workspace: Workspace) -> int:
    """5 for a deck named *.in, else 1, the generation of the manual. The setting overrides, except in an INCLUDE."""
    origin = workspace.origin
    by_name = 5 if origin.path and origin.path.suffix.lower() == ".in" else 1
    if origin.included and origin.kind is Kind.PROPID:
        return by_name
    return workspace.settings.propid_version or by_name


def numbered_file(workspace: Workspace, number: int) -> str:
    return f"ftn{number:03d}.dat" if version(workspace) == 5 else f"FORT{number:03d}.DAT"


def in_deck(workspace: Workspace) -> bool:
    """A deck has no PRINT, so its lines show their results. A script shows what it asks for."""
    return workspace.origin.kind is Kind.PROPID and not workspace.checking


def picture_name(workspace: Workspace, what: str) -> str:
    """Pictures carry their deck's name, so that several decks can share an output folder."""
    return f"{workspace.origin.path.stem}-{what}" if workspace.origin.path else what
