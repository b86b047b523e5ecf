package dev.ganglion.circuit.internal;

import static dev.ganglion.expression.Expression.call;
import static dev.ganglion.expression.Operator.ADD;
import static dev.ganglion.expression.Operator.DIVIDE;
import static dev.ganglion.expression.Operator.MULTIPLY;
import static dev.ganglion.expression.Operator.NORMAL;
import static dev.ganglion.expression.Operator.SQRT;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.internal.model.Dynamics;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Writes out a Runge-Kutta method from its table. Each of its {@code stages} says how much of the
 * slopes so far leads to the next trial state, and its {@code weights} how much of each slope leads
 * to the new state. Noise is drawn once a step and joins every slope, which gives Stratonovich's
 * solution.
 */
record RungeKutta(Node table, List<Assignment> equations, List<Assignment> noise) {
  private static final Expression DT = new Name("dt");
  private static final int MOST_STAGES = 16;

  /** Checks a table, and returns the rows of its stages with the weights last. */
  static List<List<Double>> rows(Node table) {
    table.allow("stages", "weights");
    List<Node> written = new ArrayList<>(table.items("stages"));
    written.add(table.get("weights"));
    Limits.check(table, written.size(), MOST_STAGES, "stages");
    List<List<Double>> rows = new ArrayList<>();
    for (Node row : written) {
      rows.add(row.items().stream().map(Scope.of(Map.of())::number).toList());
      if (row.items().size() != rows.size()) {
        throw row.error("expected %s numbers, one for each slope so far".formatted(rows.size()));
      }
    }
    if (Math.abs(sum(rows.get(rows.size() - 1)) - 1) > 1e-9) {
      throw table.get("weights").error("the weights must add up to 1");
    }
    return rows;
  }

  /** The other updates read the state from the start of the step, as under every method. */
  Dynamics dynamics(String method, List<Assignment> others) {
    List<List<Double>> rows = rows(table);
    Map<String, Expression> starts = new LinkedHashMap<>();
    equations.forEach(e -> starts.put(e.variable(), new Name("#start." + e.variable())));
    List<Stages.Trial> trials = new ArrayList<>();
    for (int stage = 0; stage < rows.size(); stage++) {
      double time = stage == 0 ? 0 : sum(rows.get(stage - 1));
      List<Assignment> slopes = new ArrayList<>();
      List<Assignment> moves = new ArrayList<>();
      for (Assignment equation : equations) {
        String variable = equation.variable();
        Expression start = Objects.requireNonNull(starts.get(variable));
        if (stage == 0) {
          slopes.add(new Assignment(start.toString(), new Name(variable)));
        }
        slopes.add(new Assignment(slopeName(stage, variable), slope(equation, time)));
        moves.add(new Assignment(variable, move(start, rows.get(stage), variable)));
      }
      trials.add(new Stages.Trial(slopes, moves));
    }
    // The last slopes are needed only once, so they go straight into the updates.
    Stages.Trial last = trials.remove(trials.size() - 1);
    Map<String, Expression> lastSlopes = new HashMap<>();
    last.slopes().forEach(slope -> lastSlopes.put(slope.variable(), slope.formula()));
    List<Assignment> updates = new ArrayList<>();
    last.moves()
        .forEach(
            m -> updates.add(new Assignment(m.variable(), m.formula().substitute(lastSlopes))));
    others.forEach(u -> updates.add(new Assignment(u.variable(), u.formula().substitute(starts))));
    Expression white = call(NORMAL, new Constant(0), call(DIVIDE, new Constant(1), call(SQRT, DT)));
    List<Assignment> draws =
        noise.stream().map(term -> new Assignment(noiseName(term), white)).toList();
    return new Dynamics(equations, draws, new Stages(method, noise, trials), updates);
  }

  private Expression slope(Assignment equation, double time) {
    Expression slope = equation.formula();
    for (Assignment term : noise) {
      if (term.variable().equals(equation.variable())) {
        slope = call(ADD, slope, call(MULTIPLY, term.formula(), new Name(noiseName(term))));
      }
    }
    return time == 0
        ? slope
        : slope.substitute(Map.of("t", call(ADD, new Name("t"), new Constant(time))));
  }

  private static Expression move(Expression start, List<Double> row, String variable) {
    return IntStream.range(0, row.size())
        .filter(k -> row.get(k) != 0)
        .mapToObj(
            k ->
                call(
                    MULTIPLY,
                    call(MULTIPLY, new Constant(row.get(k)), DT),
                    new Name(slopeName(k, variable))))
        .reduce((a, b) -> call(ADD, a, b))
        .map(change -> call(ADD, start, change))
        .orElse(start);
  }

  private static String slopeName(int stage, String variable) {
    return "#slope" + stage + "." + variable;
  }

  private static String noiseName(Assignment term) {
    return NeuronDetails.OWN + "noise." + term.variable();
  }

  private static double sum(List<Double> row) {
    return row.stream().mapToDouble(Double::doubleValue).sum();
  }
}
