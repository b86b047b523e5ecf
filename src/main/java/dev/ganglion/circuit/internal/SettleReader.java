package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.Order;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Reads the settle blocks, and refuses the synapses whose spikes a block would lose. */
final class SettleReader {
  private static final int DEFAULT_ITERATIONS = 10_000;
  private static final double DEFAULT_TOLERANCE = 1e-9;

  private final Parts parts;
  private final Map<String, Order.Block> blockOf = new HashMap<>();

  private SettleReader(Parts parts) {
    this.parts = parts;
  }

  /** The block of each population that is in one. */
  static Map<String, Order.Block> read(Parts parts) {
    SettleReader reader = new SettleReader(parts);
    parts.root().items("settle").forEach(block -> reader.addBlock(block, parts.scope()));
    parts.synapses().forEach(reader::checkSpikesStayInside);
    return reader.blockOf;
  }

  private void addBlock(Node node, Scope scope) {
    node.allow("populations", "tolerance", "maxIterations", "iterations", "reset", "start");
    List<String> members = members(node.get("populations"));
    Optional<Node> fixed = node.find("iterations");
    if (fixed.isPresent() && (node.has("tolerance") || node.has("maxIterations"))) {
      throw fixed.get().error("a block has fixed \"iterations\" or a \"tolerance\", not both");
    }
    int iterations =
        fixed
            .or(() -> node.find("maxIterations"))
            .map(count -> scope.count(count, 1, Limits.ITERATIONS, "iterations"))
            .orElse(DEFAULT_ITERATIONS);
    OptionalDouble tolerance =
        fixed.isPresent()
            ? OptionalDouble.empty()
            : OptionalDouble.of(tolerance(node, members, scope));
    Order.Block block =
        new Order.Block(
            new Stage.Settle(members, iterations, tolerance, reset(node, members)),
            parts.settings(node, "start", members));
    members.forEach(name -> blockOf.put(name, block));
  }

  private List<String> members(Node list) {
    Set<String> seen = new HashSet<>();
    for (Node item : list.items()) {
      String name = item.choice("population", parts.populations().keySet());
      if (!seen.add(name) || blockOf.containsKey(name)) {
        throw item.error("\"" + name + "\" is already in a settle block");
      }
      if (!(parts.population(name).feed() instanceof Population.Unfed)
          || parts.details(name).every() > 1) {
        throw item.error("\"" + name + "\" is fed once a step, so it cannot settle");
      }
    }
    if (seen.isEmpty()) {
      throw list.error("a settle block needs at least one population");
    }
    return list.items().stream().map(Node::text).toList();
  }

  private double tolerance(Node node, List<String> members, Scope scope) {
    for (String name : members) {
      if (parts.population(name).residual().isEmpty()) {
        throw node.error(
            "the type of \"%s\" has no \"residual\", so the block needs fixed \"iterations\""
                .formatted(name));
      }
    }
    double tolerance = node.find("tolerance").map(scope::number).orElse(DEFAULT_TOLERANCE);
    if (tolerance < 0) {
      throw node.get("tolerance").error("a tolerance must not be negative");
    }
    return tolerance;
  }

  private static List<String> reset(Node node, List<String> members) {
    if (node.has("reset") && node.get("reset").value() instanceof Node.Flag flag) {
      return flag.set() ? members : List.of();
    }
    return node.items("reset").stream().map(n -> n.choice("member", members)).distinct().toList();
  }

  /** Outside its block, a spike of any tick but the last would be lost without a word. */
  private void checkSpikesStayInside(Synapses group) {
    Node node = parts.groupNode(group.name());
    boolean ticking = spikesInBlock(group.from().population()) && group.from().isOutput();
    boolean inside =
        Objects.equals(
            blockOf.get(group.from().population()), blockOf.get(group.to().population()));
    if (ticking && (!inside || group.delay().longest() > 0)) {
      throw node.error(
          "the spikes of \"%s\" last one tick of their settle block, so they cannot be delayed or"
                  .formatted(group.from())
              + " leave it; count them in a population of the block");
    }
    SynapseDetails details = parts.details(group);
    if (readsTicks(
            group,
            details.onPre(),
            details.onPost(),
            List.of(details.presynaptic(), details.postsynaptic()))
        && !details.variables().isEmpty()) {
      throw node.error(
          "a synapse's state moves once a step, so it cannot follow a settle block's spikes");
    }
    if (group
        .plasticity()
        .filter(
            rule ->
                readsTicks(
                    group,
                    rule.onPre(),
                    rule.onPost(),
                    List.of(rule.presynaptic(), rule.postsynaptic(), rule.modulators())))
        .isPresent()) {
      throw node.error(
          "plasticity runs once a step, so it cannot see a settle block's spikes; count them in a population of the block");
    }
  }

  private boolean readsTicks(
      Synapses group,
      List<Assignment> onPre,
      List<Assignment> onPost,
      List<Map<String, Port>> read) {
    return (spikesInBlock(group.from().population()) && !onPre.isEmpty())
        || (spikesInBlock(group.to().population()) && !onPost.isEmpty())
        || read.stream()
            .flatMap(ports -> ports.values().stream())
            .anyMatch(port -> port.isOutput() && spikesInBlock(port.population()));
  }

  private boolean spikesInBlock(String name) {
    return parts.population(name).isSpiking() && blockOf.containsKey(name);
  }
}
