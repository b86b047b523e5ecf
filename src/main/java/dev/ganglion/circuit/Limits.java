package dev.ganglion.circuit;

import java.util.Locale;

/** The largest circuit that loads. Each limit is checked before the memory for it is taken. */
final class Limits {
  static final int FILE_BYTES = 64 << 20;
  static final int JSON_VALUES = 5_000_000;
  static final int NESTING = 32;
  static final int NAMED_PARTS = 1000;
  static final int FORMULA_DEPTH = 200;
  static final int FORMULA_PARTS = 5000;
  static final int EQUATIONS = 32;
  static final int NEURONS = 10_000_000;
  static final int SYNAPSES = 100_000_000;
  static final int TESTED_PAIRS = 100_000_000;
  static final int DELAY = 1_000_000;
  static final int STORED_VALUES = 400_000_000;
  static final int ITERATIONS = 10_000_000;

  private Limits() {}

  static void check(Node place, double count, long limit, String what) {
    if (count > limit) {
      throw place.error(
          String.format(Locale.ROOT, "%,.0f %s is past the limit of %,d", count, what, limit));
    }
  }
}
