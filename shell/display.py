"""Shows a session's events, and puts its questions to the user."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import assert_never

from windlang.runtime.session import events
from windlang.shell.progress import ProgressBars
from windlang.shell.streams import Streams
from windlang.shell.table_layout import show_table
from windlang.stdlib.errors import WindlangError, render
from windlang.stdlib.plots.figure import Figure

_MOST_NAMED_FILES = 6
_LARGEST_PICTURE = (120, 30)  # columns and lines


class Display:
    """`errors` and `warnings` count those shown. `quiet` leaves out progress and the mention of written files."""

    def __init__(self, streams: Streams, *, quiet: bool = False, debug: bool = False) -> None:
        self.streams = streams
        self.quiet = quiet
        self.hides_results: Callable[[], bool] = lambda: False
        self.errors = 0
        self.warnings = 0
        self._debug = debug
        self._below_table = False
        self._progress = ProgressBars(streams.err)
        self._written: dict[Path, None] = {}
        self._reported: set[Exception] = set()

    def show(self, event: events.Event) -> None:
        match event:
            case events.Advance():
                if not self.quiet:
                    self._progress.advance(event)
            case events.Written(path):
                self._written[path] = None
            case events.Failure(error):
                self.report(error)
            case events.Notice():
                self.make_way()
                self.warnings += 1
                self.streams.diagnose(str(event))
            case events.Beep():
                if self.streams.err.is_terminal and not self.quiet:
                    self.streams.err.write("\a")
            case _:
                if isinstance(event, events.Account) or not self.hides_results():
                    self.make_way()
                    self._result(event)

    def ask(self, question: events.Question) -> str | None:
        streams = self.streams
        if question.terminal_only and not streams.reads_terminal:
            return None
        self.make_way()
        if streams.reads_terminal:
            streams.err.write(streams.err.fit(question.prompt))
        answer = streams.read_line()
        if streams.reads_terminal and answer is None:
            streams.err.line()
        elif not streams.reads_terminal and answer is not None and not self.quiet:
            streams.err.line(question.prompt, answer)
        return answer

    def report(self, error: Exception) -> None:
        """Show each error once. Those that a run went on after are raised again at its end."""
        self.make_way()
        for each in (error, *error.others) if isinstance(error, WindlangError) else (error,):
            if each in self._reported:
                continue
            self._reported.add(each)
            self.errors += 1
            if isinstance(each, WindlangError) and not (self._debug and each.__traceback__):
                self.streams.diagnose(render("error", each.message, each.hint, each.location, each.calls))
            else:
                self.streams.report(each, debug=self._debug)

    def make_way(self) -> None:
        """Clear the progress bars off the screen."""
        self._progress.hide()

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Run one file or statement: show its errors instead of raising them, and then the files that it wrote."""
        try:
            yield
        except Exception as error:
            self.report(error)
        finally:
            self.finish()

    def finish(self) -> None:
        """End one file or statement, and name the files that it wrote."""
        self._progress.finish()
        self._reported.clear()
        self._below_table = False
        self._mention_written()

    def _result(self, event: events.Text | events.TableShown | events.Picture) -> None:
        is_table = isinstance(event, events.TableShown)
        if is_table and self._below_table:
            self.streams.out.line()
        self._below_table = is_table
        match event:
            case events.Text(text):
                self.streams.out.line(text)
            case events.TableShown(table):
                show_table(table, self.streams.out)
            case events.Picture(figure):
                self._draw(figure)
            case _:
                assert_never(event)

    def _draw(self, figure: Figure) -> None:
        from windlang.stdlib.plots.terminal import draw

        out = self.streams.out
        width, height = min(out.size.columns - 1, _LARGEST_PICTURE[0]), min(out.size.lines - 4, _LARGEST_PICTURE[1])
        picture = draw(figure, width, height, out.has_colour, out.can_show("⠿┤"))
        if out.has_colour:
            from rich.text import Text

            out.console.print(Text.from_ansi(out.encodable(picture.rstrip("\n"))), soft_wrap=True)
        else:
            out.line(picture.rstrip("\n"))

    def _mention_written(self) -> None:
        paths, self._written = list(self._written), {}
        if not paths or self.quiet:
            return
        folder = paths[0].parent
        shared = len(paths) > 1 and folder != Path() and all(path.parent == folder for path in paths)
        names = [path.name if shared else str(path) for path in paths[:_MOST_NAMED_FILES]]
        more = f" and {len(paths) - len(names):,} more" if len(paths) > len(names) else ""
        self.streams.err.line((f"wrote {', '.join(names)}{more}{f' in {folder}' if shared else ''}", "dim"))
