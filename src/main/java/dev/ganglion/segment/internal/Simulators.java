package dev.ganglion.segment.internal;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.engine.Backend;
import dev.ganglion.engine.Simulator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps some compiled circuits, since compiling one takes longer than playing a short recording.
 */
final class Simulators {
  private static final int MOST_KEPT = 12;

  private record Key(String circuit, Map<String, Double> parameters) {}

  private static final Map<Key, Simulator> KEPT = new ConcurrentHashMap<>();

  private Simulators() {}

  static Simulator shipped(String circuit, Map<String, Double> parameters) {
    if (KEPT.size() > MOST_KEPT) {
      KEPT.clear();
    }
    return KEPT.computeIfAbsent(
        new Key(circuit, parameters),
        key -> Simulator.of(Circuit.shipped(circuit).with(parameters), Backend.COMPILED));
  }
}
