package dev.ganglion.circuit.internal;

import static dev.ganglion.expression.Expression.call;
import static dev.ganglion.expression.Operator.ADD;
import static dev.ganglion.expression.Operator.EXPREL;
import static dev.ganglion.expression.Operator.MULTIPLY;
import static dev.ganglion.expression.Operator.NORMAL;
import static dev.ganglion.expression.Operator.SQRT;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Turns differential equations into update formulas for one time step. */
final class Integration {
  static final List<String> METHODS = List.of("euler", "exponential", "exact");
  private static final Expression DT = new Name("dt");
  private static final Constant ZERO = new Constant(0);
  private static final int TAYLOR_TERMS = 18;

  private final Node population;
  private final List<Assignment> equations;
  private final Map<String, Double> parameters;

  Integration(Node population, List<Assignment> equations, Map<String, Double> parameters) {
    this.population = population;
    this.equations = equations;
    this.parameters = parameters;
  }

  List<Assignment> solve(String method, List<Assignment> noise) {
    for (Assignment equation : equations) {
      if (equation.formula().isRandom()) {
        throw population.error(
            "the equation of " + equation.variable() + " draws random numbers; use \"noise\"");
      }
    }
    List<Expression> next =
        switch (method) {
          case "exact" -> exact();
          case "exponential" -> equations.stream().map(this::exponential).toList();
          default -> equations.stream().map(equation -> advance(equation, DT)).toList();
        };
    List<Assignment> updates = new ArrayList<>();
    for (int k = 0; k < equations.size(); k++) {
      String variable = equations.get(k).variable();
      Expression value = next.get(k);
      for (Assignment term : noise) {
        if (term.variable().equals(variable) && !term.formula().fold(parameters).equals(ZERO)) {
          Expression deviation = call(MULTIPLY, term.formula(), call(SQRT, DT));
          value = call(ADD, value, call(NORMAL, ZERO, deviation));
        }
      }
      updates.add(new Assignment(variable, value));
    }
    return updates;
  }

  private static Expression advance(Assignment equation, Expression time) {
    return call(ADD, new Name(equation.variable()), call(MULTIPLY, time, equation.formula()));
  }

  /** Exact for x' = a + b x while the other variables stand still. */
  private Expression exponential(Assignment equation) {
    Expression slope =
        slope(equation.formula(), equation.variable())
            .orElseThrow(
                () ->
                    population.error(
                        "the equation of %s is not linear in it; set \"method\" to \"euler\""
                            .formatted(equation.variable())));
    return advance(equation, call(MULTIPLY, DT, call(EXPREL, call(MULTIPLY, slope, DT))));
  }

  /** For x' = A x + c, the exponential of [A I; 0 0] dt holds the factors of both x and c. */
  private List<Expression> exact() {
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
    Optional<Expression> slope = slope(equation.formula().fold(parameters), other.variable());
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

  /** The factor of a variable in a formula that is linear in it. */
  private static Optional<Expression> slope(Expression formula, String variable) {
    if (!formula.names().contains(variable)) {
      return Optional.of(ZERO);
    }
    if (!(formula instanceof Call call)) {
      return Optional.of(new Constant(1));
    }
    List<Expression> operands = call.operands();
    List<Integer> varying = new ArrayList<>();
    for (int k = 0; k < operands.size(); k++) {
      if (operands.get(k).names().contains(variable)) {
        varying.add(k);
      }
    }
    List<Integer> differentiated =
        switch (call.operator()) {
          case ADD, SUBTRACT -> List.of(0, 1);
          case NEGATE, DIVIDE -> List.of(0);
          case MULTIPLY -> varying.subList(0, 1);
          case IF -> List.of(1, 2);
          default -> List.of();
        };
    if (!differentiated.containsAll(varying)) {
      return Optional.empty();
    }
    List<Expression> slopes = new ArrayList<>(operands);
    for (int k : differentiated) {
      Optional<Expression> inner = slope(operands.get(k), variable);
      if (inner.isEmpty()) {
        return inner;
      }
      slopes.set(k, inner.get());
    }
    return Optional.of(new Call(call.operator(), slopes));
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
