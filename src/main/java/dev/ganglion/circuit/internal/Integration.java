package dev.ganglion.circuit.internal;

import static dev.ganglion.expression.Expression.call;
import static dev.ganglion.expression.Operator.ADD;
import static dev.ganglion.expression.Operator.EXPREL;
import static dev.ganglion.expression.Operator.MULTIPLY;
import static dev.ganglion.expression.Operator.NORMAL;
import static dev.ganglion.expression.Operator.SQRT;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.internal.model.Dynamics;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns the equations and updates of a neuron type, or of synapses, into formulas for one step. */
final class Integration {
  static final String EXPONENTIAL = "exponential";

  private static final Expression DT = new Name("dt");
  private static final Constant ZERO = new Constant(0);

  private final Node owner;
  private final Node user;
  private final Scope scope;
  private final List<String> state;
  private final List<Assignment> equations;
  private final List<Assignment> noise;

  /** The owner holds the equations. Its user may choose another method, and gets the errors. */
  Integration(Node owner, Node user, Scope scope, List<String> state) {
    this.owner = owner;
    this.user = user;
    this.scope = scope;
    this.state = state;
    equations = scope.assignments(owner, "equations", state);
    Limits.check(owner, equations.size(), Limits.EQUATIONS, "equations");
    for (Assignment equation : equations) {
      if (equation.formula().isRandom()) {
        throw user.error(
            "the equation of " + equation.variable() + " draws random numbers; use \"noise\"");
      }
    }
    noise =
        scope.assignments(owner, "noise", equations.stream().map(Assignment::variable).toList());
    noise.removeIf(term -> term.formula().equals(ZERO));
  }

  /** Solves the equations by the chosen one of the methods, or else by the usual one. */
  Dynamics solve(Map<String, Node> methods, String usual) {
    List<String> names = new ArrayList<>(methods.keySet());
    names.addAll(List.of(EXPONENTIAL, "exact"));
    String method =
        Optional.of(user)
            .filter(node -> owner.has("equations"))
            .flatMap(node -> node.find("method"))
            .or(() -> owner.find("method"))
            .map(n -> n.choice("method", names))
            .orElse(usual);
    List<Assignment> updates = scope.assignments(owner, "update", state);
    for (Assignment update : updates) {
      if (owner.members("equations").containsKey(update.variable())) {
        throw owner.get("update").error(update.variable() + " has both an equation and an update");
      }
    }
    Node tableau = methods.get(method);
    if (tableau != null && RungeKutta.rows(tableau).size() > 1 && !equations.isEmpty()) {
      return new RungeKutta(tableau, equations, noise).dynamics(method, updates);
    }
    List<Expression> next =
        tableau != null || equations.isEmpty()
            ? equations.stream().map(equation -> advance(equation, DT)).toList()
            : method.equals(EXPONENTIAL)
                ? equations.stream().map(equation -> exponential(equation, DT)).toList()
                : new LinearSystem(user, equations, scope.parameters()).updates();
    for (int k = 0; k < equations.size(); k++) {
      updates.add(k, withNoise(equations.get(k).variable(), next.get(k)));
    }
    return new Dynamics(equations, List.of(), new Stages(method, noise, List.of()), updates);
  }

  private Assignment withNoise(String variable, Expression next) {
    for (Assignment term : noise) {
      if (term.variable().equals(variable)
          && !term.formula().fold(scope.parameters()).equals(ZERO)) {
        Expression deviation = call(MULTIPLY, term.formula(), call(SQRT, DT));
        return new Assignment(variable, call(ADD, next, call(NORMAL, ZERO, deviation)));
      }
    }
    return new Assignment(variable, next);
  }

  private static Expression advance(Assignment equation, Expression time) {
    return call(ADD, new Name(equation.variable()), call(MULTIPLY, time, equation.formula()));
  }

  /** The variable after some time. It is exact for x' = a + b x while a and b stand still. */
  Expression exponential(Assignment equation, Expression time) {
    Expression slope =
        Slopes.conditional(equation.formula(), equation.variable())
            .orElseThrow(
                () ->
                    user.error(
                        "the equation of %s is not linear in it; set \"method\" to \"euler\" or \"rk4\""
                            .formatted(equation.variable())));
    return advance(equation, call(MULTIPLY, time, call(EXPREL, call(MULTIPLY, slope, time))));
  }
}
