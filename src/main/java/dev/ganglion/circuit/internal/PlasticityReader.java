package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Plasticity.Trace;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a learning rule, and refuses one that reads anything that its synapse cannot know. */
final class PlasticityReader {
  private static final List<String> COMMON_KEYS =
      List.of("modulator", "modulators", "min", "max", "sums", "periodic", "every", "learnFirst");
  private static final List<String> FORMULA_KEYS = List.of("formula", "traces", "onPre", "onPost");

  private final Node node;
  private final LocalNames local;
  private final Population receiver;
  private final Map<String, Population> populations;
  private final Scope circuit;

  /** A rule, and what its record leaves out. */
  record Result(Plasticity plasticity, SynapseDetails.Rule details) {}

  PlasticityReader(
      Node node,
      LocalNames local,
      Population receiver,
      Map<String, Population> populations,
      Scope circuit) {
    this.node = node;
    this.local = local;
    this.receiver = receiver;
    this.populations = populations;
    this.circuit = circuit;
  }

  /** Reads the rule, whose formulas may read the names in its synapse's scope. */
  Result read(Scope synapse) {
    Optional<String> rule = node.find("rule").map(n -> n.choice("rule", BuiltIns.rules().keySet()));
    Node body = rule.map(BuiltIns.rules()::get).orElse(node);
    checkKeys(rule, body);

    Map<String, Node> modulators = new LinkedHashMap<>(node.members("modulators"));
    node.find("modulator").ifPresent(modulator -> modulators.put("modulator", modulator));
    Scope summed = synapse.declare(modulators);
    for (String trace : body.members("traces").keySet()) {
      summed = summed.declare(trace, node);
    }
    Scope own = summed.declare(node.members("sums"));
    Map<String, Expression> settings = new LinkedHashMap<>();
    for (Map.Entry<String, Node> setting : body.members("settings").entrySet()) {
      String owner = "the rule \"" + rule.orElse("") + "\"";
      Optional<Node> given = node.setting(setting.getKey(), setting.getValue(), owner);
      settings.put(setting.getKey(), own.formula(given.orElse(setting.getValue())));
    }
    Scope scope = own.plus(settings);

    List<Trace> traces = new ArrayList<>();
    body.members("traces").forEach((name, trace) -> traces.add(trace(name, trace, scope)));
    List<String> targets = new ArrayList<>(body.members("traces").keySet());
    targets.add(Plasticity.WEIGHT);
    List<Assignment> onPre = local.events(body, "onPre", scope, targets, node);
    List<Assignment> onPost = local.events(body, "onPost", scope, targets, node);
    Optional<Expression> change =
        body.find("formula").map(formula -> local.note(scope.formula(formula)));
    SynapseDetails.Rule details =
        new SynapseDetails.Rule(
            local.note(summed.assignments(node, "sums", node.members("sums").keySet())),
            local.note(own.assignments(node, "periodic", targets)),
            node.find("every").map(n -> circuit.count(n, 1, Integer.MAX_VALUE, "steps")).orElse(1),
            node.flag("learnFirst").orElse(false));
    checkBounds();
    return new Result(
        new Plasticity(
            rule.orElse("formula"),
            local.presynaptic(),
            local.postsynaptic(),
            Collections.unmodifiableMap(modulators(modulators)),
            List.copyOf(traces),
            onPre,
            onPost,
            change,
            node.find("min").map(circuit::formula),
            node.find("max").map(circuit::formula)),
        details);
  }

  private void checkKeys(Optional<String> rule, Node body) {
    List<String> keys = new ArrayList<>(List.of("rule"));
    keys.addAll(rule.isPresent() ? body.members("settings").keySet() : FORMULA_KEYS);
    keys.addAll(COMMON_KEYS);
    if (rule.isEmpty()
        && Stream.of("formula", "onPre", "onPost", "periodic").noneMatch(node::has)) {
      keys.add("rate");
      node.allow(keys);
      throw node.error("plasticity needs a \"rule\" or a \"formula\"");
    }
    node.allow(keys);
    node.needs("periodic", "every");
    if (body.has("modulated") && !node.has("modulator")) {
      throw node.error("the rule \"" + rule.orElse("") + "\" needs \"modulator\"");
    }
  }

  private Trace trace(String name, Node trace, Scope scope) {
    if (!(trace.value() instanceof Node.Members)) {
      return new Plasticity.Updated(name, local.note(scope.formula(trace)));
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
          if (!local.isRead(name)) {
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
}
