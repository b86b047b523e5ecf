"""What the commands return."""

import html
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._call import Call
from ._errors import InputError
from ._files import Floats

Integers = NDArray[np.int64]


class Result:
    """A command's result. As the last line of a notebook's cell, it shows its report."""

    _SHOWN: tuple[str, ...] = ()

    def __init__(self, call: Call) -> None:
        self._call = call
        self.summary: dict[str, Any] = call.summary
        """What the command prints with --json."""
        self.notices: list[str] = call.notices
        """What Ganglion left out, bridged or chose for you."""

    @property
    def report(self) -> str:
        """The HTML page of --report."""
        return self._call.page()

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's. A notebook that
        # is not trusted drops frames, and shows only the first line.
        return (
            f"<pre>{html.escape(repr(self))}</pre>"
            f'<iframe title="Ganglion report" sandbox="allow-scripts allow-downloads"'
            f' style="width: 100%; height: 45em; border: 0; resize: vertical"'
            f' srcdoc="{html.escape(self.report)}"></iframe>'
        )

    def __repr__(self) -> str:
        facts = (f"{key}={self.summary[key]!r}" for key in self._SHOWN if key in self.summary)
        return f"{type(self).__name__}({', '.join(facts)})"


class Run(Result):
    """The result of `run`. Whatever was recorded is `result[name]`, with a row for each step."""

    _SHOWN = ("circuit", "steps", "score", "measures", "rates")

    def __init__(self, call: Call, tables: dict[str, Floats], output: str | None) -> None:
        super().__init__(call)
        self._tables = tables
        self._output = output
        self.score: float | None = self.summary.get("score")
        """The share of right labels in the last fifth, if the true states are known."""
        self.weights: dict[str, Floats] = {
            name: np.array(rows, dtype=float)
            for name, rows in self.summary["weights"].items()
            if isinstance(rows, list)
        }
        """The final weights of each plastic group, with a row for each receiving neuron."""

    def __getitem__(self, name: str) -> Floats:
        if name not in self._tables:
            raise KeyError(f"{name!r} was not recorded; add record=[{name!r}]")
        return self._tables[name]

    def _require_output(self) -> str:
        if self._output is None:
            raise InputError(f'{self.summary["circuit"]}: has no "output"')
        return self._output

    @property
    def t(self) -> Integers:
        """The step of each recorded row."""
        first, every = self.summary["firstStep"], int(self._call.options.get("every", 1))
        return np.arange(-(-first // every) * every, self.summary["steps"], every, dtype=np.int64)

    @property
    def labels(self) -> Integers:
        """The most active output neuron at each step."""
        self._require_output()
        return self["label"][:, 0].astype(np.int64)

    @property
    def output(self) -> Floats:
        """The output population, with a row for each step and a column for each neuron."""
        return self[self._require_output()]

    @property
    def spikes(self) -> Integers:
        """A row for each spike: its step and its neuron."""
        if not self.summary["spikes"]:
            raise InputError(f'{self.summary["circuit"]}: has no spiking neurons')
        return self["spikes"].astype(np.int64)


class Comparison(Result):
    """The result of `compare`. It is true if the two agree."""

    _SHOWN = ("circuit", "reference", "agrees", "maxError", "firstMismatch")

    @property
    def agrees(self) -> bool:
        return bool(self.summary["agrees"])

    @property
    def max_error(self) -> float:
        """The largest difference in any output or learned weight."""
        error = self.summary["maxError"]
        return float("nan" if error is None else error)

    def __bool__(self) -> bool:
        return self.agrees


class Verification(Result):
    """The result of `verify`. It is true if no counterexample was found."""

    _SHOWN = ("circuit", "holds", "cases", "checked", "notes", "counterexample")

    @property
    def holds(self) -> bool:
        return bool(self.summary["holds"])

    @property
    def counterexample(self) -> dict[str, Any] | None:
        """The simplest failing case found: its parameters, seed, inputs, steps and cause."""
        found: dict[str, Any] | None = self.summary["counterexample"]
        # The command that replays it would name temporary files.
        return found and {key: value for key, value in found.items() if key != "replay"}

    @property
    def report(self) -> str:
        """The summary as an HTML table."""
        rows = (
            f"<tr><th>{key}</th><td style='text-align: left'>{_lines(self.summary[key])}</td></tr>"
            for key in self._SHOWN
            if self.summary[key] not in (None, [])
        )
        return f"<table>{''.join(rows)}</table>"

    def _repr_html_(self) -> str:
        return self.report

    def __bool__(self) -> bool:
        return self.holds


def _lines(value: Any) -> str:
    if isinstance(value, dict):
        value = [f"{key}: {item}" for key, item in value.items()]
    return "<br>".join(html.escape(str(v)) for v in (value if isinstance(value, list) else [value]))


class Segmentation(Result):
    """The result of `segment`. Several recordings follow one another in its arrays."""

    _SHOWN = ("states", "segments", "accuracy")

    def __init__(self, call: Call, rows: Floats, segments: NDArray[np.void]) -> None:
        super().__init__(call)
        self.labels: Integers = rows[:, 1].astype(np.int64)
        """The state of each sample."""
        self.confidence: Floats = rows[:, 2].copy()
        """For each sample, the confidence of its segment."""
        self.segments = segments
        """A record for each segment, with the columns of --segments: start, end, state and more."""
        self.states: int = self.summary["states"]
        self.score: float | None = self.summary.get("accuracy")
        """The share of right labels, if the true states are known."""
