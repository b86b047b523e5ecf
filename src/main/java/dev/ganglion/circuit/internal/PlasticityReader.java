package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Plasticity.Trace;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Reads a learning rule, and refuses one that reads anything that its synapse cannot know. */
final class PlasticityReader {
  private static final List<String> COMMON_KEYS = List.of("modulator", "modulators", "min", "max");
  private static final List<String> FORMULA_KEYS = List.of("formula", "traces", "onPre", "onPost");

  private final Node node;
  private final Port from;
  private final Population sender;
  private final Population receiver;
  private final Map<String, Population> populations;
  private final Scope circuit;
  private final Set<String> namesRead = new TreeSet<>();

  PlasticityReader(
      Node node, Port from, Port to, Map<String, Population> populations, Scope circuit) {
    this.node = node;
    this.from = from;
    this.populations = populations;
    this.circuit = circuit;
    sender = Ports.owner(from, populations);
    receiver = Ports.owner(to, populations);
  }

  Plasticity read() {
    Optional<String> rule = node.find("rule").map(n -> n.choice("rule", BuiltIns.rules().keySet()));
    Node body = rule.map(BuiltIns.rules()::get).orElse(node);
    checkKeys(rule, body);
    Map<String, Port> pre = neuron("pre", sender);
    Map<String, Port> post = neuron("post", receiver);
    Map<String, Node> modulatorNodes = new LinkedHashMap<>(node.members("modulators"));
    node.find("modulator").ifPresent(modulator -> modulatorNodes.put("modulator", modulator));

    Scope local = localScope(modulatorNodes, body).plus(pre.keySet()).plus(post.keySet());
    Map<String, Expression> settings = new LinkedHashMap<>();
    for (Map.Entry<String, Node> setting : body.members("settings").entrySet()) {
      String owner = "the rule \"" + rule.orElse("") + "\"";
      Optional<Node> given = node.setting(setting.getKey(), setting.getValue(), owner);
      settings.put(setting.getKey(), local.formula(given.orElse(setting.getValue())));
    }
    Scope scope = local.plus(settings);

    List<Trace> traces = new ArrayList<>();
    body.members("traces").forEach((name, trace) -> traces.add(trace(name, trace, scope)));
    List<Assignment> onPre = events(body, "onPre", scope, sender.isSpiking() && from.isOutput());
    List<Assignment> onPost = events(body, "onPost", scope, receiver.isSpiking());
    Optional<Expression> change = body.find("formula").map(formula -> note(scope.formula(formula)));
    Map<String, Port> modulators = modulators(modulatorNodes);
    pre.keySet().retainAll(namesRead);
    post.keySet().retainAll(namesRead);
    checkBounds();
    return new Plasticity(
        rule.orElse("formula"),
        Collections.unmodifiableMap(pre),
        Collections.unmodifiableMap(post),
        Collections.unmodifiableMap(modulators),
        List.copyOf(traces),
        onPre,
        onPost,
        change,
        node.find("min").map(circuit::formula),
        node.find("max").map(circuit::formula));
  }

  private void checkKeys(Optional<String> rule, Node body) {
    List<String> keys = new ArrayList<>(List.of("rule"));
    keys.addAll(rule.isPresent() ? body.members("settings").keySet() : FORMULA_KEYS);
    keys.addAll(COMMON_KEYS);
    if (rule.isEmpty() && !node.has("formula") && !node.has("onPre") && !node.has("onPost")) {
      keys.add("rate");
      node.allow(keys);
      throw node.error("plasticity needs a \"rule\" or a \"formula\"");
    }
    node.allow(keys);
    if (body.has("modulated") && !node.has("modulator")) {
      throw node.error("the rule \"" + rule.orElse("") + "\" needs \"modulator\"");
    }
  }

  private static Map<String, Port> neuron(String name, Population population) {
    Map<String, Port> ports = new LinkedHashMap<>();
    ports.put(name, new Port(population.name(), Port.OUTPUT));
    for (String variable : population.variables()) {
      ports.put(name + "." + variable, new Port(population.name(), variable));
    }
    return ports;
  }

  private Scope localScope(Map<String, Node> modulators, Node body) {
    Scope scope = circuit.plus(List.of("i", "j", "t"));
    for (String name : List.of(Plasticity.WEIGHT, "pre", "post")) {
      scope = scope.declare(name, node);
    }
    for (Map.Entry<String, Node> modulator : modulators.entrySet()) {
      scope = scope.declare(modulator.getKey(), modulator.getValue());
    }
    for (String trace : body.members("traces").keySet()) {
      scope = scope.declare(trace, node);
    }
    return scope.refusing(
        name ->
            "\"%s\" is non-local: a rule reads only parameters, its own weight and traces,"
                    .formatted(name)
                + " its two neurons and its declared modulators");
  }

  private Trace trace(String name, Node trace, Scope scope) {
    if (!(trace.value() instanceof Node.Members)) {
      return new Plasticity.Updated(name, note(scope.formula(trace)));
    }
    trace.allow("tau");
    if (!circuit.parameters().containsKey("dt")) {
      throw node.error("a decaying trace needs a time step: add a parameter dt");
    }
    // A named rule's time constant is one of its settings, and an error belongs at that setting.
    Node tau = trace.get("tau");
    Node written = node.has("rule") ? node.find(tau.text()).orElse(tau) : tau;
    double time = (written.equals(tau) ? scope : circuit).number(written);
    if (time <= 0) {
      throw written.error("a time constant must be above 0");
    }
    return new Plasticity.Decaying(name, time);
  }

  private List<Assignment> events(Node body, String key, Scope scope, boolean spiking) {
    List<String> targets = new ArrayList<>(body.members("traces").keySet());
    targets.add(Plasticity.WEIGHT);
    List<Assignment> assignments = scope.assignments(body, key, targets);
    if (!assignments.isEmpty() && !spiking) {
      Object side = key.equals("onPre") ? from : receiver.name();
      throw node.error("this rule needs spikes, but \"" + side + "\" has none");
    }
    assignments.forEach(assignment -> note(assignment.formula()));
    return List.copyOf(assignments);
  }

  private Map<String, Port> modulators(Map<String, Node> nodes) {
    Map<String, Port> modulators = new LinkedHashMap<>();
    nodes.forEach(
        (name, source) -> {
          Port port = Ports.existing(source, populations);
          int size = Ports.owner(port, populations).size();
          if (size != 1 && size != receiver.size()) {
            throw source.error(
                ("non-local: a modulator has one value for all or one for each receiving neuron,"
                        + " but \"%s\" has %s and \"%s\" has %s")
                    .formatted(port, size, receiver.name(), receiver.size()));
          }
          if (!namesRead.contains(name)) {
            throw source.error("the rule does not read \"" + name + "\"");
          }
          modulators.put(name, port);
        });
    return modulators;
  }

  private void checkBounds() {
    double min = node.find("min").map(circuit::number).orElse(Double.NEGATIVE_INFINITY);
    double max = node.find("max").map(circuit::number).orElse(Double.POSITIVE_INFINITY);
    if (min > max) {
      throw node.error("min is " + Scope.show(min) + ", which is above max, " + Scope.show(max));
    }
  }

  private Expression note(Expression formula) {
    namesRead.addAll(formula.names());
    return formula;
  }
}
