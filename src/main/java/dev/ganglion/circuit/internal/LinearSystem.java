package dev.ganglion.circuit.internal;

import static dev.ganglion.expression.Expression.call;
import static dev.ganglion.expression.Operator.ADD;
import static dev.ganglion.expression.Operator.MULTIPLY;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Solves linear equations with fixed coefficients exactly, for one time step. */
record LinearSystem(Node population, List<Assignment> equations, Map<String, Double> parameters) {
  private static final Constant ZERO = new Constant(0);
  private static final int TAYLOR_TERMS = 18;

  /** For x' = A x + c, the exponential of [A I; 0 0] dt holds the factors of both x and c. */
  List<Expression> updates() {
    int count = equations.size();
    double dt = parameters.getOrDefault("dt", 1.0);
    DMatrixRMaj system = new DMatrixRMaj(2 * count, 2 * count);
    Map<String, Double> atRest = new HashMap<>(parameters);
    for (int row = 0; row < count; row++) {
      atRest.put(equations.get(row).variable(), 0.0);
      system.set(row, count + row, dt);
      for (int column = 0; column < count; column++) {
        system.set(row, column, dt * coefficient(equations.get(row), equations.get(column)));
      }
    }
    DMatrixRMaj factors = matrixExponential(system);
    List<Expression> next = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      Expression sum = ZERO;
      for (int column = 0; column < 2 * count; column++) {
        Assignment source = equations.get(column % count);
        Expression term =
            column < count ? new Name(source.variable()) : source.formula().fold(atRest);
        term = call(MULTIPLY, new Constant(factors.get(row, column)), term).fold(Map.of());
        boolean vanishes = term instanceof Constant fixed && fixed.value() == 0;
        if (factors.get(row, column) != 0 && !vanishes) {
          sum = sum.equals(ZERO) ? term : call(ADD, sum, term);
        }
      }
      next.add(sum);
    }
    return next;
  }

  private double coefficient(Assignment equation, Assignment other) {
    Optional<Expression> slope =
        Slopes.exact(equation.formula().fold(parameters), other.variable());
    if (slope.isEmpty() || !(slope.get().fold(parameters) instanceof Constant constant)) {
      throw population.error(
          ("the equation of %s is not linear in %s with one fixed coefficient for all neurons;"
                  + " set \"method\" to \"exponential\" or \"euler\"")
              .formatted(equation.variable(), other.variable()));
    }
    if (!Double.isFinite(constant.value())) {
      throw population.error(
          "in the equation of %s the factor of %s is %s; is a time constant 0?"
              .formatted(equation.variable(), other.variable(), constant));
    }
    return constant.value();
  }

  /** Scaling and squaring; neither EJML nor Commons Math has a matrix exponential. */
  private static DMatrixRMaj matrixExponential(DMatrixRMaj matrix) {
    int squarings = Math.max(0, Math.getExponent(CommonOps_DDRM.elementSumAbs(matrix)) + 2);
    DMatrixRMaj sum = CommonOps_DDRM.identity(matrix.numRows);
    DMatrixRMaj term = sum.copy();
    for (int k = 1; k <= TAYLOR_TERMS; k++) {
      term = CommonOps_DDRM.mult(term, matrix, null);
      CommonOps_DDRM.scale(Math.scalb(1.0, -squarings) / k, term);
      CommonOps_DDRM.addEquals(sum, term);
    }
    for (int k = 0; k < squarings; k++) {
      sum = CommonOps_DDRM.mult(sum, sum, null);
    }
    return sum;
  }
}
