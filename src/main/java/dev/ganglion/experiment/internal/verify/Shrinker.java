package dev.ganglion.experiment.internal.verify;

import dev.ganglion.experiment.ParameterRange;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.function.DoublePredicate;

/** Moves a parameter towards its default for as long as a case still fails. */
final class Shrinker {
  private static final int MOST_HALVINGS = 32;
  private static final MathContext DIGITS = new MathContext(3);

  private Shrinker() {}

  /** A value in the range that fails, and is no further from the default than {@code failing}. */
  static double nearest(ParameterRange range, double usual, double failing, DoublePredicate fails) {
    if (range.scale() == ParameterRange.Scale.LIST) {
      return range.values().stream()
          .sorted(Comparator.comparingDouble(value -> Math.abs(value - usual)))
          .filter(value -> value == failing || fails.test(value))
          .findFirst()
          .orElse(failing);
    }
    boolean whole = range.scale() == ParameterRange.Scale.INTEGER;
    double low = range.values().get(0);
    double good = Math.max(low, Math.min(range.values().get(1), whole ? Math.rint(usual) : usual));
    if (good == failing || fails.test(good)) {
      return good;
    }
    double bad = failing;
    for (int round = 0; round < MOST_HALVINGS; round++) {
      double middle =
          range.scale() == ParameterRange.Scale.LOG
              ? Math.sqrt(good) * Math.sqrt(bad)
              : good / 2 + bad / 2;
      middle = whole ? Math.floor(middle) : new BigDecimal(middle, DIGITS).doubleValue();
      if (middle <= Math.min(good, bad) || middle >= Math.max(good, bad)) {
        break;
      }
      if (fails.test(middle)) {
        bad = middle;
      } else {
        good = middle;
      }
    }
    return bad;
  }
}
