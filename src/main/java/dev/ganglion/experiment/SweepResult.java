package dev.ganglion.experiment;

import java.util.List;
import java.util.Map;

/**
 * The finished trials of a parameter search.
 *
 * @param circuit the circuit's name
 * @param ranges the parameters searched
 * @param planned the number of trials in the whole search, all shards together
 * @param threshold the score from which a run counts as successful
 * @param trials best first
 */
public record SweepResult(
    String circuit,
    List<ParameterRange> ranges,
    int planned,
    double threshold,
    Ranking ranking,
    List<Trial> trials) {

  /** The score from which the paper calls a run successful, or well segmented. */
  public static final double PAPER_THRESHOLD = 0.85;

  /** What makes one trial better than another. The other measure breaks a tie. */
  public enum Ranking {
    /** The fraction of successful runs, as in the paper. */
    SUCCESS,
    /** The mean score. */
    MEAN
  }

  /**
   * One choice of parameters, run on every signal.
   *
   * @param index its place in the search, from 0
   * @param mean the mean score, with 0 for a failed run
   * @param success the fraction of runs that reached the threshold
   * @param failed the number of runs that diverged or could not start
   */
  public record Trial(
      int index, Map<String, Double> parameters, double mean, double success, int failed) {}
}
