package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import dev.ganglion.matrix.internal.Entrywise.Shape;

/** Functions of the steps so far. None needs more memory as the steps go on. */
final class History {
  private static final int LONGEST_DELAY = 1_000_000;

  private History() {}

  /** Adds the nth value, from 1, to what is kept of the earlier ones. */
  @FunctionalInterface
  interface Summary {
    double with(double kept, double value, double n);
  }

  /**
   * Sums up each entry over the steps in which the second argument holds for it.
   *
   * @param empty the result before there is such a step
   */
  static Term summarise(Call call, double empty, Summary summary) {
    Term x = call.get(0);
    Term when = call.getOr(1, 1);
    if (call.count() > 1 && !when.isCondition()) {
      throw new InputException(
          "the second argument of %s says which steps count, as in t >= 100"
              .formatted(call.name()));
    }
    Shape shape = Shape.common(call.name(), x, when);
    int columns = shape.columns();
    // Each entry's summary, and then its count.
    double[] memory = call.workspace().remember(call.text(), 2L * shape.rows() * columns);
    int counts = memory.length / 2;
    Runnable update =
        call.workspace()
            .eachStep(
                () -> {
                  if (when.evaluate().data[0] == 0 && when.isNumber()) {
                    return;
                  }
                  x.evaluate();
                  for (int r = 0, k = 0; r < shape.rows(); r++) {
                    for (int c = 0; c < columns; c++, k++) {
                      if (when.stretched(r, c) != 0) {
                        double value = x.stretched(r, c) * when.stretched(r, c);
                        double n = ++memory[counts + k];
                        memory[k] = n == 1 ? value : summary.with(memory[k], value, n);
                      }
                    }
                  }
                });
    return Term.varying(
            shape.rows(),
            columns,
            out -> {
              update.run();
              for (int k = 0; k < counts; k++) {
                out.data[k] = memory[counts + k] == 0 ? empty : memory[k];
              }
            })
        .after(x, when);
  }

  /** A running average that forgets: {@code m += rate * (x - m)}, from the first value. */
  static Term smooth(Call call) {
    double rate = call.get(1).fixed("the rate");
    if (!(rate > 0 && rate <= 1)) {
      throw new InputException("the rate must be above 0 and at most 1, not " + Term.show(rate));
    }
    Call first =
        new Call(call.name(), call.text(), call.arguments().subList(0, 1), false, call.workspace());
    return summarise(first, Double.NaN, (kept, value, n) -> kept + rate * (value - kept));
  }

  /** The average of (x - its mean)(y - its mean)', by Welford's method, which loses no digits. */
  static Term covariance(Call call) {
    boolean conditional = call.count() > 1 && call.get(call.count() - 1).isCondition();
    Term when = conditional ? call.get(call.count() - 1) : Term.constant(1);
    int vectors = call.count() - (conditional ? 1 : 0);
    if (vectors > 2 || !when.isNumber()) {
      throw new InputException("covariance takes one or two vectors, and then one condition");
    }
    Term x = call.vector(0);
    Term y = call.vector(vectors - 1);
    int rows = x.entries();
    int columns = y.entries();
    double[] sums = call.workspace().remember(call.text(), (long) rows * columns);
    // The count, the mean of x, and the mean of y.
    double[] means = call.workspace().remember("means of " + call.text(), 1L + rows + columns);
    double[] deviations = new double[columns];
    Runnable update =
        call.workspace()
            .eachStep(
                () -> {
                  double counts = when.evaluate().data[0];
                  if (counts == 0) {
                    return;
                  }
                  double[] xs = x.evaluate().data;
                  double[] ys = y.evaluate().data;
                  means[0] += counts;
                  double share = 1 / means[0];
                  for (int c = 0, m = 1 + rows; c < columns; c++, m++) {
                    means[m] += share * (ys[c] - means[m]);
                    deviations[c] = ys[c] - means[m];
                  }
                  for (int r = 0; r < rows; r++) {
                    double deviation = xs[r] - means[1 + r];
                    means[1 + r] += share * deviation;
                    for (int c = 0, k = r * columns; c < columns; c++, k++) {
                      sums[k] += deviation * deviations[c];
                    }
                  }
                });
    return Term.varying(
            rows,
            columns,
            out -> {
              update.run();
              // Rounding must not make the covariance of one vector asymmetric.
              Arrangement.fill(
                  out,
                  (r, c) ->
                      sums[vectors == 1 && c < r ? c * columns + r : r * columns + c] / means[0]);
            })
        .after(x, y, when);
  }

  /** The value at the end of the step so many steps ago, and 0 before the first. */
  static Term delay(Call call) {
    int steps = call.getOr(1, 1).whole("the delay", 0, LONGEST_DELAY);
    Term x = call.get(0);
    return steps == 0
        ? x
        : lagged(call, x.rows(), x.columns(), steps, 1, 0).asCondition(x.isCondition());
  }

  /** The column of the values 1, 1 + spacing, 1 + 2 spacing, ... steps ago. */
  static Term past(Call call) {
    int count = call.get(1).whole("the number of past values", 1, LONGEST_DELAY);
    int spacing = call.getOr(2, 1).whole("the spacing", 0, LONGEST_DELAY);
    return lagged(call, (long) count * call.vector(0).entries(), 1, 1, count, spacing);
  }

  private static Term lagged(Call call, long rows, int columns, int first, int count, int spacing) {
    Term x = call.get(0);
    Workspace clock = call.workspace();
    int size = x.entries();
    // One slot more than the longest lag, so that recording a step overwrites nothing it reads.
    long slots = first + (count - 1L) * spacing + 1;
    double[] ring = clock.remember(call.text(), Math.min(slots, Integer.MAX_VALUE) * size);
    clock.eachStep(
        () ->
            System.arraycopy(
                x.evaluate().data, 0, ring, (int) (clock.step() % slots) * size, size));
    return Term.varying(
            rows,
            columns,
            out -> {
              for (int k = 0; k < count; k++) {
                int slot = Math.floorMod(clock.step() - first - (long) k * spacing, (int) slots);
                System.arraycopy(ring, slot * size, out.data, k * size, size);
              }
            })
        .after(x);
  }
}
