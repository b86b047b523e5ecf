package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.Synapses.Delay;
import dev.ganglion.circuit.Synapses.Values;
import dev.ganglion.circuit.internal.wiring.Range;
import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import java.util.DoubleSummaryStatistics;

/** Finds a group's shortest and longest delay, on which the order and the memory depend. */
final class Delays {
  private static final long MOST_PAIRS_TRIED = 10_000_000;

  private Delays() {}

  static Delay bound(Node node, Values steps, Connectivity connectivity, Shape shape) {
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    // A random wiring may hold any pair.
    boolean drawn = connectivity.isRandom();
    Connectivity candidates = drawn ? Connectivity.Pattern.ALL : connectivity;
    long[] unused = {0};
    if (steps instanceof Synapses.Matrix matrix) {
      candidates.forEach(
          shape, unused, (i, j) -> seen.accept(whole(node, matrix.rows().get(i).get(j))));
    } else if (steps instanceof Synapses.ByPair listed) {
      listed.values().values().forEach(delay -> seen.accept(whole(node, delay)));
    } else {
      Expression formula = ((Synapses.Formula) steps).expression().fold(shape.parameters());
      if (formula instanceof Constant constant) {
        seen.accept(whole(node, constant.value()));
      } else if (formula.isRandom()
          || (drawn && (long) shape.receivers() * shape.senders() > MOST_PAIRS_TRIED)) {
        Range range =
            Range.of(formula, Range.below(shape.receivers()), Range.below(shape.senders()));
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
}
