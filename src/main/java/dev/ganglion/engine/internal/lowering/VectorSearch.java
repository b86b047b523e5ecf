package dev.ganglion.engine.internal.lowering;

import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.expression.Operator;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Finds the rare neuron of a large population that needs attention. The JIT vectorises no loop that
 * tests, so arithmetic leaves a mark that is 0 for all the others, and a search finds it.
 *
 * @param cursor the slice's own cell
 */
record VectorSearch(Region marks, Slice slice, Int.Cell cursor) {
  /** Lets equal values count too, and is no slow subnormal. */
  private static final Real MARGIN = new Real.Constant(1e-300);

  /** 0 for a finite value. */
  static Real unlessFinite(Real value) {
    return value.minus(value);
  }

  /** 0 only if a is below b. */
  static Real unlessBelow(Real a, Real b) {
    Real excess = a.minus(b).plus(MARGIN);
    return excess.plus(Real.apply(Operator.ABS, excess));
  }

  void set(Code code, Function<Int, Real> mark) {
    code.each(slice, i -> code.store(marks.at(i), mark.apply(i)));
  }

  /** Visits the marked neurons in ascending order. The body declares no locals. */
  void forEach(Code code, Consumer<Int> body) {
    Int end = Int.of(slice.length());
    code.store(cursor, new Int.FirstMarked(marks.array(slice), Int.zero(), end));
    code.repeat(
        new Statement.Below(cursor, end),
        () -> {
          body.accept(slice.neuron(cursor));
          code.store(cursor, new Int.FirstMarked(marks.array(slice), cursor.plus(Int.one()), end));
        });
  }
}
