package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;

/** Finds the scale of a generated signal by playing it once. */
final class UnitVariance {
  private UnitVariance() {}

  /** The factor for each channel that gives the next samples variance 1; 1 if they do not vary. */
  static double[] gains(Generator trial, long samples) {
    double[] sample = new double[trial.channels()];
    StandardDeviation[] deviations = new StandardDeviation[sample.length];
    Arrays.setAll(deviations, c -> new StandardDeviation(false));
    for (long t = 0; t < samples; t++) {
      trial.next(sample);
      for (int c = 0; c < sample.length; c++) {
        deviations[c].increment(sample[c]);
      }
    }
    double[] spreads =
        Arrays.stream(deviations).mapToDouble(StandardDeviation::getResult).toArray();
    if (samples > 0 && !Arrays.stream(spreads).allMatch(Double::isFinite)) {
      throw overflow();
    }
    return Arrays.stream(spreads).map(spread -> spread > 0 ? 1 / spread : 1).toArray();
  }

  static InputException overflow() {
    return new InputException(
        "the generated signal grows without bound: use stable processes, or longer dwells");
  }
}
