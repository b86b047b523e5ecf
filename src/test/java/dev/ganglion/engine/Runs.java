package dev.ganglion.engine;

import dev.ganglion.circuit.Circuit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Drives and reads simulations for the engine's tests. */
final class Runs {
  private Runs() {}

  /** Noise that depends on the step alone, so that a resumed run gets the same. */
  static double[] sample(Simulation simulation) {
    SplittableRandom random = new SplittableRandom(simulation.steps());
    return DoubleStream.generate(random::nextGaussian)
        .limit(simulation.circuit().inputWidth())
        .toArray();
  }

  static Simulation advance(Simulation simulation, long steps) {
    for (long k = 0; k < steps; k++) {
      simulation.step(sample(simulation));
    }
    return simulation;
  }

  static Simulation start(Circuit circuit, Backend backend) {
    return Simulator.of(circuit, backend).start(1);
  }

  /** Everything that a user can see. Boxed doubles are equal only if their bits are. */
  static Map<String, Object> visible(Simulation simulation) {
    List<String> names = new ArrayList<>();
    Circuit circuit = simulation.circuit();
    circuit.populations().forEach(p -> p.variables().forEach(v -> names.add(p.name() + "." + v)));
    circuit.synapses().forEach(group -> names.add(group.name() + ".w"));
    Map<String, Object> values = new LinkedHashMap<>();
    for (String name : names) {
      double[] numbers = simulation.probe(name).toArray();
      values.put(name, DoubleStream.of(numbers).boxed().collect(Collectors.toList()));
    }
    values.put("spikes", simulation.spikeCounts());
    values.put("settling", simulation.settling());
    return values;
  }

  /** The steps at which one neuron spikes in the steps to come. */
  static List<Long> spikeSteps(Simulation simulation, String population, int steps) {
    Probe spikes = simulation.probe(population);
    List<Long> times = new ArrayList<>();
    for (int k = 0; k < steps; k++) {
      simulation.step();
      if (spikes.get(0) != 0) {
        times.add(simulation.steps() - 1);
      }
    }
    return times;
  }
}
