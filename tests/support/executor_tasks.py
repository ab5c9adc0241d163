"""Tasks for the tests of the executor. Its workers import them from here."""

import os
import time

from windlang.stdlib.errors import Location, WindlangError


def square(number, warn):
    if number == 3:
        raise WindlangError("three is bad", "avoid it", Location("three.txt", 3))
    if number == 4:
        warn("four is odd")
    time.sleep(0.05 if number == 0 else 0)  # so that later items finish first
    return number * number


def leave_mark(path, warn):
    path.touch()
    return os.getpid()


def sleep(seconds, warn):
    time.sleep(seconds)


def die(status, warn):
    os._exit(status)
