package dev.ganglion.experiment;

/** A circuit or a closed form that is labelling one signal. */
interface Segmenter {
  /** Takes a sample and returns its label. */
  int label(double[] sample);

  /** The AR coefficients that it has learned, one row a model; no rows if it learns none. */
  double[][] predictors();

  /** Whether its outputs have stopped being finite. A circuit throws instead. */
  default boolean hasDiverged() {
    return false;
  }
}
