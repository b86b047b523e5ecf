package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.expression.Expression;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What one synapse can know. Rules and synapses read nothing else, which keeps them local. */
final class LocalNames {
  private final Port from;
  private final Population sender;
  private final Population receiver;
  private final Map<String, Port> pre;
  private final Map<String, Port> post;
  private final Set<String> read = new TreeSet<>();

  LocalNames(Port from, Population sender, Population receiver) {
    this.from = from;
    this.sender = sender;
    this.receiver = receiver;
    pre = neuron("pre", sender);
    post = neuron("post", receiver);
  }

  private static Map<String, Port> neuron(String name, Population population) {
    Map<String, Port> ports = new LinkedHashMap<>();
    ports.put(name, new Port(population.name(), Port.OUTPUT));
    population.variables().forEach(v -> ports.put(name + "." + v, new Port(population.name(), v)));
    return ports;
  }

  /** The parameters, the indices, the step, the weight and the two neurons. */
  Scope scope(Scope circuit, Node place) {
    Scope scope = circuit.plus(List.of("i", "j", "t"));
    for (String name : List.of(Plasticity.WEIGHT, "pre", "post")) {
      scope = scope.declare(name, place);
    }
    return scope
        .plus(pre.keySet())
        .plus(post.keySet())
        .refusing(
            name ->
                "\"%s\" is non-local: a synapse reads only parameters, its own weight and variables,"
                        .formatted(name)
                    + " its two neurons and its rule's modulators and sums");
  }

  /** Remembers the names that a formula reads. */
  Expression note(Expression formula) {
    read.addAll(formula.names());
    return formula;
  }

  List<Assignment> note(List<Assignment> assignments) {
    assignments.forEach(assignment -> note(assignment.formula()));
    return List.copyOf(assignments);
  }

  /** Reads {@code onPre} or {@code onPost}, which need spikes from that side. */
  List<Assignment> events(Node body, String key, Scope scope, List<String> targets, Node place) {
    List<Assignment> assignments = note(scope.assignments(body, key, targets));
    boolean arriving = key.equals("onPre");
    if (!assignments.isEmpty()
        && !(arriving ? sender.isSpiking() && from.isOutput() : receiver.isSpiking())) {
      throw place.error(
          "this rule needs spikes, but \"" + (arriving ? from : receiver.name()) + "\" has none");
    }
    return assignments;
  }

  boolean isRead(String name) {
    return read.contains(name);
  }

  Map<String, Port> presynaptic() {
    return onlyRead(pre);
  }

  Map<String, Port> postsynaptic() {
    return onlyRead(post);
  }

  private Map<String, Port> onlyRead(Map<String, Port> ports) {
    Map<String, Port> wanted = new LinkedHashMap<>(ports);
    wanted.keySet().retainAll(read);
    return Collections.unmodifiableMap(wanted);
  }
}
