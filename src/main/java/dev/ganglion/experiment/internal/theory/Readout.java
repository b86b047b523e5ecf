package dev.ganglion.experiment.internal.theory;

import dev.ganglion.circuit.internal.theory.Quantity;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/** Gives a simulation's present values to matrix formulas. */
public record Readout(Simulation simulation) implements Quantity.Source {
  @Override
  public Consumer<DMatrixRMaj> reader(Quantity quantity) {
    String owner = quantity.owner();
    return switch (quantity.kind()) {
      case INPUT, NEURONS -> {
        Probe probe = simulation.probe(quantity.name());
        yield matrix -> {
          for (int k = 0; k < matrix.numRows; k++) {
            matrix.data[k] = probe.get(k);
          }
        };
      }
      case SYNAPSES -> synapses(quantity);
      case SPIKE_COUNT -> matrix -> matrix.data[0] = spikes(owner);
      case FIRING_RATE -> {
        double seconds = simulation.circuit().parameters().getOrDefault("dt", 1.0) / 1000;
        int neurons = simulation.circuit().population(owner).size();
        yield matrix -> matrix.data[0] = spikes(owner) / (simulation.steps() * seconds) / neurons;
      }
    };
  }

  private Consumer<DMatrixRMaj> synapses(Quantity quantity) {
    String group = quantity.owner();
    Probe probe =
        quantity.variable().isEmpty()
            ? simulation.weightProbe(group)
            : simulation.probe(quantity.name());
    int[] places =
        simulation.synapses(group).stream()
            .mapToInt(synapse -> synapse.receiver() * quantity.columns() + synapse.sender())
            .toArray();
    return matrix -> {
      for (int k = 0; k < places.length; k++) {
        matrix.data[places[k]] = probe.get(k);
      }
    };
  }

  private double spikes(String population) {
    return simulation.spikeCounts().getOrDefault(population, 0L).doubleValue();
  }
}
