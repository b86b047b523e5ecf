"""Times Python against Java in one process, by turns. `src/bench/run PythonBenchmark` starts it."""

import statistics
import tempfile
import time
from pathlib import Path

import jpype
import numpy as np

import ganglion
from ganglion._java import MAIN, java

SAMPLES = 1_000_000
LOOP_STEPS = 100_000
ROUNDS = 11


def seconds(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def compare(title, from_python, from_java):
    times = [(seconds(from_python), seconds(from_java)) for _ in range(1 + ROUNDS)][1:]
    ours, theirs = (statistics.median(each) for each in zip(*times))
    ratio = statistics.median(a / b for a, b in times)
    print(f"{title}: {ours:.3f} s from Python, {theirs:.3f} s from Java, ratio {ratio:.2f}")


def closed_loop(simulation, noise):
    state = 0.0
    for kick in noise:
        state = (0.9 if simulation.step(state)[0] > 0.5 else -0.5) * state + kick


def command(folder):
    nowhere = java("java.io.OutputStream").nullOutputStream()
    words = ["run", "biowta", str(folder / "y.npy"), "--out", str(folder / "out.npy")]
    assert (
        java(MAIN).execute(java("java.io.InputStream").nullInputStream(), nowhere, nowhere, *words)
        == 0
    )


def main():
    y = np.random.default_rng(0).normal(size=SAMPLES)
    in_java = java("dev.ganglion.benchmark.PythonBenchmark").inJava
    signal = jpype.JDouble[:](y)
    for name in "biowta", "oja":
        trace = ganglion.Simulation(name).run(y)
        assert np.array_equal(
            np.column_stack([trace.labels, trace.output]).ravel(), in_java(name, signal)
        )
        compare(
            f"Simulation.run, {name}",
            lambda: ganglion.Simulation(name).run(y),
            lambda: in_java(name, signal),
        )
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "y.npy"), y)
        compare(
            "run, biowta", lambda: ganglion.run("biowta", y).labels, lambda: command(Path(folder))
        )
    simulation, noise = ganglion.Simulation("biowta"), y[:LOOP_STEPS].tolist()
    loop = statistics.median(seconds(lambda: closed_loop(simulation, noise)) for _ in range(ROUNDS))
    print(f"Closed loop, biowta: {1e6 * loop / LOOP_STEPS:.1f} microseconds a step")


if __name__ == "__main__":
    main()
