package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/**
 * A compiled part of a formula. Its size is fixed and it owns the matrix that holds its value, so
 * evaluating it again takes no new memory. A number is a matrix of size 1x1.
 */
public final class Term {
  static final int MOST_ENTRIES = 10_000_000;
  private static final int MOST_DEPTH = 1000;
  private static final double WHOLE_TOLERANCE = 1e-9;

  final DMatrixRMaj value;
  private final Consumer<DMatrixRMaj> compute;
  private final Term[] operands;
  private final boolean constant;
  private int depth;
  private boolean condition;

  private Term(DMatrixRMaj value, boolean constant, Consumer<DMatrixRMaj> compute, Term... parts) {
    this.value = value;
    this.constant = constant;
    this.compute = compute;
    operands = parts;
    after(parts);
  }

  /** The matrix is not copied, and never changed. */
  public static Term constant(DMatrixRMaj value) {
    return new Term(value, true, same -> {});
  }

  public static Term constant(double number) {
    return constant(DMatrixRMaj.wrap(1, 1, new double[] {number}));
  }

  /** Zeros, until something is assigned. */
  static Term variable(int rows, int columns) {
    return varying(rows, columns, same -> {});
  }

  /** A variable whose first value the caller writes over the zeros. */
  public static Term variable(int rows, int columns, Consumer<DMatrixRMaj> initial) {
    Term variable = variable(rows, columns);
    initial.accept(variable.value);
    return variable;
  }

  /** A function of the operands' values. If they are constant it is computed once, here. */
  static Term of(long rows, long columns, Consumer<DMatrixRMaj> compute, Term... operands) {
    Term term = varying(rows, columns, compute, operands);
    return Arrays.stream(operands).allMatch(Term::isConstant) ? constant(term.evaluate()) : term;
  }

  /** A value that may change although its operands do not. */
  static Term varying(long rows, long columns, Consumer<DMatrixRMaj> compute, Term... operands) {
    return new Term(allocate(rows, columns), false, compute, operands);
  }

  static DMatrixRMaj allocate(long rows, long columns) {
    if ((double) rows * (double) columns > MOST_ENTRIES) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "a matrix of %dx%d is past the limit of %,d entries",
              rows,
              columns,
              MOST_ENTRIES));
    }
    return new DMatrixRMaj((int) rows, (int) columns);
  }

  /** Notes that evaluating this evaluates the others, so that no chain overflows the stack. */
  Term after(Term... others) {
    for (Term other : others) {
      depth = Math.max(depth, other.depth + 1);
    }
    if (depth > MOST_DEPTH) {
      throw new InputException("written out, the formula is deeper than the limit of 1,000");
    }
    return this;
  }

  /** The present value, which the caller must not change and the next call may overwrite. */
  public DMatrixRMaj evaluate() {
    for (Term operand : operands) {
      operand.evaluate();
    }
    compute.accept(value);
    return value;
  }

  public int rows() {
    return value.numRows;
  }

  public int columns() {
    return value.numCols;
  }

  public int entries() {
    return rows() * columns();
  }

  /** As in {@code 3x10}. */
  public String size() {
    return rows() + "x" + columns();
  }

  public boolean isNumber() {
    return entries() == 1;
  }

  public boolean isVector() {
    return rows() == 1 || columns() == 1;
  }

  /** Whether its entries are truth values. */
  public boolean isCondition() {
    return condition;
  }

  /** The left side of a comparison, which tells by how much that holds or fails. */
  public Optional<Term> leftSide() {
    return condition
            && operands.length == 2
            && operands[0].size().equals(size())
            && !operands[0].condition
        ? Optional.of(operands[0])
        : Optional.empty();
  }

  public Term asCondition(boolean is) {
    condition = is;
    return this;
  }

  boolean isConstant() {
    return constant;
  }

  /** An entry of the last value, with a single row or column repeated as far as needed. */
  double stretched(int row, int column) {
    return value.unsafe_get(rows() == 1 ? 0 : row, columns() == 1 ? 0 : column);
  }

  /** The value of a number that is known when the file loads. */
  double fixed(String what) {
    if (!isNumber()) {
      throw new InputException(what + " must be one number, but is " + size());
    }
    if (!constant) {
      throw new InputException(what + " must be fixed: write it with numbers and parameters");
    }
    return value.data[0];
  }

  /** The same for a whole number within bounds. */
  public int whole(String what, int least, int most) {
    double number = fixed(what);
    if (!isWhole(number) || Math.rint(number) < least || Math.rint(number) > most) {
      throw new InputException(
          "%s must be a whole number from %s to %s, not %s"
              .formatted(what, least, most, show(number)));
    }
    return (int) Math.rint(number);
  }

  /** Allows for rounding, so that 0.3 / 0.1 is whole. */
  static boolean isWhole(double number) {
    return Math.abs(number - Math.rint(number)) <= WHOLE_TOLERANCE;
  }

  static String show(double number) {
    return Math.abs(number) < 1e15
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
