package dev.ganglion.engine;

/**
 * The two ways to run a circuit. They do the same operations in the same order, so on one JVM they
 * agree bit for bit. The interpreter starts sooner, which suits a run of a few steps.
 *
 * <pre>{@code
 * double[][] initial = Simulator.of(circuit, Backend.INTERPRETED).start(1).weights("w");
 * }</pre>
 */
public enum Backend {
  /** Generates and compiles Java. Where that is impossible, the circuit is interpreted instead. */
  COMPILED,
  /** Walks the program; much slower, but it defines no classes. */
  INTERPRETED
}
