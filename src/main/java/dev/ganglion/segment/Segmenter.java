package dev.ganglion.segment;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import dev.ganglion.segment.internal.Dataset;
import dev.ganglion.segment.internal.Search;
import dev.ganglion.segment.internal.States;
import dev.ganglion.signal.SignalSource;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the states of whole recordings, as the {@code segment} command does. It needs no setting.
 *
 * <pre>{@code
 * Segmentation found = new Segmenter().segment(1, samples); // One channel
 * int[] labels = found.labels();
 * Segmentation other = new Segmenter().using(found.learned()).segment(1, otherSamples);
 * }</pre>
 *
 * <p>Each setting changes this object and returns it. The same input and settings give the same
 * result. Bad input throws {@link InputException}, and interrupting the thread ends the work with a
 * {@link java.util.concurrent.CancellationException}.
 *
 * @since 0.2
 */
public final class Segmenter {
  private int states;
  private int minLength = 1;
  private long seed;
  private @Nullable LearnedStates known;
  private DoubleConsumer progress = share -> {};

  /** A segmenter that finds the number of states itself. */
  public Segmenter() {}

  /** Sets the number of states, from 1 to 40. */
  public Segmenter states(int count) {
    if (count < 1 || count > Search.MOST_STATES) {
      throw Message.of("%s must be from 1 to %s", Message.setting("states"), Search.MOST_STATES)
          .error();
    }
    states = count;
    return this;
  }

  /** Allows no segment of fewer samples, unless its whole trial is shorter. */
  public Segmenter minLength(int samples) {
    if (samples < 1) {
      throw Message.of("%s must be 1 sample or more", Message.setting("minLength")).error();
    }
    minLength = samples;
    return this;
  }

  /** Sets the seed of the circuits' random weights, which is 0 at first. */
  public Segmenter seed(long value) {
    seed = value;
    return this;
  }

  /** Labels with states that were learned before, and learns none. */
  public Segmenter using(LearnedStates learned) {
    known = learned;
    return this;
  }

  /** Reports the rough share of the work done, many times a second. Throw from it to stop. */
  public Segmenter progress(DoubleConsumer listener) {
    progress = listener;
    return this;
  }

  /**
   * Finds one set of states for recordings in arrays. Each array has one sample after another, with
   * a number for each channel. The arrays are not changed.
   */
  public Segmentation segment(int channels, double[]... recordings) {
    return segment(
        IntStream.range(0, recordings.length)
            .mapToObj(r -> new ArraySignal(name(r), channels, recordings[r]))
            .toList());
  }

  /** Finds one set of states for some signals. It reads each to its end, and leaves it open. */
  public Segmentation segment(List<? extends SignalSource> recordings) {
    return segment(
        recordings, IntStream.range(0, recordings.size()).mapToObj(Segmenter::name).toList());
  }

  /** The same, with a name for each signal to use in messages. */
  public Segmentation segment(List<? extends SignalSource> recordings, List<String> names) {
    if (known != null && states > 0 && states != known.count()) {
      throw Message.of(
              "%s does not fit the %s states that were learned",
              Message.setting("states", states), known.count())
          .error();
    }
    Dataset data = new Dataset(recordings, names);
    States.Result result =
        known == null
            ? States.learn(data, states, minLength, seed, progress)
            : known.states.label(data, minLength, progress);
    progress.accept(1);
    return new Segmentation(data, result);
  }

  private static String name(int recording) {
    return "recording " + recording;
  }

  private static final class ArraySignal implements SignalSource {
    private final String name;
    private final List<String> channels;
    private final double[] values;
    private int read;

    ArraySignal(String name, int width, double[] values) {
      if (width < 1 || values.length % width != 0) {
        throw new InputException(
            "%s: %d numbers are no whole samples of %d channels"
                .formatted(name, values.length, width));
      }
      this.name = name;
      this.values = values;
      channels = IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList();
    }

    @Override
    public List<String> channels() {
      return channels;
    }

    @Override
    public boolean next(double[] sample) {
      if (read == values.length) {
        return false;
      }
      for (int c = 0; c < sample.length; c++, read++) {
        sample[c] = values[read];
        if (!Double.isFinite(sample[c])) {
          throw new InputException(
              "%s: sample %d is %s".formatted(name, read / sample.length, sample[c]));
        }
      }
      return true;
    }
  }
}
