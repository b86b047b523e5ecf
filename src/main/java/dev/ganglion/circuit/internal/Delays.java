package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.Synapses.Delay;
import dev.ganglion.circuit.Synapses.Values;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Finds a group's shortest and longest delay, on which the order and the memory depend. */
final class Delays {
  private static final long MOST_PAIRS_TRIED = 10_000_000;

  private record Range(double low, double high) {
    static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  private Delays() {}

  static Delay bound(Node node, Values steps, Connectivity connectivity, Shape shape) {
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    // A random wiring may hold any pair.
    boolean drawn = connectivity instanceof Connectivity.Probability;
    Connectivity candidates = drawn ? Connectivity.Pattern.ALL : connectivity;
    long[] unused = {0};
    if (steps instanceof Synapses.Matrix matrix) {
      candidates.forEach(
          shape, unused, (i, j) -> seen.accept(whole(node, matrix.rows().get(i).get(j))));
    } else {
      Expression formula = ((Synapses.Formula) steps).expression().fold(shape.parameters());
      if (formula instanceof Constant constant) {
        seen.accept(whole(node, constant.value()));
      } else if (formula.isRandom()
          || (drawn && (long) shape.receivers() * shape.senders() > MOST_PAIRS_TRIED)) {
        Range range = range(formula, shape);
        if (!(range.low() >= -0.5 && range.high() < Double.POSITIVE_INFINITY)) {
          throw node.error("this delay needs bounds of 0 or more: write clip(..., least, most)");
        }
        seen.accept(Arithmetic.round(range.low()));
        seen.accept(Arithmetic.round(range.high()));
      } else {
        candidates.forEach(
            shape,
            unused,
            (i, j) -> seen.accept(whole(node, Connectivity.at(formula, i, j, unused))));
      }
    }
    if (seen.getCount() == 0) {
      // With no synapses at all, nothing has to update first.
      return new Delay(steps, 1, 1);
    }
    Limits.check(node, seen.getMax(), Limits.DELAY, "steps of delay");
    return new Delay(steps, (int) seen.getMin(), (int) seen.getMax());
  }

  private static double whole(Node node, double delay) {
    if (!Scope.isWhole(delay) || Math.rint(delay) < 0) {
      String advice = delay > 0 ? "; for a time, write round(time / dt)" : "";
      throw node.error(
          "a delay is a whole number of steps, 0 or more, not " + Scope.show(delay) + advice);
    }
    return Math.rint(delay);
  }

  /** Interval arithmetic. These operators take their extremes at the corners of their operands. */
  private static Range range(Expression formula, Shape shape) {
    if (formula instanceof Constant constant) {
      return new Range(constant.value(), constant.value());
    }
    if (formula instanceof Name name) {
      return new Range(0, (name.text().equals("i") ? shape.receivers() : shape.senders()) - 1);
    }
    Call call = (Call) formula;
    List<Range> operands = call.operands().stream().map(each -> range(each, shape)).toList();
    Range first = operands.get(0);
    Range last = operands.get(operands.size() - 1);
    return switch (call.operator()) {
      case ADD, SUBTRACT, MULTIPLY, NEGATE, MIN, MAX, CLIP, FLOOR, CEIL, ROUND, EXP, SQRT, RELU ->
          corners(call, operands);
      case DIVIDE -> last.low() > 0 ? corners(call, operands) : Range.ANY;
      case MODULO -> last.low() > 0 ? new Range(0, last.high()) : Range.ANY;
      case ABS -> new Range(0, Math.max(-first.low(), first.high()));
      case UNIFORM -> union(first, last);
      case IF -> union(operands.get(1), last);
      default -> call.operator().isLogical() ? new Range(0, 1) : Range.ANY;
    };
  }

  private static Range union(Range a, Range b) {
    return new Range(Math.min(a.low(), b.low()), Math.max(a.high(), b.high()));
  }

  private static Range corners(Call call, List<Range> operands) {
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    for (int corner = 0; corner < 1 << operands.size(); corner++) {
      double[] at = new double[3];
      for (int k = 0; k < operands.size(); k++) {
        at[k] = (corner >> k & 1) == 0 ? operands.get(k).low() : operands.get(k).high();
      }
      seen.accept(call.operator().apply(at[0], at[1], at[2], new long[0], 0));
    }
    return Double.isNaN(seen.getMin()) ? Range.ANY : new Range(seen.getMin(), seen.getMax());
  }
}
