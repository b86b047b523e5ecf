"""The `ganglion` command, on any system."""

import os
import signal
import subprocess
import sys

from . import _java
from ._errors import JavaError


def main() -> None:
    try:
        java = str(_java.program())
        command = [java, *_java.options(), "-cp", _java.class_path(), _java.MAIN, *sys.argv[1:]]
    except JavaError as error:
        print(f"ganglion: {error}", file=sys.stderr)
        sys.exit(2)
    if os.name == "posix":
        os.execv(java, command)
    # Windows gives Ctrl-C to Java too, which saves what it can before it exits.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
