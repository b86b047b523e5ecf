package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Plasticity;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the settle blocks, and derives the order of a step from the undelayed synapses. */
final class Schedule {
  private static final int DEFAULT_ITERATIONS = 10_000;
  private static final double DEFAULT_TOLERANCE = 1e-9;

  private final Node root;
  private final Map<String, Population> populations;
  private final List<Synapses> synapses;
  private final Map<String, Stage> stageOf = new LinkedHashMap<>();

  Schedule(Node root, Map<String, Population> populations, List<Synapses> synapses) {
    this.root = root;
    this.populations = populations;
    this.synapses = synapses;
    populations.keySet().forEach(name -> stageOf.put(name, new Stage.Update(name)));
  }

  List<Stage> stages(Scope scope) {
    root.items("settle").forEach(block -> addBlock(block, scope));
    synapses.forEach(this::checkSpikesStayInside);
    Map<Stage, List<Synapses>> waiting = new LinkedHashMap<>();
    stageOf.values().forEach(stage -> waiting.put(stage, new ArrayList<>()));
    for (Synapses group : synapses) {
      if (group.isImmediate() && group.from().equals(group.to())) {
        throw root.get("synapses")
            .get(group.name())
            .error("a dendrite cannot feed itself without a delay");
      }
      if (group.isImmediate() && !insideOneBlock(group)) {
        Objects.requireNonNull(waiting.get(stage(group.to()))).add(group);
      }
    }
    List<Stage> order = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Stage ready =
          waiting.entrySet().stream()
              .filter(entry -> entry.getValue().isEmpty())
              .map(Map.Entry::getKey)
              .findFirst()
              .orElseThrow(() -> cycle(waiting));
      order.add(ready);
      waiting.remove(ready);
      waiting.values().forEach(needs -> needs.removeIf(need -> stage(need.from()).equals(ready)));
    }
    return List.copyOf(order);
  }

  private Stage stage(Port port) {
    return Objects.requireNonNull(stageOf.get(port.population()));
  }

  private boolean insideOneBlock(Synapses group) {
    return stage(group.to()) instanceof Stage.Settle block && block.equals(stage(group.from()));
  }

  private RuntimeException cycle(Map<Stage, List<Synapses>> waiting) {
    List<Stage> visited = new ArrayList<>();
    List<Synapses> path = new ArrayList<>();
    Stage at = waiting.keySet().iterator().next();
    while (!visited.contains(at)) {
      visited.add(at);
      Synapses incoming = Objects.requireNonNull(waiting.get(at)).get(0);
      path.add(incoming);
      at = stage(incoming.from());
    }
    List<Synapses> loop = new ArrayList<>(path.subList(visited.indexOf(at), path.size()));
    Collections.reverse(loop);
    List<String> names = new ArrayList<>();
    for (Synapses group : loop) {
      if (names.isEmpty() || !names.get(names.size() - 1).equals(group.from().population())) {
        names.add(group.from().population());
      }
      names.add(group.to().population());
    }
    return root.get("synapses")
        .get(loop.get(loop.size() - 1).name())
        .error(
            "undelayed cycle %s (through %s): give one of these synapses a delay, or list the"
                    .formatted(
                        String.join(" -> ", names),
                        String.join(", ", loop.stream().map(Synapses::name).toList()))
                + " populations in one settle block");
  }

  private void addBlock(Node node, Scope scope) {
    node.allow("populations", "tolerance", "maxIterations", "iterations", "reset");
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
    Stage block = new Stage.Settle(members, iterations, tolerance, reset(node, members));
    members.forEach(name -> stageOf.put(name, block));
  }

  private List<String> members(Node list) {
    Set<String> seen = new HashSet<>();
    for (Node item : list.items()) {
      String name = item.choice("population", populations.keySet());
      if (!seen.add(name) || stageOf.get(name) instanceof Stage.Settle) {
        throw item.error("\"" + name + "\" is already in a settle block");
      }
      if (!(population(name).feed() instanceof Population.Unfed)) {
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
      if (population(name).residual().isEmpty()) {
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
    Node node = root.get("synapses").get(group.name());
    boolean ticking = spikesInBlock(group.from().population()) && group.from().isOutput();
    if (ticking && (!insideOneBlock(group) || group.delay().longest() > 0)) {
      throw node.error(
          "the spikes of \"%s\" last one tick of their settle block, so they cannot be delayed or"
                  .formatted(group.from())
              + " leave it; count them in a population of the block");
    }
    if (group.plasticity().filter(rule -> readsTicks(group, rule)).isPresent()) {
      throw node.error(
          "plasticity runs once a step, so it cannot see a settle block's spikes; count them in a population of the block");
    }
  }

  private boolean readsTicks(Synapses group, Plasticity rule) {
    return (spikesInBlock(group.from().population()) && !rule.onPre().isEmpty())
        || (spikesInBlock(group.to().population()) && !rule.onPost().isEmpty())
        || Stream.of(rule.presynaptic(), rule.postsynaptic(), rule.modulators())
            .flatMap(ports -> ports.values().stream())
            .anyMatch(port -> port.isOutput() && spikesInBlock(port.population()));
  }

  private boolean spikesInBlock(String name) {
    return population(name).isSpiking() && stageOf.get(name) instanceof Stage.Settle;
  }

  private Population population(String name) {
    return Objects.requireNonNull(populations.get(name));
  }
}
