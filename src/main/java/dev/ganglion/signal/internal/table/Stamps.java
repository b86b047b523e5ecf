package dev.ganglion.signal.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a column of dates or times of day as seconds.
 *
 * <p>A date such as 01/02/2024 is read both with the day first and with the month first. The
 * reading that counts is the one whose longest step so far is shorter.
 */
final class Stamps {
  private static final double DAY = 86_400;
  private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";
  private static final String DATE = "(\\d{1,4})[-/. ](\\d\\d?|[a-z]{3})[-/. ](\\d{1,4})";
  private static final String TIME =
      "(?:(\\d{1,4}):)?(\\d{1,4}):(\\d\\d(?:[.,]\\d+|:\\d{3})?) ?([ap]m)?";
  private static final String ZONE = " ?(?:z|utc|gmt)?(?:([-+])(\\d\\d):?(\\d\\d)?)?";
  private static final Pattern STAMP =
      Pattern.compile("['\\[]*(?:" + DATE + ")?[t _,]*(?:" + TIME + ZONE + ")?['\\]]*");

  private final double[] first = {Double.NaN, Double.NaN};
  private final double[] last = {Double.NaN, Double.NaN};
  private final double[] longest = new double[2];
  private double midnights;

  static boolean isStamp(String cell) {
    Matcher stamp = STAMP.matcher(cell.toLowerCase(Locale.ROOT));
    return stamp.matches() && (stamp.group(1) != null || stamp.group(5) != null);
  }

  /** Starts again from the first row, and keeps what is known of the order of day and month. */
  void rewind() {
    last[0] = last[1] = Double.NaN;
    midnights = 0;
  }

  /** Returns the seconds since the first stamp's midnight, or NaN. */
  double next(String cell) {
    Matcher stamp = STAMP.matcher(cell.toLowerCase(Locale.ROOT));
    if (!stamp.matches() || (stamp.group(1) == null && stamp.group(5) == null)) {
      return Double.NaN;
    }
    double time = stamp.group(5) == null ? 0 : timeOfDay(stamp);
    if (stamp.group(1) == null) {
      midnights += time + midnights < last[0] - 0.9 * DAY ? DAY : 0;
      last[0] = time + midnights;
      return last[0];
    }
    double[] days = {day(stamp, 1, 2), day(stamp, 2, 1)};
    if (Double.isNaN(days[0]) && Double.isNaN(days[1])) {
      return Double.NaN;
    }
    for (int order = 0; order < 2; order++) {
      first[order] = Double.isNaN(first[order]) ? days[order] : first[order];
      double now = (days[order] - first[order]) * DAY + time;
      double step = Double.isNaN(now) ? Double.POSITIVE_INFINITY : Math.abs(now - last[order]);
      longest[order] = step > longest[order] ? step : longest[order];
      last[order] = now;
    }
    return last[longest[1] < longest[0] ? 1 : 0];
  }

  /** Returns the day's number, or NaN if the date does not exist in this order. */
  private static double day(Matcher stamp, int dayGroup, int monthGroup) {
    boolean yearFirst = stamp.group(1).length() == 4;
    int year = field(stamp, yearFirst ? 1 : 3);
    try {
      return (double)
          LocalDate.of(
                  year < 100 ? year + (year < 70 ? 2000 : 1900) : year,
                  field(stamp, yearFirst ? 2 : monthGroup),
                  field(stamp, yearFirst ? 3 : dayGroup))
              .toEpochDay();
    } catch (DateTimeException impossible) {
      return Double.NaN;
    }
  }

  private static double timeOfDay(Matcher stamp) {
    double time = Double.parseDouble(stamp.group(6).replace(',', '.').replace(':', '.'));
    time += 60 * field(stamp, 5) + 3600 * field(stamp, 4);
    // Two fields are hours and minutes, unless a fraction shows that they end in seconds.
    time *= stamp.group(4) == null && stamp.group(6).length() == 2 ? 60 : 1;
    if (stamp.group(7) != null) {
      time = time % (DAY / 2) + (stamp.group(7).equals("pm") ? DAY / 2 : 0);
    }
    int zone = 3600 * field(stamp, 9) + 60 * field(stamp, 10);
    return "-".equals(stamp.group(8)) ? time + zone : time - zone;
  }

  private static int field(Matcher stamp, int group) {
    String text = stamp.group(group);
    if (text == null) {
      return 0;
    }
    return Character.isDigit(text.charAt(0))
        ? Integer.parseInt(text)
        : Math.floorDiv(MONTHS.indexOf(text), 4) + 1;
  }
}
