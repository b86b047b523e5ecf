package dev.ganglion.signal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * A signal that is read one sample at a time, so that memory does not grow with its length.
 *
 * <p>Every value is finite. Input that cannot be used throws {@link dev.ganglion.InputException}.
 */
public interface SignalSource extends AutoCloseable {
  /** Returns the names of the channels, one for each value of a sample. */
  List<String> channels();

  /** Returns the number of values in a sample. */
  default int width() {
    return channels().size();
  }

  /** Fills {@code sample} with the next sample, or returns false at the end of the signal. */
  boolean next(double[] sample);

  /** Tells whether each sample comes with its true state. */
  default boolean hasTruth() {
    return false;
  }

  /** Returns the true state of the sample last read, counted from 0, or -1 if it is unknown. */
  default int truth() {
    return -1;
  }

  /** Returns the names of the true states met so far, by number; empty if they have none. */
  default List<String> stateNames() {
    return List.of();
  }

  /** Returns the samples per second, where known. */
  default OptionalDouble sampleRate() {
    return OptionalDouble.empty();
  }

  /**
   * Returns when the sample last read was taken, in the file's own seconds from its first row. Gaps
   * in a time column count, and so do rows that were skipped. NaN means that the signal has no
   * clock of its own: divide the sample's number by {@link #sampleRate}, if that is known.
   *
   * @since 0.2
   */
  default double seconds() {
    return Double.NaN;
  }

  /**
   * Returns when the sample last read ends: one period after {@link #seconds}.
   *
   * @since 0.2
   */
  default double endSeconds() {
    return seconds() + 1 / sampleRate().orElse(Double.NaN);
  }

  /**
   * Returns the trial of the sample last read. It starts at 0, and rises whenever the file's column
   * of trials changes. Samples of different trials are not neighbours in time.
   *
   * @since 0.2
   */
  default int trial() {
    return 0;
  }

  /** Returns the number of samples in the whole signal, where known before it is read. */
  default OptionalLong length() {
    return OptionalLong.empty();
  }

  @Override
  default void close() {}
}
