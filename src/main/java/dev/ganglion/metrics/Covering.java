package dev.ganglion.metrics;

/**
 * Segment covering in constant memory: the mean, over samples, of the best Jaccard index between
 * the sample's true segment and any inferred segment.
 */
final class Covering {
  private long time;
  private int lastTruth;
  private int lastLabel;
  private long trueStart;
  private long inferredStart;
  private double settled;

  // Ended inferred segments wait for the open true segment: one that began before it, and the
  // longest of those inside it.
  private long headStart;
  private long headOverlap;
  private long longestInside;

  // Ended true segments wait for the open inferred segment: one that began before it, and those
  // inside it, which need only the sum of their squared lengths.
  private long straddlerStart;
  private long straddlerEnd;
  private double straddlerBest;
  private double insideSquares;

  void add(int truth, int label) {
    if (time > 0 && truth != lastTruth) {
      endTrueSegment();
    }
    if (time > 0 && label != lastLabel) {
      endInferredSegment();
    }
    lastTruth = truth;
    lastLabel = label;
    time++;
  }

  double value() {
    double open = (time - trueStart) * Math.max(bestEnded(), jaccard(trueStart, time));
    return (settled + waiting() + open) / time;
  }

  private void endTrueSegment() {
    if (trueStart < inferredStart) {
      straddlerStart = trueStart;
      straddlerEnd = time;
      straddlerBest = bestEnded();
    } else {
      insideSquares += Math.pow((double) (time - trueStart), 2);
    }
    trueStart = time;
    headOverlap = 0;
    longestInside = 0;
  }

  private void endInferredSegment() {
    settled += waiting();
    if (inferredStart < trueStart) {
      headStart = inferredStart;
      headOverlap = time - trueStart;
    } else {
      longestInside = Math.max(longestInside, time - inferredStart);
    }
    straddlerStart = 0;
    straddlerEnd = 0;
    insideSquares = 0;
    inferredStart = time;
  }

  private double bestEnded() {
    return Math.max(
        (double) headOverlap / (time - headStart), (double) longestInside / (time - trueStart));
  }

  private double waiting() {
    if (straddlerEnd == 0 && insideSquares == 0) {
      return 0;
    }
    double straddler = Math.max(straddlerBest, jaccard(straddlerStart, straddlerEnd));
    return (straddlerEnd - straddlerStart) * straddler + insideSquares / (time - inferredStart);
  }

  /** The Jaccard index of a true segment and the open inferred one. */
  private double jaccard(long start, long end) {
    return (double) (end - Math.max(start, inferredStart))
        / (time - Math.min(start, inferredStart));
  }
}
