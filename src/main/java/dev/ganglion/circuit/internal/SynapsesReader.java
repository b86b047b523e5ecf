package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.Synapses.Effect;
import dev.ganglion.circuit.Synapses.Values;
import dev.ganglion.circuit.internal.model.Dynamics;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.circuit.internal.model.SynapseDetails.Target;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads one group of synapses: where they act, what they keep, and how they learn. */
final class SynapsesReader {
  static final List<String> KEYS =
      List.of(
          "from",
          "to",
          "connect",
          "weight",
          "delay",
          "pool",
          "plasticity",
          "constants",
          "formulas",
          "state",
          "equations",
          "update",
          "method",
          "noise",
          "onPre",
          "onPost");

  /** A group, and what its record leaves out. */
  record Result(Synapses group, SynapseDetails details) {}

  final WiringReader wiring;
  private final Node node;
  private final Map<String, Population> populations;
  private final Scope circuit;
  private final Port from;
  private final Population sender;
  private final Population receiver;
  private final LocalNames local;
  private final List<SynapseDetails.Variable> variables = new ArrayList<>();

  SynapsesReader(Node node, Map<String, Population> populations, Scope circuit) {
    this.node = node;
    this.populations = populations;
    this.circuit = circuit;
    from = Ports.existing(node.get("from"), populations);
    sender = Ports.owner(from, populations);
    receiver = Ports.owner(Ports.existing(targets(node).get(0), populations), populations);
    local = new LocalNames(from, sender, receiver);
    wiring = new WiringReader(node, sender, receiver, circuit);
  }

  /** The names of a group's targets. {@code to} is one name, or names with a formula each. */
  static List<Node> targets(Node group) {
    Node to = group.get("to");
    if (!(to.value() instanceof Node.Members members)) {
      return List.of(to);
    }
    if (members.byKey().isEmpty()) {
      throw to.error("name at least one target");
    }
    return members.byKey().entrySet().stream()
        .map(e -> new Node(e.getValue().place(), new Node.Text(e.getKey())))
        .toList();
  }

  Result read(String name, Map<String, Node> methods) {
    node.needs("equations", "method", "noise");
    if (node.has("equations") && !circuit.parameters().containsKey("dt")) {
      throw node.error("synapses with equations need a time step: add a parameter dt");
    }
    Scope scope = scope();
    List<String> state = List.copyOf(node.members("state").keySet());
    List<Target> targets = targets(node).stream().map(target -> target(target, scope)).toList();
    LocalNames ruleNames = new LocalNames(from, sender, receiver);
    Optional<PlasticityReader.Result> rule =
        node.find("plasticity")
            .map(
                n ->
                    new PlasticityReader(n, ruleNames, receiver, populations, circuit).read(scope));
    SynapseDetails.Rule more =
        rule.map(PlasticityReader.Result::details).orElse(SynapseDetails.Rule.PLAIN);
    if (more.learnsFirst() && !targets.stream().allMatch(Target::isJump)) {
      throw node.get("plasticity")
          .error("\"learnFirst\" is for spikes that aim at state variables");
    }

    Integration integration = new Integration(node, node, scope, state);
    Dynamics dynamics = integration.solve(methods, Integration.EXPONENTIAL);
    boolean readEachStep =
        state.stream().anyMatch(ruleNames::isRead)
            || targets.stream()
                .filter(t -> !t.isJump())
                .flatMap(t -> t.formula().stream())
                .anyMatch(f -> !Collections.disjoint(f.names(), state));
    boolean byEvent = !readEachStep && canWait(dynamics.equations());
    dynamics = byEvent ? catchingUp(integration, dynamics) : dynamics;
    local.note(dynamics.updates());
    List<Assignment> onPre = local.events(node, "onPre", scope, state, node);
    List<Assignment> onPost = local.events(node, "onPost", scope, state, node);
    Synapses group =
        new Synapses(
            name,
            node.place().toString(),
            from,
            targets.get(0).port(),
            targets.get(0).effect(),
            wiring.connectivity,
            node.find("weight")
                .map(weight -> values(weight, circuit))
                .orElse(new Synapses.Formula(new Constant(1))),
            delay(),
            rule.map(PlasticityReader.Result::plasticity));
    return new Result(
        group,
        new SynapseDetails(
            targets,
            List.copyOf(variables),
            dynamics,
            byEvent,
            onPre,
            onPost,
            local.presynaptic(),
            local.postsynaptic(),
            more));
  }

  private Synapses.Delay delay() {
    return node.find("delay")
        .map(
            delay ->
                Delays.bound(
                    delay, wiring.values(delay, circuit), wiring.connectivity, wiring.shape))
        .orElse(new Synapses.Delay(new Synapses.Formula(new Constant(0)), 0, 0));
  }

  /** Reads the constants, state and formulas. A group without formulas reserves no names. */
  private Scope scope() {
    boolean plain =
        node.get("to").value() instanceof Node.Text
            && Stream.of("plasticity", "constants", "formulas", "state").noneMatch(node::has);
    Scope scope = plain ? circuit : local.scope(circuit, node.find("plasticity").orElse(node));
    Scope known = circuit.plus(List.of(Plasticity.WEIGHT));
    for (String section : List.of("constants", "state", "formulas")) {
      for (Map.Entry<String, Node> entry : node.members(section).entrySet()) {
        String name = entry.getKey();
        Scope earlier = scope;
        scope = scope.declare(name, entry.getValue());
        if (section.equals("formulas")) {
          scope = scope.plus(Map.of(name, earlier.formula(entry.getValue())));
          continue;
        }
        Values values = values(entry.getValue(), known);
        boolean constant = section.equals("constants");
        if (constant
            && values instanceof Synapses.Formula shared
            && shared.expression().fold(circuit.parameters()) instanceof Constant) {
          scope = scope.plus(Map.of(name, shared.expression()));
          known = known.plus(Map.of(name, shared.expression()));
        } else {
          variables.add(new SynapseDetails.Variable(name, values, constant));
          known = known.plus(List.of(name));
        }
      }
    }
    return scope;
  }

  private static Dynamics catchingUp(Integration integration, Dynamics stepwise) {
    Expression elapsed = new Expression.Name(SynapseDetails.ELAPSED);
    List<Assignment> updates =
        stepwise.equations().stream()
            .map(e -> new Assignment(e.variable(), integration.exponential(e, elapsed)))
            .toList();
    return new Dynamics(stepwise.equations(), List.of(), stepwise.stages(), updates);
  }

  /** Whether each variable only relaxes by itself between spikes, which has an exact solution. */
  private boolean canWait(List<Assignment> equations) {
    Set<String> fixed = new HashSet<>(circuit.parameters().keySet());
    fixed.addAll(List.of("i", "j"));
    variables.stream().filter(SynapseDetails.Variable::constant).forEach(v -> fixed.add(v.name()));
    return !equations.isEmpty()
        && !node.members("onPre").isEmpty()
        && Stream.of("method", "update", "noise").noneMatch(node::has)
        && equations.stream()
            .allMatch(
                e ->
                    Slopes.exact(e.formula(), e.variable()).isPresent()
                        && e.formula().names().stream()
                            .allMatch(name -> fixed.contains(name) || name.equals(e.variable())));
  }

  private Target target(Node name, Scope scope) {
    Port to = Ports.existing(name, populations);
    if (!to.population().equals(receiver.name())) {
      throw name.error(
          "all targets of one group belong to one population, here \"" + receiver.name() + "\"");
    }
    Optional<Expression> formula =
        Optional.of(node.get("to"))
            .filter(n -> n.value() instanceof Node.Members)
            .map(n -> local.note(scope.formula(n.get(name.text()))));
    boolean max =
        node.find("pool")
            .map(n -> n.choice("pool", List.of("sum", "max")).equals("max"))
            .orElse(false);
    if (receiver.dendrites().contains(to.variable())) {
      if (formula.stream()
          .flatMap(f -> SynapseDetails.portsIn(f, local.postsynaptic()))
          .anyMatch(port -> receiver.dendrites().contains(port.variable()))) {
        throw name.error(
            "what a synapse brings to a dendrite cannot read the receiver's dendrites, which are not ready then");
      }
      return new Target(to, max ? Effect.MAX : Effect.SUM, formula);
    }
    if (!sender.isSpiking() || !from.isOutput() || max) {
      throw name.error(
          "\"%s\" is a state variable, to which only spikes can add; name a dendrite instead"
              .formatted(to));
    }
    return new Target(to, Effect.JUMP, formula);
  }

  private Values values(Node written, Scope scope) {
    Values values = wiring.values(written, scope);
    if (values instanceof Synapses.Formula formula
        && formula.expression().fold(circuit.parameters()) instanceof Constant fixed
        && !Double.isFinite(fixed.value())) {
      throw written.error(formula.expression() + " is " + fixed + ", not a finite number");
    }
    return values;
  }
}
