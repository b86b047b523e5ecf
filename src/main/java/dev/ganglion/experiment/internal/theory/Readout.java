package dev.ganglion.experiment.internal.theory;

import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.circuit.internal.theory.Quantity;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/** Gives a simulation's present values to matrix formulas. */
public final class Readout implements Quantity.Source {
  private final Simulation simulation;
  private final boolean phased;

  /** The phase of the latest step, and of the next. A simulation knows only the second. */
  private Optional<Phase.Stretch> latest = Optional.empty();

  private Optional<Phase.Stretch> next;

  public Readout(Simulation simulation) {
    this.simulation = simulation;
    next = simulation.stretch();
    phased = next.isPresent();
  }

  /** To be called once after every step, before anything is read. */
  void stepped() {
    if (phased) {
      latest = next;
      next = simulation.stretch();
    }
  }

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
      case PHASE ->
          matrix ->
              matrix.data[0] =
                  latest.filter(p -> p.name().equals(quantity.variable())).isPresent() ? 1 : 0;
      case PARAMETER ->
          matrix ->
              matrix.data[0] =
                  latest
                      .map(Phase.Stretch::circuit)
                      .orElse(simulation.circuit())
                      .parameters()
                      .getOrDefault(owner, Double.NaN);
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
