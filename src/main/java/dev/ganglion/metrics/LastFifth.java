package dev.ganglion.metrics;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * The counts of the last fifth of a stream of unknown length, in bounded memory. Recent samples are
 * kept one by one; once a fifth outgrows them, the cut falls on a saved copy of the running counts.
 */
final class LastFifth {
  private static final int MOST_KEPT = 1 << 20;
  private static final int MARKS_PER_E_FOLD = 1000;

  private final Deque<Confusion> marks = new ArrayDeque<>();
  private int[] recent = new int[1 << 10];
  private long nextMark = 4L * MOST_KEPT - MOST_KEPT / 100;

  /** Notes a sample that has just been added to the running counts. */
  void add(int truth, int label, Confusion all) {
    long length = all.total();
    if (length / 5 >= recent.length && recent.length < MOST_KEPT) {
      // Doubling by repetition leaves every kept sample where the wider mask looks for it.
      int old = recent.length;
      recent = Arrays.copyOf(recent, 2 * old);
      System.arraycopy(recent, 0, recent, old, old);
    }
    recent[slot(length - 1)] = truth * Confusion.MOST_LABELS + label;
    if (length == nextMark) {
      marks.addLast(all.copy());
      nextMark += length / MARKS_PER_E_FOLD;
      while (marks.getFirst().total() < length - length / 5) {
        marks.removeFirst();
      }
    }
  }

  Confusion counts(Confusion all) {
    long length = all.total();
    long size = Math.min(length, Math.max(1, length / 5));
    Confusion tail = new Confusion();
    if (size > recent.length) {
      tail.merge(all, 1);
      tail.merge(marks.getFirst(), -1);
      return tail;
    }
    for (long t = length - size; t < length; t++) {
      int pair = recent[slot(t)];
      tail.add(pair / Confusion.MOST_LABELS, pair % Confusion.MOST_LABELS);
    }
    return tail;
  }

  private int slot(long t) {
    return (int) (t & (recent.length - 1));
  }
}
