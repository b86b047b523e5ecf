package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.expression.Expression;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads the phases of an experiment. Each that sets parameters gets the circuit with them. */
final class PhaseReader {
  private static final int MOST_STRETCHES = 200;

  private final Parts parts;
  private final CircuitFile withoutPhases;
  private final Map<Map<String, Double>, Circuit> circuits = new HashMap<>();
  private int stretches;

  PhaseReader(Parts parts, Node written) {
    this.parts = parts;
    // The theory may read the phases, so it goes with them.
    Node dynamics =
        written.without("phases").without("closedForm").without("measures").without("claims");
    withoutPhases = new CircuitFile(dynamics, List.of());
    circuits.put(Map.of(), withoutPhases.load());
  }

  List<Phase> read(Node owner) {
    return owner.items("phases").stream().map(this::phase).toList();
  }

  private Phase phase(Node node) {
    Scope scope = parts.scope();
    Optional<Phase.Condition> until = node.find("until").map(this::condition);
    if (node.has("phases")) {
      node.allow("phases", "repeat", "until");
      if (node.items("phases").isEmpty()) {
        throw node.error("there are no phases to repeat");
      }
      return new Phase.Repeat(
          scope.count(node.get("repeat"), 1, Integer.MAX_VALUE, "repeats"), read(node), until);
    }
    node.allow("name", "steps", "duration", "until", "set", "start", "learning", "repeat");
    node.needs("phases", "repeat");
    Limits.check(node, ++stretches, MOST_STRETCHES, "phases");
    Map<String, Double> set = new LinkedHashMap<>();
    node.members("set")
        .forEach(
            (name, value) -> {
              if (!scope.parameters().containsKey(name)) {
                throw value.unknown("parameter", name, scope.parameters().keySet());
              }
              set.put(name, scope.number(value));
            });
    return new Phase.Stretch(
        node.find("name").map(Node::text).orElse("phase " + stretches),
        set,
        circuits.computeIfAbsent(set, values -> circuit(node, values)),
        node.flag("learning").orElse(true),
        steps(node),
        parts.settings(node, "start", parts.populations().keySet()),
        until);
  }

  private Circuit circuit(Node node, Map<String, Double> set) {

    Circuit changed = withoutPhases.with(set).load();
    Structure.differenceWhileRunning(Objects.requireNonNull(circuits.get(Map.of())), changed)
        .ifPresent(
            difference -> {
              throw node.get("set").error("a phase cannot change " + difference);
            });
    return changed;
  }

  private OptionalInt steps(Node node) {
    Scope scope = parts.scope();
    if (node.has("steps") == node.has("duration")) {
      if (node.has("steps") || !node.has("until")) {
        throw node.error(
            "a phase lasts for \"steps\", or for a \"duration\", or \"until\" a condition holds");
      }
      return OptionalInt.empty();
    }
    if (node.has("steps")) {
      return OptionalInt.of(scope.count(node.get("steps"), 1, Integer.MAX_VALUE, "steps"));
    }
    Node duration = node.get("duration");
    Double dt = scope.parameters().get("dt");
    if (dt == null) {
      throw duration.error("a duration needs a time step: add a parameter dt, or give \"steps\"");
    }
    double steps = Math.rint(scope.number(duration) / dt);
    if (steps < 1) {
      throw duration.error("a phase lasts at least one step, of " + Scope.show(dt));
    }
    Limits.check(duration, steps, Integer.MAX_VALUE, "steps");
    return OptionalInt.of((int) steps);
  }

  private Phase.Condition condition(Node node) {
    Map<String, Port> ports = new LinkedHashMap<>();
    Expression formula = Scope.parse(node);
    for (String name : formula.names()) {
      if (!List.of("i", "t").contains(name) && !parts.scope().parameters().containsKey(name)) {
        ports.put(
            name, Ports.existing(new Node(node.place(), new Node.Text(name)), parts.populations()));
      }
    }
    if (formula.isRandom()) {
      throw node.error("a condition cannot draw random numbers; draw them in a population");
    }
    if (ports.values().stream()
            .map(port -> parts.population(port.population()).size())
            .filter(size -> size > 1)
            .distinct()
            .count()
        > 1) {
      throw node.error(
          "the condition is tested for each neuron, so its populations need the same size, or the size 1");
    }
    return new Phase.Condition(formula, ports);
  }
}
