package dev.ganglion.report;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Call;
import dev.ganglion.expression.Expression.Constant;
import dev.ganglion.expression.Expression.Name;
import dev.ganglion.expression.Operator;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What one population or synapse group does, with the settings of its type or rule written out. */
final class Equations {
  private static final int MOST_SHOWN_ENTRIES = 16;
  private static final int DIGITS = 9;
  private static final Expression ZERO = new Constant(0);
  private static final Expression ONE = new Constant(1);

  /** What a line is about, and a formula or a phrase. */
  record Line(String topic, String text) {}

  private final Circuit circuit;
  private final List<Line> lines = new ArrayList<>();

  private Equations(Circuit circuit) {
    this.circuit = circuit;
  }

  static List<Line> of(Circuit circuit, Population population) {
    Equations equations = new Equations(circuit);
    equations.addInputs(population);
    equations.addDynamics(population);
    equations.addOutput(population);
    return equations.lines;
  }

  static List<Line> of(Circuit circuit, Synapses group) {
    Equations equations = new Equations(circuit);
    equations.addTransmission(group);
    group.plasticity().ifPresent(rule -> equations.addRule(group, rule));
    return equations.lines;
  }

  private void add(String topic, String text) {
    lines.add(new Line(topic, text));
  }

  private void addAll(String topic, String sign, List<Assignment> assignments) {
    assignments.forEach(each -> add(topic, each.variable() + sign + tidy(each.formula())));
  }

  private void addInputs(Population population) {
    if (population.feed() instanceof Population.Signal signal) {
      String scaling = signal.normalization().name().toLowerCase(Locale.ROOT);
      add("reads", "sample = a column of the signal (normalize: " + scaling + ")");
    } else if (population.feed() instanceof Population.SpikeTrain train) {
      String listed = Formats.count(train.spikes().size(), "listed spike");
      add("reads", "sample = 1 at " + listed + ", else 0");
    }
    circuit.synapses().stream()
        .filter(group -> group.to().population().equals(population.name()))
        .forEach(group -> add("receives", arrival(group)));
  }

  private void addDynamics(Population population) {
    addAll(
        "starts",
        " = ",
        population.state().stream().filter(v -> !v.formula().equals(ZERO)).toList());
    addAll("draws", " = ", population.draws());
    if (!population.draws().isEmpty() && !population.updates().isEmpty()) {
      add("drawn", "before the update if that reads the draw, and else after it");
    }
    population.equations().forEach(e -> add("obeys", derivative(e.variable()) + tidy(e.formula())));
    addAll("updates", " <- ", population.updates());
    if (circuit.settleBlocks().stream()
        .anyMatch(b -> b.tolerance().isPresent() && b.populations().contains(population.name()))) {
      population.residual().ifPresent(residual -> add("residual", tidy(residual).toString()));
    }
  }

  private void addOutput(Population population) {
    if (population.output() instanceof Population.Rate rate) {
      add("sends", tidy(rate.activation()).toString());
    } else if (population.output() instanceof Population.Spikes spikes) {
      add("spikes", "when " + tidy(spikes.threshold()));
      addAll("resets", " <- ", spikes.reset());
      Expression steps = spikes.refractory().fold(circuit.parameters());
      if (!steps.equals(ZERO)) {
        String held =
            spikes.held().isEmpty() ? "" : ", holding " + String.join(", ", spikes.held());
        add("rests", "for " + steps + (steps.equals(ONE) ? " step" : " steps") + held);
      }
    }
  }

  private void addTransmission(Synapses group) {
    add("delivers", arrival(group));
    if (group.plasticity().isPresent()) {
      add("starts", "w = " + show(group.weight()));
    } else if (!group.weight().equals(new Synapses.Formula(ONE))) {
      add("weight", show(group.weight()));
    }
    if (group.delay().longest() > 0) {
      String range = Formats.range(group.delay().shortest(), " to ", group.delay().longest());
      String formula = show(group.delay().steps());
      String steps = range + (group.delay().longest() == 1 ? " step" : " steps");
      add("delay", formula.equals(range) ? steps : formula + ": " + steps);
    }
  }

  private void addRule(Synapses group, Plasticity rule) {
    for (Plasticity.Trace trace : rule.traces()) {
      if (trace instanceof Plasticity.Decaying decaying) {
        String tau = Formats.number(decaying.tau(), DIGITS);
        add("trace", derivative(trace.name()) + "-" + trace.name() + " / " + tau);
      } else if (trace instanceof Plasticity.Updated updated) {
        add("trace", trace.name() + " <- " + tidy(updated.update()));
      }
    }
    addAll("on pre", " <- ", rule.onPre());
    addAll("on post", " <- ", rule.onPost());
    rule.change().ifPresent(change -> add("learns", "w += " + tidy(change)));
    rule.min().ifPresent(min -> add("keeps", "w >= " + min));
    rule.max().ifPresent(max -> add("keeps", "w <= " + max));
    List<String> names = new ArrayList<>();
    rule.modulators().forEach((name, port) -> names.add(name + " = " + indexed(port, "i")));
    rule.postsynaptic().forEach((name, port) -> names.add(name + " = " + indexed(port, "i")));
    rule.presynaptic()
        .forEach((name, port) -> names.add(name + " = " + indexed(port, "j") + earlier(group)));
    if (!names.isEmpty()) {
      add("where", String.join(", ", names));
    }
  }

  /** What a group brings to one receiving neuron. */
  private String arrival(Synapses group) {
    String target = group.to().variable();
    boolean paired = group.connectivity() == Connectivity.Pattern.ONE_TO_ONE;
    boolean single = paired || circuit.population(group.from().population()).size() == 1;
    String sender = indexed(group.from(), paired ? "i" : "j") + earlier(group);
    String weight = group.name() + (single ? "[i]" : "[i][j]");
    if (group.plasticity().isEmpty()
        && group.weight() instanceof Synapses.Formula formula
        && formula.expression().operands().isEmpty()) {
      weight = formula.expression().toString();
    }
    String among =
        group.connectivity() == Connectivity.Pattern.ALL || paired ? "" : ", " + pairs(group);
    if (group.effect() == Synapses.Effect.JUMP) {
      return target + " += " + weight + " at each spike of " + sender + among;
    }
    boolean shared =
        circuit.synapses().stream().filter(other -> other.to().equals(group.to())).count() > 1;
    boolean pooled = group.effect() == Synapses.Effect.MAX;
    return target
        + (!shared ? " = " : pooled ? " is at least " : " += ")
        + (single ? "" : pooled ? "max over j of " : "sum over j of ")
        + (weight.equals("1") ? "" : weight + " * ")
        + sender
        + among;
  }

  /** Which pairs of neurons a group connects. */
  static String pairs(Synapses group) {
    Connectivity pairs = group.connectivity();
    if (pairs == Connectivity.Pattern.ALL) {
      return "all to all";
    }
    if (pairs instanceof Connectivity.Probability) {
      return "connected " + pairs;
    }
    return pairs == Connectivity.Pattern.OTHERS ? "where j != i" : pairs.toString();
  }

  private String indexed(Port port, String index) {
    return port + (circuit.population(port.population()).size() == 1 ? "" : "[" + index + "]");
  }

  private static String earlier(Synapses group) {
    if (group.delay().longest() == 0) {
      return "";
    }
    return group.delay().steps() instanceof Synapses.Formula steps && !steps.expression().isRandom()
        ? "(%s)".formatted(Expression.call(Operator.SUBTRACT, new Name("t"), steps.expression()))
        : "(t - delay)";
  }

  private static String derivative(String variable) {
    return "d" + (variable.length() > 2 ? "(" + variable + ")" : variable) + "/dt = ";
  }

  private static String show(Synapses.Values values) {
    if (values instanceof Synapses.Formula formula) {
      return formula.expression().toString();
    }
    List<List<Double>> rows = ((Synapses.Matrix) values).rows();
    int columns = rows.isEmpty() ? 0 : rows.get(0).size();
    return (long) rows.size() * columns > MOST_SHOWN_ENTRIES
        ? "a matrix of " + rows.size() + " by " + columns
        : rows.stream()
            .map(row -> row.stream().map(value -> Formats.number(value, DIGITS)).toList())
            .toList()
            .toString();
  }

  /** Drops what default settings leave behind, such as {@code + 0}, and rounds long numbers. */
  private static Expression tidy(Expression formula) {
    if (formula.equals(new Constant(Math.PI))) {
      return new Name("pi");
    }
    if (formula instanceof Constant constant && Double.isFinite(constant.value())) {
      return new Constant(Double.parseDouble(Formats.number(constant.value(), DIGITS)));
    }
    if (!(formula instanceof Call call)) {
      return formula;
    }
    List<Expression> operands = call.operands().stream().map(Equations::tidy).toList();
    Expression left = operands.get(0);
    Expression right = operands.get(operands.size() - 1);
    Operator operator = call.operator();
    if ((operator == Operator.ADD || operator == Operator.SUBTRACT) && right.equals(ZERO)) {
      return left;
    }
    if (operator == Operator.MULTIPLY && (left.equals(ONE) || left.equals(ZERO))) {
      return left.equals(ONE) ? right : ZERO;
    }
    if (operator == Operator.ADD && right instanceof Constant term && term.value() < 0) {
      return Expression.call(Operator.SUBTRACT, left, new Constant(-term.value()));
    }
    return new Call(operator, operands);
  }
}
