package dev.ganglion.benchmark;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** Ganglion's side of {@link BrianBenchmark}; src/bench/brian.py is the other. */
enum Workload {
  CUBA("cuba", 100_000) {
    private static final List<String> KINDS = List.of("excitatory", "inhibitory");

    @Override
    void share(Simulation simulation, Path folder) throws IOException {
      write(folder.resolve("v"), joined(simulation, "excitatory.v", "inhibitory.v"));
      int[] first = {0, simulation.probe("excitatory").size()};
      for (int from = 0; from < 2; from++) {
        DoubleStream.Builder pairs = DoubleStream.builder();
        for (int to = 0; to < 2; to++) {
          for (var s : simulation.synapses("" + "ei".charAt(from) + "ei".charAt(to))) {
            pairs.add(first[from] + s.sender()).add(first[to] + s.receiver());
          }
        }
        write(folder.resolve(KINDS.get(from)), pairs.build().toArray());
      }
    }

    /** Each neuron's spike count, from a second run, so that counting is not timed. */
    @Override
    double[] result(Simulation finished) {
      Simulation again = Simulation.of(finished.circuit(), finished.seed());
      double[] counts = joined(again, "excitatory", "inhibitory");
      while (again.steps() < steps) {
        again.step();
        double[] spikes = joined(again, "excitatory", "inhibitory");
        Arrays.setAll(counts, neuron -> counts[neuron] + spikes[neuron]);
      }
      return counts;
    }

    /**
     * The network is chaotic: one rounding at a threshold may part the two, but not their rates.
     */
    @Override
    String requireSame(double[] ours, double[] brians) {
      double correlation = new PearsonsCorrelation().correlation(ours, brians);
      double ratio = StatUtils.sum(ours) / StatUtils.sum(brians);
      return verdict(
          Math.abs(ratio - 1) < 0.01 && correlation > 0.98,
          "cuba: %.3f and %.3f Hz; %d of %d neurons have the same spike count"
              .formatted(
                  StatUtils.mean(ours) / 10,
                  StatUtils.mean(brians) / 10,
                  IntStream.range(0, ours.length).filter(k -> ours[k] == brians[k]).count(),
                  ours.length));
    }
  },

  RATE("src/bench/rate-network.json", 3000) {
    @Override
    void share(Simulation simulation, Path folder) throws IOException {
      write(folder.resolve("w"), joined(simulation, "w"));
    }

    @Override
    double[] result(Simulation finished) {
      return joined(finished, "r", "w");
    }

    @Override
    String requireSame(double[] ours, double[] brians) {
      double error =
          IntStream.range(0, ours.length)
              .mapToDouble(k -> Math.abs(ours[k] - brians[k]))
              .reduce(0, Math::max);
      return verdict(error < 1e-9, "rate: rates and weights differ by %.1e".formatted(error));
    }
  };

  final String circuit;
  final int steps;

  Workload(String circuit, int steps) {
    this.circuit = circuit;
    this.steps = steps;
  }

  /** Writes the wiring and starting values, so that Brian runs the very same network. */
  abstract void share(Simulation simulation, Path folder) throws IOException;

  abstract double[] result(Simulation finished);

  /** Says how well the results agree, or throws if they do not. */
  abstract String requireSame(double[] ours, double[] brians);

  /** Runs in a new JVM, so that the time includes the JIT's warm-up. */
  public static void main(String... args) throws IOException {
    Workload workload = valueOf(args[0]);
    Path folder = Path.of(args[1]);
    Circuit circuit =
        workload == CUBA ? Circuit.shipped("cuba") : Circuit.load(Path.of(workload.circuit));
    Simulation simulation = Simulation.of(circuit, 0);
    long start = System.nanoTime();
    while (simulation.steps() < workload.steps) {
      simulation.step();
    }
    write(folder.resolve("ganglion-seconds"), (System.nanoTime() - start) / 1e9);
    write(folder.resolve("ganglion"), workload.result(simulation));
    workload.share(Simulation.of(circuit, 0), folder);
  }

  private static String verdict(boolean same, String figures) {
    if (!same) {
      throw new IllegalStateException("the two computed different things. " + figures);
    }
    return figures;
  }

  private static double[] joined(Simulation simulation, String... probes) {
    return Arrays.stream(probes)
        .flatMapToDouble(name -> Arrays.stream(simulation.probe(name).toArray()))
        .toArray();
  }

  private static void write(Path file, double... values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    Files.write(file, bytes.array());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
