"""Runs one of Ganglion's commands in this process."""

import json
import re
import sys
import threading
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import GanglionError, InputError, Notice, SimulationError
from ._files import Files, is_file
from ._java import MAIN, java

_OUTPUT_FILES = {"out", "save", "segments", "spike_counts", "trace"}
_FILES = _OUTPUT_FILES | {"expected", "init", "load", "report", "resume"}
_OUTPUTS = _OUTPUT_FILES | {"every", "record", "save_every"}
_MISMATCH, _BAD_INPUT = 1, 2
_POLL_SECONDS = 0.1
_SECONDS_TO_STOP = 10


class Call:
    """A command with its arguments. It keeps its inputs, so that it can make its report later."""

    def __init__(self, command: str, files: Files, arguments: list[str], options: dict[str, Any]):
        self.command = command
        self.files = files
        self.arguments = arguments
        self.options = {
            name.rstrip("_"): value for name, value in options.items() if value is not None
        }
        for name in _FILES & self.options.keys():
            if is_file(self.options[name]):
                self.options[name] = files.given(self.options[name])
        self.summary: dict[str, Any] = {}
        self.notices: list[str] = []
        self._page: str | None = None

    def execute(self, *outputs: str) -> None:
        """Runs the command, with these flags for the files that the result is read from."""
        options = dict(self.options)
        if "ipykernel" in sys.modules and self.command != "verify":
            options.setdefault("report", self.files.new("report", ".html"))
        self.summary, self.notices = self._execute(options, outputs)
        if "report" in options:
            self._page = self._read_page(options["report"])
        for notice in self.notices:
            warnings.warn(notice, Notice, stacklevel=3)

    def page(self) -> str:
        """Returns the report. If none was made, the same numbers are computed again for it."""
        if self._page is None:
            options = {name: value for name, value in self.options.items() if name not in _OUTPUTS}
            options["report"] = self.files.new("report", ".html")
            if self._execute(options, ())[0] != self.summary:
                raise GanglionError("a file has changed since this result; call again with report=")
            self._page = self._read_page(options["report"])
        return self._page

    def _read_page(self, path: str) -> str:
        return Path(path).read_text(encoding="utf-8").replace(str(self.files.folder / "x")[:-1], "")

    def _execute(
        self, options: Mapping[str, Any], outputs: tuple[str, ...]
    ) -> tuple[dict[str, Any], list[str]]:
        flags = [flag for name, value in options.items() for flag in _flags(name, value)]
        code, out, err = _main(
            [self.command, "--json", "--no-progress", *flags, *outputs, "--", *self.arguments]
        )
        lines = self.files.shown(err).splitlines()
        notices = [
            line.removeprefix("ganglion: ") for line in lines if line.startswith("ganglion: ")
        ]
        if code > _MISMATCH:
            message = "\n".join(line for line in lines if not re.match('ganglion: |See "', line))
            kind = InputError if code == _BAD_INPUT else SimulationError
            raise kind(message or "\n".join(notices))
        return json.loads(out, object_hook=self._with_shown_files), notices

    def _with_shown_files(self, members: dict[str, Any]) -> dict[str, Any]:
        return {k: self.files.shown(v) if isinstance(v, str) else v for k, v in members.items()}


def _flags(name: str, value: Any) -> Iterator[str]:
    """Yields a keyword as the command line has it: set={"a": 1} is --set=a=1."""
    flag = "--" + name.replace("_", "-")
    if name == "header" and isinstance(value, bool):
        yield f"{flag}={'yes' if value else 'no'}"
    elif isinstance(value, (bool, np.bool_)):
        yield from [flag] if value else []
    elif isinstance(value, Mapping):
        yield from (f"{flag}={key}={_word(item)}" for key, item in value.items())
    elif np.iterable(value) and not isinstance(value, str):
        yield from (f"{flag}={_word(item)}" for item in value)
    else:
        yield f"{flag}={_word(value)}"


def _word(value: Any) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (tuple, list, range)):
        return (":" if isinstance(value, tuple) else ",").join(map(_word, value))
    return str(int(value) if isinstance(value, bool) else value)


def _main(arguments: list[str]) -> tuple[int, str, str]:
    """Returns the exit code and both streams. Java gets a thread, so that Ctrl-C is heard here."""
    main = java(MAIN)
    nothing = java("java.io.InputStream").nullInputStream()
    out, err = (java("java.io.ByteArrayOutputStream")() for _ in range(2))
    threads: list[Any] = []
    outcome: list[int | Exception] = []
    stop, done = threading.Event(), threading.Event()

    def work() -> None:
        try:
            threads.append(java("java.lang.Thread").currentThread())
            if not stop.is_set():
                outcome.append(int(main.execute(nothing, out, err, *arguments)))
        except Exception as error:
            outcome.append(error)
        finally:
            java("java.lang.Thread").detach()
            done.set()

    try:
        threading.Thread(target=work, daemon=True).start()
        while not done.wait(_POLL_SECONDS):  # On Windows, an endless wait is deaf to Ctrl-C.
            pass
    except BaseException:
        stop.set()
        for thread in threads:
            thread.interrupt()
        done.wait(_SECONDS_TO_STOP)
        raise
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0], str(out.toString("UTF-8")), str(err.toString("UTF-8"))
