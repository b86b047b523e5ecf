package dev.ganglion.signal.internal.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as people write them, with a decimal point or comma and grouped thousands. */
final class Numbers {
  private static final int LONGEST = 400;
  private static final Pattern GROUPED_BEFORE_POINT =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([,'’ ]\\d{3})+(\\.\\d*)?");
  private static final Pattern GROUPED_BEFORE_COMMA =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([.'’ ]\\d{3})+(,\\d*)?");
  private static final Pattern ACCOUNTING_NEGATIVE =
      Pattern.compile("\\((\\d[\\d.,'’ ]*)\\)|(\\d[\\d.,'’ ]*)-");
  private static final Pattern FORTRAN_EXPONENT = Pattern.compile("(?<=\\d)[dD](?=[+-]\\d+$)");

  private Numbers() {}

  /** Returns the cell's value under the given decimal mark, or NaN. */
  static double parse(String cell, char mark) {
    if (cell.isEmpty() || cell.length() > LONGEST) {
      return Double.NaN;
    }
    double value = plain(cell, mark);
    if (!Double.isNaN(value)) {
      return value;
    }
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-');
    text = FORTRAN_EXPONENT.matcher(text).replaceFirst("E");
    Matcher accounting = ACCOUNTING_NEGATIVE.matcher(text);
    text = accounting.matches() ? accounting.replaceFirst("-$1$2") : text;
    if (mark == ',' && GROUPED_BEFORE_COMMA.matcher(text).matches()) {
      text = text.replaceAll("[.'’ ]", "");
    } else if (mark != ',' && GROUPED_BEFORE_POINT.matcher(text).matches()) {
      text = text.replaceAll("[,'’ ]", "");
    }
    return plain(text, mark);
  }

  /** Tells whether the cell is a number under either decimal mark. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, '.')) || !Double.isNaN(parse(cell, ','));
  }

  /** Tells whether the cell is a number under this decimal mark and not under the other. */
  static boolean needs(String cell, char mark) {
    return !Double.isNaN(parse(cell, mark)) && Double.isNaN(parse(cell, mark == ',' ? '.' : ','));
  }

  // Java's own grammar is too kind: it takes "1f", "0x1p3" and "NaN".
  private static double plain(String text, char mark) {
    boolean hasDigit = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        hasDigit = true;
      } else if (c != mark && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return Double.NaN;
      }
    }
    try {
      return hasDigit ? NumberInput.parseDouble(text.replace(mark, '.'), true) : Double.NaN;
    } catch (NumberFormatException malformed) {
      return Double.NaN;
    }
  }
}
