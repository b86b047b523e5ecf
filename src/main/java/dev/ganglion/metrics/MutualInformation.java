package dev.ganglion.metrics;

import static org.apache.commons.math3.special.Gamma.logGamma;

import java.util.Arrays;

/** Adjusted mutual information, as defined by Vinh, Epps and Bailey (2010). */
final class MutualInformation {
  private static final double NEGLIGIBLE = 1e-12;

  private MutualInformation() {}

  static double adjusted(long[][] counts, long total) {
    long[] rows = Arrays.stream(counts).mapToLong(row -> Arrays.stream(row).sum()).toArray();
    long[] columns = new long[counts[0].length];
    Arrays.setAll(columns, j -> Arrays.stream(counts).mapToLong(row -> row[j]).sum());
    double observed = 0;
    double expected = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        observed += term(counts[i][j], rows[i], columns[j], total);
        expected += expectedTerm(rows[i], columns[j], total);
      }
    }
    double room = (entropy(rows, total) + entropy(columns, total)) / 2 - expected;
    // No room is left only if both partitions are trivial in the same way, and so equal.
    return room < NEGLIGIBLE ? 1 : (observed - expected) / room;
  }

  private static double entropy(long[] sizes, long total) {
    return Arrays.stream(sizes).mapToDouble(size -> term(size, size, size, total)).sum();
  }

  private static double term(long shared, long a, long b, long total) {
    return shared == 0 ? 0 : (double) shared / total * Math.log((double) shared / a * total / b);
  }

  /** The term's mean when the overlap is hypergeometric. The far tails add nothing. */
  private static double expectedTerm(long a, long b, long total) {
    double mean = (double) a * b / total;
    double reach = 20 + 10 * Math.sqrt(mean);
    long first = Math.max(Math.max(1, a + b - total), (long) (mean - reach));
    long last = Math.min(Math.min(a, b), (long) (mean + reach));
    double sum = 0;
    for (long shared = first; shared <= last; shared++) {
      double logChance =
          logChoose(a, shared) + logChoose(total - a, b - shared) - logChoose(total, b);
      sum += Math.exp(logChance) * term(shared, a, b, total);
    }
    return sum;
  }

  private static double logChoose(long n, long k) {
    return logGamma(n + 1.0) - logGamma(k + 1.0) - logGamma(n - k + 1.0);
  }
}
