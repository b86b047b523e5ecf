package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.util.Arrays;

/**
 * Some entries of a matrix, to read or to assign. Fixed indices are checked when the file loads,
 * and others when they are used.
 *
 * @param places where each entry lies in the whole's array, in the shape of the part
 */
record Selection(Term whole, Term places) {
  /** Rows and columns, counted from {@code base}. */
  static Selection of(Term whole, Term rows, Term columns, int base) {
    requireNumbers(rows);
    requireNumbers(columns);
    Term places =
        Term.of(
            rows.entries(),
            columns.entries(),
            out -> {
              for (int r = 0; r < out.numRows; r++) {
                int row = place(rows.value.data[r], base, whole.rows(), "row", whole);
                for (int c = 0; c < out.numCols; c++) {
                  int column = place(columns.value.data[c], base, whole.columns(), "column", whole);
                  out.unsafe_set(r, c, whole.value.getIndex(row, column));
                }
              }
            },
            rows,
            columns);
    return new Selection(whole, places);
  }

  /** Entries counted down the columns, from {@code base}. */
  static Selection of(Term whole, Term entries, int base, boolean asColumn) {
    requireNumbers(entries);
    int count = entries.entries();
    Term places =
        Term.of(
            asColumn ? count : 1,
            asColumn ? 1 : count,
            out -> {
              for (int k = 0; k < count; k++) {
                int entry = place(entries.value.data[k], base, whole.entries(), "entry", whole);
                out.data[k] = whole.value.getIndex(entry % whole.rows(), entry / whole.rows());
              }
            },
            entries);
    return new Selection(whole, places);
  }

  private static void requireNumbers(Term index) {
    if (index.isCondition()) {
      throw new InputException(
          "a condition is no index, since sizes are fixed; write x .* (x > 0), or if(x < 0, 0, x)");
    }
    if (!index.isVector()) {
      throw new InputException("an index is a number or a vector, not " + index.size());
    }
  }

  private static int place(double index, int base, int length, String what, Term whole) {
    double place = Math.rint(index) - base;
    if (!Term.isWhole(index) || place < 0 || place >= length) {
      throw new InputException(
          "there is no %s %s in a matrix of %s; x(1) and x[0] are both the first"
              .formatted(what, Term.show(index), whole.size()));
    }
    return (int) place;
  }

  /** A part of this part, as in {@code W[1][2]}. */
  Selection then(Selection inner) {
    return new Selection(whole, new Selection(places, inner.places).read());
  }

  Term read() {
    return Term.of(
            places.rows(),
            places.columns(),
            out -> {
              for (int k = 0; k < places.entries(); k++) {
                out.data[k] = whole.value.data[(int) places.value.data[k]];
              }
            },
            whole,
            places)
        .asCondition(whole.isCondition());
  }

  /** A vector fits whichever way it lies, and a number fills the part. */
  Runnable assign(Term value) {
    Term part = Term.variable(places.rows(), places.columns());
    boolean turned =
        value.isVector() && value.rows() == part.columns() && part.rows() == value.columns();
    Runnable compute = assignAll("this part", part, turned ? Arrangement.transpose(value) : value);
    return () -> {
      compute.run();
      double[] where = places.evaluate().data;
      for (int k = 0; k < part.entries(); k++) {
        whole.value.data[(int) where[k]] = part.value.data[k];
      }
    };
  }

  static Runnable assignAll(String name, Term target, Term value) {
    double[] data = target.value.data;
    if (value.isNumber()) {
      return () -> Arrays.fill(data, value.evaluate().data[0]);
    }
    if (!value.size().equals(target.size())) {
      String advice = target.isNumber() ? "; a name keeps the size of its first value" : "";
      throw new InputException(
          "%s is %s, but the value is %s%s".formatted(name, target.size(), value.size(), advice));
    }
    return () -> System.arraycopy(value.evaluate().data, 0, data, 0, data.length);
  }
}
