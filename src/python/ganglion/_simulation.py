"""A simulation that Python code steps by itself."""

import functools
import os
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, Notice
from ._files import Circuit, File, Files, Floats, numbers
from ._java import java, shared, translated

_BLOCK_VALUES = 1 << 15  # Few enough to stay in the cache between Java and NumPy.
_BLOCK_SECONDS = 0.05  # Python hears Ctrl-C only between blocks.

P = ParamSpec("P")
T = TypeVar("T")


def _translating(function: Callable[P, T]) -> Callable[P, T]:
    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return function(*args, **kwargs)
        except Exception as error:
            ours = translated(error)
            if ours is error:
                raise
            raise ours from None

    return call


def _path(file: File) -> Any:
    return java("java.io.File")(os.path.abspath(os.path.expanduser(file))).toPath()


@_translating
def load_circuit(name: str, parameters: Any) -> Any:
    """Returns the Java circuit of a path or a shipped name."""
    files = java("dev.ganglion.circuit.internal.CircuitFile")
    file = files.read(_path(name)) if os.path.isabs(name) else files.shipped(name)
    return file.with_(_map(parameters if isinstance(parameters, Mapping) else {})).load()


def _map(parameters: Mapping[str, float]) -> Any:
    values = java("java.util.LinkedHashMap")()
    for name, value in parameters.items():
        number = numbers(value, f"the value of {name}")
        if number.ndim:
            raise InputError(f"the value of {name} is not one number")
        values.put(name, java("java.lang.Double")(float(number)))
    return values


@dataclass(frozen=True, eq=False)
class Trace:
    """What `Simulation.run` recorded, with a row for each step. Other values are `trace[name]`."""

    labels: NDArray[np.int64]
    """The most active output neuron; -1 if the circuit has no output."""
    output: Floats
    """The output population, with a column for each neuron."""
    records: dict[str, Floats]

    def __getitem__(self, name: str) -> Floats:
        return self.records[name]


class _Block:
    """A Java stepper, with its buffers as arrays."""

    def __init__(self, simulation: Any, names: Sequence[str], most_rows: int) -> None:
        probes = [simulation.probe(name) for name in names]
        self.ends = np.cumsum([0] + [int(probe.size()) for probe in probes])
        width = int(simulation.circuit().inputWidth())
        self.rows = max(1, min(most_rows, _BLOCK_VALUES // int(width + 1 + self.ends[-1])))
        self.samples, samples = shared(self.rows, width)
        self.results, results = shared(self.rows, int(1 + self.ends[-1]))
        stepper = java("dev.ganglion.python.internal.Stepper")(simulation, probes, samples, results)
        self.advance = stepper.advance


class Simulation:
    """A running circuit, for a closed loop or for a signal that comes in parts.

    It takes samples as they are. Unlike `run`, it does not normalise them. It belongs to one
    thread at a time.

    Args:
        circuit: the name of a shipped circuit, a path, or a dictionary in the circuit format.
        seed: decides the wiring, the initial weights and the noise.
        set: values for the circuit's parameters.
        init: initial weights by synapse group, with a row for each receiving neuron, or a path.
        channels: the size of a sample, for a circuit whose input size is a parameter.
    """

    @_translating
    def __init__(
        self,
        circuit: Circuit,
        *,
        seed: int = 0,
        set: Mapping[str, float] | None = None,
        init: Mapping[str, ArrayLike] | File | None = None,
        channels: int | None = None,
    ) -> None:
        files = Files()
        try:
            loaded = load_circuit(files.circuit(circuit), set)
            if channels is not None:
                loaded = loaded.withInputWidth(int(channels))
            if init is not None:
                weights = (
                    files.json("init", init) if isinstance(init, Mapping) else files.given(init)
                )
                loaded = loaded.withWeights(_path(weights))
        except Exception as error:
            if isinstance(translated(error), InputError):
                raise InputError(files.shown(str(translated(error)))) from None
            raise
        self._start(java("dev.ganglion.engine.Simulation").of(loaded, int(seed)))

    @classmethod
    @_translating
    def resume(cls, checkpoint: File) -> "Simulation":
        """Goes on exactly where a checkpoint was saved."""
        saved = java("dev.ganglion.engine.Checkpoint").read(_path(checkpoint))
        compiled = java("dev.ganglion.engine.Backend").COMPILED
        simulator = java("dev.ganglion.engine.Simulator").of(saved.circuit(), compiled)
        simulation = cls.__new__(cls)
        simulation._start(simulator.resume(saved))
        return simulation

    def _start(self, simulation: Any) -> None:
        self._java = simulation
        self._learning = True
        output = simulation.circuit().output().orElse(None)
        self._output_name = [] if output is None else [str(output)]
        self._one = _Block(simulation, self._output_name, 1)
        self._sample = self._one.samples[0]
        self._output = self._one.results[0, 1:]
        self.channels = len(self._sample)
        """The number of values in a sample."""
        self._told: list[str] = []
        self._warn(5)

    def _warn(self, depth: int) -> None:
        for notice in self.notices:
            if notice not in self._told:
                self._told.append(notice)
                warnings.warn(notice, Notice, stacklevel=depth)

    @property
    def notices(self) -> list[str]:
        """What looks mistaken in the circuit, or in its run so far."""
        return [str(text) for text in (*self._java.circuit().notices(), *self._java.notices())]

    def step(self, sample: ArrayLike = ()) -> Floats:
        """Takes one step, and returns the output population's values."""
        try:
            if isinstance(sample, float) and self.channels == 1:
                self._sample[0] = sample
            else:
                self._sample[:] = self._checked(sample)
            self._one.advance(1)
        except Exception as error:
            raise translated(error) from None
        return self._output.copy()

    def _checked(self, sample: ArrayLike) -> Floats:
        plain = type(sample) is np.ndarray and sample.dtype == np.float64
        values: Any = sample if plain else numbers(sample, "the sample")
        if values.size != self.channels:
            raise InputError(
                f"step {self.steps}: the sample has {values.size} numbers, not {self.channels};"
                " run takes many samples"
            )
        flat: Floats = values.ravel()
        return flat

    @_translating
    def run(
        self,
        samples: ArrayLike | None = None,
        *,
        steps: int | None = None,
        record: str | Sequence[str] = (),
    ) -> Trace:
        """Takes a step for each row of samples, or so many steps if the circuit has no inputs.

        Args:
            record: more values to keep at each step, such as "z.v" or "w". A spiking population
                is 1 where it spikes and 0 elsewhere.
        """
        if (samples is None) == (steps is None) or (steps is not None and steps < 0):
            raise InputError("give either samples, or steps= for a circuit without inputs")
        signal = np.empty((steps, 0)) if steps is not None else numbers(samples, "the signal")
        signal = signal[:, None] if signal.ndim == 1 else signal
        if signal.ndim != 2 or signal.shape[1] != self.channels:
            raise InputError(
                f"the signal has the shape {signal.shape}, but {self._java.circuit().name()} takes"
                f" (samples, {self.channels})"
            )
        names = self._output_name + ([record] if isinstance(record, str) else list(record))
        block = _Block(self._java, names, len(signal))
        labels = np.empty(len(signal), np.int64)
        table = np.empty((len(signal), block.ends[-1]))
        done, rows = 0, 1
        while done < len(signal):
            count = min(rows, len(signal) - done)
            began = time.perf_counter()
            block.samples[:count] = signal[done : done + count]
            block.advance(count)
            labels[done : done + count] = block.results[:count, 0]
            table[done : done + count] = block.results[:count, 1:]
            done += count
            quick = time.perf_counter() - began < _BLOCK_SECONDS
            rows = min(2 * rows, block.rows) if quick else max(1, rows // 2)
        self._warn(4)
        records = {name: table[:, a:b] for name, a, b in zip(names, block.ends, block.ends[1:])}
        return Trace(labels, table[:, : len(self._output)], records)

    @property
    @_translating
    def label(self) -> int:
        """The most active output neuron after the last step."""
        return int(self._java.label())

    @property
    def steps(self) -> int:
        """The number of steps taken so far."""
        return int(self._java.steps())

    @property
    def learning(self) -> bool:
        """Whether the synapses learn. Set it to False to freeze them."""
        return self._learning

    @learning.setter
    def learning(self, on: bool) -> None:
        self._java.setLearning(bool(on))
        self._learning = bool(on)

    @_translating
    def __getitem__(self, name: str) -> Floats:
        """The present values of a population ("z"), or of a variable or dendrite ("z.v")."""
        return np.array(self._java.probe(name).toArray(), dtype=np.float64)

    @_translating
    def __setitem__(self, name: str, values: ArrayLike) -> None:
        """Sets a variable ("z.v") to one number, or to one for each neuron."""
        self._java.setState(name, numbers(values, f"the value of {name}").ravel().tolist())

    @_translating
    def set_parameters(self, **values: float) -> None:
        """Changes parameters from the next step on. The circuit keeps its state."""
        self._java.setParameters(_map(values))

    @_translating
    def forecast(self) -> Floats:
        """The circuit's prediction of the next sample."""
        return np.array(self._java.forecast(), dtype=np.float64)

    @_translating
    def weights(self, group: str) -> Floats:
        """A group's weights, with a row for each receiving neuron and 0 where there is no synapse."""
        return np.array(self._java.weights(group), dtype=np.float64)

    @_translating
    def set_weights(self, group: str, weights: ArrayLike) -> None:
        """Replaces a plastic group's weights."""
        matrix = numbers(weights, "the weights")
        if matrix.ndim != 2:
            raise InputError(f"the weights have the shape {matrix.shape}, not (receivers, senders)")
        self._java.setWeights(group, matrix.tolist())

    @_translating
    def save(self, checkpoint: File) -> None:
        """Writes the whole state, for `Simulation.resume`. The file is replaced whole or not at all."""
        with java("dev.ganglion.OutputFile").create(_path(checkpoint)) as file:
            self._java.checkpoint().write(file)
            file.commit()

    def __repr__(self) -> str:
        return f"Simulation({str(self._java.circuit().name())!r}, steps={self.steps})"
