package dev.ganglion.benchmark;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulation;
import dev.ganglion.engine.Simulator;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * How long circuits take to start, each in a new JVM: a command of one step on cobahh against one
 * on cuba, and a chain of 1,000 small populations against one of 100, both in a 256 MB heap. The
 * argument is the number of rounds.
 */
public final class StartBenchmark {
  private static final int STEPS = 1000;
  private static final List<String> PHASES = List.of("load", "compile", "start", STEPS + " steps");

  private StartBenchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 3;
    Rounds cuba = new Rounds();
    Rounds cobahh = new Rounds();
    for (int round = 0; round < rounds; round++) {
      cuba.add(Finished.ganglion(Workload.CUBA.file, 1).seconds());
      cobahh.add(Finished.ganglion(Workload.COBAHH.file, 1).seconds());
    }
    System.out.printf("One step: cuba %s, cobahh %s, ratio %s%n", cuba, cobahh, cobahh.over(cuba));

    List<Rounds> few = PHASES.stream().map(phase -> new Rounds()).toList();
    List<Rounds> many = PHASES.stream().map(phase -> new Rounds()).toList();
    for (int round = 0; round < rounds; round++) {
      timeChain(100, few);
      timeChain(1000, many);
    }
    for (int k = 0; k < PHASES.size(); k++) {
      System.out.printf(
          "%-10s  100 populations %s, 1,000 populations %s, ratio %s%n",
          PHASES.get(k), few.get(k), many.get(k), many.get(k).over(few.get(k)));
    }
  }

  private static void timeChain(int populations, List<Rounds> phases)
      throws IOException, InterruptedException {
    List<String> seconds =
        Finished.java("-Xmx256m", Chain.class.getName(), populations + "").lastWords();
    for (int k = 0; k < phases.size(); k++) {
      phases.get(k).add(Double.parseDouble(seconds.get(k)));
    }
  }

  /** Populations of 8 to 32 lif neurons, each with its own constants and exciting the next. */
  static final class Chain {
    private static final String POPULATION =
        """
        "p%d": {"neuron": "lif", "size": %d, "tau": %.3f, "drive": %.3f, "refractory": %d,
                "initial": "uniform(-65, -50)"}""";
    private static final String GROUP =
        """
        "s%d": {"from": "p%d", "to": "p%d.ge", "connect": 0.5, "weight": %.4f}""";

    private Chain() {}

    /** Prints the seconds of each phase, given the number of populations. */
    public static void main(String... args) {
      String json = json(Integer.parseInt(args[0]));
      long begun = System.nanoTime();
      Circuit circuit = Circuit.parse(json, "chain");
      long loaded = System.nanoTime();
      Simulator simulator = Simulator.of(circuit, Backend.COMPILED);
      long compiled = System.nanoTime();
      Simulation simulation = simulator.start(0);
      long started = System.nanoTime();
      while (simulation.steps() < STEPS) {
        simulation.step();
      }
      long ended = System.nanoTime();
      if (simulator.backend() != Backend.COMPILED || simulation.spikeCounts().containsValue(0L)) {
        throw new IllegalStateException("the chain was not compiled, or a population is silent");
      }
      for (long nanos :
          List.of(loaded - begun, compiled - loaded, started - compiled, ended - started)) {
        System.out.print(nanos / 1e9 + " ");
      }
    }

    private static String json(int length) {
      StringJoiner populations = new StringJoiner(",\n");
      StringJoiner groups = new StringJoiner(",\n");
      for (int k = 0; k < length; k++) {
        int size = 8 + 7 * k % 25;
        populations.add(
            String.format(
                Locale.ROOT, POPULATION, k, size, 15 + 0.011 * k, 18 + 0.003 * k, 2 + k % 4));
        if (k > 0) {
          groups.add(String.format(Locale.ROOT, GROUP, k, k - 1, k, 0.5 + 0.0007 * k));
        }
      }
      return """
          {"format": 1, "parameters": {"dt": 0.1}, "populations": {%s}, "synapses": {%s}}"""
          .formatted(populations, groups);
    }
  }
}
