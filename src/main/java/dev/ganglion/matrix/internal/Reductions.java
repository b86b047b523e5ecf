package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Functions of a whole vector. As in MATLAB, they take a matrix column by column, or row by row if
 * the second argument is 2.
 */
final class Reductions {
  private Reductions() {}

  /** One number for each vector. */
  static Term reduce(Call call, ToDoubleFunction<double[]> function) {
    return along(call.get(0), isDown(call), false, line -> line[0] = function.applyAsDouble(line));
  }

  /** As many numbers as each vector has. */
  static Term change(Call call, Consumer<double[]> inPlace) {
    return along(call.get(0), isDown(call), true, inPlace);
  }

  private static boolean isDown(Call call) {
    return call.count() == 1
        ? call.get(0).rows() > 1
        : call.get(1).whole("the dimension", 1, 2) == 1;
  }

  private static Term along(Term a, boolean down, boolean whole, Consumer<double[]> inPlace) {
    double[] line = new double[down ? a.rows() : a.columns()];
    int lines = a.entries() / line.length;
    int kept = whole ? line.length : 1;
    return Term.of(
        down ? kept : lines,
        down ? lines : kept,
        out -> {
          for (int n = 0; n < lines; n++) {
            for (int k = 0; k < line.length; k++) {
              line[k] = a.value.unsafe_get(down ? k : n, down ? n : k);
            }
            inPlace.accept(line);
            for (int k = 0; k < kept; k++) {
              out.unsafe_set(down ? k : n, down ? n : k, line[k]);
            }
          }
        },
        a);
  }

  static double fold(double[] values, double start, DoubleBinaryOperator operator) {
    double result = start;
    for (double value : values) {
      result = operator.applyAsDouble(result, value);
    }
    return result;
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  static double mean(double[] values) {
    return sum(values) / values.length;
  }

  /** Divided by n - 1, as in MATLAB. */
  static double variance(double[] values) {
    double mean = mean(values);
    return fold(values, 0, (sum, x) -> sum + (x - mean) * (x - mean))
        / Math.max(1, values.length - 1);
  }

  static double median(double[] values) {
    Arrays.sort(values);
    int last = values.length - 1;
    return Double.isNaN(values[last])
        ? Double.NaN
        : (values[last / 2] + values[(last + 1) / 2]) / 2;
  }

  /** The place from 0 of the first largest entry (sign 1), or of the first smallest (sign -1). */
  static double extreme(double[] values, int sign) {
    int best = 0;
    for (int k = 0; k < values.length; k++) {
      if (Double.isNaN(values[k])) {
        return Double.NaN;
      }
      best = sign * values[k] > sign * values[best] ? k : best;
    }
    return best;
  }

  static void accumulate(double[] values) {
    for (int k = 1; k < values.length; k++) {
      values[k] += values[k - 1];
    }
  }

  /** {@code max(x)} and {@code max(A, [], 2)} reduce, and {@code max(a, b)} goes entry by entry. */
  static Term minOrMax(Call call, DoubleBinaryOperator operator) {
    return call.count() == 1 || call.skipped()
        ? reduce(call, values -> fold(values, values[0], operator))
        : call.arguments().stream()
            .reduce((a, b) -> Entrywise.apply(call.name(), a, b))
            .orElseThrow();
  }

  /** At temperature 0 the first largest entry takes all. */
  static Term softmax(Call call) {
    Term scores = call.vector(0);
    Term temperature = call.getOr(1, 1);
    if (!temperature.isNumber()) {
      throw new InputException("the temperature must be one number, but is " + temperature.size());
    }
    double[] in = scores.value.data;
    return Term.of(
        scores.rows(),
        scores.columns(),
        out -> {
          double heat = temperature.value.data[0];
          double winner = extreme(in, heat < 0 ? -1 : 1);
          for (int k = 0; k < in.length; k++) {
            double lead = Double.isNaN(winner) ? winner : in[k] - in[(int) winner];
            out.data[k] = heat == 0 && winner >= 0 ? (k == winner ? 1 : 0) : Math.exp(lead / heat);
          }
          double total = sum(out.data);
          for (int k = 0; k < in.length; k++) {
            out.data[k] /= total;
          }
        },
        scores,
        temperature);
  }

  /** Euclidean or Frobenius; or with a second argument, the p-norm of a vector. */
  static Term norm(Call call) {
    Term a = call.get(0);
    if (call.count() == 1) {
      // EJML scales by the largest entry, and finds none among NaNs.
      return Term.of(
          1,
          1,
          out ->
              out.data[0] =
                  Double.isNaN(extreme(a.value.data, 1)) ? Double.NaN : NormOps_DDRM.normF(a.value),
          a);
    }
    if (!a.isVector()) {
      throw new InputException(
          "norm(x, p) needs a vector, not %s; the spectral norm is max(svd(A))"
              .formatted(a.size()));
    }
    double p = call.get(1).fixed("the p of a norm");
    return along(
        Entrywise.apply("abs", a),
        a.rows() > 1,
        false,
        line ->
            line[0] =
                p == Double.POSITIVE_INFINITY
                    ? fold(line, 0, Math::max)
                    : Math.pow(fold(line, 0, (sum, x) -> sum + Math.pow(x, p)), 1 / p));
  }

  static Term dot(Call call) {
    Term a = call.vector(0);
    Term b = call.vector(1);
    if (a.entries() != b.entries()) {
      throw new InputException(
          "the sizes " + a.size() + " and " + b.size() + " do not match for dot");
    }
    return Algebra.infix(
        "*",
        a.rows() == 1 ? a : Arrangement.transpose(a),
        b.rows() == 1 ? Arrangement.transpose(b) : b);
  }
}
