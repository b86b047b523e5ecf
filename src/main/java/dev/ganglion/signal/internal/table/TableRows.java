package dev.ganglion.signal.internal.table;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.internal.Message;
import dev.ganglion.signal.Missing;
import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.Clock;
import dev.ganglion.signal.internal.Clock.Pace;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.Rows;
import dev.ganglion.signal.internal.table.TextLines.Line;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a text table. */
public final class TableRows extends Rows {
  private static final int LINES_BEFORE_A_HEADER = 4;
  private static final int FEWEST_TO_JUDGE_THE_FIRST = 20;
  private static final int FAR_IN_RANGES = 100;

  private final TableStart text;
  private final TableLayout table;
  private final @Nullable TimeColumn time;
  private final int[] emptyColumns;
  private final int firstClock;

  private final Set<String> told = new HashSet<>();
  private char decimal;
  private List<String> cells = List.of();
  private @Nullable Message rowFault;
  private long line;
  private long firstEmptyRow;

  public TableRows(Bytes bytes, ReadOptions options) {
    super(bytes, options);
    text = new TableStart(new TextLines(bytes, options.encoding), options);
    table = text.layout();
    decimal = table.dialect.decimal();
    Kind[] kinds = ColumnKinds.of(table);
    text.startAt(table.firstLine());
    if (options.missing != Missing.ERROR && List.of(kinds).contains(Kind.EMPTY)) {
      findLateChannels(kinds);
    }
    List<String> names = table.heading.names(table.width);
    columns =
        IntStream.range(0, table.width).mapToObj(c -> new Column(names.get(c), kinds[c])).toList();
    hasRowNames =
        table.shape.isNumeric(0)
            ? table.heading.width() > 0 && table.heading.word(0).isEmpty()
            : kinds[0] != Kind.EMPTY;
    emptyColumns =
        ofKind(Kind.EMPTY).filter(c -> options.columns.isEmpty() && options.width != 0).toArray();
    firstClock =
        ofKind(Kind.TIME)
            .filter(c -> table.shape.isNumeric(c) || table.shape.holdsStamps(c))
            .findFirst()
            .orElse(-1);
    int titleLines = table.above.size() - (table.heading.width() > 0 ? 1 : 0);
    if (titleLines > 0) {
      notice(
          "the samples start on line %s, after %s of titles or units",
          table.firstLine(), titleLines == 1 ? "a line" : titleLines + " lines");
    }
    time = TimeColumn.best(table, ofKind(Kind.TIME)).orElse(null);
    setClock();
    doubtFirstSample();
  }

  private IntStream ofKind(Kind kind) {
    return IntStream.range(0, columns.size()).filter(column -> columns.get(column).kind() == kind);
  }

  /** Where gaps are bridged, a column that starts with a long one is a channel too. */
  private void findLateChannels(Kind[] kinds) {
    for (Line ahead : text.peek(Integer.MAX_VALUE)) {
      List<String> row = table.split(ahead.text());
      for (int column = 0; column < kinds.length; column++) {
        if (kinds[column] == Kind.EMPTY && Numbers.isNumber(Cells.at(row, column))) {
          kinds[column] = Kind.SIGNAL;
        }
      }
    }
  }

  private void setClock() {
    Pace pace = time == null ? Pace.of() : time.pace();
    if (time != null && time.unitsPerSecond() > 0 && options.sampleRate <= 0) {
      clock = Clock.stamped(time.unitsPerSecond(), pace);
      if (pace.spread() > pace.tick() / 2) {
        notice("the times are uneven, but the circuit sees the samples as evenly spaced");
      }
      return;
    }
    double rate = options.sampleRate > 0 ? options.sampleRate : statedRate();
    if (rate > 0 && options.sampleRate <= 0) {
      notice(
          "taking the rate that the file states, %s Hz; %s gives another",
          Cells.of(rate), setting("sampleRate"));
    }
    clock = Clock.counting(rate, pace);
  }

  /** Looks in the first lines, and in the preamble for a value under its name. */
  private double statedRate() {
    List<String> remarks = new ArrayList<>();
    text.all.stream().limit(table.firstLine() + 2).forEach(row -> remarks.add(row.text()));
    for (int row = 1; row < table.above.size(); row++) {
      List<String> names = table.above.get(row - 1).cells();
      for (int column = 0; column < names.size(); column++) {
        remarks.add(names.get(column) + " " + Cells.at(table.above.get(row).cells(), column));
      }
    }
    return remarks.stream()
        .map(remark -> decimal == ',' ? remark.replace(',', '.') : remark)
        .mapToDouble(TimeColumn::statedRate)
        .filter(rate -> rate > 0 && Double.isFinite(rate))
        .map(Clock::roundedRate)
        .findFirst()
        .orElse(table.rateRow);
  }

  /** A preamble that is all numbers, such as a count or a gain, shows only by its size. */
  private void doubtFirstSample() {
    int[] signals = ofKind(Kind.SIGNAL).toArray();
    if (table.samples.size() >= FEWEST_TO_JUDGE_THE_FIRST && signals.length > 0 && time == null) {
      int far = 0;
      while (far < 3 && isFar(signals, far)) {
        far++;
      }
      if (far > 0) {
        long last = table.samples.get(far - 1).line();
        notice(
            "the values up to line %s lie far from the rest; if they are no samples, use %s",
            last, setting("skip", last));
      }
    }
  }

  private boolean isFar(int[] signals, int row) {
    return IntStream.of(signals)
        .mapToObj(table::values)
        .allMatch(
            values -> {
              DoubleSummaryStatistics rest = DoubleStream.of(values).skip(3).summaryStatistics();
              double range = rest.getMax() - rest.getMin();
              return range > 0 && Math.abs(values[row] - rest.getAverage()) > FAR_IN_RANGES * range;
            });
  }

  @Override
  protected boolean next() {
    for (Line row = text.next(); row != null; row = text.next()) {
      boolean afterBreak = line > 0 && row.number() > line + 1;
      cells = table.split(row.text());
      if (cells.size() > 1 && Cells.areEmpty(cells)) {
        firstEmptyRow = firstEmptyRow == 0 ? row.number() : firstEmptyRow;
        continue;
      }
      long before = line;
      line = row.number();
      if (table.isRepeat(cells)) {
        noticeOnce(line, "passing over a repeat of the header");
      } else if (afterBreak && startsAnotherTable()) {
        noticeOnce(line, "passing over another table, which %s reads", setting("skip", before));
        return false;
      } else {
        checkRow();
        return true;
      }
    }
    return false;
  }

  private boolean startsAnotherTable() {
    if (table.shape.fewestCells == 0
        || !SampleShape.isWord(cells.get(0))
        || table.shape.isClean(cells)) {
      return false;
    }
    List<List<String>> rows = new ArrayList<>(List.of(cells));
    text.peek(LINES_BEFORE_A_HEADER).forEach(ahead -> rows.add(table.split(ahead.text())));
    return rows.stream()
        .anyMatch(
            row ->
                row.size() >= table.shape.fewestCells / 2
                    && table.shape.isNames(row)
                    && !table.isRepeat(row)
                    && row.stream().anyMatch(cell -> ColumnKinds.isUsualName(cell, true)));
  }

  private void checkRow() {
    if (Cells.usedWidth(cells) > columns.size()) {
      if (!cells.get(columns.size()).startsWith("#") || Cells.isAbsent(cells.get(columns.size()))) {
        throw rowError("%s", wrongWidth());
      }
      noticeOnce(line, "passing over comments at the ends of rows");
    }
    if (firstEmptyRow > 0) {
      noticeOnce(firstEmptyRow, "passing over rows of empty cells");
    }
    for (int column : emptyColumns) {
      if (Numbers.isNumber(Cells.at(cells, column))) {
        noticeOnce(
            line,
            "column %s starts late and is left out; %s with %s takes it in",
            Cells.quoted(columns.get(column).name()),
            setting("columns"),
            setting("missing", "hold"));
      }
    }
    String stamp = firstClock < 0 ? "" : Cells.at(cells, firstClock);
    if (SampleShape.isWord(stamp)) {
      rowFault =
          Message.of(
              "the row has %s for its time, so it is no sample%s",
              Cells.quoted(stamp), table.adviceFor(line));
    } else { // In a short row, nothing says which cell was left out.
      rowFault = cells.size() < table.shape.fewestCells ? wrongWidth() : null;
    }
  }

  private Message wrongWidth() {
    String found = cells.size() == 1 ? "one cell" : cells.size() + " cells";
    return Message.of(
        "the row has %s where the table has %s%s", found, columns.size(), table.adviceFor(line));
  }

  @Override
  protected double stamp() {
    return time == null || rowFault != null ? Double.NaN : time.stamp().applyAsDouble(cells);
  }

  @Override
  protected double number(int column) {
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
  protected String text(int column) {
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
    if (cell.isEmpty()) {
      return Message.of("%s has no value", where);
    }
    if (Double.isInfinite(number(column)) || Cells.isAbsent(cell)) {
      return Message.of("%s, which is not a finite number", fault);
    }
    Message advice = table.adviceFor(line);
    return Numbers.isNumber(cell) && advice.format().isEmpty()
        ? Message.of(
            "%s, whose decimal mark is not that of the rows before (see %s)",
            fault, setting("decimal"))
        : Message.of("%s, which is not a number%s", fault, advice);
  }

  @Override
  protected List<String> otherNames(int column) {
    return table.heading.cells(column);
  }

  @Override
  protected Message namingHint() {
    String hint =
        text.lines.guessedEncoding ? " The file is not UTF-8: %s names its code page." : "";
    return Message.of(hint, setting("encoding"));
  }

  @Override
  protected String place() {
    return bytes + ":" + line;
  }

  private void noticeOnce(long at, String format, Object... values) {
    if (told.add(format)) {
      options.notices.accept(Message.of("%s:%s: %s", bytes, at, Message.of(format, values)));
    }
  }
}
