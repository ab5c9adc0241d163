"""What the tests of time series and Crunch jobs share."""

import os
import time

from windlang.stdlib.errors import Location, WindlangError

# Tasks for the executor. Workers import them from here.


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
