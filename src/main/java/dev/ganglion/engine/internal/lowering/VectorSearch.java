package dev.ganglion.engine.internal.lowering;

import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.expression.Operator;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Finds the rare neuron of a large population that needs attention. The JIT vectorises no loop that
 * tests, so arithmetic leaves a mark that is 0 for all the others, and a search finds it.
 */
final class VectorSearch {
  /** Lets equal values count too, and is no slow subnormal. */
  private static final Real MARGIN = new Real.Constant(1e-300);

  private final Region marks;
  private final Int.Cell cursor;

  VectorSearch(int size, MemoryLayout layout) {
    marks = layout.rows(1, size);
    cursor = layout.counter();
  }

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
    code.each(marks.length(), i -> code.store(marks.at(i), mark.apply(i)));
  }

  void add(Code code, Function<Int, Real> mark) {
    set(code, i -> marks.at(i).plus(mark.apply(i)));
  }

  /** Visits the marked neurons in ascending order. The body declares no locals. */
  void forEach(Code code, Consumer<Int> body) {
    code.store(cursor, new Int.FirstMarked(marks.array(), Int.zero()));
    code.repeat(
        new Statement.Below(cursor, Int.of(marks.length())),
        () -> {
          body.accept(cursor);
          code.store(cursor, new Int.FirstMarked(marks.array(), cursor.plus(Int.one())));
        });
  }
}
