package dev.ganglion.engine;

import dev.ganglion.engine.internal.lowering.Network;
import dev.ganglion.engine.internal.program.Region;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * An electrode: a live view of one value of each neuron in a population, or of each synapse in a
 * group. Ask for it once, and read it after any step. Reading changes nothing.
 *
 * <pre>{@code
 * Probe potential = simulation.probe("excitatory.v");
 * simulation.step();
 * double first = potential.get(0); // Neuron 0, after that step.
 * }</pre>
 */
public final class Probe {
  private final State state;
  private final Function<Network, Region> place;
  private final int @Nullable [] indices;
  private final int size;
  private final IntFunction<String> names;
  private Network network;
  private Region region;

  Probe(State state, Function<Network, Region> place, IntFunction<String> names) {
    this(state, place, null, names);
  }

  /** If there are indices, they say where in the region each value is. */
  Probe(
      State state,
      Function<Network, Region> place,
      int @Nullable [] indices,
      IntFunction<String> names) {
    this.indices = indices;
    this.state = state;
    this.place = place;
    this.names = names;
    network = state.network;
    region = place.apply(network);
    size = indices == null ? region.size(state.memory) : indices.length;
  }

  /** The number of neurons or synapses. */
  public int size() {
    return size;
  }

  /** The present value for one of them. */
  public double get(int index) {
    // New parameters may have moved the values.
    if (network != state.network) {
      network = state.network;
      region = place.apply(network);
    }
    Objects.checkIndex(index, size);
    return region.get(state.memory, indices == null ? index : indices[index]);
  }

  /** What that value is: {@code z[1]}, {@code z.v[1]}, or {@code w[receiver][sender]}. */
  public String name(int index) {
    return names.apply(Objects.checkIndex(index, size));
  }

  /** A copy of all the present values. */
  public double[] toArray() {
    double[] values = new double[size];
    for (int k = 0; k < size; k++) {
      values[k] = get(k);
    }
    return values;
  }
}
