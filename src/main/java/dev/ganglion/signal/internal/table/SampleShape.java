package dev.ganglion.signal.internal.table;

import dev.ganglion.signal.internal.Cells;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a table's samples look like, as its body shows: the later part of the lines read ahead. */
final class SampleShape {
  static final Pattern STARTS_AS_NUMBER = Pattern.compile("[-+(<>~]?\\.?\\d");

  /** The usual number of cells. */
  final int width;

  /** The columns that hold numbers. */
  final int[] numeric;

  /** The cells up to the last that holds a number or a date; 0 without numbers. */
  final int fewestCells;

  /** The cells up to the last that is never empty. */
  final int usedWidth;

  final boolean startsWithText;

  private final List<List<String>> body;
  private final boolean[] isNumeric;

  SampleShape(List<List<String>> body) {
    this.body = body;
    width = body.stream().mapToInt(List::size).sorted().toArray()[body.size() / 2];
    usedWidth = body.stream().mapToInt(Cells::usedWidth).min().orElse(0);
    isNumeric = new boolean[width];
    numeric = IntStream.range(0, width).filter(this::holdsNumbers).toArray();
    IntStream.of(numeric).forEach(column -> isNumeric[column] = true);
    startsWithText = inBody(0).anyMatch(SampleShape::isWord);
    fewestCells =
        IntStream.range(0, numeric.length == 0 ? 0 : width)
                .filter(c -> isNumeric[c] || inBody(c).allMatch(Stamps::isStamp))
                .max()
                .orElse(-1)
            + 1;
  }

  boolean isNumeric(int column) {
    return column < width && isNumeric[column];
  }

  private Stream<String> inBody(int column) {
    return body.stream().map(row -> Cells.at(row, column));
  }

  private boolean holdsNumbers(int column) {
    List<String> filled = inBody(column).filter(cell -> !cell.isEmpty()).toList();
    long text = filled.stream().filter(cell -> !isValue(cell)).count();
    return !filled.isEmpty() && 4 * text <= 3L * filled.size();
  }

  boolean holdsStamps(int column) {
    return !isNumeric(column) && 2 * inBody(column).filter(Stamps::isStamp).count() > body.size();
  }

  static boolean isValue(String cell) {
    return Numbers.isNumber(cell) || Cells.isAbsent(cell);
  }

  static boolean isWord(String cell) {
    return !cell.isEmpty() && Character.isLetter(cell.charAt(0)) && !Cells.isAbsent(cell);
  }

  Stream<String> numericCells(List<String> cells) {
    return IntStream.of(numeric).mapToObj(column -> Cells.at(cells, column));
  }

  /** Tells whether a row has a value wherever samples have numbers. */
  boolean isClean(List<String> cells) {
    return cells.size() >= fewestCells
        && numericCells(cells).allMatch(SampleShape::isValue)
        && numericCells(cells).anyMatch(cell -> !cell.isEmpty() && !cell.equals("-"));
  }

  /** Recognises a row of several different words, which no sample of this table could be. */
  boolean isNames(List<String> cells) {
    List<String> words = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    return words.stream().distinct().count() > 1
        && 2 * words.stream().filter(SampleShape::isValue).count() < words.size()
        && !isValue(words.get(0))
        && !hasSampleCell(cells);
  }

  /** Tells whether any cell is such as a sample has in its column. */
  boolean hasSampleCell(List<String> cells) {
    return IntStream.range(0, width)
        .anyMatch(
            column -> {
              String cell = Cells.at(cells, column);
              return isNumeric[column]
                  ? Numbers.isNumber(cell)
                  : !cell.isEmpty()
                      && (STARTS_AS_NUMBER.matcher(cell).lookingAt()
                          || inBody(column).anyMatch(cell::equals));
            });
  }
}
