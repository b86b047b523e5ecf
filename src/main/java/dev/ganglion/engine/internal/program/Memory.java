package dev.ganglion.engine.internal.program;

import java.util.Arrays;

/** Everything that a program reads and writes. */
public final class Memory {
  public final double[][] reals;
  public final int[][] ints;
  public final long[] streams;

  Memory(double[][] reals, int[][] ints, long[] streams) {
    this.reals = reals;
    this.ints = ints;
    this.streams = streams;
  }

  public Memory copy() {
    return new Memory(
        Arrays.stream(reals).map(double[]::clone).toArray(double[][]::new),
        Arrays.stream(ints).map(int[]::clone).toArray(int[][]::new),
        streams.clone());
  }

  public void copyFrom(Memory other) {
    for (int k = 0; k < reals.length; k++) {
      System.arraycopy(other.reals[k], 0, reals[k], 0, reals[k].length);
    }
    for (int k = 0; k < ints.length; k++) {
      System.arraycopy(other.ints[k], 0, ints[k], 0, ints[k].length);
    }
    System.arraycopy(other.streams, 0, streams, 0, streams.length);
  }
}
