package dev.ganglion.engine.internal.lowering;

import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Translates the formulas of one population or synapse group into program values. */
record Formulas(Map<String, Double> parameters, int stream) {
  Real translate(Expression formula, Function<String, Real> variables) {
    return folded(formula.fold(parameters), variables);
  }

  private Real folded(Expression formula, Function<String, Real> variables) {
    if (formula instanceof Expression.Call call) {
      return apply(
          call.operator(), call.operands().stream().map(each -> folded(each, variables)).toList());
    }
    if (formula instanceof Expression.Name name) {
      return name.text().equals("t") ? new Real.Time() : variables.apply(name.text());
    }
    return new Real.Constant(((Expression.Constant) formula).value());
  }

  Real apply(Operator operator, List<Real> operands) {
    return operator.isRandom()
        ? new Real.Apply(operator, operands, stream)
        : Real.apply(operator, operands.toArray(Real[]::new));
  }
}
