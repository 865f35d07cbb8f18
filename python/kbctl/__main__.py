"""The `kbctl` command."""

import signal
import sys

from ._kbctl import run


def main() -> int:
    # Python's own handler only sets a flag, which the command never looks at.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run(["kbctl", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
