package dev.ganglion.segment;

import dev.ganglion.segment.internal.Dataset;
import dev.ganglion.segment.internal.States;
import java.util.ArrayList;
import java.util.List;

/**
 * The states of some recordings: a label for each sample, and the segments that those form. States
 * are numbered from 0, in the order in which they first occurred when they were learned.
 *
 * @since 0.2
 */
public final class Segmentation {
  /**
   * A stretch of one trial in one state. Everything is counted from 0.
   *
   * @param start its first sample, counted in its own recording
   * @param end the sample after its last
   * @param confidence from 0 to 1; it ranks segments, and is no probability
   * @param startSeconds in the recording's own time, or NaN without a sample rate
   */
  public record Segment(
      int recording,
      int trial,
      int start,
      int end,
      int state,
      double confidence,
      double startSeconds,
      double endSeconds) {}

  private final Dataset data;
  private final int[] labels;
  private final List<Segment> segments = new ArrayList<>();
  private final List<String> warnings;
  private final LearnedStates learned;

  Segmentation(Dataset data, States.Result result) {
    this.data = data;
    labels = result.labels();
    warnings = List.copyOf(result.warnings);
    learned = new LearnedStates(result.states);
    for (int k = 0; k < data.trials.size(); k++) {
      Dataset.Trial trial = data.trials.get(k);
      int start = trial.start();
      for (int end = start + 1; end <= data.end(k); end++) {
        if (end == data.end(k) || labels[end] != labels[start]) {
          double until = data.seconds(end - 1) + trial.period();
          // Rounding and jitter leave no gap and no overlap, but a true gap stays.
          boolean joined = end < data.end(k) && data.seconds(end) < until + trial.period() / 2;
          segments.add(
              new Segment(
                  trial.recording(),
                  trial.number(),
                  start - trial.origin(),
                  end - trial.origin(),
                  labels[start],
                  result.confidence(start, end),
                  data.seconds(start),
                  joined ? data.seconds(end) : until));
          start = end;
        }
      }
    }
  }

  /** The number of states. */
  public int states() {
    return learned.count();
  }

  /** The state of each sample, one recording after another. The array is a copy. */
  public int[] labels() {
    return labels.clone();
  }

  /** The segments in order. Together they cover every sample once. */
  public List<Segment> segments() {
    return List.copyOf(segments);
  }

  /** What to know before trusting the labels, such as that the result is weak. */
  public List<String> warnings() {
    return warnings;
  }

  /** The circuit that gave the evidence: {@code shapes} for long states, or {@code adaptive}. */
  public String circuit() {
    return learned.states.circuit();
  }

  /** The channels that gave evidence, by their place from 0. Markers and clocks are left out. */
  public List<Integer> channelsUsed() {
    return learned.states.channelsUsed();
  }

  /** The states, to save or to label other recordings with. */
  public LearnedStates learned() {
    return learned;
  }

  /**
   * The recordings themselves, for summaries and reports.
   *
   * @hidden
   */
  public Dataset data() {
    return data;
  }
}
