package dev.ganglion.experiment.internal;

import dev.ganglion.signal.Generator;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.Take;
import java.util.List;
import java.util.stream.IntStream;

/** A generator's samples, read as a signal. */
public final class Playback implements SignalSource {
  private final Generator generator;
  private long left;
  private int state = -1;

  /** Plays without end. */
  public Playback(Generator generator) {
    this.generator = generator;
    left = Long.MAX_VALUE;
  }

  /** Plays a take from its first sample to its last. */
  public Playback(Take take) {
    generator = take.play();
    left = take.length();
  }

  @Override
  public List<String> channels() {
    int count = generator.channels();
    return IntStream.range(0, count).mapToObj(k -> count == 1 ? "y" : "y" + k).toList();
  }

  @Override
  public boolean next(double[] sample) {
    if (left == 0) {
      return false;
    }
    left--;
    state = generator.next(sample);
    return true;
  }

  @Override
  public boolean hasTruth() {
    return true;
  }

  @Override
  public int truth() {
    return state;
  }
}
