package dev.ganglion.signal.internal.table;

import static dev.ganglion.internal.Message.setting;

import dev.ganglion.signal.internal.Cells;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.table.TextLines.Line;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The separator and decimal mark of a table.
 *
 * @param decimal a point, a comma, or {@link #UNDECIDED} while every number has been whole
 */
public record Dialect(char separator, char decimal) {
  static final char UNDECIDED = 0;

  private static final Pattern ONE_NUMBER_OR_TWO =
      Pattern.compile("[-+−(]?\\d+(,\\d+([eE][+-]?\\d+)?)?[-)]?");
  private static final Pattern ONLY_ONE_NUMBER = Pattern.compile("[-−]0,.*|.*,0\\d+.*|[^,]*");

  /**
   * Finds the dialect from the first lines of a file.
   *
   * @param lines all of them, but for comments and blank ones
   * @param body those most likely to be samples
   */
  static Dialect of(TextLines file, List<Line> lines, List<Line> body, ReadOptions options) {
    char separator = options.separator != 0 ? options.separator : separator(body, options);
    List<Line> numeric =
        lines.stream()
            .filter(
                line -> Cells.split(line.text(), separator).stream().anyMatch(Numbers::isNumber))
            .toList();
    if (separator == ',' && options.separator == 0 && isOneColumn(file, lines, numeric, options)) {
      return new Dialect(Cells.NONE, ',');
    }
    return new Dialect(
        separator, options.decimal != 0 ? options.decimal : decimal(file, numeric, separator));
  }

  /** Returns a cell's value, or NaN. */
  double parse(String cell) {
    return Numbers.parse(cell, decimal == ',' ? ',' : '.');
  }

  /** Finds the separator that splits most of the lines. */
  public static char separator(List<Line> body, ReadOptions options) {
    for (char candidate : new char[] {'\t', ';', '|'}) {
      if (most(body, line -> separates(line, candidate, options))) {
        return candidate == '\t' && most(body, Dialect::isAlignedByTabs) ? Cells.SPACES : candidate;
      }
    }
    if (most(body, line -> Cells.split(line.text(), ',').size() > 1)
        && !most(body, Dialect::hasCommasOnlyInNumbers)) {
      return ',';
    }
    return most(
            body, line -> words(line).size() > 1 && !Numbers.needs(Cells.trim(line.text()), ','))
        ? Cells.SPACES
        : Cells.NONE;
  }

  private static boolean separates(Line line, char candidate, ReadOptions options) {
    String text = line.text();
    boolean tabIsPadding = candidate == '\t' && (text.contains(",\t") || text.contains(";\t"));
    List<String> cells = Cells.split(text, candidate);
    return !tabIsPadding
        && cells.size() > 1
        && cells.stream().anyMatch(c -> Numbers.isNumber(c) || options.asksFor(c));
  }

  /** Recognises "1 2⇥3", where tabs and spaces both separate. */
  private static boolean isAlignedByTabs(Line line) {
    return words(line).stream().allMatch(Numbers::isNumber)
        && !Cells.split(line.text(), '\t').stream()
            .allMatch(cell -> cell.isEmpty() || Numbers.isNumber(cell));
  }

  private static boolean hasCommasOnlyInNumbers(Line line) {
    List<String> words = words(line);
    return words.size() > 1
        && words.stream()
            .allMatch(word -> !word.contains(",") || ONE_NUMBER_OR_TWO.matcher(word).matches());
  }

  private static List<String> words(Line line) {
    return Cells.split(line.text(), Cells.SPACES);
  }

  private static boolean most(List<Line> lines, Predicate<Line> test) {
    return 2 * lines.stream().filter(test).count() > lines.size();
  }

  /** Decides whether lines such as "1,5" hold one number or two. */
  private static boolean isOneColumn(
      TextLines file, List<Line> lines, List<Line> numeric, ReadOptions options) {
    List<String> texts = numeric.stream().map(line -> Cells.trim(line.text())).toList();
    if (options.decimal == '.'
        || texts.isEmpty()
        || !texts.stream().allMatch(text -> ONE_NUMBER_OR_TWO.matcher(text).matches())) {
      return false;
    }
    int first = lines.indexOf(numeric.get(0));
    if (first > 0) {
      return Cells.split(lines.get(first - 1).text(), ',').size() == 1;
    }
    if (options.decimal == ','
        || texts.stream().anyMatch(text -> ONLY_ONE_NUMBER.matcher(text).matches())) {
      return true;
    }
    if (options.truth != null
        || options.width > 1
        || options.matrix
        || !List.of("1").containsAll(options.columns)) {
      return false;
    }
    throw file.error(
        numeric.get(0).number(),
        "%s may be one number or two columns; say %s or %s",
        Cells.quoted(texts.get(0)),
        setting("decimal", "comma"),
        setting("separator", "comma"));
  }

  private static char decimal(TextLines file, List<Line> numeric, char separator) {
    List<String> cells =
        numeric.stream()
            .flatMap(line -> Cells.split(line.text(), separator).stream())
            .filter(Numbers::isNumber)
            .toList();
    long points = cells.stream().filter(cell -> Numbers.needs(cell, '.')).count();
    long commas = cells.stream().filter(cell -> Numbers.needs(cell, ',')).count();
    if (points + commas > 0) {
      return commas > points ? ',' : '.';
    }
    for (String cell : cells) {
      if (cell.contains(",")) {
        throw file.bytes.error(
            "the comma in %s may mark decimals or thousands; say %s or point",
            Cells.quoted(cell), setting("decimal", "comma"));
      }
    }
    return cells.stream().anyMatch(cell -> cell.contains(".")) ? '.' : UNDECIDED;
  }
}
