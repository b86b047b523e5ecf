package dev.ganglion.signal;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.signal.Rows.Column;
import dev.ganglion.signal.Rows.Kind;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns of a file that make up the signal.
 *
 * @param truth the column of true states, or -1
 * @param mixed whether the channels are averaged into one
 */
record ColumnChoice(List<Integer> channels, int truth, boolean mixed) {
  private static final int MOST_LISTED = 8;

  static ColumnChoice of(Rows rows, SignalReader options) {
    List<Column> columns = rows.columns();
    int truth = options.truth == null ? -1 : find(rows, columns, options.truth);
    if (options.width == 0) {
      return new ColumnChoice(
          List.of(), truth >= 0 ? truth : usualTruth(rows, columns, options.usualTruth), false);
    }
    boolean named = !options.columns.isEmpty();
    List<Integer> channels =
        named
            ? options.columns.stream().map(name -> find(rows, columns, name)).toList()
            : signalColumns(rows, columns, truth);
    if (channels.contains(truth)) {
      throw new InputException(
          rows.name() + ": column " + names(columns, List.of(truth)) + " is both input and truth");
    }
    boolean mixed = !named && rows.isAudio() && options.width == 1 && channels.size() > 1;
    if (mixed) {
      options.notices.accept(
          "%s: mixing %s channels down to one; --columns 1 picks the first"
              .formatted(rows.name(), channels.size()));
    } else if (options.width != SignalReader.ANY_WIDTH && options.width != channels.size()) {
      throw new InputException(
          "%s: the circuit takes %s but the signal has %s (%s); choose with --columns%s.%s"
              .formatted(
                  rows.name(),
                  options.width == 1 ? "1 channel" : options.width + " channels",
                  channels.size(),
                  names(columns, channels),
                  Doubts.looksTransposed(channels.size())
                      ? ", or transpose: a row is one sample"
                      : "",
                  rows.namingHint()));
    }
    if (!named) {
      tellOfUnusedColumns(rows.name(), columns, Set.copyOf(channels), truth, options);
    }
    return new ColumnChoice(channels, truth, mixed);
  }

  private static int usualTruth(Rows rows, List<Column> columns, String usualName) {
    if (columns.stream().anyMatch(column -> Cells.key(column.name()).equals(usualName))) {
      return find(rows, columns, usualName);
    }
    List<Integer> all = IntStream.range(0, columns.size()).boxed().toList();
    Set<Kind> others = Set.of(Kind.TIME, Kind.EMPTY);
    List<Integer> left = all.stream().filter(c -> !others.contains(columns.get(c).kind())).toList();
    if (all.size() > 1 && left.size() != 1) {
      throw new InputException(
          "%s: no column is called %s (there are %s); choose with --labels or --truth%s"
              .formatted(
                  rows.name(), Cells.quoted(usualName), names(columns, all), rows.namingHint()));
    }
    return all.size() == 1 ? 0 : left.get(0);
  }

  private static List<Integer> signalColumns(Rows rows, List<Column> columns, int truth) {
    List<Integer> others =
        IntStream.range(0, columns.size())
            .filter(column -> column != truth && columns.get(column).kind() != Kind.EMPTY)
            .boxed()
            .toList();
    List<Integer> signals = ofKind(columns, others, Kind.SIGNAL);
    if (!signals.isEmpty() && !ofKind(columns, others, Kind.RISING).isEmpty()) {
      throw new InputException(
          rows.name()
              + ": column 1 keeps rising, so it may be time or signal; choose with --columns");
    }
    if (!signals.isEmpty()) {
      return signals;
    }
    if (others.size() == 1) {
      return others;
    }
    throw new InputException(
        "%s: no column looks like a signal (there are %s); choose with --columns"
            .formatted(
                rows.name(), names(columns, IntStream.range(0, columns.size()).boxed().toList())));
  }

  private static List<Integer> ofKind(List<Column> columns, List<Integer> among, Kind kind) {
    return among.stream().filter(column -> columns.get(column).kind() == kind).toList();
  }

  private static void tellOfUnusedColumns(
      String file, List<Column> columns, Set<Integer> used, int truth, SignalReader options) {
    List<String> unused =
        IntStream.range(0, columns.size())
            .filter(column -> column != truth && !used.contains(column))
            .filter(column -> !columns.get(column).equals(unnamedEmpty(column)))
            .limit(MOST_LISTED)
            .mapToObj(column -> describe(columns.get(column)))
            .toList();
    if (!unused.isEmpty()) {
      options.notices.accept(file + ": leaving out column " + String.join(", ", unused));
    }
  }

  private static Column unnamedEmpty(int column) {
    return new Column(Integer.toString(column + 1), Kind.EMPTY);
  }

  private static String describe(Column column) {
    return Cells.quoted(column.name())
        + switch (column.kind()) {
          case TIME -> " (time or index)";
          case STATES -> " (states, which --truth can score against)";
          case EMPTY -> " (empty)";
          default -> " (text)";
        };
  }

  private static String names(List<Column> columns, List<Integer> chosen) {
    return chosen.stream()
            .limit(MOST_LISTED)
            .map(column -> Cells.quoted(columns.get(column).name()))
            .collect(Collectors.joining(", "))
        + (chosen.size() > MOST_LISTED ? ", ..." : "");
  }

  /** Finds a column by its exact name, its name in any case or without a unit, or its number. */
  private static int find(Rows rows, List<Column> columns, String wanted) {
    List<UnaryOperator<String>> forms =
        List.of(name -> name, Cells::key, name -> Cells.key(name.replaceFirst("[\\[(].*", "")));
    for (UnaryOperator<String> form : forms) {
      String target = form.apply(wanted);
      int[] found =
          IntStream.range(0, columns.size())
              .filter(column -> form.apply(columns.get(column).name()).equals(target))
              .toArray();
      if (found.length == 1) {
        return found[0];
      }
      if (found.length > 1) {
        throw new InputException(
            "%s: columns %s and %s are both called %s; give the number of the one you mean"
                .formatted(rows.name(), found[0] + 1, found[1] + 1, Cells.quoted(wanted)));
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
    throw new InputException(
        rows.name() + ": no column " + Cells.quoted(wanted) + hint + rows.namingHint());
  }
}
