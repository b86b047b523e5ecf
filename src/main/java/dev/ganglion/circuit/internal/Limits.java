package dev.ganglion.circuit.internal;

import java.util.Locale;

/** The largest circuit that loads. Each limit is checked before the memory for it is taken. */
public final class Limits {
  public static final int FILE_BYTES = 64 << 20;
  public static final int JSON_VALUES = 5_000_000;
  public static final int NESTING = 32;
  public static final int NAMED_PARTS = 1000;
  public static final int FORMULA_DEPTH = 200;
  public static final int FORMULA_PARTS = 5000;
  public static final int EQUATIONS = 32;
  public static final int NEURONS = 10_000_000;
  public static final int SYNAPSES = 100_000_000;
  public static final int TESTED_PAIRS = 100_000_000;
  public static final int DELAY = 1_000_000;
  public static final int STORED_VALUES = 400_000_000;
  public static final int ITERATIONS = 10_000_000;

  private Limits() {}

  public static void check(Node place, double count, long limit, String what) {
    if (count > limit) {
      throw place.error(
          String.format(Locale.ROOT, "%,.0f %s is past the limit of %,d", count, what, limit));
    }
  }
}
