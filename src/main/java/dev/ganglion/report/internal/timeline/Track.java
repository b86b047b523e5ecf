package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Something that is recorded at every step, in bounded memory, for one plot over time. */
public interface Track {
  /** So many last steps are also kept as they were, so that the longest run ends in full detail. */
  int TAIL = 4096;

  /** Takes the values of the step just taken. */
  void record();

  /** Thins what it holds to about half, to make the page fit. */
  default void shrink() {}

  /** Whether it has recorded anything worth a plot. */
  default boolean isTelling() {
    return true;
  }

  /** The track as {@code tracks.js} reads it, for a run that began at this step. */
  ObjectNode json(long firstStep);
}
