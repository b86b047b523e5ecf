package dev.ganglion.signal;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.Clock;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * Changes a signal's sample rate as it streams, through a Kaiser-windowed sinc filter.
 *
 * <p>The filter is flat to 91% of the lower Nyquist frequency, and 80 dB down from 109% on. A lower
 * cutoff would leave the top of the band empty, and predictors would spend their few weights on
 * that hole. The filter adds no delay: output n lies at time n / rate. The first and last values
 * extend outwards.
 */
public final class Resampler implements SignalSource {
  private static final int CROSSINGS = 36;
  private static final double KAISER_BETA = 8.4;
  private static final int POINTS_PER_CROSSING = 512;
  private static final double LARGEST_RATIO = 10_000;
  private static final long MOST_BUFFERED_VALUES = 1 << 24;
  private static final double[] KERNEL = kernel();

  private final SignalSource source;
  private final double from;
  private final double to;
  private final double crossingsPerSample;
  private final int reach;
  private final double[][] history;
  private final int[] truths;
  private final int[] trials;

  /** How much later than at the even rate each sample was taken, as it is after a gap. */
  private final double[] delays;

  private final double[] incoming;
  private final double[] weights;
  private final int mask;
  private long read;
  private long written;
  private boolean ended;
  private int truth = -1;
  private int trial;
  private double delay;

  private Resampler(SignalSource source, double from, double to) {
    this.source = source;
    this.from = from;
    this.to = to;
    crossingsPerSample = Math.min(1, to / from);
    reach = (int) Math.ceil(CROSSINGS / crossingsPerSample);
    int size = Integer.highestOneBit(2 * reach + 1) * 2;
    if ((long) size * source.width() > MOST_BUFFERED_VALUES) {
      throw new InputException("cannot resample " + source.width() + " channels by so much");
    }
    mask = size - 1;
    history = new double[source.width()][size];
    truths = new int[size];
    trials = new int[size];
    delays = new double[size];
    incoming = new double[source.width()];
    weights = new double[2 * reach + 1];
  }

  /** Returns the signal at another rate. Its own rate must be known. */
  public static SignalSource to(SignalSource source, double hertz) {
    if (source.sampleRate().isEmpty()) {
      throw Message.of(
              "cannot resample a signal whose own rate is unknown; give it with %s",
              Message.setting("sampleRate", "HZ"))
          .error();
    }
    double from = source.sampleRate().getAsDouble();
    if (!(hertz >= from / LARGEST_RATIO && hertz <= from * LARGEST_RATIO)) {
      throw new InputException(
          "cannot resample from %s Hz to %s Hz: the rates must be within a factor of 10,000"
              .formatted(Cells.of(from), Cells.of(hertz)));
    }
    return hertz == from ? source : new Resampler(source, from, hertz);
  }

  private static double[] kernel() {
    double[] kernel = new double[CROSSINGS * POINTS_PER_CROSSING + 1];
    kernel[0] = besselI0(KAISER_BETA);
    for (int point = 1; point < kernel.length; point++) {
      double x = (double) point / POINTS_PER_CROSSING;
      double window = besselI0(KAISER_BETA * Math.sqrt(1 - (x / CROSSINGS) * (x / CROSSINGS)));
      kernel[point] = window * StrictMath.sin(Math.PI * x) / (Math.PI * x);
    }
    return kernel;
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }

  @Override
  public boolean next(double[] sample) {
    double position = (double) written * from / to;
    long centre = (long) position;
    readThrough(centre + reach);
    if (centre >= read) {
      return false;
    }
    double total = weigh(position - (double) centre);
    for (int channel = 0; channel < history.length; channel++) {
      double[] values = history[channel];
      // Filtering differences keeps a constant exact, with no rounding noise to normalise.
      double base = values[slot(centre)];
      double sum = 0;
      for (int tap = 0; tap < weights.length; tap++) {
        sum += weights[tap] * (values[slot(centre - reach + tap)] - base);
      }
      sample[channel] = base + sum / total;
      if (!Double.isFinite(sample[channel])) {
        throw new InputException("sample " + centre + ": the values are too large to resample");
      }
    }
    truth = truths[slot(Math.round(position))];
    trial = trials[slot(centre)];
    delay = delays[slot(centre)];
    written++;
    return true;
  }

  private void readThrough(long index) {
    while (!ended && read <= index) {
      ended = !source.next(incoming);
      if (!ended) {
        int slot = (int) (read++ & mask);
        for (int channel = 0; channel < history.length; channel++) {
          history[channel][slot] = incoming[channel];
        }
        truths[slot] = source.truth();
        trials[slot] = source.trial();
        delays[slot] = source.seconds() - (double) (read - 1) / from;
      }
    }
  }

  private int slot(long index) {
    return (int) (Math.max(0, Math.min(index, read - 1)) & mask);
  }

  private double weigh(double fraction) {
    double total = 0;
    for (int tap = 0; tap < weights.length; tap++) {
      double x = Math.abs(tap - reach - fraction) * crossingsPerSample * POINTS_PER_CROSSING;
      int point = (int) x;
      weights[tap] =
          point + 1 < KERNEL.length
              ? KERNEL[point] + (x - point) * (KERNEL[point + 1] - KERNEL[point])
              : 0;
      total += weights[tap];
    }
    return total;
  }

  @Override
  public List<String> channels() {
    return source.channels();
  }

  @Override
  public boolean hasTruth() {
    return source.hasTruth();
  }

  @Override
  public int truth() {
    return truth;
  }

  @Override
  public int trial() {
    return trial;
  }

  @Override
  public double seconds() {
    return timeOf(written - 1);
  }

  @Override
  public double endSeconds() {
    return timeOf(written);
  }

  private double timeOf(long sample) {
    double time = (double) sample / to + delay;
    return delay == 0 ? time : Clock.denoised(time, 1e-6 / Math.max(from, to));
  }

  @Override
  public List<String> stateNames() {
    return source.stateNames();
  }

  @Override
  public OptionalDouble sampleRate() {
    return OptionalDouble.of(to);
  }

  @Override
  public OptionalLong length() {
    return source.length().stream().map(n -> (long) Math.ceil((double) n * to / from)).findAny();
  }

  @Override
  public void close() {
    source.close();
  }
}
