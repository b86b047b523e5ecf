"""Brian 2's side of BrianBenchmark: brian.py NETWORK STEPS DT THREADS START FOLDER.

START holds Ganglion's wiring and starting values. The C++ program is built in FOLDER/build and run
once, and its results go into FOLDER. The models are in mV and nS without units, and DT is in ms.
"""

import sys
from pathlib import Path

import brian2 as b2
import untuned
from mirror import Mirror


def cuba(mirror: Mirror) -> None:
    """circuits/cuba.json."""
    cells = mirror.neurons(
        ["excitatory", "inhibitory"],
        """dv/dt = (ge + gi - (v + 49)) / (20 * ms) : 1 (unless refractory)
           dge/dt = -ge / (5 * ms) : 1
           dgi/dt = -gi / (10 * ms) : 1""",
        threshold="v > -50",
        reset="v = -60",
        refractory=5 * b2.ms,
        method="exact",
    )
    mirror.synapses(["ee", "ei"], cells, cells, on_pre="ge += 1.62")
    mirror.synapses(["ie", "ii"], cells, cells, on_pre="gi -= 9")


def song(mirror: Mirror) -> None:
    """song.json. The inputs are what a PoissonGroup is inside."""
    inputs = mirror.neurons(["in"], "", threshold="rand() < 15 * Hz * dt")
    cell = mirror.neurons(
        ["cell"],
        """dv/dt = (-ge * v - 74 - v) / (10 * ms) : 1
           dge/dt = -ge / (5 * ms) : 1""",
        threshold="v > -54",
        reset="v = -60",
        method="euler",
    )
    mirror.synapses(
        ["w"],
        inputs,
        cell,
        model="""w : 1
                 dearly/dt = -early / (20 * ms) : 1 (event-driven)
                 dlate/dt = -late / (20 * ms) : 1 (event-driven)""",
        on_pre="ge += w; early += 1; w = clip(w - 1.05e-4 * late, 0, 0.01)",
        on_post="late += 1; w = clip(w + 1e-4 * early, 0, 0.01)",
    )


def brunel(mirror: Mirror) -> None:
    """brunel.json. Brian's exact method takes no noise, so this uses Euler's."""
    cells = mirror.neurons(
        ["E", "I"],
        "dv/dt = (40 - v) / (20 * ms) + 0.4472136 * xi / sqrt(ms) : 1 (unless refractory)",
        threshold="v > 20",
        reset="v = 10",
        refractory=2 * b2.ms,
        method="euler",
    )
    mirror.synapses(["ee", "ei"], cells, cells, on_pre="v += 0.1", delay=1.5 * b2.ms)
    mirror.synapses(["ie", "ii"], cells, cells, on_pre="v -= 0.5", delay=1.5 * b2.ms)


def vogels(mirror: Mirror) -> None:
    """vogels.json."""
    cells = mirror.neurons(
        ["E", "I"],
        """dv/dt = (-10*(v + 60) - ga*v - gg*(v + 80) + 200) / (200 * ms) : 1 (unless refractory)
           dga/dt = -ga / (5 * ms) : 1
           dgg/dt = -gg / (10 * ms) : 1""",
        threshold="v > -50",
        reset="v = -60",
        refractory=5 * b2.ms,
        method="euler",
    )
    mirror.synapses(["ee", "ei"], cells, cells, on_pre="ga += 0.3")
    mirror.synapses(["ii"], cells, cells, on_pre="gg += 3")
    mirror.synapses(
        ["ie"],
        cells,
        cells,
        model="""w : 1
                 dx/dt = -x / (20 * ms) : 1 (event-driven)
                 dy/dt = -y / (20 * ms) : 1 (event-driven)""",
        on_pre="gg += w; x += 1; w = clip(w + 0.01 * (y - 0.12), 0, 100)",
        on_post="y += 1; w = clip(w + 0.01 * x, 0, 100)",
    )


def cobahh(mirror: Mirror) -> None:
    """cobahh.json."""
    cells = mirror.neurons(
        ["p"],
        """dv/dt = (10*(-60 - v) - ge*v + gi*(-80 - v) - sodium - potassium) / (200 * ms) : 1
           dm/dt = (am * (1 - m) - bm * m) / ms : 1
           dn/dt = (an * (1 - n) - bn * n) / ms : 1
           dh/dt = (ah * (1 - h) - bh * h) / ms : 1
           dge/dt = -ge / (5 * ms) : 1
           dgi/dt = -gi / (10 * ms) : 1
           sodium = 20000 * (m * m * m) * h * (v - 50) : 1
           potassium = 6000 * (n * n * n * n) * (v + 90) : 1
           am = 1.28 / exprel((-50 - v) / 4) : 1
           bm = 1.4 / exprel((v + 23) / 5) : 1
           ah = 0.128 * exp((-46 - v) / 18) : 1
           bh = 4 / (1 + exp((-23 - v) / 5)) : 1
           an = 0.16 / exprel((-48 - v) / 5) : 1
           bn = 0.5 * exp((-53 - v) / 40) : 1""",
        threshold="v > -20",
        refractory=3 * b2.ms,
        method="exponential_euler",
    )
    mirror.synapses(["e"], cells, cells, on_pre="ge += 6")
    mirror.synapses(["i"], cells, cells, on_pre="gi += 67")


def rate(mirror: Mirror) -> None:
    """rate-network.json. Brian's order of updates is changed to Ganglion's."""
    cells = mirror.neurons(["r"], "v : 1\noutput : 1\nearlier : 1\nrecurrent : 1")
    cells.run_regularly(
        """earlier = output
           v += 0.1 * (recurrent + sin(0.01 * t_in_timesteps + i) - v)
           output = tanh(v)""",
        when="after_groups",
    )
    summed = "w : 1\nrecurrent_post = w * output_pre : 1 (summed)"
    synapses = mirror.synapses(["w"], cells, cells, model=summed)
    synapses.run_regularly("w += 1e-6 * (output_post * earlier_pre - 100 * w)", when="end")


MODELS = {model.__name__: model for model in (cuba, song, brunel, vogels, cobahh, rate)}


def main(network: str, steps: str, dt: str, threads: str, start: str, folder: str) -> None:
    b2.set_device("cpp_standalone", directory=str(Path(folder, "build")))
    # 0 leaves OpenMP out, which is Brian's default and spares one thread its overhead.
    b2.prefs.devices.cpp_standalone.openmp_threads = 0 if threads == "1" else int(threads)
    b2.defaultclock.dt = float(dt) * b2.ms
    b2.seed(0)
    mirror = Mirror(Path(start))
    (MODELS | untuned.MODELS)[network](mirror)
    mirror.run(int(steps), Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
