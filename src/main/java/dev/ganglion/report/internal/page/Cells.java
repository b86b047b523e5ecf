package dev.ganglion.report.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.internal.JsonValues;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/** Packs a table of numbers for {@code cells.js} to draw as a heat map. NaN is an empty cell. */
public final class Cells {
  private Cells() {}

  /** Takes rows of one length, and keeps about seven digits of each number. */
  public static ObjectNode json(List<double[]> rows) {
    int columns = rows.isEmpty() ? 0 : rows.get(0).length;
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * rows.size() * columns);
    rows.stream().flatMapToDouble(Arrays::stream).forEach(value -> bytes.putFloat((float) value));
    return JsonValues.object()
        .put("rows", rows.size())
        .put("columns", columns)
        .put("values", Base64.getEncoder().encodeToString(bytes.array()));
  }
}
