package dev.ganglion.signal.internal;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** A file as rows of cells, before columns are chosen and gaps are bridged. */
public abstract class Rows implements AutoCloseable {
  public static final int MOST_COLUMNS = 100_000;

  /** What a column appears to hold. */
  public enum Kind {
    SIGNAL,
    /** Rises through the first rows, but unevenly: time stamps, or a slow signal. */
    RISING,
    TIME,
    STATES,
    TRIALS,
    /** How sure a tracker is of the coordinates before it. */
    CONFIDENCE,
    TEXT,
    EMPTY
  }

  /** A column's name, and what it appears to hold. */
  public record Column(String name, Kind kind) {}

  protected final Bytes bytes;
  protected final ReadOptions options;
  protected List<Column> columns = List.of();
  protected Clock clock = Clock.counting(Double.NaN, Clock.Pace.of());
  protected OptionalLong length = OptionalLong.empty();
  protected boolean audio;
  protected boolean hasRowNames;

  protected Rows(Bytes bytes, ReadOptions options) {
    this.bytes = bytes;
    this.options = options;
    countAt(Double.NaN);
  }

  /** Counts time by rows, at the file's rate unless the user gave another. */
  protected final void countAt(double rate) {
    clock = Clock.counting(options.sampleRate > 0 ? options.sampleRate : rate, Clock.Pace.of());
  }

  /** Moves to the next row, or returns false at the end. */
  protected abstract boolean next();

  /** Returns a cell's value, which is not finite if the cell holds no usable number. */
  protected abstract double number(int column);

  /** Names the file and the current row, to start an error. */
  protected abstract String place();

  /** Returns the current row's time stamp, or NaN. It is asked for once a row. */
  protected double stamp() {
    return Double.NaN;
  }

  /** Returns what else the header calls a column. */
  protected List<String> otherNames(int column) {
    return List.of();
  }

  /** Returns a cell as it was written. */
  protected String text(int column) {
    return Double.toString(number(column));
  }

  /** Says why a cell of the current row is of no use. */
  protected Message fault(int column) {
    return Message.of("column %s is %s", columns.get(column).name(), text(column));
  }

  /** Returns what else may explain why a column was not found, or nothing. */
  protected Message namingHint() {
    return Message.of("");
  }

  protected final InputException error(String format, Object... values) {
    return bytes.error(format, values);
  }

  protected final InputException rowError(String format, Object... values) {
    return Message.of("%s: %s", place(), Message.of(format, values)).error();
  }

  /** Tells whether each value is within a tenth of a step of a rising line. */
  public static boolean risesEvenly(double[] values) {
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    return step > 0
        && IntStream.range(0, values.length)
            .allMatch(row -> Math.abs(values[row] - values[0] - row * step) <= 0.1 * step);
  }

  protected final void notice(String format, Object... values) {
    options.notices.accept(Message.of("%s: %s", bytes, Message.of(format, values)));
  }

  @Override
  public void close() {
    bytes.close();
  }
}
