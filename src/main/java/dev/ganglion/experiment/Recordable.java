package dev.ganglion.experiment;

import dev.ganglion.internal.Message;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name of the circuit, with the ranges of neurons that follow it: {@code z}, {@code z.v[3]},
 * {@code exc[0:50]} or {@code w[0][1:2]}.
 */
record Recordable(String name, List<Range> ranges) {
  private static final Pattern FORM =
      Pattern.compile("([^\\[\\]]+)((?:\\[\\d{1,9}(?::\\d{1,9})?\\]){0,2})");
  private static final Pattern RANGE = Pattern.compile("(\\d+)(?::(\\d+))?");

  /** It is written as in Python and in formulas, where {@code 0:3} ends with 2. */
  record Range(int first, int last) {
    boolean has(int index) {
      return first <= index && index <= last;
    }
  }

  /** Any other text is a name without ranges. */
  static Recordable parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      return new Recordable(text, List.of());
    }
    return new Recordable(
        form.group(1), RANGE.matcher(form.group(2)).results().map(Recordable::range).toList());
  }

  private static Range range(MatchResult ends) {
    int first = Integer.parseInt(ends.group(1));
    return new Range(first, ends.group(2) == null ? first : Integer.parseInt(ends.group(2)) - 1);
  }

  /** The range at a place, or else all of so many neurons. */
  Range range(int place, int size) {
    Range range = place < ranges.size() ? ranges.get(place) : new Range(0, size - 1);
    if (range.last() >= size || range.first() > range.last()) {
      String asked =
          range.first() + (range.first() == range.last() ? "" : ":" + (range.last() + 1));
      throw Message.of(
              "%s: %s has no [%s]; its neurons are 0 to %s, and a range leaves out its end",
              Message.setting("record"), name, asked, size - 1)
          .error();
    }
    return range;
  }
}
