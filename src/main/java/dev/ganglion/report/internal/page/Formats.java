package dev.ganglion.report.internal.page;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers and users' words, made fit to show. */
public final class Formats {
  private Formats() {}

  /** As in "1 neuron" and "4,000 neurons". */
  public static String count(long count, String noun) {
    return whole(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** As in "4 of 20 neurons", or nothing if all are shown. */
  public static String part(int shown, int all, String noun) {
    return shown == all ? "" : whole(shown) + " of " + count(all, noun);
  }

  /** As in "1 to 5", or "1" if the ends are the same. */
  public static String range(long low, String dash, long high) {
    return low + (high > low ? dash + high : "");
  }

  /** At most so many significant digits, and an exponent only where it saves zeros. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -5 && exponent < 9
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** Three decimals, as scores are given; empty for NaN. */
  public static String score(double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.3f", value);
  }

  /** Cuts a text to so many characters, the last of which is then an ellipsis. */
  public static String shorten(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most - 1)) + "…";
  }

  /** Replaces with spaces what a terminal would obey, or XML would refuse. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{fffe}\\x{ffff}]", " ");
  }

  /** For the content of an element, or an attribute in double quotes. */
  public static String xml(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
