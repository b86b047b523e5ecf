package dev.ganglion.benchmark;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Simulation;
import java.lang.management.ManagementFactory;
import java.util.List;

/** The time and memory that cuba takes as it grows, with 80 synapses for each neuron. */
public final class ScalingBenchmark {
  /** A small network takes more steps, so that the JIT is done before the timed pass. */
  private static final int NEURON_STEPS = 400_000_000;

  private ScalingBenchmark() {}

  public static void main(String[] args) {
    Circuit cuba = Circuit.shipped("cuba");
    for (int warmUp = 0; warmUp < 10; warmUp++) {
      Simulation.of(cuba, warmUp);
    }
    System.out.println("neurons  build (s)  memory (MB)  step (us)");
    for (int neurons : List.of(4000, 40_000, 400_000)) {
      measure(cuba.with("neurons", neurons), neurons);
    }
  }

  private static void measure(Circuit circuit, int neurons) {
    long empty = liveBytes();
    long start = System.nanoTime();
    Simulation simulation = Simulation.of(circuit, 0);
    double build = (System.nanoTime() - start) / 1e9;
    double memory = (liveBytes() - empty) / 1e6;
    int steps = NEURON_STEPS / neurons;
    for (int pass = 0; pass < 2; pass++) {
      start = System.nanoTime();
      for (int step = 0; step < steps; step++) {
        simulation.step();
      }
    }
    double step = (System.nanoTime() - start) / 1e3 / steps;
    System.out.printf("%7d  %9.3f  %11.1f  %9.1f%n", neurons, build, memory, step);
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
