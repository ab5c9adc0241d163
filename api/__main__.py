import sys

from windlang.shell.cli import main

if __name__ == "__main__":
    sys.exit(main())
