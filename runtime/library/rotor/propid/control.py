"""The lines that steer a run and change no number."""

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.session import events
from windlang.runtime.session.workspace import SkipUnknownWords, Workspace


@keyword("PAUSE", example="PAUSE")
def pause(workspace: Workspace) -> None:
    """Wait for the Enter key, if there is anybody to press it."""
    if not workspace.checking:
        workspace.ask(events.Question("Paused. Press Enter to go on. "))


@keyword("BEEP", example="BEEP")
def beep(workspace: Workspace) -> None:
    """Ring the terminal's bell."""
    if not workspace.checking:
        workspace.emit(events.Beep())


@keyword("SKIP_UNKNOWN_WORDS", example="SKIP_UNKNOWN_WORDS")
def skip_unknown_words(workspace: Workspace) -> None:
    """From here on, let a deck's unknown keyword be a warning, not an error."""
    workspace.put(SkipUnknownWords(skip=True))
