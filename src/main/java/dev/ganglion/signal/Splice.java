package dev.ganglion.signal;

import dev.ganglion.InputException;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A law for signals cut from recordings, one for each state. A dwell is a stretch from a random
 * offset; one that outlasts its recording plays all of it and goes on with a new stretch.
 */
public record Splice(List<Recording> recordings, Dwell dwell) {
  /** Checks that there is a recording. */
  public Splice {
    recordings = List.copyOf(recordings);
    if (recordings.isEmpty()) {
      throw new InputException("a spliced signal needs a recording");
    }
  }

  /** A one-channel signal with variance 1. */
  public Take take(long seed, long samples) {
    double gain = UnitVariance.gains(start(seed, 1), samples)[0];
    return new Take(samples, () -> start(seed, gain));
  }

  private Generator start(long seed, double gain) {
    StateSequence states = new StateSequence(recordings.size(), dwell, Seeds.stream(seed, 1));
    UniformRandomProvider offsets = Seeds.stream(seed, 2);
    return new Generator() {
      private int position;
      private int end;

      @Override
      public int channels() {
        return 1;
      }

      @Override
      public int next(double[] sample) {
        int state = states.next();
        Recording recording = recordings.get(state);
        if (position == end) {
          int stretch = (int) Math.min(states.remaining() + 1, recording.length());
          position = offsets.nextInt(recording.length() - stretch + 1);
          end = position + stretch;
        }
        sample[0] = gain * recording.value(position++);
        return state;
      }
    };
  }
}
