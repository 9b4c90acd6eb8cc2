"""Puts the command that a wheel carries on the path."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the command would too.
    os.execv(Path(__file__).parent / "bin" / "contourmatch", ["contourmatch", *sys.argv[1:]])
