package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Builds matrices, and moves their entries about. */
final class Arrangement {
  private Arrangement() {}

  static Term transpose(Term a) {
    return Term.of(a.columns(), a.rows(), out -> CommonOps_DDRM.transpose(a.value, out), a)
        .asCondition(a.isCondition());
  }

  /** The row {@code first:step:last}. */
  static Term range(Term first, Term step, Term last) {
    double from = first.fixed("the start of a range");
    double by = step.fixed("the step of a range");
    double steps = (last.fixed("the end of a range") - from) / by;
    steps = Term.isWhole(steps) ? Math.rint(steps) : Math.floor(steps);
    if (!(steps >= 0 && Double.isFinite(steps))) {
      throw new InputException("the range is empty or endless");
    }
    return Term.of(1, (long) (steps + 1), out -> Arrays.setAll(out.data, k -> from + k * by));
  }

  static Term linspace(Call call) {
    double from = call.get(0).fixed("the start");
    double to = call.get(1).fixed("the end");
    int last = call.length(2) - 1;
    return Term.of(
        1,
        last + 1,
        out -> Arrays.setAll(out.data, k -> k == last ? to : from + k * (to - from) / last));
  }

  /** {@code [a, b; c, d]}. */
  static Term blocks(List<List<Term>> rows) {
    return join(rows.stream().map(row -> join(row, false)).toList(), true);
  }

  private static Term join(List<Term> parts, boolean down) {
    Term first = parts.get(0);
    for (Term part : parts) {
      if (down ? part.columns() != first.columns() : part.rows() != first.rows()) {
        throw new InputException(
            "cannot put %s %s %s".formatted(first.size(), down ? "above" : "beside", part.size()));
      }
    }
    Term[] all = parts.toArray(Term[]::new);
    return all.length == 1
        ? first
        : Term.of(
            down ? parts.stream().mapToLong(Term::rows).sum() : first.rows(),
            down ? first.columns() : parts.stream().mapToLong(Term::columns).sum(),
            out -> {
              int offset = 0;
              for (Term part : all) {
                CommonOps_DDRM.insert(part.value, out, down ? offset : 0, down ? 0 : offset);
                offset += down ? part.rows() : part.columns();
              }
            },
            all);
  }

  /** The matrix with a vector on its diagonal, or the diagonal of a matrix. */
  static Term diag(Term a) {
    int n = a.entries();
    return a.isVector()
        ? Term.of(n, n, out -> CommonOps_DDRM.diag(out, n, a.value.data), a)
        : Term.of(
            Math.min(a.rows(), a.columns()), 1, out -> CommonOps_DDRM.extractDiag(a.value, out), a);
  }

  /** The part on and below a diagonal (side -1), or on and above it (side 1). */
  static Term triangle(Call call, int side) {
    Term a = call.get(0);
    int diagonal = call.getOr(1, 0).whole("the diagonal", -Term.MOST_ENTRIES, Term.MOST_ENTRIES);
    return build(
        a.rows(),
        a.columns(),
        (r, c) -> side * (c - r - diagonal) >= 0 ? a.value.unsafe_get(r, c) : 0,
        a);
  }

  /** Reads and fills down the columns, as MATLAB does. */
  static Term reshape(Call call) {
    Term a = call.get(0);
    Term shape = call.sized(1);
    if (shape.entries() != a.entries()) {
      throw new InputException("cannot reshape " + a.size() + " to " + shape.size());
    }
    return build(
        shape.rows(),
        shape.columns(),
        (r, c) -> {
          int entry = c * shape.rows() + r;
          return a.value.unsafe_get(entry % a.rows(), entry / a.rows());
        },
        a);
  }

  static Term kron(Term a, Term b) {
    return Term.of(
        (long) a.rows() * b.rows(),
        (long) a.columns() * b.columns(),
        out -> CommonOps_DDRM.kron(a.value, b.value, out),
        a,
        b);
  }

  /** Moves the rows down and round, or the entries of a single row to the right. */
  static Term circshift(Call call) {
    Term a = call.get(0);
    int shift = call.get(1).whole("the shift", -Term.MOST_ENTRIES, Term.MOST_ENTRIES);
    return build(
        a.rows(),
        a.columns(),
        (r, c) ->
            a.value.get(
                Math.floorMod(r - shift, a.rows()),
                a.rows() == 1 ? Math.floorMod(c - shift, a.columns()) : c),
        a);
  }

  static Term size(Call call) {
    double[] sides = {call.get(0).rows(), call.get(0).columns()};
    return call.count() == 1
        ? Term.constant(DMatrixRMaj.wrap(1, 2, sides))
        : Term.constant(sides[call.get(1).whole("the dimension", 1, 2) - 1]);
  }

  @FunctionalInterface
  interface Entry {
    double at(int row, int column);
  }

  /** A matrix whose every entry is worked out from its place. */
  static Term build(int rows, int columns, Entry entry, Term... operands) {
    return Term.of(rows, columns, out -> fill(out, entry), operands);
  }

  static void fill(DMatrixRMaj matrix, Entry entry) {
    for (int r = 0, k = 0; r < matrix.numRows; r++) {
      for (int c = 0; c < matrix.numCols; c++) {
        matrix.data[k++] = entry.at(r, c);
      }
    }
  }
}
