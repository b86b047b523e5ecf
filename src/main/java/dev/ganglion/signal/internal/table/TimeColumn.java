package dev.ganglion.signal.internal.table;

import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.Clock.Pace;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A column that tells the time of each row.
 *
 * @param unitsPerSecond NaN if the unit is unknown, as it is for an index
 */
record TimeColumn(ToDoubleFunction<List<String>> stamp, double unitsPerSecond, Pace pace) {
  private static final Map<Pattern, Double> UNITS =
      Map.of(
          Pattern.compile("s|secs?|seconds?|sek"), 1.0,
          Pattern.compile("ms|msecs?|millis|millisec(ond)?s?"), 1e3,
          Pattern.compile("[uμ]s|[uμ]secs?|micros|microsec(ond)?s?"), 1e6,
          Pattern.compile("ns|nsecs?|nanos|nanosec(ond)?s?"), 1e9,
          Pattern.compile("mins?|minutes?"), 1 / 60.0,
          Pattern.compile("h|hrs?|hours?"), 1 / 3600.0,
          Pattern.compile("d|days?"), 1 / 86_400.0);
  private static final Pattern WORD_BREAK =
      Pattern.compile("\\P{L}+|(?<=\\p{Ll}{2})(?<!illi|icro|ano)(?=\\p{Lu})");
  private static final String NUMBER = "(?<number>\\d+(?:\\.\\d*)?(?:[eE][-+]?\\d+)?)";
  private static final String VALUE =
      " ?(?:[(\\[](?<before>\\p{L}+)[)\\]])?[\\s\"=:,;]+" + NUMBER + " ?(?<unit>\\p{L}*)";
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)\\b(?:(?:sampl\\w{1,3}|frame|data)[ _]?(?:rate|freq\\w*)|fs|fps)" + VALUE);
  private static final Pattern INTERVAL =
      Pattern.compile(
          "(?i)\\b(?:interval|sampl\\w{1,3}[ _]?(?:interval|period)|delta_x|increment|dt)" + VALUE);
  private static final Pattern PER_SAMPLE =
      Pattern.compile("(?<![\\d.])(?<before>)" + NUMBER + " ?(?<unit>\\p{L}+)/sample");

  /**
   * Chooses among the clocks: one of known unit before an index, and a fine one before a coarse.
   */
  static Optional<TimeColumn> best(TableLayout table, IntStream clocks) {
    return clocks
        .mapToObj(
            column -> table.shape.isNumeric(column) ? numbers(table, column) : dates(table, column))
        .filter(time -> time.pace.step() > 0)
        .filter(time -> time.unitsPerSecond > 0 || time.pace.spread() <= time.pace.tick() / 2)
        .min(
            Comparator.comparing((TimeColumn time) -> Double.isNaN(time.unitsPerSecond))
                .thenComparing(time -> Math.round(time.pace.tick() / time.pace.step())));
  }

  private static TimeColumn numbers(TableLayout table, int column) {
    double[] values = table.values(column);
    Pace pace = Pace.of(values);
    String name = table.heading.word(column);
    double unit = unitIn(name + " " + table.heading.below(column));
    if (Double.isNaN(unit)) {
      // Whole steps with no unit may as well count samples.
      boolean seconds =
          pace.tick() < 1 && Cells.key(name).matches("t|(elapsed )?time[ _]?(stamp)?s?");
      unit = unixUnit(values[0]) > 0 ? unixUnit(values[0]) : seconds ? 1 : Double.NaN;
    }
    if (Double.isNaN(unit) && Cells.key(name).contains("date")) {
      // A spreadsheet counts days from 1900. Other numbers, such as 20240131, do not step evenly.
      unit = 1 / 86_400.0;
      pace = values[0] > 20_000 && values[0] < 80_000 ? pace : Pace.of();
    }
    return new TimeColumn(cells -> table.dialect.parse(Cells.at(cells, column)), unit, pace);
  }

  /** A time of day takes its date from the column before, if there is one. */
  private static TimeColumn dates(TableLayout table, int column) {
    List<String> top = table.samples.get(0).cells();
    boolean split =
        column > 0 && Stamps.isStamp(Cells.at(top, column - 1) + " " + Cells.at(top, column));
    Stamps stamps = new Stamps();
    ToDoubleFunction<List<String>> stamp =
        row -> stamps.next((split ? Cells.at(row, column - 1) + " " : "") + Cells.at(row, column));
    double[] values = {};
    for (int pass = 0; pass < 2; pass++) { // The first settles the order of day and month.
      values = table.samples.stream().map(TableLayout.Row::cells).mapToDouble(stamp).toArray();
      stamps.rewind();
    }
    return new TimeColumn(stamp, 1, Pace.of(values));
  }

  /** Returns the units in a second of the last unit of time among the words, or NaN. */
  static double unitIn(String words) {
    return Stream.of(WORD_BREAK.split(words))
        .map(Cells::key)
        .flatMap(word -> UNITS.keySet().stream().filter(unit -> unit.matcher(word).matches()))
        .mapToDouble(UNITS::get)
        .reduce(Double.NaN, (earlier, later) -> later);
  }

  /** Returns the units in a second if a value is a Unix time from 2001 to 2100, or else NaN. */
  static double unixUnit(double value) {
    return Stream.of(1.0, 1e3, 1e6, 1e9)
        .filter(unit -> value >= 1e9 * unit && value < 4.1e9 * unit)
        .findAny()
        .orElse(Double.NaN);
  }

  /** Returns the rate in a remark such as "Sample Rate = 250 Hz" or "Interval: 4 ms", or NaN. */
  static double statedRate(String remark) {
    for (Pattern pattern : List.of(RATE, INTERVAL, PER_SAMPLE)) {
      Matcher found = pattern.matcher(remark);
      if (found.find()) {
        double value = Double.parseDouble(found.group("number"));
        String unit = found.group("unit").isEmpty() ? found.group("before") : found.group("unit");
        unit = unit == null ? "" : unit;
        if (pattern == RATE) {
          return value
              * (unit.matches("[kK].+")
                  ? 1e3
                  : unit.matches("M.+") ? 1e6 : unit.matches("G.+") ? 1e9 : 1);
        }
        return (unit.isEmpty() && value < 1 ? 1 : unitIn(unit)) / value;
      }
    }
    return Double.NaN;
  }
}
