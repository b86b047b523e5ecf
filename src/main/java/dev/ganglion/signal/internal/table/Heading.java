package dev.ganglion.signal.internal.table;

import dev.ganglion.signal.internal.Cells;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows above a table's samples that have a cell for each column, and the names that they give.
 *
 * <p>One row holds the names. Those below it may hold units. Where names repeat, other rows are
 * joined to them: "nose" above "x" gives "nose_x".
 */
final class Heading {
  private static final Pattern UNIT =
      Pattern.compile(
          "|[\\[(].*[\\])]|-|%|°.*|a\\.?u\\.?|[mcµμunpk]?(s|V|A|Hz|m|g|N|Pa)(/.*)?|dB"
              + "|(?i)(milli|micro)?(sec|second|volt|ampere|deg|degree|rad|radian)s?");

  /** From the top down; none if the table has no header. */
  final List<List<String>> rows;

  private final int[] numeric;
  private final int main;

  /** Takes the rows, and the columns that hold numbers. */
  Heading(List<List<String>> rows, int[] numeric) {
    this.rows = rows.stream().map(row -> row.stream().map(Heading::unquoted).toList()).toList();
    this.numeric = numeric;
    main =
        IntStream.range(0, rows.size())
            .boxed()
            .max(Comparator.comparingInt(this::likeness).thenComparing(row -> row))
            .orElse(-1);
  }

  private static String unquoted(String cell) {
    boolean quoted = cell.length() > 1 && cell.startsWith("'") && cell.endsWith("'");
    return Cells.printable(quoted ? cell.substring(1, cell.length() - 1) : cell);
  }

  static boolean isUnit(String cell) {
    return UNIT.matcher(cell).matches();
  }

  /** Scores a row as the one of names. Each sign counts for more than all those after it. */
  private int likeness(int index) {
    List<String> row = rows.get(index);
    // The first column is often an index without a name, or holds the name of the row itself.
    List<String> cells =
        IntStream.of(numeric)
            .filter(c -> c > 0 || numeric.length == 1)
            .mapToObj(c -> Cells.at(row, c))
            .toList();
    boolean usual = ColumnKinds.isUsualName(row.get(0), true) && !isUnit(row.get(0));
    boolean timed = row.size() > 2 && Cells.key(row.get(0)).matches(".*(time|date|frame).*");
    // A single letter, such as V, is as likely a name.
    boolean units =
        most(
            cells,
            cell ->
                isUnit(cell)
                    && (cell.length() != 1 || isUnit(row.get(0)) || row.get(0).endsWith("=")));
    boolean words = most(cells, cell -> cell.isEmpty() || Character.isLetter(cell.charAt(0)));
    return (cells.contains("") ? 0 : 8)
        + (usual || !units ? 4 : 0)
        + (usual || words ? 2 : 0)
        + (words && timed ? 1 : 0);
  }

  private static boolean most(List<String> cells, Predicate<String> test) {
    return 2 * cells.stream().filter(test).count() > cells.size();
  }

  int width() {
    return main < 0 ? 0 : rows.get(main).size();
  }

  /** Returns a column's cell in the row of names. */
  String word(int column) {
    return main < 0 ? "" : Cells.at(rows.get(main), column);
  }

  /** Returns what stands under a column's name, such as its unit. */
  String below(int column) {
    return String.join(" ", cells(column).subList(main + 1, rows.size())).strip();
  }

  List<String> cells(int column) {
    return rows.stream().map(row -> Cells.at(row, column)).toList();
  }

  /** Returns a name for each column, which is its number if the header has none. */
  List<String> names(int width) {
    String[] names = IntStream.range(0, width).mapToObj(this::word).toArray(String[]::new);
    if (rows.size() > 1) {
      List<String[]> filled =
          IntStream.range(0, rows.size()).mapToObj(r -> filled(r, width)).toList();
      Map<String, Integer> uses = new HashMap<>();
      IntStream.of(numeric).forEach(c -> uses.merge(filled.get(main)[c], 1, Integer::sum));
      int[] alike =
          IntStream.of(numeric)
              .filter(c -> uses.getOrDefault(filled.get(main)[c], 0) > 1)
              .toArray();
      SortedSet<Integer> parts = distinguishing(filled, alike);
      IntStream.of(alike).forEach(c -> names[c] = joined(filled, parts, c));
    }
    return IntStream.range(0, width)
        .mapToObj(c -> names[c].isEmpty() ? "" + (c + 1) : names[c])
        .toList();
  }

  /** A cell that spans several columns is written over the first, and the rest are empty. */
  private String[] filled(int row, int width) {
    String[] cells = new String[width];
    for (int column = 0; column < width; column++) {
      String cell = Cells.at(rows.get(row), column);
      cells[column] = cell.isEmpty() && column > 1 ? cells[column - 1] : cell;
    }
    return cells;
  }

  /** Adds to the row of names the row that tells most columns apart, for as long as one helps. */
  private SortedSet<Integer> distinguishing(List<String[]> filled, int[] columns) {
    SortedSet<Integer> parts = new TreeSet<>(List.of(main));
    for (int round = 1; round < rows.size(); round++) {
      SortedSet<Integer> best = parts;
      for (int row = 0; row < rows.size(); row++) {
        SortedSet<Integer> more = new TreeSet<>(parts);
        more.add(row);
        best = distinct(filled, more, columns) > distinct(filled, best, columns) ? more : best;
      }
      parts = best;
    }
    if (parts.size() > 1
        && distinct(filled, new TreeSet<>(List.of(main)), columns) == 1
        && main > 0
        && parts.last() == main) {
      parts.remove(main); // It says the same of every column.
    }
    return parts;
  }

  private static long distinct(List<String[]> filled, SortedSet<Integer> parts, int[] columns) {
    return IntStream.of(columns).mapToObj(c -> joined(filled, parts, c)).distinct().count();
  }

  private static String joined(List<String[]> filled, SortedSet<Integer> parts, int column) {
    return parts.stream()
        .map(row -> filled.get(row)[column])
        .filter(cell -> !cell.isEmpty())
        .collect(Collectors.joining("_"));
  }
}
