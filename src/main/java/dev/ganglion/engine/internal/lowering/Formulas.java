package dev.ganglion.engine.internal.lowering;

import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Translates the formulas of one population or synapse group into program values. */
record Formulas(Map<String, Double> parameters, int stream) {
  Real translate(Expression formula, Function<String, Real> variables) {
    if (formula instanceof Expression.Constant constant) {
      return new Real.Constant(constant.value());
    }
    if (formula instanceof Expression.Name name) {
      Double parameter = parameters.get(name.text());
      if (parameter != null) {
        return new Real.Constant(parameter);
      }
      return name.text().equals("t") ? new Real.Time() : variables.apply(name.text());
    }
    Expression.Call call = (Expression.Call) formula;
    List<Real> operands = call.operands().stream().map(each -> translate(each, variables)).toList();
    return call.operator().isRandom()
        ? new Real.Apply(call.operator(), operands, stream)
        : Real.apply(call.operator(), operands.toArray(Real[]::new));
  }
}
