"""Prints the rate of the shipped brunel in Brian 2 and in Ganglion, for five seeds of each.

Each simulator draws its own wiring and background. Rates are from 100 to 1,000 ms.
"""

import json
import subprocess
import tempfile
from pathlib import Path

import brian2 as b
from brian2 import Hz, ms, mV

LAUNCHER = Path(__file__).resolve().parents[2] / "ganglion"
NEURONS, EXCITATORY = 12_500, 10_000


def in_brian(seed: int, folder: str) -> float:
    b.device.reinit()
    b.set_device("cpp_standalone", directory=folder)
    b.seed(seed)
    cells = b.NeuronGroup(
        NEURONS,
        "dv/dt = -v / (20 * ms) : volt (unless refractory)",
        threshold="v > 20 * mV",
        reset="v = 10 * mV",
        refractory=2 * ms,
        method="exact",
        name="cells",
    )
    cells.v = "20 * mV * rand()"
    groups = []
    for name, first, end, inputs, jump in (
        ("e", 0, EXCITATORY, 1000, 0.1),
        ("i", EXCITATORY, NEURONS, 250, -0.5),
    ):
        group = b.Synapses(cells, cells, on_pre=f"v += {jump} * mV", delay=1.5 * ms, name=name)
        group.connect(i=f"k for k in sample({first}, {end}, size={inputs})")
        groups.append(group)
    background = b.PoissonInput(cells, "v", 1000, 20 * Hz, 0.1 * mV)
    spikes = b.SpikeMonitor(cells, name="spikes")
    b.Network(cells, *groups, background, spikes).run(1000 * ms)
    return float((spikes.t >= 100 * ms).sum() / NEURONS / 0.9)


def in_ganglion(seed: int) -> float:
    command = [str(LAUNCHER), "run", "brunel", "--duration=1000ms", f"--seed={seed}", "--json"]
    summary = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return float(summary["measures"]["rate"])


with tempfile.TemporaryDirectory() as scratch:
    for run in range(1, 6):
        print(
            f"seed {run}: Brian {in_brian(run, scratch):.2f} Hz, Ganglion {in_ganglion(run):.2f} Hz",
            flush=True,
        )
