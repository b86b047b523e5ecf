package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.NeuronDetails;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.expression.Expression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells whether other parameters leave a running circuit's neurons, synapses and time intact. */
public final class Structure {
  private Structure() {}

  /** What differs so that the state of one circuit cannot carry on in the other, if anything. */
  public static Optional<String> difference(Circuit before, Circuit after) {
    return firstChange(lasting(before), lasting(after));
  }

  /** The same within one run, which does not work out each synapse's numbers again. */
  static Optional<String> differenceWhileRunning(Circuit before, Circuit after) {
    return difference(before, after).or(() -> firstChange(stored(before), stored(after)));
  }

  private static Optional<String> firstChange(
      Map<String, Object> before, Map<String, Object> after) {
    return before.keySet().stream()
        .filter(what -> !Objects.equals(before.get(what), after.get(what)))
        .findFirst();
  }

  private static Map<String, Object> lasting(Circuit circuit) {
    Map<String, Double> values = circuit.parameters();
    Map<String, Object> parts = new LinkedHashMap<>();
    parts.put("the time step", Optional.ofNullable(values.get("dt")));
    for (Population population : circuit.populations()) {
      String name = "\"" + population.name() + "\"";
      NeuronDetails details = circuit.model().details(population);
      parts.put("the size of " + name, population.size());
      parts.put("the spikes of " + name, population.feed());
      Set<String> read =
          Dendrites.formulas(population, details)
              .flatMap(f -> f.names().stream())
              .collect(Collectors.toSet());
      for (Assignment constant : population.state()) {
        String variable = constant.variable();
        if (variable.startsWith(NeuronDetails.OWN) && read.contains(variable)) {
          parts.put(
              "the drawn or listed values of %s in %s"
                  .formatted(variable.substring(NeuronDetails.OWN.length()), name),
              List.of(
                  constant.formula().fold(values),
                  details.listed().getOrDefault(variable, List.of())));
        }
      }
    }
    for (Synapses group : circuit.synapses()) {
      parts.put("the wiring of \"" + group.name() + "\"", folded(group.connectivity(), values));
      parts.put("the delays of \"" + group.name() + "\"", folded(group.delay().steps(), values));
    }
    return parts;
  }

  private static Map<String, Object> stored(Circuit circuit) {
    Map<String, Object> parts = new LinkedHashMap<>();
    for (Synapses group : circuit.synapses()) {
      Object weights = folded(group.weight(), circuit.parameters());
      if (group.plasticity().isEmpty()) {
        parts.put(
            "the weights of \"%s\" one by one; scale what it delivers instead, as in \"to\": {\"%s\": \"gain * w%s\"}"
                .formatted(
                    group.name(),
                    group.to(),
                    group.effect() == Synapses.Effect.JUMP ? "" : " * pre"),
            weights instanceof Expression.Constant ? "one for all" : weights);
      }
      for (SynapseDetails.Variable variable : circuit.model().details(group).variables()) {
        if (variable.constant()) {
          parts.put(
              "the constant %s of each synapse in \"%s\"".formatted(variable.name(), group.name()),
              folded(variable.initial(), circuit.parameters()));
        }
      }
    }
    return parts;
  }

  private static Object folded(Object part, Map<String, Double> values) {
    if (part instanceof Connectivity.Degree degree) {
      return List.of(degree.count(), degree.where().fold(values));
    }
    if (part instanceof Connectivity.Probability chance) {
      return chance.probability().fold(values);
    }
    if (part instanceof Connectivity.Condition condition) {
      return condition.condition().fold(values);
    }
    return part instanceof Synapses.Formula formula ? formula.expression().fold(values) : part;
  }
}
