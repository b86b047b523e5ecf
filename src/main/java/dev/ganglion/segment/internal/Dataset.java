package dev.ganglion.segment.internal;

import dev.ganglion.InputException;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.signal.SignalSource;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Whole recordings in memory, end to end, with their trials, times and true states. */
public final class Dataset {
  private static final int MOST_CHANNELS = 200;
  private static final int MOST_VALUES = 1_000_000_000;

  /**
   * Samples that are neighbours in time.
   *
   * @param number counted within its recording
   * @param origin the place of its recording's first sample among all samples
   * @param period the seconds a sample, or NaN
   */
  public record Trial(int recording, int number, int origin, int start, double period) {}

  public final List<String> channels;
  public final List<Trial> trials = new ArrayList<>();
  public final List<String> stateNames = new ArrayList<>();
  public final List<String> warnings = new ArrayList<>();
  public final OptionalDouble sampleRate;
  final Samples samples;
  private final double[] seconds;
  private final int[] truth;

  /** Reads each recording to its end. The names stand in messages. */
  public Dataset(List<? extends SignalSource> recordings, List<String> names) {
    if (recordings.isEmpty()) {
      throw new InputException("there is no recording to segment");
    }
    channels = List.copyOf(recordings.get(0).channels());
    sampleRate = recordings.get(0).sampleRate();
    DoubleStream.Builder values = DoubleStream.builder();
    DoubleStream.Builder times = DoubleStream.builder();
    IntStream.Builder states = IntStream.builder();
    double[] sample = new double[channels.size()];
    int count = 0;
    for (int r = 0; r < recordings.size(); r++) {
      SignalSource source = recordings.get(r);
      check(source, names.get(r), names.get(0));
      double rate = source.sampleRate().orElse(Double.NaN);
      int origin = count;
      for (int trial = -1; source.next(sample); count++) {
        if (source.trial() != trial) {
          trial = source.trial();
          trials.add(new Trial(r, trial, origin, count, 1 / rate));
        }
        if ((count + 1L) * sample.length > MOST_VALUES) {
          throw new InputException(
              names.get(r) + ": over the limit of 1,000,000,000 values in all");
        }
        for (double value : sample) {
          values.add(value);
        }
        times.add(Double.isNaN(source.seconds()) ? (count - origin) / rate : source.seconds());
        states.add(stateOf(source));
      }
      if (count == origin) {
        throw new InputException(names.get(r) + ": has no samples");
      }
    }
    int[] starts =
        IntStream.concat(trials.stream().mapToInt(Trial::start), IntStream.of(count)).toArray();
    samples = new Samples(values.build().toArray(), sample.length, starts);
    seconds = times.build().toArray();
    truth = states.build().toArray();
  }

  private void check(SignalSource source, String name, String first) {
    if (source.width() < 1 || source.width() > MOST_CHANNELS) {
      throw new InputException(
          "%s: has %d channels, and 1 to %d can be segmented. Each row must be one sample."
              .formatted(name, source.width(), MOST_CHANNELS));
    }
    compare(name, source.channels(), first, channels, warnings);
    double ratio = source.sampleRate().orElse(Double.NaN) / sampleRate.orElse(Double.NaN);
    if (Math.abs(ratio - 1) > 0.01) {
      warnings.add(
          "%s has another sample rate than %s, so the same state looks different in them"
              .formatted(name, first));
    }
  }

  /** Channels are matched by their place, so other names are worth a warning. */
  static void compare(
      String name, List<String> own, String other, List<String> expected, List<String> warnings) {
    String both = "%s has the channels %s, but %s has %s".formatted(name, own, other, expected);
    if (own.size() != expected.size()) {
      throw new InputException(both);
    }
    if (!own.equals(expected)) {
      warnings.add(both + "; they were matched in that order");
    }
  }

  /** Files number their true states each in its own way, so they are matched by name. */
  private int stateOf(SignalSource source) {
    int own = source.truth();
    if (own < 0) {
      return -1;
    }
    List<String> known = source.stateNames();
    String name = own < known.size() ? known.get(own) : Integer.toString(own);
    if (!stateNames.contains(name)) {
      stateNames.add(name);
    }
    return stateNames.indexOf(name);
  }

  public int length() {
    return samples.length();
  }

  public double value(int sample, int channel) {
    return samples.get(sample, channel);
  }

  /** The time in the sample's own recording, or NaN. */
  public double seconds(int sample) {
    return seconds[sample];
  }

  /** The true state as an index into {@link #stateNames}, or -1. */
  public int truth(int sample) {
    return truth[sample];
  }

  /** Counts how the labels fall on the true states, as far as those are known. */
  public Confusion score(int[] labels) {
    Confusion confusion = new Confusion();
    for (int t = 0; t < labels.length; t++) {
      if (truth[t] >= 0) {
        confusion.add(truth[t], labels[t]);
      }
    }
    return confusion;
  }

  /** The place of a recording's first sample among all samples. */
  public int origin(int recording) {
    return trials.stream().filter(t -> t.recording == recording).findFirst().orElseThrow().origin;
  }

  /** The sample after the last of a trial. */
  public int end(int trial) {
    return samples.starts[trial + 1];
  }
}
