package dev.ganglion.signal.internal.table;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.Rows;
import dev.ganglion.signal.internal.table.TextLines.Line;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells a table's preamble, header and samples apart. */
final class TableLayout {
  private static final int ROWS_JUDGED = 100;
  private static final int MOST_HEADER_ROWS = 8;
  private static final int MOST_STRAY_ROWS = 3;
  private static final int ROWS_NEAR_THE_TOP = 30;

  record Row(long line, List<String> cells) {}

  final Dialect dialect;
  final SampleShape shape;
  final Heading heading;
  final int width;

  /** The rows before the first sample, but for comments. */
  final List<Row> above;

  /** The first samples. */
  final List<Row> samples;

  /** The rate that stands under a start time, or NaN. */
  double rateRow = Double.NaN;

  private final TextLines file;
  private final ReadOptions options;
  private final List<Row> rows;

  private final int first;

  private final Map<String, List<String>> titles = new HashMap<>();

  TableLayout(TableStart start, List<Line> bodyLines, Dialect dialect) {
    file = start.lines;
    options = start.options;
    this.dialect = dialect;
    rows =
        start.content.stream()
            .map(line -> new Row(line.number(), split(line.text())))
            .filter(row -> row.cells().size() == 1 || !Cells.areEmpty(row.cells()))
            .toList();
    shape = new SampleShape(bodyLines.stream().map(line -> split(line.text())).toList());
    if (shape.width > Rows.MOST_COLUMNS) {
      throw file.bytes.error(
          "has %s columns, over the limit of %s; a table has one sample on each line",
          shape.width, Rows.MOST_COLUMNS);
    }
    int headerEnd = options.header == null ? headerEnd() : options.header ? 1 : 0;
    if (headerEnd >= rows.size()) {
      throw file.bytes.error("has no samples, only a header");
    }
    first = options.header == null && !options.matrix ? afterStartTime(headerEnd) : headerEnd;
    above = rows.subList(0, first);
    List<List<String>> header = header(headerEnd, start.all);
    heading =
        new Heading(
            header.isEmpty() && options.header == null ? commented(start.all) : header,
            shape.numeric);
    width = Math.max(shape.width, heading.width());
    above.stream()
        .map(Row::cells)
        .filter(cells -> !cells.stream().allMatch(SampleShape::isValue))
        .forEach(cells -> titles.put(cells.get(0), cells));
    samples =
        rows.stream()
            .skip(first)
            .takeWhile(row -> !isRepeat(row.cells()))
            .limit(ROWS_JUDGED)
            .toList();
    if (samples.isEmpty()) {
      throw file.bytes.error("has no samples, only a header");
    }
  }

  long firstLine() {
    return rows.get(first).line();
  }

  List<String> split(String line) {
    return Cells.split(line, dialect.separator());
  }

  /** Recognises a row of the header or preamble, which a file of several blocks repeats. */
  boolean isRepeat(List<String> cells) {
    List<String> title = titles.get(cells.get(0));
    return title != null
        && (title.equals(cells)
            || (!shape.startsWithText
                && SampleShape.isWord(cells.get(0))
                && !cells.get(0).equals(heading.word(0))));
  }

  List<String> cells(int column) {
    return samples.stream().map(row -> Cells.at(row.cells(), column)).toList();
  }

  double[] values(int column) {
    return cells(column).stream().mapToDouble(dialect::parse).toArray();
  }

  /** Returns the index of the first row that is neither preamble nor header. */
  private int headerEnd() {
    if (shape.numeric.length == 0) {
      return 1;
    }
    int index = nextSample(0);
    for (int row = index + 1; row < rows.size(); row++) {
      index = row > index && endsPreamble(index, row) ? nextSample(row) : index;
    }
    // A sample with a bad cell must be reported, never passed over as a title.
    while (index > 0 && isDamagedSample(index - 1)) {
      index--;
    }
    return index + 1 < rows.size() && isHeaderOfNumbers(index) ? index + 1 : index;
  }

  private int nextSample(int from) {
    return IntStream.range(from, rows.size())
        .filter(row -> shape.isClean(rows.get(row).cells()) && !isRemark(row))
        .findFirst()
        .orElse(rows.size());
  }

  /** Tells whether a header further down shows that the few rows of numbers so far are preamble. */
  private boolean endsPreamble(int start, int row) {
    List<String> cells = rows.get(row).cells();
    if (cells.size() < shape.fewestCells
        || !shape.isNames(cells)
        || rows.stream().limit(row).anyMatch(r -> r.cells().equals(cells))) {
      return false;
    }
    // A row that starts with a word where samples have none is no loss.

    long lost =
        rows.subList(start, row).stream()
            .map(Row::cells)
            .filter(
                c -> shape.isClean(c) && (shape.startsWithText || !SampleShape.isWord(c.get(0))))
            .count();
    boolean hadHeader = lost > 0 && start > 0 && isFullHeader(start - 1);
    return lost <= Math.max(MOST_STRAY_ROWS, row / 2)
        && lost < rows.size() - nextSample(row)
        && (!hadHeader || cells.stream().anyMatch(this::isKnownName));
  }

  private boolean isFullHeader(int row) {
    return rows.get(row).cells().size() >= shape.fewestCells
        && shape.isNames(rows.get(row).cells());
  }

  private boolean isKnownName(String cell) {
    return ColumnKinds.isUsualName(cell, false) || options.asksFor(cell);
  }

  /** Recognises a row such as "Gain,2" by its first cell, where each sample has its time. */
  private boolean isRemark(int index) {
    String key = rows.get(index).cells().get(0);
    if (SampleShape.isWord(key) && (key.endsWith("=") || key.endsWith(":"))) {
      return !shape.startsWithText;
    }
    if (!key.isEmpty()
        && (!SampleShape.isWord(key)
            || (index > 0
                && isFullHeader(index - 1)
                && isKnownName(rows.get(index - 1).cells().get(0))))) {
      return false;
    }
    double[] times =
        rows.stream()
            .skip(index + 1L)
            .mapToDouble(row -> dialect.parse(row.cells().get(0)))
            .filter(Double::isFinite)
            .limit(ROWS_NEAR_THE_TOP)
            .toArray();
    boolean timed =
        shape.width > 1
            && times.length >= ColumnKinds.FEWEST_TO_BE_EVEN
            && ColumnKinds.rises(times);
    // No sample comes before time 0, so a row without a time is none either.
    return key.isEmpty()
        ? timed && dialect.parse(rows.get(index + 1).cells().get(0)) == 0
        : timed || shape.holdsStamps(0);
  }

  private boolean isDamagedSample(int index) {
    List<String> cells = rows.get(index).cells();
    if ((cells.stream().allMatch(SampleShape::isValue) && !cells.contains("-"))
        || shape.hasSampleCell(cells)) {
      return !isRemark(index);
    }
    // With one column, only the shape of the line above tells a bad value from a name.
    return shape.width == 1
        && index > 0
        && rows.get(index - 1).line() == rows.get(index).line() - 1
        && !Heading.isUnit(cells.get(0))
        && (SampleShape.STARTS_AS_NUMBER.matcher(cells.get(0)).lookingAt()
            || rows.get(index - 1).cells().get(0).matches("[\\p{L}\\w]+"));
  }

  /** Recognises "time,440" and "0,state", and the "0,1,2" that pandas gives to unnamed columns. */
  private boolean isHeaderOfNumbers(int index) {
    List<String> cells = rows.get(index).cells();
    List<String> next = rows.get(index + 1).cells();
    int from = cells.get(0).isEmpty() ? 1 : 0;
    if (index == 0
        && cells.size() > 1
        && IntStream.range(from, cells.size())
            .allMatch(c -> cells.get(c).equals("" + (c - from)))) {
      if (from == 1 || next.stream().anyMatch(cell -> cell.matches("-?\\d+"))) {
        return from == 1 && next.get(0).equals("0");
      }
      throw file.error(
          rows.get(0).line(),
          "this row may be a sample or the numbers of the columns; %s",
          options.matrix
              ? "delete it, or write 0.0 for 0"
              : Message.of("say %s or no", setting("header", "yes")));
    }
    return (index == 0 || rows.get(index - 1).cells().size() != cells.size())
        && IntStream.range(0, cells.size()).anyMatch(column -> isNameOfColumn(index, column));
  }

  private boolean isNameOfColumn(int index, int column) {
    String cell = rows.get(index).cells().get(column);
    return !SampleShape.isValue(cell)
        && (ColumnKinds.isUsualName(cell, shape.isNumeric(column)) || options.asksFor(cell))
        && rows.stream()
            .skip(index + 1L)
            .noneMatch(row -> Cells.at(row.cells(), column).equals(cell));
  }

  /** Passes over a row that gives each column the same Unix time, and a row of rates under it. */
  private int afterStartTime(int index) {
    double start = commonValue(index);
    double[] rest =
        rows.stream()
            .skip(index + 2L)
            .flatMap(row -> shape.numericCells(row.cells()))
            .mapToDouble(dialect::parse)
            .filter(Double::isFinite)
            .toArray();
    if (!(TimeColumn.unixUnit(start) > 0)
        || rest.length == 0
        || DoubleStream.of(rest).anyMatch(v -> Math.abs(v) > start / 1000)) {
      return index;
    }
    double rate = commonValue(index + 1);
    if (!(rate > 0) || rate % 1 != 0) {
      return index + 1;
    }
    if (shape.numeric.length == 1 && DoubleStream.of(rest).allMatch(v -> v % 1 == 0)) {
      long line = rows.get(index + 1).line();
      throw file.error(
          line,
          "under a start time, this row may be the rate or a sample; say %s or %s",
          setting("skip", line),
          setting("skip", line - 1));
    }
    rateRow = rate;
    return index + 2;
  }

  private double commonValue(int row) {
    double[] values =
        shape.numericCells(rows.get(row).cells()).mapToDouble(dialect::parse).distinct().toArray();
    return values.length == 1 ? values[0] : Double.NaN;
  }

  /** Returns the rows before the end that have a cell for each column. */
  private List<List<String>> header(int end, List<Line> lines) {
    int used = shape.usedWidth;
    boolean spaced = dialect.separator() == Cells.SPACES;
    long spacing = end + 1 < rows.size() ? rows.get(end + 1).line() - rows.get(end).line() : 1;
    List<List<String>> header = new ArrayList<>();
    for (int index = end - 1; index >= 0 && header.size() < MOST_HEADER_ROWS; index--) {
      Row row = rows.get(index);
      List<String> cells = spaced ? spacedNames(row, lines) : row.cells();
      if (cells.size() == used - 1 && header.isEmpty() && hasRowNumbers(end)) {
        cells = Stream.concat(Stream.of(""), cells.stream()).toList();
      }
      boolean spans =
          spaced
              ? cells.size() == shape.width
              : cells.size() >= used || (cells.size() > 1 && cells.get(0).isEmpty());
      if (!spans && header.isEmpty() && String.join("", cells).matches("[-=_*+]+")) {
        continue; // A rule under the header.
      }
      if (!spans
          && index == end - 1
          && !spaced
          && cells.size() > 1
          && !isRemarkWithValue(index)
          && shape.isClean(rows.get(end).cells())) {
        throw file.error(
            row.line(),
            "the header has %s columns but the samples have %s. Decimal commas need quotes or"
                + " another separator; %s passes over a title",
            cells.size(),
            used,
            setting("skip", row.line()));
      }
      boolean apart =
          !header.isEmpty()
              && rows.get(index + 1).line() - row.line() > spacing
              && !header.get(0).stream().allMatch(Heading::isUnit);
      if (!spans
          || apart
          || (!header.isEmpty()
              && Numbers.isNumber(cells.get(0))
              && cells.stream().filter(SampleShape::isWord).count() * 2 < cells.size())) {
        break;
      }
      header.add(0, cells);
    }
    return header;
  }

  private boolean isRemarkWithValue(int index) {
    List<String> cells = rows.get(index).cells();
    return cells.get(0).matches(".*[=:]") || cells.stream().anyMatch(Numbers::isNumber);
  }

  /** Between spaces, a name may hold a space itself, as "Time (s)" does. */
  private List<String> spacedNames(Row row, List<Line> lines) {
    String text =
        lines.stream()
            .filter(line -> line.number() == row.line())
            .map(Line::text)
            .findAny()
            .orElse("")
            .strip();
    return Stream.of(
            row.cells(), List.of(text.split("\\s{2,}|\\t")), List.of(text.split("\\s++(?![(\\[])")))
        .filter(cells -> cells.size() == shape.width)
        .findFirst()
        .orElse(row.cells());
  }

  /** R numbers its rows and leaves that column out of the header. */
  private boolean hasRowNumbers(int from) {
    return IntStream.range(from, rows.size())
        .allMatch(row -> rows.get(row).cells().get(0).equals("" + (row - from + 1)));
  }

  /** NumPy and others write their header as comments, just above the samples. */
  private List<List<String>> commented(List<Line> lines) {
    List<List<String>> header = new ArrayList<>();
    String mark = dialect.separator() == Cells.SPACES ? "#" : "[#%]|//";
    for (int index = lines.size() - 1; index >= 0; index--) {
      Line line = lines.get(index);
      if (line.number() == firstLine() - 1 - header.size()) {
        List<String> cells = split(line.text().replaceFirst(mark, ""));
        boolean fits =
            cells.size() == shape.width
                && !Cells.areEmpty(cells)
                && cells.stream().noneMatch(Numbers::isNumber);
        if (fits
            && line.text().matches("(?:" + mark + ").*")
            && (header.isEmpty()
                || (header.size() == 1 && header.get(0).stream().anyMatch(Heading::isUnit)))) {
          header.add(0, cells);
        }
      }
    }
    return header;
  }

  /** Returns how to pass over a faulty line, if it is so near the top that it may be preamble. */
  Message adviceFor(long line) {
    int top = Math.min(rows.size() - 1, first + ROWS_NEAR_THE_TOP);
    int last =
        IntStream.range(first, top)
            .filter(
                row ->
                    !shape.isClean(rows.get(row).cells())
                        || Cells.usedWidth(rows.get(row).cells()) > width)
            .max()
            .orElse(-1);
    if (last < 0 || line > rows.get(last).line() || !shape.isClean(rows.get(last + 1).cells())) {
      return Message.of("");
    }
    if (last == 0 && rows.get(0).cells().size() == width) {
      return Message.of(" (if this row is the header, use %s)", setting("header", "yes"));
    }
    // Rows of words before the samples are left for the reader to find a header in.
    int numbers =
        IntStream.rangeClosed(first, last)
            .filter(
                row ->
                    rows.get(row).cells().stream().anyMatch(SampleShape::isValue)
                        && !shape.isNames(rows.get(row).cells()))
            .max()
            .orElse(last);
    return Message.of(
        " (if the table starts further down, use %s)", setting("skip", rows.get(numbers).line()));
  }
}
