"""Turns arrays, data frames and dictionaries into the files that Ganglion reads."""

import csv
import json
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

File = Union[str, "os.PathLike[str]"]
Circuit = Union[File, Mapping[str, Any]]
Signal = Union[File, ArrayLike]
Floats = NDArray[np.float64]


def is_file(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def numbers(values: Any, what: str) -> Floats:
    """Returns doubles, with NaN for masked values."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("its values are complex")
        if np.ma.isMaskedArray(values):  # type: ignore[no-untyped-call]
            values = values.astype(np.float64).filled(np.nan)
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} is not an array of real numbers: {error}") from None


class Files:
    """The files of one call. Those made here last as long as this object."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="ganglion-"))
        self._shown: dict[str, str] = {}
        weakref.finalize(self, _remove, self.folder, os.getpid())

    def __reduce__(self) -> tuple[Any, ...]:
        return Files, ()  # A pickled result keeps its numbers, but not its files.

    def given(self, file: File) -> str:
        """Returns a full path, as Java does not follow os.chdir."""
        path = os.path.abspath(os.path.expanduser(file))
        self._shown[path] = os.fspath(file)
        return path

    def new(self, name: str, ending: str) -> str:
        path = str(self.folder / (name + ending))
        self._shown[path] = name
        return path

    def shown(self, text: str) -> str:
        """Calls each file in a text what the user called it."""
        # The lines of a dictionary's file mean nothing to the user.
        text = re.sub(f"({re.escape(str(self.folder))}[^:]*\\.json):\\d+", r"\1", text)
        for path in sorted(self._shown, key=len, reverse=True):
            text = text.replace(path, self._shown[path])
        return text

    def json(self, name: str, content: Mapping[str, Any]) -> str:
        path = self.new(name, ".json")
        try:
            Path(path).write_text(json.dumps(content, indent=1, default=_plain), encoding="utf-8")
        except TypeError as error:
            raise InputError(f"{name}: {error}") from None
        return path

    def circuit(self, circuit: Circuit, name: str = "circuit") -> str:
        """Returns a path, or else the name of a shipped circuit."""
        if isinstance(circuit, Mapping):
            return self.json(name, self._with_full_paths(circuit))
        if not is_file(circuit):
            raise InputError(f"the {name} is a name, a path or a dictionary, not {type(circuit)}")
        bare = isinstance(circuit, str) and not os.path.dirname(circuit)
        return os.fspath(circuit) if bare and not os.path.isfile(circuit) else self.given(circuit)

    def _with_full_paths(self, part: Any) -> Any:
        if not isinstance(part, Mapping):
            return part
        return {
            key: self.given(value)
            if key == "file" and is_file(value)
            else self._with_full_paths(value)
            for key, value in part.items()
        }

    def table(self, name: str, values: Any, truth: Any = None) -> tuple[str, dict[str, Any]]:
        """Returns the file of a signal, with any true states added, and the options to read it."""
        if is_file(values):
            if truth is not None:
                raise InputError(f"{values}: for a file, truth names a column")
            return self.given(values), {}
        if hasattr(values, "to_csv"):
            return self._frame(name, values, truth)
        if isinstance(values, Mapping):
            raise InputError(f"the {name} is one array or frame, with the inputs' columns in order")
        array = numbers(values, f"the {name}")
        reading = {}
        if truth is not None:
            states = _one_each(truth, len(array))
            if states.dtype.kind not in "biuf":
                states = np.unique(states.astype(str), return_inverse=True)[1]
            array = np.column_stack([array, states])
            reading["truth"] = array.shape[1]
        path = self.new(name, ".npy")
        np.save(path, array)
        return path, reading

    def _frame(self, name: str, frame: Any, truth: Any) -> tuple[str, dict[str, Any]]:
        """Writes CSV, so that names, times, trials and states mean what they do in a file."""
        table = frame.to_frame() if frame.ndim == 1 else frame.copy(deep=False)
        if table.index.dtype.kind == "m":
            table.index = table.index.total_seconds().rename("time (s)")
        if table.index.dtype.kind == "M" or any(table.index.names):
            table = table.reset_index()
        table.columns = [
            "_".join(map(str, c)).strip("_") if isinstance(c, tuple) else str(c)
            for c in table.columns
        ]
        table = table.astype({c: float for c, kind in table.dtypes.items() if kind.kind in "bf"})
        reading = {"header": "yes", "separator": "comma", "decimal": "point"}
        if truth is not None:
            reading["truth"] = "true state"
            table["true state"] = _one_each(truth, len(table))
        path = self.new(name, ".csv")
        with open(path, "w", encoding="utf-8", newline="") as file:
            table.to_csv(file, index=False, na_rep="NaN", quoting=csv.QUOTE_NONNUMERIC)
        return path, reading


def _one_each(truth: Any, samples: int) -> NDArray[Any]:
    states = np.asarray(truth)
    if states.shape != (samples,):
        raise InputError(f"truth has the shape {states.shape}, but there are {samples} samples")
    return states


def _plain(value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{type(value).__name__} cannot be written as JSON")


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # A fork leaves them to its parent.
        shutil.rmtree(folder, ignore_errors=True)
