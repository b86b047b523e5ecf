package dev.ganglion.segment.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Proposes partitions of the blocks. For each number of pieces it finds the best cuts by dynamic
 * programming (kernel change-point detection), and then merges the pieces by Ward's rule.
 */
final class Partitions {
  private final double[][] alike;
  private final double[][] cumulative;
  private final int count;

  private Partitions(double[][] alike) {
    this.alike = alike;
    count = alike.length;
    cumulative = new double[count + 1][count + 1];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        cumulative[a + 1][b + 1] =
            alike[a][b] + cumulative[a][b + 1] + cumulative[a + 1][b] - cumulative[a][b];
      }
    }
  }

  /**
   * The partition of most merit for each number of states from 2 up, as far as the pieces allow.
   *
   * @param shortest the least number of blocks in a piece
   */
  static List<Partition> best(double[][] alike, int most, int shortest) {
    Partitions proposer = new Partitions(alike);
    List<Partition> best = new ArrayList<>();
    double[] merits = new double[most + 1];
    for (int[] cuts : proposer.cuts(shortest)) {
      for (Partition partition : proposer.merge(cuts, most)) {
        double merit = partition.merit(proposer.alike);
        if (partition.states - 2 == best.size()) {
          best.add(partition);
        } else if (merit <= merits[partition.states]) {
          continue;
        }
        best.set(partition.states - 2, partition);
        merits[partition.states] = merit;
      }
    }
    return best;
  }

  /** The similarity summed over two ranges of blocks. */
  private double sum(int from, int to, int otherFrom, int otherTo) {
    return cumulative[to][otherTo]
        - cumulative[from][otherTo]
        - cumulative[to][otherFrom]
        + cumulative[from][otherFrom];
  }

  /** The edges of the best 1, 2, 3, ... pieces. */
  private List<int[]> cuts(int shortest) {
    int most = Math.min(count / shortest, Search.MOST_STATES);
    int[][] previous = new int[most + 1][count + 1];
    double[] gains = new double[count + 1];
    Arrays.fill(gains, 1, count + 1, Double.NEGATIVE_INFINITY);
    List<int[]> all = new ArrayList<>();
    for (int pieces = 1; pieces <= most; pieces++) {
      for (int end = count; end >= 0; end--) {
        gains[end] = Double.NEGATIVE_INFINITY;
        for (int start = (pieces - 1) * shortest; start <= end - shortest; start++) {
          double gain = gains[start] + sum(start, end, start, end) / (end - start);
          if (gain > gains[end]) {
            gains[end] = gain;
            previous[pieces][end] = start;
          }
        }
      }
      int[] edges = new int[pieces + 1];
      edges[pieces] = count;
      for (int p = pieces; p > 0; p--) {
        edges[p - 1] = previous[p][edges[p]];
      }
      all.add(edges);
    }
    return all;
  }

  /** Merges the two most alike groups again and again. The result has the fewest states first. */
  private List<Partition> merge(int[] edges, int most) {
    int pieces = edges.length - 1;
    double[][] sums = new double[pieces][pieces];
    double[] sizes = new double[pieces];
    int[] labels = new int[count];
    for (int a = 0; a < pieces; a++) {
      sizes[a] = edges[a + 1] - edges[a];
      Arrays.fill(labels, edges[a], edges[a + 1], a);
      for (int b = 0; b < pieces; b++) {
        sums[a][b] = sum(edges[a], edges[a + 1], edges[b], edges[b + 1]);
      }
    }
    List<Partition> merged = new ArrayList<>();
    for (int groups = pieces; groups >= 2; groups--) {
      if (groups <= most) {
        merged.add(0, new Partition(labels.clone()));
      }
      int[] pair = closest(sums, sizes, groups);
      // The last group takes the place that the merger frees.
      move(sums, sizes, labels, pair[1], pair[0]);
      if (pair[1] != groups - 1) {
        move(sums, sizes, labels, groups - 1, pair[1]);
      }
    }
    return merged;
  }

  private static int[] closest(double[][] sums, double[] sizes, int groups) {
    int[] pair = {0, 1};
    double least = Double.POSITIVE_INFINITY;
    for (int b = 1; b < groups; b++) {
      for (int a = 0; a < b; a++) {
        double together = (sums[a][a] + 2 * sums[a][b] + sums[b][b]) / (sizes[a] + sizes[b]);
        double loss = sums[a][a] / sizes[a] + sums[b][b] / sizes[b] - together;
        if (loss < least) {
          least = loss;
          pair = new int[] {a, b};
        }
      }
    }
    return pair;
  }

  /** Adds one group to another, and leaves it empty. */
  private static void move(double[][] sums, double[] sizes, int[] labels, int from, int to) {
    for (int k = 0; k < sums.length; k++) {
      sums[to][k] += sums[from][k];
      sums[from][k] = 0;
    }
    for (double[] row : sums) {
      row[to] += row[from];
      row[from] = 0;
    }
    sizes[to] += sizes[from];
    sizes[from] = 0;
    Arrays.setAll(labels, b -> labels[b] == from ? to : labels[b]);
  }
}
