package dev.ganglion.experiment;

import dev.ganglion.experiment.internal.paper.ArSignals;

/** The paper's results on signals of two alternating AR(3) processes. */
public final class ArStudies {

  private ArStudies() {}

  /** Table 1, with the rolling scores and the oracles of the figures around it. */
  public static Reproduction table1(Batch batch) {
    return ArSignals.table1(batch);
  }

  /** Every combination of soft clustering, persistence and averaging. */
  public static Reproduction enhancements(Batch batch) {
    return ArSignals.enhancements(batch);
  }

  /** How well the weights are learned, and how that bears on the score. */
  public static Reproduction weights(Batch batch) {
    return ArSignals.weights(batch);
  }

  /** The expected-score formula, as printed and as corrected, against the circuits. */
  public static Reproduction theory(Batch batch) {
    return ArSignals.theory(batch);
  }
}
