package dev.ganglion.signal.internal.table;

import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.Rows;
import dev.ganglion.signal.internal.Rows.Column;
import dev.ganglion.signal.internal.Rows.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges from names and first values which columns of a table hold time, states or a signal. */
final class ColumnKinds {
  static final int FEWEST_TO_BE_EVEN = 4;
  private static final int FEWEST_TO_BE_RISING = 20;

  private static final String UNIT = "([ _]*[\\[(].*[\\])]|[ _/](s|secs?|seconds|[muμn]s))?";
  private static final Pattern TIME =
      Pattern.compile("(time|times|time[ _]?stamp|elapsed|seconds|secs?|zeit|temps|tiempo)" + UNIT);
  private static final Pattern INDEX = Pattern.compile("index|idx|date|datetime|unnamed: 0");
  private static final Pattern TIME_IF_RISING =
      Pattern.compile(
          "(|#|[tnik]|ts|ms|millis|micros|id|no\\.?|nr|row|tick|year|day|epoch|(sample|step|frame)s?([ _].*)?"
              + "|.*(time|index).*)"
              + UNIT);
  private static final Pattern SECONDS =
      Pattern.compile("secs?|seconds|.*[ _/(\\[](s|secs?|seconds)[\\])]?");
  private static final Pattern MILLISECONDS = Pattern.compile("millis|(.*[ _/(\\[])?ms[\\])]?");
  private static final Pattern STATES =
      Pattern.compile("(true[ _]?)?(states?|labels?|class|regime)|(ground[ _]?)?truth");
  private static final Pattern STATES_IF_WHOLE =
      Pattern.compile("(segment|stage|condition|annotation|state|label|class)([ _]?id)?");

  private final TableLayout layout;
  final List<Column> columns = new ArrayList<>();

  ColumnKinds(TableLayout layout) {
    this.layout = layout;
    for (int column = 0; column < layout.width; column++) {
      String name = Cells.printable(Cells.at(layout.names, column));
      columns.add(new Column(name.isEmpty() ? Integer.toString(column + 1) : name, kind(column)));
    }
  }

  /** Tells whether a cell is a usual name for a column of time or states. */
  static boolean isUsualName(String cell, boolean aboveNumbers) {
    String name = key(cell);
    return Stream.of(TIME, INDEX, STATES).anyMatch(usual -> usual.matcher(name).matches())
        || (aboveNumbers && !name.isEmpty() && TIME_IF_RISING.matcher(name).matches());
  }

  private static String key(String name) {
    return Cells.key(name.substring(0, Math.min(name.length(), 100)));
  }

  private Kind kind(int column) {
    String name = key(Cells.at(layout.names, column));
    if (STATES.matcher(name).matches()) {
      return Kind.STATES;
    }
    if (TIME.matcher(name).matches() || INDEX.matcher(name).matches()) {
      return Kind.TIME;
    }
    if (!layout.isNumeric(column)) {
      return Cells.areEmpty(layout.cells(column)) ? Kind.EMPTY : Kind.TEXT;
    }
    double[] values = values(column);
    if (STATES_IF_WHOLE.matcher(name).matches()
        && Arrays.stream(values).allMatch(v -> v % 1 == 0)) {
      return Kind.STATES;
    }
    boolean named = !layout.names.isEmpty();
    if (named && TIME_IF_RISING.matcher(name).matches() && rises(values)) {
      return Kind.TIME;
    }
    if (column == 0 && values.length >= FEWEST_TO_BE_EVEN && Rows.risesEvenly(values)) {
      return Kind.TIME;
    }
    boolean doubtful = column == 0 && !named && values.length >= FEWEST_TO_BE_RISING;
    return doubtful && rises(values) ? Kind.RISING : Kind.SIGNAL;
  }

  private double[] values(int column) {
    char mark = layout.dialect.decimal() == ',' ? ',' : '.';
    return layout.cells(column).stream().mapToDouble(cell -> Numbers.parse(cell, mark)).toArray();
  }

  private static boolean rises(double[] values) {
    return IntStream.range(1, values.length).noneMatch(row -> values[row] <= values[row - 1]);
  }

  /** Returns the rate that an evenly spaced column of seconds or milliseconds implies. */
  OptionalDouble sampleRate() {
    for (int column = 0; column < columns.size(); column++) {
      double[] values = values(column);
      if (columns.get(column).kind() == Kind.TIME && Rows.risesEvenly(values)) {
        double step = (values[values.length - 1] - values[0]) / (values.length - 1);
        double rate = unitsPerSecond(key(Cells.at(layout.names, column)), step) / step;
        if (rate > 0 && Double.isFinite(rate)) {
          return OptionalDouble.of(new BigDecimal(rate, new MathContext(6)).doubleValue());
        }
      }
    }
    return OptionalDouble.empty();
  }

  // Whole steps with no unit may as well count samples.
  private static double unitsPerSecond(String name, double step) {
    if (MILLISECONDS.matcher(name).matches()) {
      return 1000;
    }
    boolean bare = name.matches("t|time|times|time[ _]?stamp");
    return SECONDS.matcher(name).matches() || (bare && step < 1) ? 1 : 0;
  }
}
