package dev.ganglion.metrics;

import dev.ganglion.InputException;

/** Scores a stream of labels against the truth, in memory that does not grow with its length. */
public final class Scorer {
  /** The length of the paper's rolling window. */
  public static final int WINDOW = 5000;

  /** How far the paper's rolling window moves each time. */
  public static final int WINDOW_STEP = 1000;

  private static final double CONVERGED = 0.9;
  private static final int MOST_OVERLAPPING = 10_000;

  private final Confusion all = new Confusion();
  private final LastFifth lastFifth = new LastFifth();
  private final Covering covering = new Covering();
  private final RollingScore rolling;

  /** Creates a scorer with the paper's rolling window. */
  public Scorer() {
    this(WINDOW, WINDOW_STEP);
  }

  /** Creates a scorer whose rolling window has the given length and step, in samples. */
  public Scorer(int window, int step) {
    if (window < 1 || step < 1 || window / step > MOST_OVERLAPPING) {
      throw new InputException(
          "the rolling window (%s) and its step (%s) must be positive, and the window at most %s steps long"
              .formatted(window, step, MOST_OVERLAPPING));
    }
    rolling = new RollingScore(window, step);
  }

  /** Takes the next sample's true state and label, both numbered from 0. */
  public void add(int truth, int label) {
    all.add(truth, label);
    lastFifth.add(truth, label, all);
    rolling.advance(all);
    covering.add(truth, label);
  }

  /** The paper's score: the accuracy on the last fifth. NaN without samples. */
  public double score() {
    return lastFifth().accuracy();
  }

  /** The counts of all samples. */
  public Confusion whole() {
    return all.copy();
  }

  /**
   * The counts of the last fifth. The cut is exact up to five million samples, and within 0.1% of
   * the length beyond.
   */
  public Confusion lastFifth() {
    return lastFifth.counts(all);
  }

  /** The accuracy in the rolling window, by the window's start, thinned to 4,096 points at most. */
  public Curve rolling() {
    return rolling.curve();
  }

  /** The start of the first window that reaches 90% of the score, or else of the last window. */
  public long convergence() {
    return rolling.firstReaching(CONVERGED * score());
  }

  /** The mean over samples of the best Jaccard index of their true segment with an inferred one. */
  public double covering() {
    return covering.value();
  }
}
