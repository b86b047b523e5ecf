package dev.ganglion.segment;

import dev.ganglion.InputException;
import dev.ganglion.segment.internal.States;
import dev.ganglion.segment.internal.StatesFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * States that a {@link Segmenter} has learned. They label other recordings with the same channels,
 * units and sample rate: whole ones through {@link Segmenter#using}, or sample by sample.
 *
 * <pre>{@code
 * ToIntFunction<double[]> labeller = LearnedStates.read(file).live(1);
 * int state = labeller.applyAsInt(sample);
 * }</pre>
 *
 * <p>They never change, and every later release opens their file.
 *
 * @since 0.2
 */
public final class LearnedStates {
  final States states;

  LearnedStates(States states) {
    this.states = states;
  }

  /**
   * Reads a file of states.
   *
   * @throws InputException if it is damaged, or holds something else
   */
  public static LearnedStates read(Path file) {
    return new LearnedStates(StatesFile.read(file));
  }

  /** Writes them, and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    StatesFile.write(states, out);
  }

  /** The number of states. */
  public int count() {
    return states.count();
  }

  /** The names of the channels that they were learned from. */
  public List<String> channels() {
    return states.channels();
  }

  /**
   * Checks the channels of a signal, and returns a warning if they have other names.
   *
   * @throws InputException if there are more or fewer
   */
  public List<String> check(List<String> signalChannels) {
    return states.check(signalChannels);
  }

  /**
   * Starts to label a signal as it arrives. The function takes each sample in turn, and returns its
   * state at once. It cannot look ahead, so it reports each switch late.
   *
   * @param minLength the fewest samples for which a label is held
   */
  public ToIntFunction<double[]> live(int minLength) {
    ToIntFunction<double[]> labeller = states.live(minLength);
    return sample -> {
      if (sample.length != channels().size() || !Arrays.stream(sample).allMatch(Double::isFinite)) {
        throw new InputException(
            "a sample must be %d finite number(s), not %s"
                .formatted(channels().size(), Arrays.toString(sample)));
      }
      return labeller.applyAsInt(sample);
    };
  }
}
