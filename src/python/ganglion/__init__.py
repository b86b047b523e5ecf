"""Simulate neural circuits, check them against their theory, and segment recordings.

>>> import ganglion
>>> ganglion.segment(recording, states=2).labels  # doctest: +SKIP

`run`, `compare`, `verify` and `segment` are the commands of those names, with keywords for their
options. A `Simulation` is stepped by your own code.
"""

from ._commands import compare, run, segment, verify
from ._errors import GanglionError, InputError, JavaError, Notice, SimulationError
from ._results import Comparison, Result, Run, Segmentation, Verification
from ._simulation import Simulation, Trace

__all__ = [
    "Comparison",
    "GanglionError",
    "InputError",
    "JavaError",
    "Notice",
    "Result",
    "Run",
    "Segmentation",
    "Simulation",
    "SimulationError",
    "Trace",
    "Verification",
    "compare",
    "run",
    "segment",
    "verify",
]
