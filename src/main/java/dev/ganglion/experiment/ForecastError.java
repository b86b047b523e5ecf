package dev.ganglion.experiment;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/** How far a circuit's forecasts were from the samples that followed. */
public final class ForecastError {
  private final double[] squares;
  private final Variance[] variances;

  ForecastError(int channels) {
    squares = new double[channels];
    variances = new Variance[channels];
    Arrays.setAll(variances, channel -> new Variance(false));
  }

  void add(int channel, double value, double forecast) {
    squares[channel] += (value - forecast) * (value - forecast);
    variances[channel].increment(value);
  }

  /** The root of the mean squared error over all channels, in the signal's units. */
  public double rootMeanSquare() {
    return Math.sqrt(channels().mapToDouble(this::meanSquare).average().orElse(Double.NaN));
  }

  /** The mean squared error over the variance, averaged over the channels that vary; else NaN. */
  public double relative() {
    return channels()
        .filter(channel -> variances[channel].getResult() > 0)
        .mapToDouble(channel -> meanSquare(channel) / variances[channel].getResult())
        .average()
        .orElse(Double.NaN);
  }

  private IntStream channels() {
    return IntStream.range(0, squares.length);
  }

  private double meanSquare(int channel) {
    return squares[channel] / (double) variances[channel].getN();
  }
}
