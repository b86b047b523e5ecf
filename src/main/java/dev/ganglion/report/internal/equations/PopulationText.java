package dev.ganglion.report.internal.equations;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.expression.Expression;
import dev.ganglion.report.internal.page.Formats;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What one population does, with the settings of its type filled in. */
final class PopulationText {
  private final Circuit circuit;
  private final Population population;
  private final NeuronDetails details;
  private final Notation text = new Notation();

  PopulationText(Circuit circuit, Population population) {
    this.circuit = circuit;
    this.population = population;
    details = circuit.model().details(population);
  }

  Part part() {
    nameFormulas();
    addInputs();
    addStart();
    addDynamics();
    if (population.output() instanceof Population.Rate rate) {
      text.add("sends", text.show(rate.activation()));
    } else if (population.output() instanceof Population.Spikes spikes) {
      addSpikes(spikes);
    }
    String summary = Formats.count(population.size(), population.type() + " neuron");
    if (!details.shape().isEmpty()) {
      summary += ", as " + details.shape().get(0) + " by " + details.shape().get(1);
    }
    summary += circuit.output().filter(population.name()::equals).isPresent() ? ", the output" : "";
    String description =
        circuit.file().description("populations", population.name())
            + " "
            + circuit.file().description("neuronTypes", population.type());
    return new Part(population.name(), summary, description.strip(), text.lines());
  }

  /** The formulas of the file's own types keep their names, unless a parameter has the same. */
  private void nameFormulas() {
    Node root = circuit.file().root();
    Node type = root.members("neuronTypes").get(population.type());
    if (type == null) {
      return;
    }
    Node own = root.get("populations").get(population.name());
    for (String section : List.of("constants", "formulas")) {
      for (Map.Entry<String, Node> usual : type.members(section).entrySet()) {
        String name = usual.getKey();
        Expression formula =
            text.define(name, own.find(name).orElse(usual.getValue()), !own.has(name));
        if (!circuit.parameters().containsKey(name)) {
          text.abbreviate(name, formula);
        }
      }
    }
  }

  private void addInputs() {
    if (population.feed() instanceof Population.Signal signal) {
      String scaling = signal.normalization().name().toLowerCase(Locale.ROOT);
      text.add("reads", "sample = a column of the signal (normalize: " + scaling + ")");
    } else if (population.feed() instanceof Population.SpikeTrain train) {
      String listed = Formats.count(train.spikes().size(), "listed spike");
      text.add("reads", "sample = 1 at " + listed + ", else 0");
    }
    circuit.synapses().stream()
        .filter(group -> group.to().population().equals(population.name()))
        .flatMap(group -> new SynapseText(circuit, group).arrivals(false).stream())
        .forEach(arrival -> text.add("receives", arrival));
    for (Assignment jump : details.background()) {
      text.add(
          "receives",
          jump.variable() + " += " + text.show(jump.formula()) + " in each step, as background");
    }
  }

  private void addStart() {
    Map<String, String> passedOn = new HashMap<>();
    for (Assignment start : population.state()) {
      List<Double> listed = details.listed().get(start.variable());
      String value =
          listed != null
              ? Notation.list(listed)
              : passedOn.getOrDefault(start.formula().toString(), text.show(start.formula()));
      if (isOnlyAnInitialValue(start.variable())) {
        passedOn.put(start.variable(), value);
      } else if (!start.formula().equals(Notation.ZERO)) {
        boolean isSetting = start.variable().startsWith(NeuronDetails.OWN);
        text.add(isSetting ? "has" : "starts", Notation.name(start.variable()) + " = " + value);
      }
    }
  }

  /** Whether a drawn or listed setting is just where one variable starts, and so needs no name. */
  private boolean isOnlyAnInitialValue(String variable) {
    Stream<Assignment> assignments =
        Stream.of(
                population.state(),
                population.draws(),
                population.equations(),
                population.updates(),
                details.background())
            .flatMap(List::stream);
    Stream<Expression> sent =
        population.output() instanceof Population.Spikes spikes
            ? Stream.concat(
                Stream.of(spikes.threshold(), spikes.refractory()),
                spikes.reset().stream().map(Assignment::formula))
            : Stream.of(((Population.Rate) population.output()).activation());
    List<Expression> readers =
        Stream.concat(
                assignments.filter(a -> !a.variable().equals(variable)).map(Assignment::formula),
                sent)
            .filter(formula -> formula.names().contains(variable))
            .toList();
    return variable.startsWith(NeuronDetails.OWN)
        && readers.equals(List.of(new Expression.Name(variable)))
        && population.state().stream()
            .anyMatch(a -> !a.variable().equals(variable) && readers.contains(a.formula()));
  }

  private void addDynamics() {
    Stages stages = details.stages();
    // A method of several stages adds a draw of its own for each noise term, at the end.
    int own = population.draws().size() - (stages.trials().isEmpty() ? 0 : stages.noise().size());
    text.addAll("draws", " = ", population.draws().subList(0, own));
    if (own > 0 && !population.updates().isEmpty()) {
      text.add("drawn", "before the update if that reads the draw, and else after it");
    }
    text.addDynamics(
        population.equations(), stages, population.updates(), stages.method() + ", in steps of dt");
    if (circuit.settleBlocks().stream()
        .anyMatch(b -> b.tolerance().isPresent() && b.populations().contains(population.name()))) {
      population.residual().ifPresent(residual -> text.add("residual", text.show(residual)));
    }
  }

  private void addSpikes(Population.Spikes spikes) {
    text.add("spikes", "when " + text.show(spikes.threshold()));
    text.addAll("resets", " <- ", spikes.reset());
    String held = spikes.held().isEmpty() ? "" : ", holding " + String.join(", ", spikes.held());
    Expression steps = spikes.refractory().fold(circuit.parameters());
    if (details.refractoryWhile().isPresent()) {
      text.add("rests", "after a spike while " + text.show(details.refractoryWhile().get()) + held);
    } else if (!steps.equals(Notation.ZERO) || spikes.refractory().names().size() > 1) {
      String count = steps instanceof Expression.Constant ? " = " + steps : "";
      text.add(
          "rests",
          "for "
              + text.show(spikes.refractory())
              + count
              + (steps.equals(Notation.ONE) ? " step" : " steps")
              + held);
    }
  }
}
