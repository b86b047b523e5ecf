package dev.ganglion.signal;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.ganglion.OutputFile;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** Writes CSV in which numbers read back exactly and names stay text. */
final class CsvWriter implements TableWriter {
  private static final double LARGEST_WHOLE = 1e15;

  private final OutputFile file;
  private final char separator;

  /** Starts a table by writing its header. */
  CsvWriter(OutputFile file, List<String> columns, char separator) {
    this.file = file;
    this.separator = separator;
    file.print(
        columns.stream()
            .map(CsvWriter::text)
            .collect(Collectors.joining(String.valueOf(separator), "", "\n")));
  }

  /** Returns the shortest form of a number that reads back to the same bits. */
  static String number(double value) {
    long whole = (long) value;
    return Math.abs(value) < LARGEST_WHOLE && Double.compare((double) whole, value) == 0
        ? Long.toString(whole)
        : NumberOutput.toString(value, true);
  }

  /** Returns text as one cell, which a spreadsheet will not take for a formula. */
  static String text(String text) {
    boolean formula = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0;
    return StringEscapeUtils.escapeCsv((formula ? "'" + text : text).replace('\t', ' '));
  }

  @Override
  public void write(double[] row) {
    for (int column = 0; column < row.length; column++) {
      file.print(number(row[column]));
      file.write(column == row.length - 1 ? '\n' : separator);
    }
  }
}
