package dev.ganglion.signal.internal;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Splits the lines of a table, and compares and shows its cells. */
public final class Cells {
  /** As a separator, any run of spaces and tabs. */
  public static final char SPACES = ' ';

  /** As a separator, none: the table has one column. */
  public static final char NONE = '\n';

  private static final int LONGEST_SHOWN = 40;
  private static final double LARGEST_WHOLE = 1e15;
  private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|[^ \t]++");
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");
  private static final Pattern ABSENT =
      Pattern.compile(
          "(?i:|-?nan|n/?a|<na>|null|--?|[?.]|[-+]?inf(inity)?|-?∞)|" + SPREADSHEET_ERROR);

  private Cells() {}

  /** Returns the cells of a line, without their quotes and the spaces around them. */
  public static List<String> split(String line, char separator) {
    List<String> cells = new ArrayList<>();

    if (separator == SPACES) {
      WORD.matcher(line)
          .results()
          .forEach(word -> cells.add(trim(word.group(word.group(1) == null ? 0 : 1))));
    } else if (line.indexOf('"') >= 0) {
      splitQuoted(line, separator).forEach(cell -> cells.add(trim(cell)));
    } else {
      int start = 0;
      for (int end = line.indexOf(separator); end >= 0; end = line.indexOf(separator, start)) {
        cells.add(trim(line.substring(start, end)));
        start = end + 1;
      }
      cells.add(trim(line.substring(start)));
    }
    return cells;
  }

  private static List<String> splitQuoted(String line, char separator) {
    try {
      return CsvReader.builder()
          .fieldSeparator(separator == NONE ? '\t' : separator)
          .trimWhitespacesAroundQuotes(true)
          .ofSingleCsvRecord(line)
          .getFields();
    } catch (CsvParseException malformed) {
      return List.of(line); // It holds no number, and the reader says so with the line.
    }
  }

  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c >= 0x80 && (Character.isSpaceChar(c) || c == '\u200b'));
  }

  public static boolean isComment(String line) {
    String text = trim(line);
    return text.startsWith("#")
        ? !SPREADSHEET_ERROR.matcher(text).lookingAt()
        : text.startsWith("%") || text.startsWith("//") || text.startsWith("```");
  }

  public static boolean areEmpty(List<String> cells) {
    return usedWidth(cells) == 0;
  }

  /** Counts the cells up to the last one that is not empty. */
  public static int usedWidth(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Returns a cell, which is empty beyond the end of its row. */
  public static String at(List<String> cells, int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Tells whether a cell is one of the usual ways to write that there is no finite value. */
  public static boolean isAbsent(String cell) {
    return ABSENT.matcher(cell).matches();
  }

  /** Returns the form in which names and labels are compared: case and composition aside. */
  public static String key(String text) {
    return Normalizer.normalize(trim(text), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }

  /** Returns the shortest form of a number that reads back to the same bits. */
  public static String of(double value) {
    long whole = (long) value;
    return Math.abs(value) < LARGEST_WHOLE && Double.compare((double) whole, value) == 0
        ? Long.toString(whole)
        : NumberOutput.toString(value, true);
  }

  /** Returns a cell as an error may show it: short, and with no control characters. */
  public static String quoted(String cell) {
    String shown = cell.length() > LONGEST_SHOWN ? cell.substring(0, LONGEST_SHOWN) + "..." : cell;
    return '"' + printable(shown) + '"';
  }

  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
