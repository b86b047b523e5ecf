package dev.ganglion.signal.internal.table;

import dev.ganglion.OutputFile;
import dev.ganglion.signal.TableWriter;
import dev.ganglion.signal.internal.Cells;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** Writes CSV in which numbers read back exactly and names stay text. */
public final class CsvWriter implements TableWriter {
  private final OutputFile file;
  private final char separator;

  /** Starts a table by writing its header. */
  public CsvWriter(OutputFile file, List<String> columns, char separator) {
    this.file = file;
    this.separator = separator;
    file.print(
        columns.stream()
            .map(CsvWriter::text)
            .collect(Collectors.joining(String.valueOf(separator), "", "\n")));
  }

  /** Returns text as one cell, which a spreadsheet will not take for a formula. */
  static String text(String text) {
    boolean formula = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0;
    return StringEscapeUtils.escapeCsv((formula ? "'" + text : text).replace('\t', ' '));
  }

  @Override
  public void write(double[] row) {
    for (int column = 0; column < row.length; column++) {
      file.print(Cells.of(row[column]));
      file.write(column == row.length - 1 ? '\n' : separator);
    }
  }

  @Override
  public void finish() {
    file.keepWholeLines();
  }
}
