package dev.ganglion.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A circuit in words and equations, with the settings of every type and rule written out. */
public final class Explanation {
  private static final int MOST_SHOWN_ENTRIES = 16;

  /** One line of a part: what it is about, and a formula or a phrase. */
  record Line(String topic, String text) {}

  /** All that is said of one population or synapse group. The description may be empty. */
  record Part(String name, String summary, String description, List<Line> lines) {}

  private final Circuit circuit;

  /** The file, for what the checked circuit does not keep: descriptions and derived parameters. */
  private final JsonNode written;

  Explanation(Circuit circuit) {
    this.circuit = circuit;
    try {
      written = new ObjectMapper().readTree(circuit.toJson());
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a circuit writes valid JSON", e);
    }
  }

  /** The parameters, the equations and the order of a step, as lines of plain text. */
  public static String text(Circuit circuit) {
    Explanation explanation = new Explanation(circuit);
    List<String> out = new ArrayList<>(List.of(circuit.name()));
    if (!circuit.description().isEmpty()) {
      out.add(circuit.description());
    }
    if (!circuit.parameters().isEmpty()) {
      out.addAll(List.of("", "Parameters"));
      align(explanation.parameters(), "  ", out);
    }
    section("Populations (i is the neuron, t the step)", explanation.populations(), out);
    section("Synapses (i receives, j sends)", explanation.synapses(), out);
    out.addAll(List.of("", "Each step"));
    List<String> order = explanation.order();
    for (int k = 0; k < order.size(); k++) {
      out.add("  " + (k + 1) + ". " + order.get(k));
    }
    circuit.closedForm().ifPresent(name -> out.addAll(List.of("", "Closed form: " + name)));
    return out.stream().map(line -> Text.printable(line) + "\n").collect(Collectors.joining());
  }

  private static void section(String title, List<Part> parts, List<String> out) {
    if (!parts.isEmpty()) {
      out.addAll(List.of("", title));
    }
    for (Part part : parts) {
      out.add("  " + part.name() + ": " + part.summary());
      if (!part.description().isEmpty()) {
        out.add("    " + part.description());
      }
      align(part.lines(), "    ", out);
    }
  }

  private static void align(List<Line> lines, String indent, List<String> out) {
    int width = lines.stream().mapToInt(line -> line.topic().length()).max().orElse(0);
    for (Line line : lines) {
      out.add(indent + line.topic() + " ".repeat(width + 2 - line.topic().length()) + line.text());
    }
  }

  List<Line> parameters() {
    List<Line> lines = new ArrayList<>();
    circuit
        .parameters()
        .forEach(
            (name, value) -> {
              JsonNode given = written.path("parameters").path(name);
              String formula = given.isTextual() ? " = " + given.asText() : "";
              lines.add(new Line(name, Text.number(value, 10) + formula));
            });
    return lines;
  }

  List<Part> populations() {
    return circuit.populations().stream().map(this::describe).toList();
  }

  List<Part> synapses() {
    return circuit.synapses().stream().map(this::describe).toList();
  }

  /** What a step does, one sentence a turn. */
  List<String> order() {
    List<String> turns = new ArrayList<>();
    for (Stage stage : circuit.stages()) {
      String first = stage.populations().get(0);
      if (stage instanceof Stage.Settle block) {
        turns.add(describe(block));
      } else {
        turns.add(first + (circuit.population(first).isInput() ? " takes the sample" : " updates"));
      }
    }
    List<String> jumping = new ArrayList<>();
    List<String> plastic = new ArrayList<>();
    for (Synapses group : circuit.synapses()) {
      if (group.effect() == Synapses.Effect.JUMP) {
        jumping.add(group.name());
      }
      group.plasticity().ifPresent(rule -> plastic.add(group.name()));
    }
    if (!jumping.isEmpty()) {
      turns.add("spikes arrive over " + String.join(", ", jumping));
    }
    if (!plastic.isEmpty()) {
      turns.add("this step's activity changes the weights of " + String.join(", ", plastic));
    }
    circuit.output().ifPresent(name -> turns.add("the label is the most active neuron of " + name));
    return turns;
  }

  private static String describe(Stage.Settle block) {
    String rounds = Text.count(block.iterations(), "iteration");
    String end =
        block.tolerance().isPresent()
            ? "until every residual is within %s (at most %s)"
                .formatted(Text.number(block.tolerance().getAsDouble(), 6), rounds)
            : "for " + rounds;
    String reset =
        block.reset().isEmpty() ? "" : ", after a reset of " + String.join(", ", block.reset());
    return "settle: " + String.join(", then ", block.populations()) + ", " + end + reset;
  }

  private Part describe(Population population) {
    List<Line> lines = new ArrayList<>();
    if (population.feed() instanceof Population.Signal signal) {
      String scaling = signal.normalization().name().toLowerCase(Locale.ROOT);
      lines.add(new Line("reads", "sample = a column of the signal (normalize: " + scaling + ")"));
    } else if (population.feed() instanceof Population.SpikeTrain train) {
      String times = Text.count(train.spikes().size(), "listed spike");
      lines.add(new Line("reads", "sample = 1 at " + times + ", else 0"));
    }
    for (Synapses group : circuit.synapses()) {
      if (group.to().population().equals(population.name())) {
        lines.add(new Line("receives", arrival(group)));
      }
    }
    population.state().stream()
        .filter(start -> !start.formula().equals(new Expression.Constant(0)))
        .forEach(start -> lines.add(new Line("starts", start.toString())));
    population.draws().forEach(draw -> lines.add(new Line("draws", draw.toString())));
    for (Assignment equation : population.equations()) {
      lines.add(new Line("obeys", "d" + equation.variable() + "/dt = " + equation.formula()));
    }
    assignments("updates", population.updates(), lines);
    if (circuit.settleBlocks().stream()
        .anyMatch(b -> b.tolerance().isPresent() && b.populations().contains(population.name()))) {
      population.residual().ifPresent(rest -> lines.add(new Line("residual", rest.toString())));
    }
    describeOutput(population, lines);
    boolean isOutput = circuit.output().filter(population.name()::equals).isPresent();
    String about =
        description("populations", population.name())
            + " "
            + description("neuronTypes", population.type());
    return new Part(
        population.name(),
        Text.count(population.size(), population.type() + " neuron")
            + (isOutput ? ", the output" : ""),
        about.strip(),
        lines);
  }

  private void describeOutput(Population population, List<Line> lines) {
    if (population.output() instanceof Population.Rate rate) {
      lines.add(new Line("sends", rate.activation().toString()));
    } else if (population.output() instanceof Population.Spikes spikes) {
      lines.add(new Line("spikes", "when " + spikes.threshold()));
      assignments("resets", spikes.reset(), lines);
      Expression steps = spikes.refractory().fold(circuit.parameters());
      if (!steps.equals(new Expression.Constant(0))) {
        String held =
            spikes.held().isEmpty() ? "" : ", holding " + String.join(", ", spikes.held());
        lines.add(new Line("rests", "for " + steps + " steps" + held));
      }
    }
  }

  private Part describe(Synapses group) {
    List<Line> lines = new ArrayList<>();
    lines.add(new Line("delivers", arrival(group)));
    if (group.plasticity().isPresent() || !hasUnitWeight(group)) {
      lines.add(new Line(group.plasticity().isPresent() ? "starts" : "weight", of(group.weight())));
    }
    if (group.delay().longest() > 0) {
      String steps = delay(group) + (group.delay().longest() == 1 ? " step" : " steps");
      String formula = of(group.delay().steps());
      lines.add(new Line("delay", formula.equals(delay(group)) ? steps : formula + ": " + steps));
    }
    group.plasticity().ifPresent(rule -> describeRule(group, rule, lines));
    String summary =
        "%s -> %s, %s, %s"
                .formatted(group.from(), group.to(), pairs(group), Signs.of(circuit, group).label)
            + group.plasticity().map(rule -> ", plastic (" + rule.rule() + ")").orElse("");
    return new Part(group.name(), summary, description("synapses", group.name()), lines);
  }

  private void describeRule(Synapses group, Plasticity rule, List<Line> lines) {
    for (Plasticity.Trace trace : rule.traces()) {
      if (trace instanceof Plasticity.Decaying decaying) {
        String tau = Text.number(decaying.tau(), 10);
        lines.add(new Line("trace", "d%1$s/dt = -%1$s / %2$s".formatted(trace.name(), tau)));
      } else if (trace instanceof Plasticity.Updated updated) {
        lines.add(new Line("trace", trace.name() + " <- " + updated.update()));
      }
    }
    assignments("on pre", rule.onPre(), lines);
    assignments("on post", rule.onPost(), lines);
    rule.change().ifPresent(change -> lines.add(new Line("learns", "w += " + change)));
    rule.min().ifPresent(min -> lines.add(new Line("keeps", "w >= " + min)));
    rule.max().ifPresent(max -> lines.add(new Line("keeps", "w <= " + max)));
    List<String> names = new ArrayList<>();
    rule.modulators().forEach((name, port) -> names.add(name + " = " + indexed(port, "i")));
    rule.postsynaptic().forEach((name, port) -> names.add(name + " = " + indexed(port, "i")));
    rule.presynaptic()
        .forEach((name, port) -> names.add(name + " = " + indexed(port, "j") + earlier(group)));
    if (!names.isEmpty()) {
      lines.add(new Line("where", String.join(", ", names)));
    }
  }

  private static void assignments(String topic, List<Assignment> assignments, List<Line> lines) {
    assignments.forEach(a -> lines.add(new Line(topic, a.variable() + " <- " + a.formula())));
  }

  /** What a group brings to one receiving neuron. */
  private String arrival(Synapses group) {
    String target = group.to().variable();
    boolean paired = group.connectivity() == Connectivity.Pattern.ONE_TO_ONE;
    boolean single = paired || circuit.population(group.from().population()).size() == 1;
    String sender = indexed(group.from(), paired ? "i" : "j");
    String weight = group.name() + (single ? "[i]" : "[i][j]");
    if (group.plasticity().isEmpty()
        && group.weight() instanceof Synapses.Formula formula
        && formula.expression().operands().isEmpty()) {
      weight = formula.expression().toString();
    }
    if (group.effect() == Synapses.Effect.JUMP) {
      return target + " += " + weight + " at each spike of " + sender + earlier(group);
    }
    boolean shared =
        circuit.synapses().stream().filter(other -> other.to().equals(group.to())).count() > 1;
    boolean pooled = group.effect() == Synapses.Effect.MAX;
    String term = (weight.equals("1") ? "" : weight + " * ") + sender + earlier(group);
    return target
        + (shared ? (pooled ? " is at least " : " += ") : " = ")
        + (single ? "" : pooled ? "max over j of " : "sum over j of ")
        + term
        + (group.connectivity() == Connectivity.Pattern.ALL || paired ? "" : ", " + pairs(group));
  }

  private static String pairs(Synapses group) {
    Connectivity pairs = group.connectivity();
    if (pairs == Connectivity.Pattern.ALL) {
      return "all to all";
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
    if (group.delay().steps() instanceof Synapses.Formula formula
        && !formula.expression().isRandom()) {
      Expression steps = formula.expression();
      return "(t - " + (steps.operands().isEmpty() ? steps : "(" + steps + ")") + ")";
    }
    return "(t - delay)";
  }

  /** The range of a group's delays, in steps. */
  static String delay(Synapses group) {
    Synapses.Delay delay = group.delay();
    return delay.shortest() + (delay.longest() > delay.shortest() ? " to " + delay.longest() : "");
  }

  private static boolean hasUnitWeight(Synapses group) {
    return group.weight().equals(new Synapses.Formula(new Expression.Constant(1)));
  }

  private static String of(Synapses.Values values) {
    if (values instanceof Synapses.Formula formula) {
      return formula.expression().toString();
    }
    List<List<Double>> rows = ((Synapses.Matrix) values).rows();
    int columns = rows.isEmpty() ? 0 : rows.get(0).size();
    return (long) rows.size() * columns > MOST_SHOWN_ENTRIES
        ? "a matrix of " + rows.size() + " by " + columns
        : rows.stream()
            .map(row -> row.stream().map(value -> Text.number(value, 6)).toList())
            .toList()
            .toString();
  }

  private String description(String section, String name) {
    return written.path(section).path(name).path("description").asText("");
  }
}
