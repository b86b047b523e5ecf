package dev.ganglion.closedform;

import dev.ganglion.InputException;
import java.util.Arrays;

/** Arithmetic on vectors too short to gain from a matrix library. */
final class Vectors {
  private Vectors() {}

  /** The dot product over the length of the first vector. */
  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double[][] copy(double[][] matrix) {
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }

  static int longest(double[][] rows) {
    return Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0);
  }

  static void requireChannels(double[] sample, int channels) {
    if (sample.length != channels) {
      throw new InputException(
          "the closed form takes " + channels + " channel(s), but the signal has " + sample.length);
    }
  }
}
