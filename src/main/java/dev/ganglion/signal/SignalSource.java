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

  /** Returns the number of samples in the whole signal, where known before it is read. */
  default OptionalLong length() {
    return OptionalLong.empty();
  }

  @Override
  default void close() {}
}
