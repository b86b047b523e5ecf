package dev.ganglion.signal.internal;

import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.internal.Rows.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** All the numbers of a file as a matrix, and the names of its columns. */
public record NumberTable(List<String> names, List<double[]> rows) {
  /** Reads every column that holds numbers, but for the rows' names or pandas' index. */
  public static NumberTable read(Path file, long mostValues) {
    ReadOptions options = new ReadOptions();
    options.matrix = true;
    try (Bytes bytes = Bytes.of(file, () -> {});
        Rows rows = SignalReader.rows(bytes, options)) {
      int[] columns =
          IntStream.range(rows.hasRowNames ? 1 : 0, rows.columns.size())
              .filter(column -> rows.columns.get(column).kind() != Kind.EMPTY)
              .toArray();
      List<double[]> all = new ArrayList<>();
      while (rows.next()) {
        all.add(IntStream.of(columns).mapToDouble(column -> finite(rows, column)).toArray());
        if ((long) all.size() * columns.length > mostValues) {
          throw rows.error("has more than %s values", mostValues);
        }
      }
      if (all.isEmpty() || columns.length == 0) {
        throw rows.error("has no numbers");
      }
      return new NumberTable(
          IntStream.of(columns).mapToObj(column -> rows.columns.get(column).name()).toList(), all);
    }
  }

  private static double finite(Rows rows, int column) {
    if (!Double.isFinite(rows.number(column))) {
      throw rows.rowError("%s", rows.fault(column));
    }
    return rows.number(column);
  }

  public double[][] toArray() {
    return rows.toArray(double[][]::new);
  }
}
