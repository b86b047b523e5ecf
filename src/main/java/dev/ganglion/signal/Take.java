package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A labelled signal of known length that can be played any number of times, by any thread. */
public record Take(long length, Supplier<Generator> player) {
  /** Reads a whole signal into memory. A sample whose state is unknown has the state -1. */
  public static Take of(SignalSource source, String name) {
    DoubleStream.Builder values = DoubleStream.builder();
    IntStream.Builder truths = IntStream.builder();
    double[] sample = new double[source.width()];
    while (source.next(sample)) {
      Arrays.stream(sample).forEach(values);
      truths.add(source.truth());
    }
    int[] states = truths.build().toArray();
    if (Arrays.stream(states).allMatch(state -> state < 0)) {
      throw new InputException(name + ": no sample has a true state");
    }
    double[] all = values.build().toArray();
    return new Take(states.length, () -> stored(sample.length, all, states));
  }

  /** Starts from the first sample. The caller stops after the last. */
  public Generator play() {
    return player.get();
  }

  private static Generator stored(int channels, double[] values, int[] states) {
    return new Generator() {
      private int time;

      @Override
      public int channels() {
        return channels;
      }

      @Override
      public int next(double[] sample) {
        System.arraycopy(values, time * channels, sample, 0, channels);
        return states[time++];
      }
    };
  }
}
