package dev.ganglion.benchmark;

import dev.ganglion.benchmark.Agreement.Alike;
import dev.ganglion.benchmark.Agreement.Equal;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A network of {@link BrianBenchmark}. Its model for Brian is in src/bench, under its name. */
enum Workload {
  CUBA("circuits/cuba.json", 100_000, new Alike(0.01, 0.98)),
  SONG("src/bench/song.json", 500_000, new Alike(0.15, Alike.ANY_CORRELATION)),
  BRUNEL("src/bench/brunel.json", 10_000, new Alike(0.02, 0.98)),
  VOGELS("src/bench/vogels.json", 20_000, new Alike(0.01, 0.98)),
  COBAHH("src/bench/cobahh.json", 5000, new Alike(0.01, 0.98)),
  RATE("src/bench/rate-network.json", 3000, new Equal(1e-9)),
  UNTUNED_A("src/bench/untuned-a.json", 200_000, new Alike(0.1, Alike.ANY_CORRELATION)),
  UNTUNED_B("src/bench/untuned-b.json", 5000, new Alike(0.01, 0.98));

  /** The seconds of a loop of steps, those that its own thread worked, and how it ended. */
  record Timing(double seconds, double cpuSeconds, String fingerprint) {}

  final String file;
  final int steps;
  final Agreement agreement;

  Workload(String file, int steps, Agreement agreement) {
    this.file = file;
    this.steps = steps;
    this.agreement = agreement;
  }

  /** The others show how the engine does on networks that nobody looked at while tuning it. */
  boolean isTunedOn() {
    return this != UNTUNED_A && this != UNTUNED_B;
  }

  /** Starts the network. With 0 threads, Ganglion chooses their number. */
  Simulation start(int threads) {
    return Simulator.of(Circuit.load(Path.of(file)), Backend.COMPILED, threads).start(0);
  }

  /** Times one run in a new JVM, so that the JIT's warm-up counts. */
  Timing time(int threads) throws IOException, InterruptedException {
    List<String> words =
        Finished.java(Workload.class.getName(), this + "", threads + "").lastWords();
    return new Timing(
        Double.parseDouble(words.get(0)), Double.parseDouble(words.get(1)), words.get(2));
  }

  /** Prints a {@link Timing}, given a name and a number of threads. Point a profiler at this. */
  public static void main(String... args) {
    Workload workload = valueOf(args[0].toUpperCase(Locale.ROOT).replace('-', '_'));
    Simulation simulation = workload.start(Integer.parseInt(args[1]));
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long cpuStart = clock.getCurrentThreadCpuTime();
    long start = System.nanoTime();
    while (simulation.steps() < workload.steps) {
      simulation.step();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    double cpuSeconds = (clock.getCurrentThreadCpuTime() - cpuStart) / 1e9;
    System.out.println(seconds + " " + cpuSeconds + " " + Columns.state(simulation).fingerprint());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
