package dev.ganglion.signal.internal.table;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.internal.Message;
import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.Rows;
import dev.ganglion.signal.internal.table.TextLines.Line;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a text table. */
public final class TableRows extends Rows {
  private final TextLines lines;

  private final Deque<Line> readAhead = new ArrayDeque<>();

  private final char separator;
  private final long firstLine;
  private final int fewestCells;
  private final List<String> header;
  private final int clock;
  private char decimal;
  private List<String> cells = List.of();
  private @Nullable Message rowFault;
  private long line;
  private long firstEmptyRow;
  private boolean toldOfEmptyRows;

  public TableRows(Bytes bytes, ReadOptions options) {
    super(bytes, options);
    lines = new TextLines(bytes, options.encoding);
    TableStart start = new TableStart(lines, options);
    TableLayout layout = start.layout();
    ColumnKinds kinds = new ColumnKinds(layout);
    columns = kinds.columns;
    sampleRate = kinds.sampleRate();
    separator = layout.dialect.separator();
    decimal = layout.dialect.decimal();
    firstLine = layout.firstLine;
    fewestCells = IntStream.range(0, layout.width).filter(layout::isNumeric).max().orElse(0) + 1;
    header = layout.names;
    hasRowNames =
        columns.get(0).kind() == Kind.TEXT || (!header.isEmpty() && header.get(0).isEmpty());
    clock =
        IntStream.range(0, layout.width)
            .filter(column -> columns.get(column).kind() == Kind.TIME && layout.isNumeric(column))
            .findFirst()
            .orElse(-1);
    start.content.stream().filter(row -> row.number() >= firstLine).forEach(readAhead::add);
    if (layout.titleLines > 0) {
      notice(
          "the samples start on line %s, after %s of titles or units",
          firstLine, layout.titleLines == 1 ? "a line" : layout.titleLines + " lines");
    }
  }

  @Override
  public boolean next() {
    for (Line row = nextLine(); row != null; row = nextLine()) {
      if (Cells.trim(row.text()).isEmpty() || Cells.isComment(row.text())) {
        continue;
      }
      line = row.number();
      cells = Cells.split(row.text(), separator);
      if (cells.equals(header) && !Numbers.isNumber(cells.get(cells.size() - 1))) {
        options.notices.accept(Message.of("%s: passing over a repeat of the header", place()));
        continue;
      }
      if (cells.size() == 1 || !Cells.areEmpty(cells)) {
        checkRow();
        rowFault = rowFault();
        return true;
      }
      firstEmptyRow = firstEmptyRow == 0 ? line : firstEmptyRow;
    }
    return false;
  }

  private @Nullable Line nextLine() {
    return readAhead.isEmpty() ? lines.nextRow() : readAhead.remove();
  }

  private void checkRow() {
    if (Cells.usedWidth(cells) > columns.size()) {
      throw rowError("%s", wrongWidth());
    }
    if (firstEmptyRow > 0 && !toldOfEmptyRows) {
      toldOfEmptyRows = true;
      options.notices.accept(
          Message.of("%s:%s: passing over rows of empty cells", bytes, firstEmptyRow));
    }
  }

  private Message wrongWidth() {
    String found = cells.size() == 1 ? "one cell" : cells.size() + " cells";
    return Message.of("the row has %s where the table has %s%s", found, columns.size(), skipHint());
  }

  private Message skipHint() {
    String hint = line > firstLine + 2 ? "" : " (if the table starts further down, use %s or %s)";
    return Message.of(hint, setting("skip", "LINES"), setting("header", "yes"));
  }

  /** Says why none of the row's cells can be trusted, if so. */
  private @Nullable Message rowFault() {
    String time = clock < 0 ? "" : Cells.at(cells, clock);
    if (!time.isEmpty() && Character.isLetter(time.charAt(0)) && !Cells.isAbsent(time)) {
      return Message.of("the row has %s for its time, so it is no sample", Cells.quoted(time));
    }
    return cells.size() < fewestCells ? wrongWidth() : null; // Nothing says which cell is left out.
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
    return rowFault != null ? "" : Cells.at(cells, column);
  }

  @Override
  protected Message fault(int column) {
    if (rowFault != null) {
      return rowFault;
    }
    String cell = text(column);
    String where = "column " + Cells.quoted(columns.get(column).name());
    String fault = where + " holds " + Cells.quoted(cell);
    if (Double.isInfinite(number(column)) || Cells.isAbsent(cell)) {
      return Message.of(
          "%s",
          cell.isEmpty() ? where + " has no value" : fault + ", which is not a finite number");
    }
    return Numbers.isNumber(cell)
        ? Message.of(
            "%s, whose decimal mark is not that of the rows before (see %s)",
            fault, setting("decimal"))
        : Message.of("%s, which is not a number%s", fault, skipHint());
  }

  @Override
  protected Message namingHint() {
    String hint = lines.guessedEncoding ? " The file is not UTF-8: %s names its code page." : "";
    return Message.of(hint, setting("encoding"));
  }

  @Override
  protected String place() {
    return bytes + ":" + line;
  }
}
