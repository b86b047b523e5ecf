package dev.ganglion.signal.internal.table;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.Rows;
import dev.ganglion.signal.internal.table.TextLines.Line;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells a table's titles, header and samples apart. */
final class TableLayout {
  private static final Pattern UNIT =
      Pattern.compile(
          "|[\\[(].*[\\])]|-|%|°.*|a\\.?u\\.?|[mµμunpk]?(s|V|A|Hz|m|g|N|Pa)(/.*)?|sec|deg|rad|dB");
  private static final Pattern STARTS_AS_NUMBER = Pattern.compile("[-+(<>~]?\\.?\\d");

  private record Row(long line, List<String> cells) {}

  final Dialect dialect;

  /** The names of the columns; empty without a header. */
  final List<String> names;

  final int width;

  /** The line of the first sample. */
  final long firstLine;

  /** The number of lines before it that are neither header, blank nor comment. */
  final int titleLines;

  private final TextLines file;
  private final ReadOptions options;
  private final List<Row> rows;
  private final List<List<String>> body;
  private final boolean[] numeric;
  private final int first;

  TableLayout(TableStart start, List<Line> bodyLines, Dialect dialect) {
    file = start.lines;
    this.dialect = dialect;
    options = start.options;
    rows =
        start.content.stream()
            .map(line -> new Row(line.number(), split(line.text())))
            .filter(row -> row.cells().size() == 1 || !Cells.areEmpty(row.cells()))
            .toList();
    body = bodyLines.stream().map(line -> split(line.text())).toList();
    int usual = body.stream().mapToInt(List::size).sorted().toArray()[body.size() / 2];
    if (usual > Rows.MOST_COLUMNS) {
      throw file.bytes.error(
          "has %s columns, over the limit of %s; a table has one sample on each line",
          usual, Rows.MOST_COLUMNS);
    }
    numeric = new boolean[usual];
    for (int column = 0; column < usual; column++) {
      numeric[column] = holdsNumbers(column);
    }
    first = options.header == null ? firstSample() : options.header ? 1 : 0;
    if (first >= rows.size()) {
      throw file.bytes.error("has no samples, only a header");
    }
    firstLine = rows.get(first).line();
    List<String> header = first == 0 ? List.of() : header();
    titleLines = header.isEmpty() ? first : first - 1;
    names = header.isEmpty() && options.header == null ? commentedHeader(start.all) : header;
    width = Math.max(usual, names.size());
  }

  private List<String> split(String line) {
    return Cells.split(line, dialect.separator());
  }

  boolean isNumeric(int column) {
    return column < numeric.length && numeric[column];
  }

  boolean hasNumbers() {
    return numericColumns().findAny().isPresent();
  }

  /** Returns a column's cells in the samples that were read ahead. */
  List<String> cells(int column) {
    return rows.stream()
        .skip(first)
        .filter(row -> !row.cells().equals(names))
        .map(row -> Cells.at(row.cells(), column))
        .toList();
  }

  private IntStream numericColumns() {
    return IntStream.range(0, numeric.length).filter(this::isNumeric);
  }

  private boolean holdsNumbers(int column) {
    List<String> filled =
        body.stream().map(row -> Cells.at(row, column)).filter(cell -> !cell.isEmpty()).toList();
    long text = filled.stream().filter(cell -> !isValue(cell)).count();
    return !filled.isEmpty() && 4 * text <= 3L * filled.size();
  }

  private static boolean isValue(String cell) {
    return Numbers.isNumber(cell) || Cells.isAbsent(cell);
  }

  private Stream<String> numericCells(int row) {
    return numericColumns().mapToObj(column -> Cells.at(rows.get(row).cells(), column));
  }

  private int firstSample() {
    if (!hasNumbers()) {
      return 1;
    }
    int index = 0;
    while (index < rows.size() && !isCleanSample(index)) {
      index++;
    }
    // A sample with a bad cell must be reported, never passed over as a title.
    while (index > 0 && isDamagedSample(index - 1)) {
      index--;
    }
    boolean isHeader = index < rows.size() && (isNumberedHeader(index) || isMixedHeader(index));
    return isHeader ? index + 1 : index;
  }

  private boolean isCleanSample(int row) {
    return numericCells(row).allMatch(TableLayout::isValue)
        && numericCells(row).anyMatch(cell -> !cell.isEmpty() && !cell.equals("-"))
        && rows.get(row).cells().size() > numericColumns().max().orElse(0);
  }

  private boolean isDamagedSample(int index) {
    List<String> cells = rows.get(index).cells();
    if ((cells.stream().allMatch(TableLayout::isValue) && !cells.contains("-"))
        || numericCells(index).anyMatch(Numbers::isNumber)
        || IntStream.range(0, numeric.length)
            .anyMatch(c -> !numeric[c] && resemblesBody(Cells.at(cells, c), c))) {
      return true;
    }
    // With one column, only the shape of the line above tells a bad value from a name.
    return numeric.length == 1
        && index > 0
        && rows.get(index - 1).line() == rows.get(index).line() - 1
        && !UNIT.matcher(cells.get(0)).matches()
        && (STARTS_AS_NUMBER.matcher(cells.get(0)).lookingAt()
            || rows.get(index - 1).cells().get(0).matches("[\\p{L}\\w]+"));
  }

  private boolean resemblesBody(String cell, int column) {
    return !cell.isEmpty()
        && (STARTS_AS_NUMBER.matcher(cell).lookingAt()
            || body.stream().anyMatch(row -> Cells.at(row, column).equals(cell)));
  }

  /** Recognises "0,1,2" and ",0,1", the headers that pandas gives to unnamed columns. */
  private boolean isNumberedHeader(int index) {
    List<String> cells = rows.get(index).cells();
    int from = cells.get(0).isEmpty() ? 1 : 0;
    if (index > 0
        || cells.size() < 2
        || rows.size() < 2
        || !IntStream.range(from, cells.size())
            .allMatch(column -> cells.get(column).equals(Integer.toString(column - from)))) {
      return false;
    }
    List<String> next = rows.get(1).cells();
    if (from == 1) {
      return next.get(0).equals("0");
    }
    if (next.stream().anyMatch(cell -> cell.matches("-?\\d+"))) {
      return false;
    }
    throw file.error(
        rows.get(0).line(),
        "this row may be a sample or the numbers of the columns; say %s or no",
        setting("header", "yes"));
  }

  /** Recognises "time,440" and "0,state": headers in which some of the names are numbers. */
  private boolean isMixedHeader(int index) {
    List<String> cells = rows.get(index).cells();
    if (index + 1 == rows.size()
        || (index > 0 && rows.get(index - 1).cells().size() == cells.size())) {
      return false;
    }
    return IntStream.range(0, cells.size()).anyMatch(column -> isNameOfColumn(index, column));
  }

  private boolean isNameOfColumn(int index, int column) {
    String cell = rows.get(index).cells().get(column);
    return !isValue(cell)
        && (ColumnKinds.isUsualName(cell, isNumeric(column)) || options.asksFor(cell))
        && rows.stream()
            .skip(index + 1L)
            .noneMatch(row -> Cells.at(row.cells(), column).equals(cell));
  }

  private List<String> header() {
    Row row = rows.get(first - 1);
    List<String> cells = row.cells();
    if (first > 1 && isHeaderAbove(rows.get(first - 2).cells(), cells)) {
      return rows.get(first - 2).cells();
    }
    int used = body.stream().mapToInt(Cells::usedWidth).min().orElse(0);
    if (cells.size() == used - 1 && hasRowNames()) {
      return Stream.concat(Stream.of(""), cells.stream()).toList();
    }
    boolean spaced = dialect.separator() == Cells.SPACES;
    if (spaced ? cells.size() == numeric.length : cells.size() >= used) {
      return cells;
    }
    if (spaced || cells.size() == 1) {
      return List.of();
    }
    throw file.error(
        row.line(),
        "the header has %s columns but the samples have %s. Decimal commas need quotes or"
            + " another separator; %s passes over a title",
        cells.size(),
        used,
        setting("skip", row.line()));
  }

  /** R numbers its rows and leaves that column out of the header. */
  private boolean hasRowNames() {
    return IntStream.range(first, rows.size())
        .allMatch(row -> rows.get(row).cells().get(0).equals("" + (row - first + 1)));
  }

  private boolean isHeaderAbove(List<String> upper, List<String> lower) {
    if (upper.size() != lower.size()) {
      return false;
    }
    long upperMatches = upper.stream().filter(options::asksFor).count();
    long lowerMatches = lower.stream().filter(options::asksFor).count();
    return upperMatches == lowerMatches
        ? lower.stream().allMatch(cell -> UNIT.matcher(cell).matches())
        : upperMatches > lowerMatches;
  }

  /** NumPy writes its header as a comment. */
  private List<String> commentedHeader(List<Line> all) {
    return all.stream()
        .filter(line -> line.number() == firstLine - 1 && line.text().startsWith("#"))
        .map(line -> split(line.text().substring(1)))
        .filter(cells -> cells.size() == numeric.length && !Cells.areEmpty(cells))
        .filter(cells -> cells.stream().noneMatch(Numbers::isNumber))
        .findFirst()
        .orElse(List.of());
  }
}
