"""Brian 2's side of the benchmark: brian.py cuba|rate STEPS FOLDER.

Ganglion has put its wiring and starting values in FOLDER, as big-endian doubles. The results go
there in the same form, and Brian's own timing of the simulation with them.
"""

import sys
from pathlib import Path

import brian2 as b2
import numpy as np


def cuba(read):
    """The model of Brian's CUBA example, in mV without units."""
    cells = b2.NeuronGroup(
        len(read("v")),
        """dv/dt = (ge + gi - (v + 49)) / (20 * ms) : 1 (unless refractory)
           dge/dt = -ge / (5 * ms) : 1
           dgi/dt = -gi / (10 * ms) : 1""",
        threshold="v > -50",
        reset="v = -60",
        refractory=5 * b2.ms,
        method="exact",
    )
    cells.v = read("v")
    network = b2.Network(cells)
    for kind, jump in (("excitatory", "ge += 1.62"), ("inhibitory", "gi += -9")):
        synapses = b2.Synapses(cells, cells, on_pre=jump)
        senders, receivers = read(kind).astype(int).reshape(-1, 2).T
        synapses.connect(i=senders, j=receivers)
        network.add(synapses)
    spikes = b2.SpikeMonitor(cells, record=False)
    network.add(spikes)
    return network, lambda: spikes.count[:]


def rate(read):
    """rate-network.json. Brian's order of updates is changed to Ganglion's."""
    size = round(len(read("w")) ** 0.5)
    cells = b2.NeuronGroup(size, "v : 1\nr : 1\nearlier : 1\nrecurrent : 1")
    cells.run_regularly(
        """earlier = r
           v += 0.1 * (recurrent + sin(0.01 * t_in_timesteps + i) - v)
           r = tanh(v)""",
        when="after_groups",
    )
    synapses = b2.Synapses(cells, cells, "w : 1\nrecurrent_post = w * r_pre : 1 (summed)")
    synapses.connect()
    synapses.w = read("w")
    synapses.run_regularly("w += 1e-6 * (r_post * earlier_pre - 100 * w)", when="end")
    return b2.Network(cells, synapses), lambda: np.concatenate([cells.r[:], synapses.w[:]])


def main(model, steps, folder):
    b2.set_device("cpp_standalone", directory=str(folder / "build"))
    b2.defaultclock.dt = 0.1 * b2.ms
    network, result = model(lambda name: np.fromfile(folder / name, ">f8").astype(float))
    network.run(steps * b2.defaultclock.dt, namespace={})
    np.asarray(result(), ">f8").tofile(folder / "brian")
    np.asarray([b2.device._last_run_time], ">f8").tofile(folder / "brian-seconds")


if __name__ == "__main__":
    main({"cuba": cuba, "rate": rate}[sys.argv[1]], int(sys.argv[2]), Path(sys.argv[3]))
