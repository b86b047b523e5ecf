package dev.ganglion;

import dev.ganglion.circuit.Circuit;

/** Short circuit texts for tests. */
public final class TestCircuits {
  private TestCircuits() {}

  /** Parses the members of a circuit after its format, written with single quotes. */
  public static Circuit circuit(String members) {
    return Circuit.parse(("{'format': 1, " + members + "}").replace('\'', '"'), "my.json");
  }
}
