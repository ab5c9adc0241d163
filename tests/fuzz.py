"""Mutates valid inputs and demands a result or a WindlangError: never a traceback, a numpy warning or a hang.

    python tests/fuzz.py [--seconds 600] [--seed 1] [--keep DIR] [WORD...]

That runs each target whose name holds one of the words for so much processor time, and keeps the inputs that fail.
test_fuzz.py runs a short, seeded round of the same. The targets are in fuzz_targets/.
"""

import argparse
import contextlib
import importlib
import random
import re
import signal
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

from windlang import WindlangError, WindlangWarning

HANG_SECONDS = 20
NUMBERS = (
    b"0 -0 1 -1 2 3 0.5 -0.5 90 -90 180 999 1e-300 1e300 -1e300 1e308 1e999 1e12 1e-12 2147483648 100000 nan inf 1d3"
).split()
PIECES = [bytes([byte]) for byte in b"\n\r\t ,;\"'()[]{}*!#=-+.^/\\\0\x1a\xff%:"] + ["é²“".encode(), b"../", b"****"]
WORDS = [
    b"\0\0\0\0",
    b"\xff\xff\xff\x7f",
    b"\xff\xff\xff\xff",
    b"\0\0\0\x80",
    b"\0\0\xc0\x7f",
    b"\0\0\x80\x7f",
    b"\1\0",
]
_NUMBER = re.compile(rb"(?<![A-Za-z_\d.])-?\d+\.?\d*(?:[eE][-+]?\d+)?")
_TOKEN = re.compile(rb"\w+|[^\w\s]")


def targets():
    """Each format's name, with its `seeds()` and `run(data, folder)`."""
    found = {}
    for module in sorted(Path(__file__).with_name("fuzz_targets").glob("*.py")):
        found |= importlib.import_module(f"fuzz_targets.{module.stem}").TARGETS
    return found


def mutate(data, chance):
    for _ in range(chance.choice((1, 1, 1, 2, 2, 3, 6))):
        data = _change(data, chance)
    return data


def _change(data, chance):
    at = chance.randrange(len(data) + 1)
    way = chance.random()
    if b"\0" in data[:100] and way < 0.7:  # a binary file, whose header matters most
        at, word = chance.randrange(min(len(data), 100) + 1), chance.choice([*WORDS, chance.randbytes(1)])
        return data[:at] + word + data[at + len(word) :]
    if way < 0.4 and (numbers := list(_NUMBER.finditer(data))):
        found = chance.choice(numbers)
        return data[: found.start()] + chance.choice(NUMBERS) + data[found.end() :]
    if way < 0.55 and (tokens := list(_TOKEN.finditer(data))):
        found = chance.choice(tokens)
        return data[: found.start()] + chance.choice((b"", chance.choice(tokens)[0])) + data[found.end() :]
    if way < 0.75:
        lines = data.split(b"\n")
        line = lines.pop(chance.randrange(len(lines)))
        for _ in range(chance.randrange(3)):
            lines.insert(chance.randrange(len(lines) + 1), line)
        return b"\n".join(lines)
    if way < 0.9:
        return data[:at] + chance.choice(PIECES) + data[at + chance.randrange(2) :]
    return data[:at] + (data[at + chance.randrange(1, 40) :] if way < 0.96 else b"")


class Hang(BaseException):
    pass


@contextlib.contextmanager
def _alarm():
    """Counts processor time, so that a busy machine is not taken for a hang."""
    if not hasattr(signal, "SIGPROF"):
        yield
        return

    def ring(*_):
        raise Hang

    previous = signal.signal(signal.SIGPROF, ring)
    signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def accepts(run, data):
    """True for a result and False for a WindlangError. Anything else is raised."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, warnings.catch_warnings(), _alarm():
        warnings.simplefilter("error", RuntimeWarning)
        warnings.simplefilter("ignore", WindlangWarning)
        try:
            run(data, Path(folder))
        except WindlangError as error:
            assert error.message in str(error) or not error.message.isprintable()
            return False
    return True


def _fuzz(name, seeds, run, options):
    chance, samples = random.Random(f"{name} {options.seed}"), seeds()
    findings, tried, accepted = set(), 0, 0
    end = time.process_time() + options.seconds
    while time.process_time() < end:
        data = mutate(chance.choice(samples), chance)
        tried += 1
        try:
            accepted += accepts(run, data)
        except (Exception, Hang) as error:
            frames = traceback.extract_tb(error.__traceback__)
            frame = next((each for each in reversed(frames) if "windlang" in each.filename), frames[-1])
            where = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
            if where not in findings:
                findings.add(where)
                path = options.keep / f"{re.sub(r'[^A-Za-z0-9]+', '-', name)}-{options.seed}-{len(findings)}"
                options.keep.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
                print(f"  {name}: {where}: {str(error)[:100]} ({path})", flush=True)
    print(f"{name}: {tried} inputs, {accepted} accepted, {len(findings)} findings", flush=True)
    return len(findings)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, default=Path("results/fuzz"))
    parser.add_argument("words", nargs="*", default=[""])
    options = parser.parse_args()
    picked = {name: target for name, target in targets().items() if any(word in name for word in options.words)}
    return 1 if sum(_fuzz(name, *target, options) for name, target in picked.items()) else 0


if __name__ == "__main__":
    sys.exit(main())
