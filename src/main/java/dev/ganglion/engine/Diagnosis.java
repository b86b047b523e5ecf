package dev.ganglion.engine;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.internal.Dendrites;
import dev.ganglion.engine.internal.Convergence;
import dev.ganglion.engine.internal.Culprit;
import dev.ganglion.engine.internal.lowering.Learning;
import dev.ganglion.engine.internal.lowering.Network;
import dev.ganglion.engine.internal.lowering.Neurons;
import dev.ganglion.engine.internal.lowering.Pathway;
import dev.ganglion.engine.internal.lowering.Program;
import dev.ganglion.engine.internal.lowering.Wiring;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Interpreter;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.Collections;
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
  private static final int MOST_SYNAPSES_TRIED = 10_000;

  private record Finding(String name, int index, double value) {}

  private final Program program;
  private final State state;
  private final long step;

  /** The parts of the circuit with the parameters of the failed step. */
  private final Network network;

  private final Map<String, Double> parameters;
  private final double inputMeanSquare;

  Diagnosis(Program program, State state, long step, double inputMeanSquare) {
    this.program = program;
    this.state = state;
    this.step = step;
    this.inputMeanSquare = inputMeanSquare;
    network = program.phases().network(state.memory);
    parameters = network.circuit.parameters();
  }

  String explain(Fault fault) {
    if (fault instanceof Fault.Unsettled unsettled) {
      return unsettled(unsettled.block());
    }
    if (fault instanceof Fault.InCondition condition) {
      return "the condition "
          + condition.formula()
          + ", which ends a phase, is not a finite number.";
    }
    return fault instanceof Fault.InSynapses synapses
        ? inSynapses(synapses.name())
        : inPopulation(network.neurons(((Fault.InPopulation) fault).name()));
  }

  private String inSynapses(String group) {
    Pathway pathway = Objects.requireNonNull(network.pathways.get(group));
    Learning learning = network.learning.get(group);
    List<String> names = new ArrayList<>(pathway.names());
    Collections.rotate(names, -1); // A weight that is not finite may have got it from a trace.
    Finding bad =
        largest(
            names.stream()
                .map(
                    name ->
                        state.synapses(
                            group,
                            name.equals(Plasticity.WEIGHT) ? group : group + "." + name,
                            name)));
    List<Expression> formulas =
        Stream.concat(
                pathway.ownFormulas(), learning == null ? Stream.empty() : learning.formulas())
            .toList();
    return became(bad)
        + Culprit.in(
                formulas.stream(),
                part -> value(pathway.value(part, state.wiring(group), bad.index())))
            .or(this::scale)
            .or(
                () ->
                    names.stream()
                        .filter(
                            name ->
                                !Double.isFinite(
                                    state.synapses(group, name, name).get(bad.index())))
                        .flatMap(name -> Culprit.suspects(formulas.stream(), name).stream())
                        .findFirst())
            .orElse(
                learning == null
                    ? "Look for a time step that is too long" + values(formulas.stream()) + "."
                    : "If it grew step by step, " + lowerRate(group) + ".");
  }

  private String inPopulation(Neurons neurons) {
    Population population = neurons.population;
    Finding bad = largest(variables(population));
    Optional<Convergence> diverging =
        network.circuit.settleBlocks().stream()
            .filter(block -> block.populations().contains(population.name()))
            .findFirst()
            .flatMap(this::convergence)
            .filter(Convergence::diverges);
    return became(bad)
        + Culprit.in(formulas(population), part -> value(neurons.value(part, Int.of(bad.index()))))
            .or(() -> inDelivery(population))
            .or(() -> diverging.map(why -> diverges(why, values(formulas(population)))))
            .or(this::scale)
            .or(
                () ->
                    population.state().stream()
                        .map(Assignment::variable)
                        .filter(
                            v -> !Double.isFinite(neurons.region(v).get(state.memory, bad.index())))
                        .flatMap(v -> Culprit.suspects(formulas(population), v).stream())
                        .findFirst())
            .orElse(
                "If it grew step by step, look for a rate or time step that is too large, or for self-excitation"
                    + values(formulas(population))
                    + ".");
  }

  /** Looks at what the synapses onto a population compute for it. */
  private Optional<String> inDelivery(Population population) {
    return network.pathways.values().stream()
        .filter(
            p ->
                p.group.to().population().equals(population.name())
                    && p.ownFormulas().findAny().isPresent())
        .flatMap(
            pathway -> {
              Wiring wiring = state.wiring(pathway.group.name());
              return IntStream.range(0, wiring.size())
                  .filter(
                      k ->
                          network.circuit.model().details(pathway.group).targets().stream()
                              .anyMatch(
                                  t ->
                                      !Double.isFinite(
                                          network
                                              .region(t.port())
                                              .get(state.memory, wiring.receivers[k]))))
                  .limit(MOST_SYNAPSES_TRIED)
                  .boxed()
                  .flatMap(
                      k ->
                          Culprit.in(
                              pathway.ownFormulas(), part -> value(pathway.value(part, wiring, k)))
                              .stream());
            })
        .findFirst();
  }

  private double value(Real value) {
    return Interpreter.evaluate(value, state.memory, step);
  }

  private Optional<Convergence> convergence(Stage.Settle block) {
    return Convergence.of(
        program, state.memory, network.circuit.settleBlocks().indexOf(block), step);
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
                            state,
                            parts -> parts.neurons(name).residuals(),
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
        remedy(block, values(formulas)));
  }

  private String diverges(Convergence why, String parameters) {
    return why.reason() + parameters + "." + scale().map(" "::concat).orElse("");
  }

  private String remedy(Stage.Settle block, String parameters) {
    Optional<Convergence> why = convergence(block);
    if (why.filter(Convergence::diverges).isPresent()) {
      return diverges(why.get(), parameters);
    }
    return why.map(known -> known.reason() + ". ").orElse("")
        + scale()
            .or(() -> largeInput(block))
            .orElse(
                (why.isPresent()
                        ? "Raise its rates or \"maxIterations\", or if it swings lower the rates"
                        : "Lower its rates if it swings, or raise them or \"maxIterations\" if it creeps")
                    + parameters
                    + ".");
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

  private static String became(Finding finding) {
    double value = finding.value();
    String what =
        Double.isNaN(value) ? "NaN" : Double.isInfinite(value) ? "infinite" : brief(value);
    return finding.name() + " became " + what + ". ";
  }

  /** The first value that is not finite, or else the largest. */
  private static Finding largest(Stream<Probe> probes) {
    Finding worst = new Finding("a value", 0, 0);
    for (Probe probe : probes.toList()) {
      for (int k = 0; k < probe.size() && Double.isFinite(worst.value()); k++) {
        if (!(Math.abs(probe.get(k)) <= Math.abs(worst.value()))) {
          worst = new Finding(probe.name(k), k, probe.get(k));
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

  /** A weight that is no longer finite does not show how it got there, so it does not count. */
  private Finding largestWeight(String group) {
    Probe weights = state.weightProbe(group);
    return IntStream.range(0, weights.size())
        .filter(k -> Double.isFinite(weights.get(k)))
        .boxed()
        .max(Comparator.comparingDouble(k -> Math.abs(weights.get(k))))
        .map(k -> new Finding(weights.name(k), k, weights.get(k)))
        .orElse(new Finding(group, 0, 0));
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

  /** What a population computes, as it was written. */
  private Stream<Expression> formulas(Population population) {
    return Dendrites.formulas(population, network.circuit.model().details(population))
        .filter(formula -> formula.names().stream().noneMatch(name -> name.startsWith("#")));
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
