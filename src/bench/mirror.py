"""Builds a Brian 2 network from the wiring and starting values that Ganglion drew."""

from pathlib import Path
from typing import Any, Callable

import brian2 as b2
import numpy as np


class Mirror:
    """A Brian network whose parts stand for a circuit's populations and synapse groups.

    The folder has a file of big-endian doubles for each name that Columns.java describes.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.network = b2.Network()
        self.first_index: dict[str, int] = {}
        self.results: dict[str, Callable[[], np.ndarray]] = {}

    def read(self, owners: list[str], column: str) -> np.ndarray:
        """One column of several populations or groups, end to end."""
        files = [self.folder / f"{owner}.{column}" for owner in owners]
        return np.concatenate([np.fromfile(file, ">f8") for file in files]).astype(float)

    def neurons(self, populations: list[str], model: str, **options: Any) -> b2.NeuronGroup:
        """One group for consecutive populations. Rate neurons call their rate `output`."""
        index = self.read(populations, "index").astype(int)
        cells = b2.NeuronGroup(len(index), model, **options)
        self.first_index[cells.name] = index[0]
        self.network.add(cells)
        for variable in sorted(cells.equations.names):
            if (self.folder / f"{populations[0]}.{variable}").exists():
                setattr(cells, variable, self.read(populations, variable))
        spiking = "threshold" in options
        if spiking:
            spikes = b2.SpikeMonitor(cells, record=False)
            self.network.add(spikes)
        activity = spikes.count if spiking else cells.output
        for population in populations:
            own = self.read([population], "index").astype(int) - index[0]
            self.results[f"{population}.activity"] = lambda own=own: activity[:][own]
        return cells

    def synapses(
        self, groups: list[str], source: b2.NeuronGroup, target: b2.NeuronGroup, **options: Any
    ) -> b2.Synapses:
        """One Synapses for several groups. Its `w`, if it has one, takes their weights."""
        senders = self.read(groups, "sender").astype(int) - self.first_index[source.name]
        receivers = self.read(groups, "receiver").astype(int) - self.first_index[target.name]
        # Brian's own connect() stores a sender's synapses together, and its speed depends on that.
        order = np.lexsort((receivers, senders))
        synapses = b2.Synapses(source, target, **options)
        synapses.connect(i=senders[order], j=receivers[order])
        self.network.add(synapses)
        delays = self.read(groups, "delay")
        if np.ptp(delays) > 0:
            synapses.delay = delays[order] * b2.defaultclock.dt
        if "w" in synapses.variables:
            weights = self.read(groups, "weight")
            synapses.w = weights[order]
            if len(groups) == 1:
                learned = f"{groups[0]}.learned"
                self.results[learned] = lambda: synapses.w[:][np.argsort(order)] - weights
        return synapses

    def run(self, steps: int, folder: Path) -> None:
        """Builds and runs the network, and writes its results into the folder."""
        self.network.run(steps * b2.defaultclock.dt, namespace={})
        for name, result in self.results.items():
            np.asarray(result(), ">f8").tofile(folder / name)
