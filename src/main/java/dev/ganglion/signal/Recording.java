package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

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
    double[] original;
    double ownRate;
    try (SignalSource source = open(file)) {
      original = samples(source);
      ownRate = source.sampleRate().orElse(sampleRate);
    }
    double median = StatUtils.percentile(original, 50);
    double level =
        StatUtils.percentile(Arrays.stream(original).map(v -> Math.abs(v - median)).toArray(), 95);
    if (!(level > 0)) {
      throw new InputException(file + ": is silent nearly throughout, so it cannot be spliced");
    }
    boolean lowered = ownRate > sampleRate;
    double[] read = original;
    if (ownRate != sampleRate) {
      try (SignalSource source = open(file)) {
        read = samples(Resampler.to(source, lowered ? 2 * sampleRate : sampleRate));
      }
    }
    if (read.length == 0) {
      throw new InputException(file + ": is too short to give a sample at this rate");
    }
    double[] scaled = Arrays.stream(read).map(v -> (v - median) / level).toArray();
    return new Recording(lowered ? halved(scaled) : scaled);
  }

  int length() {
    return values.length;
  }

  double value(int t) {
    return values[t];
  }

  private static SignalSource open(Path file) {
    return new SignalReader().width(1).open(file);
  }

  private static double[] samples(SignalSource source) {
    DoubleStream.Builder values = DoubleStream.builder();
    double[] sample = new double[1];
    while (source.next(sample)) {
      values.add(sample[0]);
    }
    return values.build().toArray();
  }

  /**
   * Halves the rate through an ideal low-pass filter. A streaming filter fades the top of the band,
   * and that costs the paper's circuit a tenth of its score on vowels.
   */
  private static double[] halved(double[] signal) {
    int size = 2 * Integer.highestOneBit(signal.length + 1);
    double[][] parts = {Arrays.copyOf(signal, size), new double[size]};
    FastFourierTransformer.transformInPlace(
        parts, DftNormalization.STANDARD, TransformType.FORWARD);
    for (double[] part : parts) {
      Arrays.fill(part, size / 4, size - size / 4 + 1, 0);
    }
    FastFourierTransformer.transformInPlace(
        parts, DftNormalization.STANDARD, TransformType.INVERSE);
    return IntStream.range(0, (signal.length + 1) / 2).mapToDouble(t -> parts[0][2 * t]).toArray();
  }
}
