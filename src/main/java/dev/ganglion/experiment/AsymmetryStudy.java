package dev.ganglion.experiment;

import dev.ganglion.experiment.internal.paper.Asymmetry;

/** Whether one process of a pair is mislabelled more often than the other, run after run. */
public final class AsymmetryStudy {

  private AsymmetryStudy() {}

  /** Runs so many signals from each of the batch's pairs of processes. */
  public static Reproduction run(Batch batch, int runs) {
    return Asymmetry.run(batch, runs);
  }
}
