"""Prints what Brian 2 computes for src/test/resources/brian/network.json.

In Brian i is the sender and j the receiver; in Ganglion it is the other way round.
"""

import json

import brian2 as b2
import numpy as np

b2.prefs.codegen.target = "numpy"
b2.defaultclock.dt = 0.1 * b2.ms

cells = b2.NeuronGroup(
    8,
    """dv/dt = (-65 - v + ge + gi + drive) / (20 * ms) : 1 (unless refractory)
       dge/dt = -ge / (5 * ms) : 1
       dgi/dt = -gi / (10 * ms) : 1
       drive : 1 (constant)""",
    threshold="v > -50",
    reset="v = -62",
    refractory=2 * b2.ms,
    method="exact",
)
cells.v = "-65 + 1.7 * i"
cells.drive = "15.5 + 0.9 * i"

plastic = b2.Synapses(
    cells,
    cells,
    """w : 1
       dearly/dt = -early / (15 * ms) : 1 (event-driven)
       dlate/dt = -late / (25 * ms) : 1 (event-driven)""",
    on_pre="ge += w; early += 1; w = clip(w - 0.25 * late, 0, 4)",
    on_post="late += 1; w = clip(w + 0.3 * early, 0, 4)",
)
plastic.connect("i != j")
plastic.w = "1 + (j + 2 * i) % 5 / 2"
plastic.delay = "((7 * j + 11 * i) % 30) * dt"

inhibition = b2.Synapses(cells, cells, on_pre="gi += -4")
inhibition.connect("(i + j) % 3 == 0")
inhibition.delay = "(5 + i) * dt"

kick = b2.Synapses(cells, cells, on_pre="v += 0.7")
kick.connect("j == (i + 1) % 8")

spikes = b2.SpikeMonitor(cells)
b2.run(1 * b2.second)

weights = np.zeros((8, 8))
weights[plastic.j[:], plastic.i[:]] = plastic.w[:]
steps = np.rint(spikes.t / b2.defaultclock.dt).astype(int)
result = {
    "brian": b2.__version__,
    "spikeSteps": [steps[spikes.i == cell].tolist() for cell in range(8)],
    "weights": weights.tolist(),
    "v": cells.v[:].tolist(),
}
print(json.dumps(result).replace("], ", "],\n "))
