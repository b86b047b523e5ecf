package dev.ganglion.engine;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks at the state that a failed step left, and says what went wrong and what may help. */
final class Diagnosis {
  private static final double LARGE_MEAN_SQUARE = 25;
  private static final double LARGE_SAMPLE = 30;
  private static final double RUNAWAY_WEIGHT = 100;
  private static final double LARGE_DENDRITE = 1e4;

  private record Finding(String name, double value) {}

  private final State state;
  private final Map<String, Double> parameters;
  private final double inputMeanSquare;

  Diagnosis(State state, double inputMeanSquare) {
    this.state = state;
    this.inputMeanSquare = inputMeanSquare;
    parameters = state.network.circuit.parameters();
  }

  String explain(Fault fault) {
    if (fault instanceof Fault.Unsettled unsettled) {
      return unsettled(unsettled.block());
    }
    if (fault instanceof Fault.InSynapses synapses) {
      String group = synapses.name();
      Stream<Probe> probes =
          Objects.requireNonNull(state.network.learning.get(group)).variables().keySet().stream()
              .map(
                  name ->
                      name.equals(Plasticity.WEIGHT)
                          ? state.weightProbe(group)
                          : state.probe(group + "." + name));
      return became(probes)
          + " "
          + scale().orElse("To keep it in bounds, " + lowerRate(group) + ".");
    }
    Population population = state.network.neurons(((Fault.InPopulation) fault).name()).population;
    return became(variables(population))
        + " "
        + scale()
            .orElse(
                "Look in its formulas for a division by 0, a logarithm or root of a negative number,"
                    + " or a rate or time step that is too large"
                    + values(formulas(population))
                    + ".");
  }

  String atStart(Fault.InPopulation fault) {
    Circuit circuit = state.network.circuit;
    Finding first = largest(variables(circuit.population(fault.name())));
    return "%s: populations.%s: the initial value of %s is %s, not a finite number"
        .formatted(circuit.source(), fault.name(), first.name(), first.value());
  }

  private Stream<Probe> variables(Population population) {
    return population.variables().stream().map(v -> state.probe(new Port(population.name(), v)));
  }

  private String unsettled(Stage.Settle block) {
    Finding worst =
        largest(
            block.populations().stream()
                .map(
                    name ->
                        new Probe(
                            state.network.neurons(name).residuals(),
                            state.memory,
                            i -> name + "[" + i + "]")));
    Stream<Expression> formulas =
        block.populations().stream()
            .flatMap(name -> formulas(state.network.neurons(name).population));
    return String.format(
        Locale.ROOT,
        "the block of %s did not settle in %,d iterations: %s still has a residual of %s. %s",
        String.join(", ", block.populations()),
        block.iterations(),
        worst.name(),
        brief(worst.value()),
        scale()
            .or(() -> largeInput(block))
            .orElse(
                "Lower its rates if it swings, or raise them or \"maxIterations\" if it creeps"
                    + values(formulas)
                    + "."));
  }

  /** A block that creeps after a huge input is not to blame. */
  private Optional<String> largeInput(Stage.Settle block) {
    Finding input =
        largest(
            block.populations().stream()
                .map(state.network.circuit::population)
                .flatMap(p -> p.dendrites().stream().map(d -> state.probe(new Port(p.name(), d)))));
    return Math.abs(input.value()) < LARGE_DENDRITE
        ? Optional.empty()
        : Optional.of(
            "Its input %s has grown to %s: look for a burst in the signal, or learning that is too fast."
                .formatted(input.name(), brief(input.value())));
  }

  private static String became(Stream<Probe> probes) {
    Finding finding = largest(probes);
    double value = finding.value();
    String what =
        Double.isNaN(value) ? "NaN" : Double.isInfinite(value) ? "infinite" : brief(value);
    return finding.name() + " became " + what + ".";
  }

  /** The first value that is not finite, or else the largest. */
  private static Finding largest(Stream<Probe> probes) {
    Finding worst = new Finding("a value", 0);
    for (Probe probe : probes.toList()) {
      for (int k = 0; k < probe.size() && Double.isFinite(worst.value()); k++) {
        if (!(Math.abs(probe.get(k)) <= Math.abs(worst.value()))) {
          worst = new Finding(probe.name(k), probe.get(k));
        }
      }
    }
    return worst;
  }

  /** Most failures come from an input or a learned weight that is far too large. */
  private Optional<String> scale() {
    Optional<String> group =
        state.network.learning.keySet().stream()
            .max(Comparator.comparingDouble(name -> Math.abs(largestWeight(name).value())));
    String orLower = group.map(name -> ", or " + lowerRate(name)).orElse("");
    if (inputMeanSquare > LARGE_MEAN_SQUARE) {
      return Optional.of(
          "The input has a mean square of "
              + brief(inputMeanSquare)
              + ": normalise it"
              + orLower
              + ".");
    }
    Optional<String> runaway =
        group
            .filter(name -> Math.abs(largestWeight(name).value()) > RUNAWAY_WEIGHT)
            .map(
                name ->
                    "Learning has run away, to %s = %s: %s."
                        .formatted(
                            largestWeight(name).name(),
                            brief(largestWeight(name).value()),
                            lowerRate(name)));
    List<Region> inputs = state.network.inputs();
    double sample =
        IntStream.range(0, inputs.size())
            .mapToDouble(k -> Math.abs(inputs.get(k).get(state.memory, 0)))
            .max()
            .orElse(0);
    return runaway.isEmpty() && sample > LARGE_SAMPLE
        ? Optional.of("This sample has size " + brief(sample) + ": remove or clip such outliers.")
        : runaway;
  }

  private Finding largestWeight(String group) {
    return largest(Stream.of(state.weightProbe(group)));
  }

  /** By convention a rule's first parameter is its rate. */
  private String lowerRate(String group) {
    Plasticity rule = state.pathway(group).group.plasticity().orElseThrow();
    return rule.change().stream()
        .flatMap(change -> change.names().stream())
        .filter(parameters::containsKey)
        .findFirst()
        .map(name -> "lower \"" + name + "\"")
        .orElse("lower the learning rate of \"" + group + "\"");
  }

  private static Stream<Expression> formulas(Population population) {
    List<Expression> formulas = new ArrayList<>();
    Stream.of(population.equations(), population.updates(), population.state())
        .flatMap(List::stream)
        .map(Assignment::formula)
        .forEach(formulas::add);
    if (population.output() instanceof Population.Rate rate) {
      formulas.add(rate.activation());
    }
    return formulas.stream();
  }

  private String values(Stream<Expression> formulas) {
    String listed =
        formulas
            .flatMap(formula -> formula.names().stream())
            .distinct()
            .filter(parameters::containsKey)
            .map(name -> name + " = " + new Expression.Constant(parameters.getOrDefault(name, 0.0)))
            .collect(Collectors.joining(", "));
    return listed.isEmpty() ? "" : " (" + listed + ")";
  }

  private static String brief(double value) {
    return String.format(Locale.ROOT, "%.3g", value).replaceAll("e\\+?(-?)0*(?=\\d)", "e$1");
  }
}
