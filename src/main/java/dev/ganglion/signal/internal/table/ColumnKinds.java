package dev.ganglion.signal.internal.table;

import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.Clock.Pace;
import dev.ganglion.signal.internal.Rows;
import dev.ganglion.signal.internal.Rows.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges from names and first values which columns of a table hold time, states or a signal. */
final class ColumnKinds {
  static final int FEWEST_TO_BE_EVEN = 4;
  private static final int FEWEST_TO_BE_RISING = 20;
  private static final String UNIT = "([ _]*[\\[(].*[\\])]|[ _/](s|secs?|seconds|[muμn]s))?";
  private static final Pattern TIME =
      Pattern.compile(
          "(times?|time[ _]?stamps?|elapsed|seconds?|secs?|zeit|temps|tiempo)"
              + UNIT
              + "|index|idx|date|datetime|unnamed: 0|sub[ _]?frame");
  private static final Pattern TIME_IF_RISING =
      Pattern.compile(
          "(|#|[tnik]|ts|ms|millis|micros|id|no\\.?|nr|row|tick|year|day|epoch|(sample|step|frame)s?([ _].*)?"
              + "|record|.*seq|.*(time|index|counter).*)"
              + UNIT);
  private static final Pattern TIME_IF_NEVER_FALLING =
      Pattern.compile("(t|ts|frame|.*(time|stamp|clock|elapsed).*)" + UNIT);
  private static final Pattern STATES =
      Pattern.compile("(true[ _]?)?(states?|labels?|class|regime)|(ground[ _]?)?truth");
  private static final Pattern STATES_IF_WHOLE =
      Pattern.compile("(segment|stage|condition|annotation|state|label|class)([ _]?id)?");
  private static final Pattern TRIALS =
      Pattern.compile("(trial|sweep|episode|repetition)[ _]?(id|no|nr|num|number|index|#)?");
  private static final Pattern CONFIDENCE =
      Pattern.compile("(.*[ _.])?(likelihood|confidence|score|visibility)");

  private final TableLayout table;
  private final Kind[] kinds;

  /** The columns found so far that tell the time, and do not just count rows. */
  private final List<Integer> clocks = new ArrayList<>();

  private ColumnKinds(TableLayout table) {
    this.table = table;
    kinds = new Kind[table.width];
  }

  static Kind[] of(TableLayout table) {
    return new ColumnKinds(table).judge();
  }

  /** Tells whether a cell is a usual name for a column of time or states. */
  static boolean isUsualName(String cell, boolean aboveNumbers) {
    String name = key(cell);
    return Stream.of(TIME, STATES).anyMatch(usual -> usual.matcher(name).matches())
        || (aboveNumbers && !name.isEmpty() && TIME_IF_RISING.matcher(name).matches());
  }

  private static String key(String name) {
    return Cells.key(name.substring(0, Math.min(name.length(), 100)));
  }

  private Kind[] judge() {
    Arrays.setAll(kinds, this::kind);
    IntStream.range(0, kinds.length).filter(c -> kinds[c] == Kind.TIME).forEach(this::noteClock);
    Kind[] plain = kinds.clone();
    for (int column = 0; column < kinds.length; column++) {
      if ((kinds[column] == Kind.SIGNAL || kinds[column] == Kind.RISING) && isClock(column)) {
        kinds[column] = Kind.TIME;
        noteClock(column);
      }
    }
    return List.of(kinds).contains(Kind.SIGNAL) ? kinds : plain;
  }

  private void noteClock(int column) {
    if (!table.shape.isNumeric(column) || !counts(table.values(column))) {
      clocks.add(column);
    }
  }

  /** Judges a column by itself. */
  private Kind kind(int column) {
    String name = key(table.heading.word(column));
    if (STATES.matcher(name).matches()) {
      return Kind.STATES;
    }
    if (TIME.matcher(name).matches() || table.shape.holdsStamps(column)) {
      return Kind.TIME;
    }
    List<String> cells = table.cells(column);
    if (TRIALS.matcher(name).matches()
        && cells.stream().noneMatch(cell -> Math.abs(table.dialect.parse(cell) % 1) > 0)
        && (cells.size() == 1 || cells.get(0).equals(cells.get(1)))) {
      return Kind.TRIALS;
    }
    if (!table.shape.isNumeric(column)) {
      return Cells.areEmpty(cells) ? Kind.EMPTY : Kind.TEXT;
    }
    double[] values = table.values(column);
    if (STATES_IF_WHOLE.matcher(name).matches()
        && DoubleStream.of(values).allMatch(v -> v % 1 == 0)) {
      return Kind.STATES;
    }
    if (CONFIDENCE.matcher(name).matches()
        && column > 0
        && key(table.heading.word(column - 1)).matches("(.*[ _.])?[yz]")
        && column > 1
        && key(table.heading.word(column - 2)).matches("(.*[ _.])?[xy]")) {
      return Kind.CONFIDENCE;
    }
    boolean named = !table.heading.rows.isEmpty();
    boolean enough = values.length >= FEWEST_TO_BE_EVEN;
    boolean timely =
        TIME_IF_NEVER_FALLING.matcher(name).matches()
            || (TimeColumn.unixUnit(values[0]) > 0 && values[values.length - 1] < 1.1 * values[0]);
    boolean advances = values[values.length - 1] > values[0] || name.contains("stamp");
    if ((named && TIME_IF_RISING.matcher(name).matches() && (rises(values) || counts(values)))
        || (enough && timely && advances && rises(distinct(values)))
        || (enough && column == 0 && Rows.risesEvenly(values))) {
      return Kind.TIME;
    }
    boolean doubtful = column == 0 && !named && values.length >= FEWEST_TO_BE_RISING;
    return doubtful && rises(values) ? Kind.RISING : Kind.SIGNAL;
  }

  /** Judges by its values a column whose name does not say that it is time. */
  private boolean isClock(int column) {
    double[] values = table.values(column);
    String name = table.heading.word(column);
    boolean many = values.length >= FEWEST_TO_BE_RISING;
    if (values.length < FEWEST_TO_BE_EVEN || !Double.isFinite(values[0])) {
      return false;
    }
    if (counts(values) && (many || name.isEmpty())) {
      return true;
    }
    // Only at the start of a table without names is a staircase taken for stamps that repeat.
    boolean stairs = column == 0 && name.isEmpty() && many && values[0] == 0;
    double[] stamps = stairs && !counts(distinct(values)) ? distinct(values) : values;
    String unit = name.replaceFirst("^[^\\[(]*", "") + " " + table.heading.below(column);
    unit = unit.replaceAll("[-\\s()\\[\\]]", "").isEmpty() ? "" : unit;
    boolean inTime =
        !unit.contains("/") && TimeColumn.unitIn(column == 0 ? name + " " + unit : unit) > 0;
    if (!rises(stamps) || !isSteady(stamps, many && (name.isEmpty() || inTime))) {
      return false;
    }
    // Beside a clock an even rise is a ramp, unless it has that clock's name or its step.
    boolean twin =
        clocks.stream()
            .filter(table.shape::isNumeric)
            .limit(FEWEST_TO_BE_RISING)
            .anyMatch(
                other ->
                    (!name.isEmpty() && name.equals(table.heading.word(other)))
                        || Math.abs(
                                Pace.of(table.values(other)).step() / Pace.of(values).step() - 1)
                            < 1e-6);
    if (name.isEmpty() || inTime) {
      return twin || clocks.isEmpty();
    }
    boolean alone = Stream.of(kinds).noneMatch(kind -> kind == Kind.TIME);
    return unit.isEmpty() && (twin || (alone && values.length > FEWEST_TO_BE_EVEN));
  }

  /**
   * Tells whether all steps but a few gaps are alike. They may differ by rounding or jitter, which
   * unlike the bend of a slow signal changes from one step to the next.
   */
  private static boolean isSteady(double[] values, boolean jitters) {
    double tick = Pace.of(values).tick();
    double[] steps =
        IntStream.range(1, values.length)
            .mapToDouble(i -> values[i] - values[i - 1])
            .filter(step -> !(step > 1.5 * tick))
            .toArray();
    double range = DoubleStream.of(steps).max().orElse(0) - DoubleStream.of(steps).min().orElse(0);
    double change =
        IntStream.range(1, steps.length)
            .mapToDouble(i -> Math.abs(steps[i] - steps[i - 1]))
            .average()
            .orElse(0);
    boolean alike =
        range <= 1e-6 * tick
            || (range <= (jitters ? 0.6 : 0.2) * tick
                && change > range / 8
                && values.length >= FEWEST_TO_BE_RISING);
    return alike && steps.length >= Math.max(FEWEST_TO_BE_EVEN - 1, 0.85 * (values.length - 1) - 1);
  }

  /** Recognises a counter of rows, which may skip some, and start again at a power of two. */
  private static boolean counts(double[] values) {
    int skips = 0;
    for (int row = 1; row < values.length; row++) {
      double next = values[row - 1] + 1;
      boolean wraps = values[row] == 0 && next >= 16 && Long.bitCount((long) next) == 1;
      if (values[row] % 1 != 0 || (values[row] < next && !wraps)) {
        return false;
      }
      skips += values[row] > next ? 1 : 0;
    }
    return 10 * skips < values.length;
  }

  /** Leaves out each value that repeats the one before, or is missing. */
  private static double[] distinct(double[] values) {
    return IntStream.range(0, values.length)
        .filter(row -> row == 0 || values[row] != values[row - 1])
        .mapToDouble(row -> values[row])
        .filter(Double::isFinite)
        .toArray();
  }

  static boolean rises(double[] values) {
    return IntStream.range(1, values.length).noneMatch(row -> values[row] <= values[row - 1]);
  }
}
