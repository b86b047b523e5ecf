package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** One channel of sound, at a common level and sample rate, ready to be spliced. */
public final class Recording {
  private final double[] values;

  private Recording(double[] values) {
    this.values = values;
  }

  /**
   * Reads a file, mixing audio down to one channel and resampling it if its rate is known. As in
   * the paper, the median becomes 0 and the 95% quantile of the magnitude 1.
   */
  public static Recording read(Path file, double sampleRate) {
    double[] original = samples(file, 0);
    double median = StatUtils.percentile(original, 50);
    double level =
        StatUtils.percentile(Arrays.stream(original).map(v -> Math.abs(v - median)).toArray(), 95);
    double[] resampled = samples(file, sampleRate);
    if (!(level > 0) || resampled.length == 0) {
      throw new InputException(file + ": is silent nearly throughout, so it cannot be spliced");
    }
    return new Recording(Arrays.stream(resampled).map(v -> (v - median) / level).toArray());
  }

  int length() {
    return values.length;
  }

  double value(int t) {
    return values[t];
  }

  /** The file's samples at a rate, or with 0 at its own. */
  private static double[] samples(Path file, double sampleRate) {
    try (SignalSource raw = new SignalReader().width(1).open(file)) {
      boolean resampled = sampleRate > 0 && raw.sampleRate().isPresent();
      SignalSource source = resampled ? Resampler.to(raw, sampleRate) : raw;
      DoubleStream.Builder values = DoubleStream.builder();
      double[] sample = new double[1];
      while (source.next(sample)) {
        values.add(sample[0]);
      }
      return values.build().toArray();
    }
  }
}
