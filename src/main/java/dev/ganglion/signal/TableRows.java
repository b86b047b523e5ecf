package dev.ganglion.signal;

import dev.ganglion.InputException;
import dev.ganglion.signal.TextLines.Line;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a text table. */
final class TableRows implements Rows {
  private final TextLines lines;
  private final SignalReader options;
  private final Deque<Line> readAhead = new ArrayDeque<>();
  private final List<Column> columns;
  private final OptionalDouble sampleRate;
  private final char separator;
  private final long firstLine;
  private final int fewestCells;
  private final List<String> header;
  private final int clock;
  private char decimal;
  private List<String> cells = List.of();
  private long line;
  private long firstEmptyRow;
  private boolean toldOfEmptyRows;

  TableRows(TextLines lines, SignalReader options) {
    this.lines = lines;
    this.options = options;
    TableStart start = new TableStart(lines, options);
    TableLayout layout = start.layout();
    ColumnKinds kinds = new ColumnKinds(layout);
    columns = kinds.columns();
    sampleRate = kinds.sampleRate();
    separator = layout.dialect.separator();
    decimal = layout.dialect.decimal();
    firstLine = layout.firstLine;
    fewestCells = IntStream.range(0, layout.width).filter(layout::isNumeric).max().orElse(0) + 1;
    header = layout.names;
    clock =
        IntStream.range(0, layout.width)
            .filter(column -> columns.get(column).kind() == Kind.TIME && layout.isNumeric(column))
            .findFirst()
            .orElse(-1);
    start.content.stream().filter(row -> row.number() >= firstLine).forEach(readAhead::add);
    if (layout.titleLines > 0) {
      options.notices.accept(
          "%s: the samples start on line %s, after %s of titles or units"
              .formatted(
                  name(),
                  firstLine,
                  layout.titleLines == 1 ? "a line" : layout.titleLines + " lines"));
    }
  }

  @Override
  public boolean next() {
    for (Line row = nextLine(); row != null; row = nextLine()) {
      line = row.number();
      cells = Cells.split(row.text(), separator);
      if (cells.equals(header) && !Numbers.isNumber(cells.get(cells.size() - 1))) {
        options.notices.accept(place() + ": passing over a repeat of the header");
        continue;
      }
      if (cells.size() == 1 || !Cells.areEmpty(cells)) {
        checkRow();
        return true;
      }
      firstEmptyRow = firstEmptyRow == 0 ? line : firstEmptyRow;
    }
    return false;
  }

  private @Nullable Line nextLine() {
    Line row = readAhead.isEmpty() ? lines.nextRow() : readAhead.remove();
    while (row != null && (Cells.trim(row.text()).isEmpty() || Cells.isComment(row.text()))) {
      row = lines.nextRow();
    }
    return row;
  }

  private void checkRow() {
    if (Cells.usedWidth(cells) > columns.size()) {
      throw new InputException(place() + ": " + wrongWidth() + skipHint());
    }
    if (firstEmptyRow > 0 && !toldOfEmptyRows) {
      toldOfEmptyRows = true;
      options.notices.accept(name() + ":" + firstEmptyRow + ": passing over rows of empty cells");
    }
  }

  private String wrongWidth() {
    return "the row has %s where the table has %s"
        .formatted(cells.size() == 1 ? "one cell" : cells.size() + " cells", columns.size());
  }

  private String skipHint() {
    return line > firstLine + 2
        ? ""
        : " (if the table starts further down, use --skip LINES or --header yes)";
  }

  // In a short row, nothing says which cell was left out.
  private boolean isShort() {
    return cells.size() < fewestCells;
  }

  /** Recognises a footer such as "Total,3.4", whose numbers are no samples. */
  private boolean hasWordForTime() {
    String time = clock < 0 ? "" : Cells.at(cells, clock);
    return !time.isEmpty() && Character.isLetter(time.charAt(0)) && !Cells.isAbsent(time);
  }

  @Override
  public double number(int column) {
    String cell = text(column);
    if (decimal == Dialect.UNDECIDED) {
      if (cell.indexOf('.') >= 0 && !Double.isNaN(Numbers.parse(cell, '.'))) {
        decimal = '.';
      } else if (cell.indexOf(',') >= 0) {
        decimal = Numbers.needs(cell, ',') ? ',' : decimal;
        return decimal == ',' ? Numbers.parse(cell, ',') : Double.NaN;
      }
    }
    return Numbers.parse(cell, decimal == ',' ? ',' : '.');
  }

  @Override
  public String text(int column) {
    return isShort() || hasWordForTime() ? "" : Cells.at(cells, column);
  }

  @Override
  public String fault(int column) {
    if (isShort()) {
      return wrongWidth() + skipHint();
    }
    if (hasWordForTime()) {
      return "the row has " + Cells.quoted(cells.get(clock)) + " for its time, so it is no sample";
    }
    String cell = text(column);
    String where = "column " + Cells.quoted(columns.get(column).name());
    if (cell.isEmpty()) {
      return where + " has no value";
    }
    String fault = where + " holds " + Cells.quoted(cell);
    if (Double.isInfinite(number(column)) || Cells.isAbsent(cell)) {
      return fault + ", which is not a finite number";
    }
    return Numbers.isNumber(cell)
        ? fault + ", whose decimal mark is not that of the rows before (see --decimal)"
        : fault + ", which is not a number" + skipHint();
  }

  @Override
  public String namingHint() {
    return lines.guessedEncoding() ? " The file is not UTF-8: --encoding names its code page." : "";
  }

  @Override
  public String name() {
    return lines.name();
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public String place() {
    return name() + ":" + line;
  }

  @Override
  public OptionalDouble sampleRate() {
    return sampleRate;
  }

  @Override
  public void close() {
    lines.close();
  }
}
