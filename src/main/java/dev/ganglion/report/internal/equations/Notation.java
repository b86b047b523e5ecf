package dev.ganglion.report.internal.equations;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import dev.ganglion.expression.Operator;
import dev.ganglion.report.internal.equations.Part.Line;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Collects the lines of one part, with formulas as its author would write them. The loader has
 * written named formulas out wherever they are used; here they get their names back.
 */
final class Notation {
  static final Expression ZERO = new Constant(0);
  static final Expression ONE = new Constant(1);
  private static final int DIGITS = 9;
  private static final int MOST_SHOWN_ENTRIES = 16;

  private final List<Line> lines = new ArrayList<>();
  private final Map<String, Expression> writtenOut = new HashMap<>();
  private final Map<Expression, String> names = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();

  /** Notes what a constant or formula stands for, and returns that. */
  Expression define(String name, Node written, boolean readsEarlier) {
    Expression formula = new Name(NeuronDetails.OWN + name);
    if (written.value() instanceof Node.Numeral number) {
      formula = new Constant(number.number());
    } else if (written.value() instanceof Node.Text text) {
      Expression parsed =
          Expression.parse(text.text()).substitute(readsEarlier ? writtenOut : Map.of());
      formula = parsed.isRandom() ? formula : parsed;
    }
    writtenOut.put(name, formula);
    return formula;
  }

  /** Shows a formula by a name from now on, and defines that name at the end. */
  void abbreviate(String name, Expression formula) {
    if (formula instanceof Call && !formula.names().isEmpty()) {
      names.putIfAbsent(formula, name);
    }
  }

  void add(String topic, String text) {
    lines.add(new Line(topic, text));
  }

  void addAll(String topic, String sign, List<Assignment> assignments) {
    assignments.forEach(each -> add(topic, name(each.variable()) + sign + show(each.formula())));
  }

  /** Differential equations with their noise and method, and then the other updates. */
  void addDynamics(
      List<Assignment> equations, Stages stages, List<Assignment> updates, String method) {
    for (Assignment equation : equations) {
      String noise =
          stages.noise().stream()
              .filter(term -> term.variable().equals(equation.variable()))
              .map(term -> ", plus white noise times " + show(term.formula()))
              .collect(Collectors.joining());
      add("obeys", derivative(equation.variable()) + show(equation.formula()) + noise);
    }
    if (!equations.isEmpty()) {
      add("method", method);
    }
    List<String> solved = equations.stream().map(Assignment::variable).toList();
    // The first trial keeps each starting value under a working name, which updates then read.
    Map<String, Expression> starts = new HashMap<>();
    stages.trials().stream()
        .limit(1)
        .flatMap(trial -> trial.slopes().stream())
        .forEach(kept -> starts.put(kept.variable(), kept.formula()));
    updates.stream()
        .filter(update -> !solved.contains(update.variable()))
        .forEach(u -> add("updates", u.variable() + " <- " + show(u.formula().substitute(starts))));
  }

  /** The lines so far, and a definition of each named formula that they use. */
  List<Line> lines() {
    List<Line> all = new ArrayList<>(lines);
    List<Expression> formulas = new ArrayList<>(names.keySet());
    Collections.reverse(formulas); // A formula reads only earlier ones.
    for (Expression formula : formulas) {
      String name = names.get(formula);
      if (used.contains(name)) {
        all.add(lines.size(), new Line("where", name + " = " + tidy((Call) formula)));
      }
    }
    return all;
  }

  String show(Expression formula) {
    return tidy(formula).toString();
  }

  String show(Synapses.Values values) {
    if (values instanceof Synapses.Formula formula) {
      return show(formula.expression());
    }
    if (!(values instanceof Synapses.Matrix matrix)) {
      return "a value for each listed pair";
    }
    List<List<Double>> rows = matrix.rows();
    int columns = rows.isEmpty() ? 0 : rows.get(0).size();
    return (long) rows.size() * columns > MOST_SHOWN_ENTRIES
        ? "a matrix of " + rows.size() + " by " + columns
        : rows.stream().map(Notation::list).toList().toString();
  }

  static String list(List<Double> values) {
    return values.size() > MOST_SHOWN_ENTRIES
        ? "a list of " + Formats.count(values.size(), "value")
        : values.stream().map(Notation::number).toList().toString();
  }

  static String number(double value) {
    return Formats.number(value, DIGITS);
  }

  static String derivative(String variable) {
    return "d" + (variable.length() > 2 ? "(" + variable + ")" : variable) + "/dt = ";
  }

  /** A drawn or listed setting is each neuron's own, so it is written with an index. */
  static String name(String variable) {
    return variable.startsWith(NeuronDetails.OWN)
        ? variable.substring(variable.lastIndexOf('.') + 1) + "[i]"
        : variable;
  }

  private Expression tidy(Expression formula) {
    String name = names.get(formula);
    if (name != null) {
      used.add(name);
      return new Name(name);
    }
    if (formula instanceof Constant constant && Double.isFinite(constant.value())) {
      return constant.value() == Math.PI
          ? new Name("pi")
          : new Constant(Double.parseDouble(number(constant.value())));
    }
    return formula instanceof Call call
        ? tidy(call)
        : formula instanceof Name each ? new Name(name(each.text())) : formula;
  }

  /** Drops what default settings leave behind, such as {@code + 0}. */
  private Expression tidy(Call call) {
    List<Expression> operands = call.operands().stream().map(this::tidy).toList();
    Expression left = operands.get(0);
    Expression right = operands.get(operands.size() - 1);
    Operator operator = call.operator();
    if ((operator == Operator.ADD || operator == Operator.SUBTRACT) && right.equals(ZERO)) {
      return left;
    }
    if (operator == Operator.MULTIPLY
        && (left.equals(ONE) || right.equals(ONE) || left.equals(ZERO))) {
      return left.equals(ONE) ? right : left;
    }
    if (operator == Operator.ADD && right instanceof Constant term && term.value() < 0) {
      return Expression.call(Operator.SUBTRACT, left, new Constant(-term.value()));
    }
    return new Call(operator, operands);
  }
}
