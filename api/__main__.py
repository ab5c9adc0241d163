import os
import sys

if __name__ == "__main__":
    # `python -m` puts the current folder first, where a user's own signal.py would stand in for Python's.
    if not sys.flags.safe_path and sys.path[0] in ("", os.getcwd()):  # noqa: PTH109
        del sys.path[0]

from windlang.shell.cli import main

if __name__ == "__main__":
    sys.exit(main())
