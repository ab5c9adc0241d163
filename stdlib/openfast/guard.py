"""Run as a script: starts a program, and ends it when standard input closes, which it does however the parent ends.

A worker process that is killed cannot end its own children, and OpenFAST would compute on for hours.
"""

import os
import signal
import subprocess
import sys
import threading

CANNOT_START = 127


def main(command: list[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL)
    except OSError as error:
        os.write(1, f"cannot start {command[0]}: {error.strerror}\n".encode(errors="replace"))
        os._exit(CANNOT_START)

    def end_child() -> None:
        os.read(0, 1)
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)  # the program may be a script that starts the real one
        child.kill()

    threading.Thread(target=end_child, daemon=True).start()
    status = child.wait()
    os._exit(status if 0 <= status < 128 else 128 + abs(status) % 128)


if __name__ == "__main__":
    main(sys.argv[1:])
