package dev.ganglion.engine.internal.program;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The neurons of a population that one thread takes, from one index up to another. */
public record Slice(int number, int from, int to) {
  /** A cache line holds eight numbers, and threads should not share one. */
  private static final int ALIGNMENT = 8;

  public static Slice whole(int size) {
    return new Slice(-1, 0, size);
  }

  /** So many slices of nearly the same length. A single one is the whole. */
  public static List<Slice> of(int size, int count) {
    IntUnaryOperator start =
        k -> k == count ? size : (int) ((long) size * k / count) / ALIGNMENT * ALIGNMENT;
    return count == 1
        ? List.of(whole(size))
        : IntStream.range(0, count)
            .mapToObj(k -> new Slice(k, start.applyAsInt(k), start.applyAsInt(k + 1)))
            .toList();
  }

  public boolean isWhole() {
    return number < 0;
  }

  public int length() {
    return to - from;
  }
}
