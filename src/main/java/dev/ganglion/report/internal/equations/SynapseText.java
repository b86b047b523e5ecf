package dev.ganglion.report.internal.equations;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.Node;
import dev.ganglion.circuit.internal.model.Stages;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.circuit.internal.model.SynapseDetails.Target;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Operator;
import dev.ganglion.report.internal.diagram.Signs;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What one synapse group does, with the settings of its rule filled in. */
final class SynapseText {
  private final Circuit circuit;
  private final Synapses group;
  private final SynapseDetails details;
  private final Node written;
  private final Notation text = new Notation();

  SynapseText(Circuit circuit, Synapses group) {
    this.circuit = circuit;
    this.group = group;
    details = circuit.model().details(group);
    written = circuit.file().root().get("synapses").get(group.name());
  }

  Part part() {
    nameFormulas();
    arrivals(true).forEach(arrival -> text.add("delivers", arrival));
    addWeightAndDelay();
    addState();
    group.plasticity().ifPresent(this::addRule);
    addNeurons();
    String targets =
        details.targets().stream()
            .map(target -> target.port().toString())
            .collect(Collectors.joining(" and "));
    String summary =
        "%s -> %s, %s, %s"
            .formatted(group.from(), targets, pairs(), Signs.of(circuit, group).label);
    summary += group.plasticity().map(rule -> ", plastic (" + rule.rule() + ")").orElse("");
    String description = circuit.file().description("synapses", group.name());
    return new Part(group.name(), summary, description, text.lines());
  }

  private void nameFormulas() {
    List<String> varying = details.variables().stream().map(SynapseDetails.Variable::name).toList();
    for (Map.Entry<String, Node> constant : written.members("constants").entrySet()) {
      if (!varying.contains(constant.getKey())) {
        text.define(constant.getKey(), constant.getValue(), true);
      }
    }
    written
        .members("formulas")
        .forEach((name, formula) -> text.abbreviate(name, text.define(name, formula, true)));
  }

  /**
   * What the group brings to each target in one receiving neuron.
   *
   * @param isOwn whether the lines stand under the group, where its names are defined
   */
  List<String> arrivals(boolean isOwn) {
    return details.targets().stream().map(target -> arrival(target, isOwn)).toList();
  }

  private String arrival(Target target, boolean isOwn) {
    boolean paired = group.connectivity() == Connectivity.Pattern.ONE_TO_ONE;
    boolean single = paired || circuit.population(group.from().population()).size() == 1;
    String sender = indexed(group.from(), paired ? "i" : "j") + earlier();
    String weight = group.name() + (single ? "[i]" : "[i][j]");
    if (group.plasticity().isEmpty()
        && group.weight() instanceof Synapses.Formula formula
        && formula.expression().operands().isEmpty()) {
      weight = formula.expression().toString();
    }
    String amount =
        target
            .formula()
            .map(formula -> isOwn ? text.show(formula) : "what " + group.name() + " delivers")
            .orElse(target.isJump() ? weight : (weight.equals("1") ? "" : weight + " * ") + sender);
    String among = group.connectivity() == Connectivity.Pattern.ALL || paired ? "" : ", " + pairs();
    if (target.isJump()) {
      return target.port().variable() + " += " + amount + " at each spike of " + sender + among;
    }
    boolean shared =
        circuit.synapses().stream()
                .flatMap(other -> circuit.model().details(other).targets().stream())
                .filter(other -> other.port().equals(target.port()))
                .count()
            > 1;
    boolean pooled = target.effect() == Synapses.Effect.MAX;
    return target.port().variable()
        + (!shared ? " = " : pooled ? " is at least " : " += ")
        + (single ? "" : pooled ? "max over j of " : "sum over j of ")
        + amount
        + among;
  }

  private void addWeightAndDelay() {
    String weight = text.show(group.weight());
    if (group.weight() instanceof Synapses.Matrix
        && written.get("weight").value() instanceof Node.Text ofMatrices) {
      weight = ofMatrices.text();
    }
    if (group.plasticity().isPresent()) {
      text.add("starts", "w = " + weight);
    } else if (!weight.equals("1")
        || details.targets().stream().anyMatch(t -> t.formula().isPresent())) {
      text.add("weight", weight);
    }
    if (group.delay().longest() > 0) {
      String range = Formats.range(group.delay().shortest(), " to ", group.delay().longest());
      String formula = text.show(group.delay().steps());
      String steps = range + (group.delay().longest() == 1 ? " step" : " steps");
      text.add("delay", formula.equals(range) ? steps : formula + ": " + steps);
    }
  }

  private void addState() {
    for (SynapseDetails.Variable variable : details.variables()) {
      text.add(
          variable.constant() ? "has" : "starts",
          variable.name() + " = " + text.show(variable.initial()));
    }
    Stages stages = details.dynamics().stages();
    String method =
        details.byEvent()
            ? "exact, brought up to date at each spike"
            : stages.method() + ", in steps of dt";
    text.addDynamics(details.dynamics().equations(), stages, details.dynamics().updates(), method);
    text.addAll("on pre", " <- ", details.onPre());
    text.addAll("on post", " <- ", details.onPost());
  }

  private void addRule(Plasticity rule) {
    for (Plasticity.Trace trace : rule.traces()) {
      if (trace instanceof Plasticity.Decaying decaying) {
        text.add(
            "trace",
            Notation.derivative(trace.name())
                + "-"
                + trace.name()
                + " / "
                + Notation.number(decaying.tau()));
      } else if (trace instanceof Plasticity.Updated updated) {
        text.add("trace", trace.name() + " <- " + text.show(updated.update()));
      }
    }
    text.addAll("sums", " = sum over j of ", details.rule().sums());
    text.addAll("learns on pre", " <- ", rule.onPre());
    text.addAll("learns on post", " <- ", rule.onPost());
    rule.change().ifPresent(change -> text.add("learns", "w += " + text.show(change)));
    text.addAll(
        "every " + Formats.count(details.rule().every(), "step"),
        " <- ",
        details.rule().periodic());
    rule.min().ifPresent(min -> text.add("keeps", "w >= " + min));
    rule.max().ifPresent(max -> text.add("keeps", "w <= " + max));
  }

  /** What the names of the two neurons and of the modulators stand for. */
  private void addNeurons() {
    List<String> names = new ArrayList<>();
    Map<String, Port> post = new LinkedHashMap<>(details.postsynaptic());
    Map<String, Port> pre = new LinkedHashMap<>(details.presynaptic());
    group
        .plasticity()
        .ifPresent(
            rule -> {
              post.putAll(rule.modulators());
              post.putAll(rule.postsynaptic());
              pre.putAll(rule.presynaptic());
            });
    post.forEach((name, port) -> names.add(name + " = " + indexed(port, "i")));
    pre.forEach((name, port) -> names.add(name + " = " + indexed(port, "j") + earlier()));
    if (!names.isEmpty()) {
      text.add("where", String.join(", ", names));
    }
  }

  /** Which pairs of neurons the group connects. */
  private String pairs() {
    Connectivity pairs = group.connectivity();
    if (pairs == Connectivity.Pattern.ALL) {
      return "all to all";
    }
    if (pairs instanceof Connectivity.Probability) {
      return "connected " + pairs;
    }
    return pairs == Connectivity.Pattern.OTHERS ? "where j != i" : pairs.toString();
  }

  private String indexed(Port port, String index) {
    return port + (circuit.population(port.population()).size() == 1 ? "" : "[" + index + "]");
  }

  private String earlier() {
    if (group.delay().longest() == 0) {
      return "";
    }
    return group.delay().steps() instanceof Synapses.Formula steps && !steps.expression().isRandom()
        ? "(%s)"
            .formatted(
                Expression.call(Operator.SUBTRACT, new Expression.Name("t"), steps.expression()))
        : "(t - delay)";
  }
}
