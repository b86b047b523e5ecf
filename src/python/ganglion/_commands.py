"""The commands as functions. A keyword is an option: sample_rate=100 is --sample-rate 100."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._call import Call
from ._errors import InputError
from ._files import Circuit, Files, Floats, Signal
from ._results import Comparison, Run, Segmentation, Verification
from ._simulation import load_circuit


def run(
    circuit: Circuit,
    signal: Signal | None = None,
    *,
    record: str | Sequence[str] = (),
    **options: Any,
) -> Run:
    """Simulates a circuit on a signal, as `ganglion run` does.

    Args:
        circuit: the name of a shipped circuit, a path, or a dictionary in the circuit format.
        signal: an array with a row for each sample, a data frame, or a path. Without one, the
            circuit gets its test inputs or a generated signal.
        record: more values to keep at each step, such as "z.v", "w" or "forecast".
        options: those of the command, such as set={"rate": 0.01}, steps=1000, seed=1,
            truth=states, init={"w": matrix}, save="trained.ckpt" or freeze=True.
    """
    call = _circuit_call("run", circuit, signal, options)
    output, spiking = _outputs_of(call)
    names = [record] if isinstance(record, str) else list(record)
    # A spiking output alone is recorded as a list of spikes. Any other shares the labels' file.
    shared = [f"label,{output}"] if output and output not in spiking else []
    names += shared or (["label", output] if output else [])
    names += ["spikes"] if spiking else []
    paths = {
        name: call.files.new(f"record{k}", ".npy") for k, name in enumerate(dict.fromkeys(names))
    }
    call.execute(*(f"--record={name}={path}" for name, path in paths.items()))
    tables = {}
    for name, path in paths.items():
        events = all(part.partition("[")[0] in spiking for part in name.split(","))
        tables[name] = _take(path)[:, 0 if events or (spiking and name == "spikes") else 1 :]
    if output and shared:
        both = tables.pop(shared[0])
        tables.update({"label": both[:, :1], output: both[:, 1:]})
    return Run(call, tables, output)


def compare(circuit: Circuit, signal: Signal | None = None, **options: Any) -> Comparison:
    """Runs a circuit beside its closed form, as `ganglion compare` does.

    With with_=circuit it is compared with a second circuit, and with expected=array with values
    that you computed. The other arguments are those of `run`, and tolerance.
    """
    call = _circuit_call("compare", circuit, signal, options)
    call.execute()
    return Comparison(call)


def verify(circuit: Circuit, signal: Signal | None = None, **options: Any) -> Verification:
    """Tests a circuit's closed form and claims on random cases, as `ganglion verify` does.

    In vary={"rate": (0.001, 0.1, "log"), "models": [2, 3]}, a tuple is a range and a list holds
    the values to choose from. The other arguments are those of `run`, and cases.
    """
    call = _circuit_call("verify", circuit, signal, options)
    call.execute()
    return Verification(call)


def segment(*signals: Signal, **options: Any) -> Segmentation:
    """Finds the states of one or more recordings, as `ganglion segment` does.

    Args:
        signals: arrays with a row for each sample, data frames or paths. All share their states.
        options: those of the command, such as states=2, min_length=50 or sample_rate=100.
    """
    for name in {"out", "segments", "live"} & options.keys():
        raise InputError(f"segment takes no {name}=; its result has .labels and .segments")
    if any(isinstance(signal, (int, float)) for signal in signals):
        raise InputError("each recording is an array; give the number of states as states=")
    files = Files()
    call = Call("segment", files, _signal_files(files, signals, options), options)
    labels, segments = files.new("labels", ".npy"), files.new("segments", ".csv")
    call.execute(f"--out={labels}", f"--segments={segments}")
    table = np.genfromtxt(segments, delimiter=",", names=True, dtype=None, encoding="utf-8")
    return Segmentation(call, _take(labels), np.atleast_1d(table))


def _circuit_call(
    command: str, circuit: Circuit, signal: Signal | None, options: dict[str, Any]
) -> Call:
    files = Files()
    arguments = [files.circuit(circuit)]
    arguments += _signal_files(files, [] if signal is None else [signal], options)
    if isinstance(options.get("init"), Mapping):
        options["init"] = files.json("init", options["init"])
    if options.get("with_") is not None:
        options["with_"] = files.circuit(options["with_"], "second circuit")
    if options.get("expected") is not None:
        options["expected"] = files.table("expected", options["expected"])[0]
    return Call(command, files, arguments, options)


def _signal_files(files: Files, signals: Sequence[Signal], options: dict[str, Any]) -> list[str]:
    """Returns a file for each signal, and adds to the options what is needed to read them."""
    truths: Sequence[Any] = [None] * len(signals)
    if not np.isscalar(options.get("truth", "")) and options["truth"] is not None:
        truth = options.pop("truth")
        truths = [truth] if len(signals) == 1 else truth
        if len(truths) != len(signals):
            raise InputError("truth needs one array of states for each signal")
    paths = []
    for number, (signal, truth) in enumerate(zip(signals, truths), 1):
        path, reading = files.table(
            "signal" if len(signals) == 1 else f"signal {number}", signal, truth
        )
        paths.append(path)
        options.update(reading)
    return paths


def _outputs_of(call: Call) -> tuple[str | None, list[str]]:
    """Returns the names of a circuit's output population and of those that spike."""
    try:
        circuit = load_circuit(call.arguments[0], call.options.get("set"))
    except InputError:
        return None, []  # The command says what is wrong, in its own words.
    output = circuit.output().orElse(None)
    spiking = [str(each.name()) for each in circuit.populations() if each.isSpiking()]
    return None if output is None else str(output), spiking


def _take(path: str) -> Floats:
    table: Floats = np.load(path)
    os.remove(path)
    return table
