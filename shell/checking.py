"""`windlang check`."""

from argparse import Namespace

from windlang.lang.nodes import Kind
from windlang.runtime.embed.session import check_program
from windlang.runtime.session.loading import load_text
from windlang.shell.arguments import STANDARD_INPUT
from windlang.shell.display import Display
from windlang.shell.inputs import PIPED_NAME, Inputs
from windlang.shell.streams import Streams
from windlang.stdlib.errors import counted


def check(options: Namespace, streams: Streams) -> bool:
    display = Display(streams, debug=options.debug)
    display.hides_results = lambda: True
    inputs = Inputs(options, display)
    inputs.warn_of_unused_values()
    for name in options.files:
        session = inputs.new_session()
        with display.reporting():
            if name == STANDARD_INPUT:
                program = load_text(inputs.piped, PIPED_NAME, Kind(options.kind or Kind.SCRIPT), options.limits)
                errors = check_program(session, program, None)
            else:
                errors = session.check_file(name, kind=options.kind)
            for error in errors:
                display.report(error)
    counts = f"{counted(display.errors, 'error')}, {counted(display.warnings, 'warning')}"
    streams.out.line(f"checked {counted(len(options.files), 'file')}: {counts}")
    return not display.errors
