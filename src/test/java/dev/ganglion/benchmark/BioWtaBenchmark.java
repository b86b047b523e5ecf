package dev.ganglion.benchmark;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Probe;
import dev.ganglion.engine.Simulation;
import dev.ganglion.experiment.Feed;
import dev.ganglion.experiment.Origin;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Compiled biowta against a hand-written loop, per sample of a paper signal. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(BioWtaBenchmark.SAMPLES)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
public class BioWtaBenchmark {
  static final int SAMPLES = 200_000;

  private final double[] signal = new double[SAMPLES];
  private Simulation simulation;
  private Probe z;
  private HandWrittenBioWta loop;

  @Setup
  public void startBothAndCheckThatTheyAgree() {
    Circuit circuit = Circuit.shipped("biowta");
    Feed.Plan usual = new Feed.Plan(null, null, null, null);
    try (Feed feed = new Feed(Origin.generated(0, 1), circuit, usual, notice -> {})) {
      double[] sample = new double[1];
      for (int k = 0; feed.next(sample); k++) {
        signal[k] = sample[0];
      }
    }
    simulation = Simulation.of(circuit, 0);
    z = simulation.probe("z");
    loop = new HandWrittenBioWta(circuit.parameters(), simulation.weights("w"));
    if (compiled() != handWritten()) {
      throw new IllegalStateException("the two do not do the same arithmetic");
    }
  }

  @Benchmark
  public double compiled() {
    for (double sample : signal) {
      simulation.step(sample);
    }
    return z.get(0);
  }

  @Benchmark
  public double handWritten() {
    for (double sample : signal) {
      loop.step(sample);
    }
    return loop.z[0];
  }

  public static void main(String[] args) throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(BioWtaBenchmark.class.getName())
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true);
    Map<String, RunResult> results = new HashMap<>();
    new Runner(options.build()).run().forEach(r -> results.put(r.getPrimaryResult().getLabel(), r));
    RunResult compiled = results.get("compiled");
    System.out.printf(
        "%ncompiled / hand-written: %.2f; allocated in a step: %.4f bytes%n",
        compiled.getPrimaryResult().getScore()
            / results.get("handWritten").getPrimaryResult().getScore(),
        compiled.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
  }
}
