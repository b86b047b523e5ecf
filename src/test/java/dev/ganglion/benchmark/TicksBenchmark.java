package dev.ganglion.benchmark;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulator;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The score of biowta-spiking against its ticks, and that of biowta, on the same 20 paper signals.
 * The argument is the first of their seeds.
 */
public final class TicksBenchmark {
  private TicksBenchmark() {}

  public static void main(String[] args) {
    long first = args.length > 0 ? Long.parseLong(args[0]) : 0;
    System.out.printf("biowta     %.3f%n", meanScore(Circuit.shipped("biowta"), first));
    for (int ticks : List.of(2, 5, 10, 20, 50, 100, 200)) {
      Circuit spiking = Circuit.shipped("biowta-spiking").with("ticks", ticks);
      System.out.printf("%3d ticks  %.3f%n", ticks, meanScore(spiking, first));
    }
  }

  private static double meanScore(Circuit circuit, long first) {
    Simulator simulator = Simulator.of(circuit, Backend.COMPILED);
    return LongStream.range(first, first + 20)
        .parallel()
        .mapToDouble(seed -> score(simulator, seed))
        .average()
        .orElseThrow();
  }

  private static double score(Simulator simulator, long seed) {
    Feed.Plan usual = new Feed.Plan(null, null, null, null);
    try (Feed feed = new Feed(Origin.generated(seed, 1), simulator.circuit(), usual, n -> {})) {
      Run run = new Run(simulator.start(seed), feed);
      run.execute();
      return run.scorer().orElseThrow().score();
    }
  }
}
