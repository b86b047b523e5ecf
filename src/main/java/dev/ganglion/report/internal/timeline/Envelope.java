package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;

/**
 * A series of any length in bounded memory. It keeps every value while they fit, and from then on
 * the minimum and maximum of ever longer stretches, so that no peak is lost.
 */
final class Envelope {
  private static final int BLOCK = 256;
  private static final int TOP_LEVEL = 0xffff;

  /** Either the values, or pairs of minimum and maximum. Four entries always merge into a pair. */
  private double[] entries = new double[16];

  private int capacity;
  private int size;
  private long stride = 1;

  /** How many more values the last pair takes. */
  private long room;

  /** The capacity is a power of two, and at least 16. */
  Envelope(int capacity) {
    this.capacity = capacity;
  }

  void add(double value) {
    if (room == 0 && size == capacity) {
      merge();
    }
    if (room > 0) {
      entries[size - 2] = value < entries[size - 2] ? value : entries[size - 2];
      entries[size - 1] = value > entries[size - 1] ? value : entries[size - 1];
      room--;
      return;
    }
    if (size == entries.length) {
      entries = Arrays.copyOf(entries, 2 * size);
    }
    entries[size++] = value;
    if (stride > 1) {
      entries[size++] = value;
      room = 2 * stride - 1;
    }
  }

  /** Halves the capacity, unless it is the least. */
  void shrink() {
    capacity = Math.max(16, capacity / 2);
    if (size > capacity) {
      merge();
    }
  }

  private void merge() {
    int pairs = (size + 3) / 4;
    for (int pair = 0; pair < pairs; pair++) {
      DoubleSummaryStatistics four =
          Arrays.stream(entries, 4 * pair, Math.min(size, 4 * pair + 4)).summaryStatistics();
      entries[2 * pair] = four.getMin();
      entries[2 * pair + 1] = four.getMax();
    }
    room += (4L * pairs - size) * stride;
    size = 2 * pairs;
    stride *= 2;
  }

  /** The steps for each entry. Above 1, entries pair up as the extremes of twice as many steps. */
  long stride() {
    return stride;
  }

  double[] entries() {
    return Arrays.copyOf(entries, size);
  }

  /** Packs values for {@code tracks.js}: blocks with exact bounds, and 16 bits for each value. */
  static ObjectNode encode(double[] values) {
    ObjectNode json = JsonValues.object().put("block", BLOCK);
    ArrayNode bounds = json.putArray("bounds");
    ByteBuffer levels = ByteBuffer.allocate(Short.BYTES * values.length);
    for (int start = 0; start < values.length; start += BLOCK) {
      int end = Math.min(values.length, start + BLOCK);
      DoubleSummaryStatistics block = Arrays.stream(values, start, end).summaryStatistics();
      bounds.add(block.getMin()).add(block.getMax());
      double halfRange = block.getMax() / 2 - block.getMin() / 2; // Halves cannot overflow.
      for (int k = start; k < end; k++) {
        double share = halfRange == 0 ? 0 : (values[k] / 2 - block.getMin() / 2) / halfRange;
        levels.putShort((short) Math.round(share * TOP_LEVEL));
      }
    }
    return json.put("levels", Base64.getEncoder().encodeToString(levels.array()));
  }
}
