package dev.ganglion.segment.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * The mean of each feature in some blocks of samples, which is all that is kept of a circuit's
 * activity. The coarsest blocks cover the signal. Finer ones cover four excerpts of it.
 */
final class Blocks {
  private static final int MOST = 200;
  private static final int SHORTEST = 6;
  private static final int SHORTEST_IN_EXCERPTS = 24;
  private static final int ZOOM = 4;
  static final int EXCERPTS = 4;

  final int length;
  private final int[] starts;
  final double[][] means;
  private final int[] ends;
  private int current;

  private Blocks(int samples, int zoom, int features) {
    int count = count(samples);
    length = samples / count / zoom;
    starts = new int[count];
    ends = new int[count];
    means = new double[count][features];
    for (int b = 0; b < count; b++) {
      int within = zoom == 1 ? 0 : b % (count / EXCERPTS);
      starts[b] = (int) ((long) (b - within) * samples / count) + within * length;
      ends[b] = zoom == 1 ? (int) ((b + 1L) * samples / count) : starts[b] + length;
    }
  }

  /** How many blocks a signal of this length is cut into. */
  static int count(int samples) {
    return Math.max(1, Math.min(MOST, samples / SHORTEST));
  }

  /** Empty blocks of each length that suits the signal, the longest first. */
  static List<Blocks> ladder(int samples, int features) {
    List<Blocks> ladder = new ArrayList<>(List.of(new Blocks(samples, 1, features)));
    for (int zoom = ZOOM;
        samples / MOST / zoom >= SHORTEST_IN_EXCERPTS && zoom <= 256;
        zoom *= ZOOM) {
      ladder.add(new Blocks(samples, zoom, features));
    }
    return ladder;
  }

  /** Takes the features of each sample in turn. */
  void add(int sample, double[] features) {
    if (current == starts.length || sample < starts[current]) {
      return;
    }
    double[] mean = means[current];
    double share = 1.0 / (ends[current] - starts[current]);
    for (int f = 0; f < mean.length; f++) {
      mean[f] += share * features[f];
    }
    if (sample == ends[current] - 1) {
      current++;
    }
  }
}
