package dev.ganglion.segment.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Prepares a signal for the circuits: picks its channels, scales them, and takes drift out. */
record Scaling(int width, List<Channel> channels) {
  private static final int MOST_MEASURED = 20_000;

  /** The number of blocks over which a drift shows. */
  private static final int FAR = 12;

  /** The number of samples to which a drift is fitted. */
  private static final int DRIFT_SPAN = 1200;

  /**
   * A channel in use.
   *
   * @param largestStep in units; it keeps a wild outlier from swamping an average
   * @param steadiness 1 if the level stays put between jumps, down to 0 if it drifts
   */
  record Channel(int index, double centre, double unit, double largestStep, double steadiness) {}

  /** Leaves out the channels without noise, such as markers and clocks, unless all are so. */
  static Scaling measure(Samples raw) {
    List<Channel> varying = new ArrayList<>();
    List<Channel> noisy = new ArrayList<>();
    for (int c = 0; c < raw.width; c++) {
      int index = c;
      IntToDoubleFunction value = t -> raw.get(t, index);
      Channel channel = measure(index, value, raw.length());
      if (channel.unit() > 0) {
        varying.add(channel);
        if (roughness(value, raw) > 1e-3 * channel.unit()) {
          noisy.add(channel);
        }
      }
    }
    List<Channel> used = noisy.isEmpty() ? varying : noisy;
    return new Scaling(
        raw.width, used.isEmpty() ? List.of(new Channel(0, raw.get(0, 0), 1, 1, 1)) : used);
  }

  private static Channel measure(int index, IntToDoubleFunction value, int length) {
    double[] sorted = IntStream.range(0, length).mapToDouble(value).sorted().toArray();
    int tail = length > 100 ? 1 + length / 1000 : 0;
    if (sorted[tail] == sorted[length - 1 - tail]) {
      tail = 0;
    }
    double low = sorted[tail];
    double high = sorted[length - 1 - tail];
    if (low == high) {
      return new Channel(index, low, 0, 0, 1);
    }
    // Shares of the range, whose squares neither overflow nor vanish.
    IntToDoubleFunction share =
        t -> Math.max(0, Math.min(1, (value.applyAsDouble(t) - low) / (high - low)));
    Arrays.setAll(sorted, share);
    double deviation = Math.sqrt(StatUtils.populationVariance(sorted));
    double centre = low + StatUtils.mean(sorted) * (high - low);
    return new Channel(index, centre, deviation * (high - low), 2 / deviation, steadiness(sorted));
  }

  /**
   * A drifting level keeps its direction, or moves further in several blocks than in one. Rare
   * jumps do neither.
   */
  private static double steadiness(double[] values) {
    int blocks = Blocks.count(values.length);
    if (blocks < 30) {
      return 1;
    }
    int length = values.length / blocks;
    double[] means = new double[blocks];
    Arrays.setAll(means, b -> StatUtils.mean(values, b * length, length));
    long rises = IntStream.range(FAR, blocks).filter(b -> means[b] > means[b - FAR]).count();
    long falls = IntStream.range(FAR, blocks).filter(b -> means[b] < means[b - FAR]).count();
    if (Math.max(rises, falls) > 0.8 * (blocks - FAR)) {
      return 0;
    }
    double far =
        Math.min(move(means, FAR / 2), Math.min(move(means, 3 * FAR / 4), move(means, FAR)));
    return Math.max(0, Math.min(1, (move(means, 1) / far - 0.45) / 0.25));
  }

  private static double move(double[] means, int lag) {
    double[] moves = new double[means.length - lag];
    Arrays.setAll(moves, b -> Math.abs(means[b + lag] - means[b]));
    return StatUtils.percentile(moves, 30) + 1e-12;
  }

  /** The second difference that a tenth of the samples exceed, outside silence. */
  private static double roughness(IntToDoubleFunction value, Samples raw) {
    double[] bends =
        IntStream.iterate(2, t -> t < raw.length(), t -> t + 1 + raw.length() / MOST_MEASURED)
            .filter(t -> !raw.repeats(t))
            .mapToDouble(
                t ->
                    Math.abs(
                        value.applyAsDouble(t)
                            - 2 * value.applyAsDouble(t - 1)
                            + value.applyAsDouble(t - 2)))
            .toArray();
    return StatUtils.percentile(bends, 90);
  }

  Samples apply(Samples raw) {
    int used = channels.size();
    double[] scaled = new double[raw.length() * used];
    for (int trial = 0; trial < raw.trials(); trial++) {
      int first = raw.starts[trial];
      int end = raw.starts[trial + 1];
      for (int c = 0; c < used; c++) {
        Filter filter = new Filter(channels.get(c));
        int index = channels.get(c).index();
        // It learns the drift backwards first, or its own settling would look like a state.
        for (int t = Math.min(end - 1, first + DRIFT_SPAN); t > first; t--) {
          filter.next(raw.get(t, index));
        }
        filter.slope = -filter.slope;
        for (int t = first; t < end; t++) {
          scaled[t * used + c] = filter.next(raw.get(t, index));
        }
      }
    }
    return new Samples(scaled, used, raw.starts);
  }

  /** A causal filter for one trial. It returns the same array each time. */
  UnaryOperator<double[]> start() {
    List<Filter> filters = channels.stream().map(Filter::new).toList();
    double[] scaled = new double[filters.size()];
    return sample -> {
      for (int c = 0; c < scaled.length; c++) {
        scaled[c] = filters.get(c).next(sample[channels.get(c).index()]);
      }
      return scaled;
    };
  }

  /** Follows a drift by Holt's method: a running level and a running slope. */
  private static final class Filter {
    private final Channel channel;
    private double limited;
    private double level;
    private double slope;
    private double output;
    private int seen;

    Filter(Channel channel) {
      this.channel = channel;
    }

    double next(double value) {
      double before = limited;
      double wanted = (value - channel.centre()) / channel.unit();
      limited =
          Math.max(
              before - channel.largestStep(), Math.min(before + channel.largestStep(), wanted));
      if (channel.steadiness() > 0) {
        return limited;
      }
      if (limited != before) { // Silence stays silent.
        seen = Math.min(seen + 1, DRIFT_SPAN);
        double error = limited - level - slope;
        // These gains give the least-squares line through the samples seen.
        level += slope + error * (4 * seen - 2) / (seen * (seen + 1));
        slope += seen == 1 ? 0 : error * 6 / (seen * (seen + 1));
        output = seen <= 2 ? 0 : error;
      }
      return output;
    }
  }
}
