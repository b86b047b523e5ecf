package dev.ganglion.engine;

import java.util.Arrays;

/** Everything that a program reads and writes. */
final class Memory {
  final double[][] reals;
  final int[][] ints;
  final long[] streams;

  Memory(double[][] reals, int[][] ints, long[] streams) {
    this.reals = reals;
    this.ints = ints;
    this.streams = streams;
  }

  Memory copy() {
    return new Memory(
        Arrays.stream(reals).map(double[]::clone).toArray(double[][]::new),
        Arrays.stream(ints).map(int[]::clone).toArray(int[][]::new),
        streams.clone());
  }

  void copyFrom(Memory other) {
    for (int k = 0; k < reals.length; k++) {
      System.arraycopy(other.reals[k], 0, reals[k], 0, reals[k].length);
    }
    for (int k = 0; k < ints.length; k++) {
      System.arraycopy(other.ints[k], 0, ints[k], 0, ints[k].length);
    }
    System.arraycopy(other.streams, 0, streams, 0, streams.length);
  }
}
