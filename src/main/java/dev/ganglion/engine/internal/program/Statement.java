package dev.ganglion.engine.internal.program;

import dev.ganglion.expression.Operator;
import dev.ganglion.expression.internal.Exponentials;
import java.util.List;

/** An action in a program. Locals exist only inside a {@link For}. */
public sealed interface Statement {
  record Store(Real.Cell target, Real value) implements Statement {}

  record StoreInt(Int.Cell target, Int value) implements Statement {}

  record Let(Real.Local local, Real value) implements Statement {}

  record LetInt(Int.Local local, Int value) implements Statement {}

  /** Counts up to, but not including, a bound that is read once. */
  record For(Int.Local counter, Int from, Int to, List<Statement> body) implements Statement {}

  record If(Test test, List<Statement> body) implements Statement {}

  record While(Test test, List<Statement> body) implements Statement {}

  /** Applies a function to a range of one array, and writes another. */
  record Bulk(Operator function, int source, int target, Int from, Int to) implements Statement {
    public static boolean exists(Operator function) {
      return function == Operator.EXP || function == Operator.EXPM1 || function == Operator.EXPREL;
    }

    void run(double[] x, double[] y, int start, int end) {
      switch (function) {
        case EXP -> Exponentials.exp(x, y, start, end);
        case EXPM1 -> Exponentials.expm1(x, y, start, end);
        default -> Exponentials.exprel(x, y, start, end);
      }
    }
  }

  /** Fills a region, in order, with draws whose operands are the same for all. */
  record Draws(Real.Apply draw, Region target) implements Statement {}

  /** Drops the first values of a list, and moves so many of the others to its start. */
  record Shift(Region.Ints list, Int dropped, Int kept) implements Statement {}

  /**
   * For each listed neuron n, the range from {@code bounds[n * scale + offset]} to the next bound.
   */
  record Rows(Region.Ints neurons, Int count, Region.Ints bounds, int scale, int offset) {}

  /**
   * Brings rows of some arrays into the cache. It changes nothing.
   *
   * @param scattered whether the places in the reals are those that the first of the ints holds
   */
  record Prefetch(Rows rows, List<Region.Ints> ints, List<Region> reals, boolean scattered)
      implements Statement {}

  /** Tasks that write nothing that another reads or writes, so that threads may share them. */
  record Parallel(List<List<Statement>> tasks) implements Statement {}

  /** Ends the step with the number of a fault, which is above 0. */
  record Fail(int fault) implements Statement {}

  /** Shows a settle block's iteration to whoever traces the step. It changes nothing. */
  record Observe(int block, Int iteration) implements Statement {}

  sealed interface Test {}

  /** Holds for NaN too. */
  record NonZero(Real value) implements Test {}

  record Below(Int left, Int right) implements Test {}

  record Same(Int left, Int right) implements Test {}

  /** The second is tested only if the first holds. */
  record Both(Test first, Test second) implements Test {}
}
