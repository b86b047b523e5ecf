package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.report.Equations.Line;
import dev.ganglion.report.internal.diagram.Signs;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A circuit in words and equations. */
public final class Explanation {
  /** All that is said of one population or synapse group. The description may be empty. */
  record Part(String name, String summary, String description, List<Line> lines) {}

  private final Circuit circuit;

  Explanation(Circuit circuit) {
    this.circuit = circuit;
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
    Theory.of(circuit)
        .written()
        .forEach(
            (heading, lines) -> {
              out.addAll(List.of("", heading));
              lines.forEach(line -> out.add("  " + line));
            });
    return out.stream().map(line -> Formats.printable(line) + "\n").collect(Collectors.joining());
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

  private List<Line> parameters() {
    List<Line> lines = new ArrayList<>();
    for (Map.Entry<String, Double> each : circuit.parameters().entrySet()) {
      String formula =
          circuit.file().parameterFormula(each.getKey()).map(f -> " = " + f).orElse("");
      lines.add(new Line(each.getKey(), Formats.number(each.getValue(), 10) + formula));
    }
    return lines;
  }

  List<Part> populations() {
    return circuit.populations().stream().map(this::describe).toList();
  }

  List<Part> synapses() {
    return circuit.synapses().stream().map(this::describe).toList();
  }

  /** What a step does, one sentence a turn. */
  private List<String> order() {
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
    if (Theory.of(circuit).givesLabels()) {
      circuit
          .output()
          .ifPresent(name -> turns.add("the label is the most active neuron of " + name));
    }
    return turns;
  }

  private static String describe(Stage.Settle block) {
    String rounds = Formats.count(block.iterations(), "iteration");
    String end =
        block.tolerance().isPresent()
            ? "until every residual is within %s (at most %s)"
                .formatted(Formats.number(block.tolerance().getAsDouble(), 6), rounds)
            : "for " + rounds;
    String reset =
        block.reset().isEmpty() ? "" : ", after a reset of " + String.join(", ", block.reset());
    return "settle: " + String.join(", then ", block.populations()) + ", " + end + reset;
  }

  private Part describe(Population population) {
    boolean isOutput = circuit.output().filter(population.name()::equals).isPresent();
    String own = circuit.file().description("populations", population.name());
    return new Part(
        population.name(),
        Formats.count(population.size(), population.type() + " neuron")
            + (isOutput ? ", the output" : ""),
        (own + " " + circuit.file().description("neuronTypes", population.type())).strip(),
        Equations.of(circuit, population));
  }

  private Part describe(Synapses group) {
    String summary =
        "%s -> %s, %s, %s"
            .formatted(
                group.from(), group.to(), Equations.pairs(group), Signs.of(circuit, group).label);
    summary += group.plasticity().map(rule -> ", plastic (" + rule.rule() + ")").orElse("");
    String description = circuit.file().description("synapses", group.name());
    return new Part(group.name(), summary, description, Equations.of(circuit, group));
  }
}
