package dev.ganglion.benchmark;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Named lists of numbers, as they pass between Ganglion and src/bench/mirror.py: each is a file of
 * big-endian doubles.
 */
record Columns(Map<String, double[]> byName) {
  /** Each state variable, as {@code E.v}, and each plastic group's weights, as {@code w.weight}. */
  static Columns state(Simulation simulation) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (Population population : simulation.circuit().populations()) {
      for (Assignment variable : population.state()) {
        String name = population.name() + "." + variable.variable();
        columns.put(name, simulation.probe(name).toArray());
      }
    }
    for (String group : plasticGroups(simulation)) {
      columns.put(group + ".weight", simulation.weightProbe(group).toArray());
    }
    return new Columns(columns);
  }

  /**
   * All that another simulator needs to run the very same network: the state, each population's
   * {@code index}, which counts through all populations, and each group's {@code sender}, {@code
   * receiver}, {@code delay} and {@code weight}.
   */
  static Columns network(Simulation simulation) {
    Map<String, double[]> columns = state(simulation).byName;
    Map<String, Integer> first = new HashMap<>();
    int neurons = 0;
    for (Population population : simulation.circuit().populations()) {
      first.put(population.name(), neurons);
      IntStream indices = IntStream.range(neurons, neurons + population.size());
      columns.put(population.name() + ".index", indices.asDoubleStream().toArray());
      neurons += population.size();
    }
    for (Synapses group : simulation.circuit().synapses()) {
      int size = simulation.weightProbe(group.name()).size();
      double[][] table = new double[4][size];
      for (int k = 0; k < size; k++) {
        Simulation.Synapse synapse = simulation.synapse(group.name(), k);
        table[0][k] = first.get(group.from().population()) + synapse.sender();
        table[1][k] = first.get(group.to().population()) + synapse.receiver();
        table[2][k] = synapse.delay();
        table[3][k] = synapse.weight();
      }
      List<String> names = List.of("sender", "receiver", "delay", "weight");
      for (int column = 0; column < table.length; column++) {
        columns.put(group.name() + "." + names.get(column), table[column]);
      }
    }
    return new Columns(columns);
  }

  /**
   * Runs the simulation. A population's {@code activity} is each neuron's number of spikes, or its
   * last rate. What a plastic group has {@code learned} is the change of each weight.
   */
  static Columns results(Simulation simulation, int steps) {
    Columns before = state(simulation);
    Map<String, double[]> columns = new LinkedHashMap<>();
    List<Population> populations = simulation.circuit().populations();
    populations.forEach(p -> columns.put(p.name() + ".activity", new double[p.size()]));
    for (int step = 0; step < steps; step++) {
      simulation.step();
      for (Population population : populations) {
        Probe output = simulation.probe(population.name());
        double[] activity = columns.get(population.name() + ".activity");
        boolean counts = population.isSpiking();
        Arrays.setAll(activity, k -> output.get(k) + (counts ? activity[k] : 0));
      }
    }
    for (String group : plasticGroups(simulation)) {
      double[] weights = simulation.weightProbe(group).toArray();
      double[] initial = before.byName.get(group + ".weight");
      columns.put(group + ".learned", MathArrays.ebeSubtract(weights, initial));
    }
    return new Columns(columns);
  }

  private static List<String> plasticGroups(Simulation simulation) {
    return simulation.circuit().synapses().stream()
        .filter(group -> group.plasticity().isPresent())
        .map(Synapses::name)
        .toList();
  }

  /** A hash of the names and of the values' bits. */
  String fingerprint() {
    Map<String, Integer> hashes = new HashMap<>();
    byName.forEach((name, values) -> hashes.put(name, Arrays.hashCode(values)));
    return "%08x".formatted(hashes.toString().hashCode());
  }

  void write(Path folder) throws IOException {
    for (Map.Entry<String, double[]> column : byName.entrySet()) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * column.getValue().length);
      bytes.asDoubleBuffer().put(column.getValue());
      Files.write(folder.resolve(column.getKey()), bytes.array());
    }
  }

  static double[] read(Path file) throws IOException {
    DoubleBuffer buffer = ByteBuffer.wrap(Files.readAllBytes(file)).asDoubleBuffer();
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }
}
