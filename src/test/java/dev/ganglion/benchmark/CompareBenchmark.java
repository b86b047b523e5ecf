package dev.ganglion.benchmark;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.Run;
import dev.ganglion.signal.SignalSource;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What it costs to compare subspace with its written closed form, over running it alone. The
 * samples are cheap to draw, so that they do not hide the cost.
 */
public final class CompareBenchmark {
  private static final long STEPS = 1_000_000;

  private CompareBenchmark() {}

  public static void main(String[] args) {
    for (int round = 0; round < 3; round++) {
      double alone = seconds(false);
      double compared = seconds(true);
      System.gc();
      System.out.printf(
          "run %.2f s, compare %.2f s, ratio %.2f, heap %d MB%n",
          alone,
          compared,
          compared / alone,
          ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20);
    }
  }

  private static double seconds(boolean compares) {
    Circuit circuit = Circuit.shipped("subspace");
    Feed.Plan plan = new Feed.Plan(null, null, STEPS, null);
    Run run =
        new Run(
            Simulation.of(circuit, 0),
            new Feed(Origin.pipe("noise", noise(circuit.inputWidth())), circuit, plan, n -> {}));
    Comparison comparison = compares ? Comparison.withClosedForm(run, 1e-7) : null;
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    run.execute();
    if (comparison != null && comparison.firstMismatch().isPresent()) {
      throw new AssertionError(comparison.firstMismatch());
    }
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
  }

  private static SignalSource noise(int width) {
    SplittableRandom random = new SplittableRandom(0);
    return new SignalSource() {
      @Override
      public List<String> channels() {
        return IntStream.range(0, width).mapToObj(k -> "x" + k).toList();
      }

      @Override
      public boolean next(double[] sample) {
        for (int k = 0; k < width; k++) {
          sample[k] = (k < 3 ? 4 : 1) * (random.nextDouble() - 0.5);
        }
        return true;
      }
    };
  }
}
