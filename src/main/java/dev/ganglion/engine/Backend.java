package dev.ganglion.engine;

/** The two ways to run a circuit. On one JVM they agree bit for bit. */
public enum Backend {
  /** Generates and compiles Java. Where that is impossible, the circuit is interpreted instead. */
  COMPILED,
  /** Walks the program; much slower, but it defines no classes. */
  INTERPRETED
}
