package dev.ganglion.metrics;

import java.util.List;

/** A measure over time: value {@code i} belongs to sample {@code i * step}. */
public record Curve(long step, List<Double> values) {
  /** Copies the values. */
  public Curve {
    values = List.copyOf(values);
  }
}
