package dev.ganglion.matrix.internal;

import dev.ganglion.InputException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/** Linear algebra. What has no real answer, such as the inverse of a singular matrix, is NaN. */
final class Algebra {
  /**
   * The relative size below which a singular value, an asymmetry or an imaginary part is rounding.
   */
  private static final double ROUNDING = 1e-12;

  private Algebra() {}

  static Term infix(String operator, Term a, Term b) {
    return switch (operator) {
      case "*" -> a.isNumber() || b.isNumber() ? Entrywise.apply(".*", a, b) : product(a, b);
      case "/" -> quotient(a, b);
      case "\\" -> a.isNumber() ? quotient(b, a) : solve(a, b);
      case "^" -> power(a, b);
      default -> Entrywise.apply(operator, a, b);
    };
  }

  private static Term product(Term a, Term b) {
    if (a.columns() != b.rows()) {
      String advice = a.size().equals(b.size()) ? "; .* multiplies entry by entry" : "";
      throw new InputException("cannot multiply " + a.size() + " by " + b.size() + advice);
    }
    return Term.of(a.rows(), b.columns(), out -> CommonOps_DDRM.mult(a.value, b.value, out), a, b);
  }

  private static Term quotient(Term a, Term b) {
    if (b.isNumber()) {
      return Entrywise.apply("./", a, b);
    }
    if (b.rows() != b.columns() || a.columns() != b.rows()) {
      throw new InputException(
          "cannot divide " + a.size() + " by " + b.size() + "; ./ divides entry by entry");
    }
    return Arrangement.transpose(solve(Arrangement.transpose(b), Arrangement.transpose(a)));
  }

  /** The x with {@code A * x = b}; by least squares, and the shortest, if A is not square. */
  static Term solve(Term a, Term b) {
    if (a.rows() != b.rows()) {
      throw new InputException(
          "cannot solve %s for a right side of %s: their rows differ"
              .formatted(a.size(), b.size()));
    }
    if (a.rows() != a.columns()) {
      return product(pseudoInverse(a), b);
    }
    LinearSolverDense<DMatrixRMaj> lu = LinearSolverFactory_DDRM.lu(a.rows());
    return attempt(
        a.columns(),
        b.columns(),
        out -> {
          lu.setA(a.value);
          lu.solve(b.value, out);
          return !MatrixFeatures_DDRM.hasUncountable(out);
        },
        a,
        b);
  }

  static Term inverse(Term a) {
    return solve(a, identity(a.rows(), a.rows()));
  }

  static Term identity(int rows, int columns) {
    return Term.of(rows, columns, CommonOps_DDRM::setIdentity);
  }

  static Term pseudoInverse(Term a) {
    return attempt(
        a.columns(),
        a.rows(),
        out -> {
          CommonOps_DDRM.pinv(a.value, out);
          return true;
        },
        a);
  }

  /** Whole powers of any square matrix, and other powers of a symmetric one. */
  static Term power(Term a, Term exponent) {
    if (a.isNumber() && exponent.isNumber()) {
      return Entrywise.apply(".^", a, exponent);
    }
    if (a.rows() != a.columns() || !exponent.isNumber()) {
      throw new InputException(
          "cannot raise %s to a power of %s; .^ works entry by entry"
              .formatted(a.size(), exponent.size()));
    }
    double p = exponent.fixed("the power of a matrix");
    int n = a.rows();
    if (p == (int) p) {
      Term base = p < 0 ? inverse(a) : a;
      return Term.of(n, n, out -> out.setTo(power(base.value, (long) Math.abs(p))), base);
    }
    return attempt(n, n, out -> isSymmetric(a.value) && fractionalPower(a.value, p, out), a);
  }

  private static DMatrixRMaj power(DMatrixRMaj a, long p) {
    if (p == 0) {
      return CommonOps_DDRM.identity(a.numRows);
    }
    DMatrixRMaj half = power(a, p / 2);
    DMatrixRMaj square = CommonOps_DDRM.mult(half, half, null);
    return p % 2 == 0 ? square : CommonOps_DDRM.mult(square, a, null);
  }

  private static boolean fractionalPower(DMatrixRMaj a, double p, DMatrixRMaj out) {
    EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(a, true);
    double noise = ROUNDING * CommonOps_DDRM.elementMaxAbs(a);
    out.zero();
    for (int k = 0; eigen != null && k < a.numRows; k++) {
      double value = eigen.getEigenvalue(k).real;
      DMatrixRMaj vector = eigen.getEigenVector(k);
      CommonOps_DDRM.multAddTransB(
          Math.pow(value < 0 && value > -noise ? 0 : value, p), vector, vector, out);
    }
    return eigen != null;
  }

  /** The matrix exponential: a Taylor series of a small fraction of the matrix, squared back. */
  static Term exponential(Term a) {
    return attempt(
        a.rows(),
        a.rows(),
        out -> {
          int halvings = Math.max(0, Math.getExponent(NormOps_DDRM.normF(a.value)) + 2);
          DMatrixRMaj sum = CommonOps_DDRM.identity(a.rows());
          for (int k = 16; k > 0; k--) {
            CommonOps_DDRM.setIdentity(out);
            CommonOps_DDRM.multAdd(Math.scalb(1.0 / k, -halvings), a.value, sum, out);
            sum.setTo(out);
          }
          for (int k = 0; k < halvings; k++) {
            CommonOps_DDRM.mult(sum, sum, out);
            sum.setTo(out);
          }
          return true;
        },
        a);
  }

  /** The orthogonal projector onto the span of the columns. */
  static Term projector(Term a) {
    return attempt(
        a.rows(),
        a.rows(),
        out -> {
          SingularValueDecomposition_F64<DMatrixRMaj> svd =
              DecompositionFactory_DDRM.svd(a.rows(), a.columns(), true, false, true);
          if (!svd.decompose(a.value.copy())) {
            return false;
          }
          double[] values = Arrays.copyOf(svd.getSingularValues(), svd.numberOfSingularValues());
          double noise = ROUNDING * Arrays.stream(values).max().orElse(0);
          DMatrixRMaj basis = svd.getU(null, false);
          CommonOps_DDRM.multCols(
              basis, Arrays.stream(values).map(v -> v > noise ? 1 : 0).toArray());
          CommonOps_DDRM.multTransB(basis, basis, out);
          return true;
        },
        a);
  }

  /** Largest first. */
  static Term singularValues(Term a) {
    return attempt(
        Math.min(a.rows(), a.columns()),
        1,
        out -> {
          System.arraycopy(SingularOps_DDRM.singularValues(a.value), 0, out.data, 0, out.numRows);
          return true;
        },
        a);
  }

  /** Largest first. */
  static Term eigenvalues(Term a) {
    return attempt(
        a.rows(),
        1,
        out -> {
          EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(a.value, false);
          if (eigen == null) {
            return false;
          }
          int[] order = largestFirst(eigen);
          double noise = ROUNDING * CommonOps_DDRM.elementMaxAbs(a.value);
          Arrays.setAll(out.data, k -> eigen.getEigenvalue(order[k]).real);
          return Arrays.stream(order).allMatch(k -> eigen.getEigenvalue(k).imaginary <= noise);
        },
        a);
  }

  static Term spectralRadius(Term a) {
    return attempt(
        1,
        1,
        out -> {
          EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(a.value, false);
          out.zero();
          for (int k = 0; eigen != null && k < a.rows(); k++) {
            out.data[0] = Math.max(out.data[0], eigen.getEigenvalue(k).getMagnitude());
          }
          return eigen != null;
        },
        a);
  }

  /** Those of the largest eigenvalues, as columns of length 1 whose largest entry is positive. */
  static Term eigenvectors(Term a, int count) {
    return attempt(
        a.rows(),
        count,
        out -> {
          EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(a.value, true);
          if (eigen == null) {
            return false;
          }
          int[] order = largestFirst(eigen);
          for (int k = 0; k < count; k++) {
            DMatrixRMaj vector = eigen.getEigenVector(order[k]);
            if (vector == null) {
              return false;
            }
            double sign = CommonOps_DDRM.elementMax(vector) + CommonOps_DDRM.elementMin(vector);
            CommonOps_DDRM.divide(vector, Math.copySign(NormOps_DDRM.normF(vector), sign));
            CommonOps_DDRM.insert(vector, out, 0, k);
          }
          return true;
        },
        a);
  }

  private static @Nullable EigenDecomposition_F64<DMatrixRMaj> decompose(
      DMatrixRMaj a, boolean vectors) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(a.numRows, vectors, isSymmetric(a));
    return eigen.decompose(a.copy()) ? eigen : null;
  }

  private static boolean isSymmetric(DMatrixRMaj a) {
    return CommonOps_DDRM.elementMaxAbs(a) == 0 || MatrixFeatures_DDRM.isSymmetric(a, ROUNDING);
  }

  private static int[] largestFirst(EigenDecomposition_F64<DMatrixRMaj> eigen) {
    return IntStream.range(0, eigen.getNumberOfEigenvalues())
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -eigen.getEigenvalue(k).real))
        .mapToInt(k -> k)
        .toArray();
  }

  /** The result is NaN if an operand is not finite, or if the computation says that it failed. */
  static Term attempt(int rows, int columns, Predicate<DMatrixRMaj> compute, Term... operands) {
    return Term.of(
        rows,
        columns,
        out -> {
          boolean finite = true;
          for (Term operand : operands) {
            finite &= !MatrixFeatures_DDRM.hasUncountable(operand.value);
          }
          if (!finite || !succeeds(compute, out)) {
            out.fill(Double.NaN);
          }
        },
        operands);
  }

  /** EJML reports some decompositions that do not converge by a bare RuntimeException. */
  private static boolean succeeds(Predicate<DMatrixRMaj> compute, DMatrixRMaj out) {
    try {
      return compute.test(out);
    } catch (RuntimeException failed) {
      return false;
    }
  }
}
