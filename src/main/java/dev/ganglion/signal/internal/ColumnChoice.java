package dev.ganglion.signal.internal;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.Suggestions;
import dev.ganglion.signal.internal.Rows.Column;
import dev.ganglion.signal.internal.Rows.Kind;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns of a file that make up the signal. */
final class ColumnChoice {
  static final int FEWEST_TO_LOOK_TRANSPOSED = 16;
  private static final int MOST_LISTED = 8;

  final int[] channels;

  /** The column of true states, or -1. */
  final int truth;

  /** The column that names the trials, or -1. */
  final int trials;

  /** Whether the channels are averaged into one. */
  final boolean mixed;

  private final Rows rows;
  private final List<Column> columns;

  ColumnChoice(Rows rows, ReadOptions options) {
    this.rows = rows;
    columns = rows.columns;
    int width = options.width;
    boolean named = !options.columns.isEmpty();
    truth =
        options.truth != null ? find(options.truth) : width == 0 ? states(options.usualTruth) : -1;
    trials =
        options.trials != null
            ? find(options.trials)
            : IntStream.of(where(c -> kind(c) == Kind.TRIALS)).findFirst().orElse(-1);
    int[] asked = options.columns.stream().filter(c -> width != 0).mapToInt(this::find).toArray();
    channels = named || width == 0 ? asked : signals();
    if (IntStream.of(channels).anyMatch(column -> column == truth)) {
      throw rows.error("column %s is both input and truth", name(truth));
    }
    mixed = !named && rows.audio && width == 1 && channels.length > 1;
    if (mixed) {
      rows.notice(
          "mixing %s channels down to one; %s picks the first",
          channels.length, setting("columns", 1));
    } else if (width != ReadOptions.ANY_WIDTH && width != channels.length) {
      throw rows.error(
          "the circuit takes %s but the signal has %s (%s); choose with %s%s.%s",
          width == 1 ? "1 channel" : width + " channels",
          channels.length,
          list(channels, this::name),
          setting("columns"),
          channels.length >= FEWEST_TO_LOOK_TRANSPOSED ? ", or transpose: a row is one sample" : "",
          rows.namingHint());
    }
    if (!named && width != 0) {
      tellOfUnusedColumns();
    }
  }

  private int[] where(IntPredicate test) {
    return IntStream.range(0, columns.size()).filter(test).toArray();
  }

  private Kind kind(int column) {
    return columns.get(column).kind();
  }

  private int states(String usualName) {
    if (columns.stream().anyMatch(column -> Cells.key(column.name()).equals(usualName))) {
      return find(usualName);
    }
    int[] left = where(c -> columns.size() == 1 || (kind(c) != Kind.TIME && kind(c) != Kind.EMPTY));
    if (left.length != 1) {
      throw rows.error(
          "no column is called %s (there are %s); choose with %s or %s%s",
          Cells.quoted(usualName),
          list(where(column -> true), this::name),
          setting("labels"),
          setting("truth"),
          rows.namingHint());
    }
    return left[0];
  }

  private int[] signals() {
    int[] signals =
        where(column -> column != truth && column != trials && kind(column) == Kind.SIGNAL);
    int[] others = where(column -> column != truth && kind(column) != Kind.EMPTY);
    if (signals.length > 0 && truth != 0 && kind(0) == Kind.RISING) {
      throw rows.error(
          "column 1 keeps rising, so it may be time or signal; %s leaves it out, and a list with 1 takes it in",
          setting(
              "columns",
              IntStream.of(signals).mapToObj(c -> "" + (c + 1)).collect(Collectors.joining(","))));
    }
    if (signals.length == 0 && others.length != 1) {
      throw rows.error(
          "no column looks like a signal (there are %s); choose with %s",
          list(where(column -> true), this::name), setting("columns"));
    }
    return signals.length > 0 ? signals : others;
  }

  private void tellOfUnusedColumns() {
    IntPredicate blank = c -> columns.get(c).equals(new Column("" + (c + 1), Kind.EMPTY));
    int[] unused =
        where(c -> c != truth && c != channels[0] && kind(c) != Kind.SIGNAL && !blank.test(c));
    if (unused.length > 0) {
      boolean states = IntStream.of(unused).anyMatch(column -> kind(column) == Kind.STATES);
      rows.notice(
          "leaving out column %s" + (states ? "; %s scores against states" : ""),
          list(
              unused,
              c ->
                  name(c)
                      + " ("
                      + Cells.key(kind(c).name()).replace("time", "time or index")
                      + ")"),
          setting("truth"));
    }
  }

  private String name(int column) {
    return Cells.quoted(columns.get(column).name());
  }

  private static String list(int[] chosen, IntFunction<String> word) {
    return IntStream.of(chosen).limit(MOST_LISTED).mapToObj(word).collect(Collectors.joining(", "))
        + (chosen.length > MOST_LISTED ? ", ..." : "");
  }

  /**
   * Finds a column by its exact name, its name in any case or without a unit, another cell of its
   * header, or its number.
   */
  private int find(String wanted) {
    List<UnaryOperator<String>> forms =
        List.of(name -> name, Cells::key, name -> Cells.key(name.replaceFirst("[\\[(].*", "")));
    for (boolean other : new boolean[] {false, !wanted.matches("\\d*")}) {
      for (UnaryOperator<String> form : forms) {
        String target = form.apply(wanted);
        int[] found =
            where(
                c ->
                    (other ? rows.otherNames(c) : List.of(columns.get(c).name()))
                        .stream().map(form).anyMatch(target::equals));
        if (found.length == 1) {
          return found[0];
        }
        if (found.length > 1) {
          throw rows.error(
              "columns %s and %s are both called %s; give the number of the one you mean",
              found[0] + 1, found[1] + 1, Cells.quoted(wanted));
        }
      }
    }
    String hint = Suggestions.hint(wanted, columns.stream().map(Column::name).toList());
    if (wanted.matches("\\d{1,9}")) {
      int number = Integer.parseInt(wanted);
      if (number >= 1 && number <= columns.size()) {
        return number - 1;
      }
      hint = " (they are numbered from 1 to " + columns.size() + ")";
    }
    throw rows.error("no column %s%s%s", Cells.quoted(wanted), hint, rows.namingHint());
  }
}
