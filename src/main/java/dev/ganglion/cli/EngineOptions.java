package dev.ganglion.cli;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a circuit is simulated. */
final class EngineOptions {
  @Option(
      names = "--engine",
      paramLabel = "NAME",
      description = "compiled (the default) or interpreted. The results are the same.")
  Backend backend = Backend.COMPILED;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the weights, wiring, noise and generated signal (default: 0).")
  @Nullable Long givenSeed;

  long seed() {
    return givenSeed == null ? 0 : givenSeed;
  }

  Simulator simulator(Circuit circuit) {
    return Simulator.of(circuit, backend);
  }
}
