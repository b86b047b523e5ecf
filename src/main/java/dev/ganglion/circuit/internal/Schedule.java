package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Assignment;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.Order;
import dev.ganglion.circuit.internal.model.Order.Link;
import dev.ganglion.circuit.internal.model.Order.Together;
import dev.ganglion.circuit.internal.model.Order.Turn;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Derives the order of a step from the undelayed synapses: a population waits for its senders.
 *
 * <p>A loop of such synapses has three ways out. A dendrite that only a rule reads is filled late.
 * Populations that are coupled update together. Or a settle block holds the loop.
 */
final class Schedule {
  private final Parts parts;
  private final Map<String, Turn> turnOf = new LinkedHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final List<List<String>> declared = new ArrayList<>();

  Schedule(Parts parts) {
    this.parts = parts;
    parts
        .populations()
        .keySet()
        .forEach(name -> turnOf.put(name, new Together(List.of(), List.of(name))));
    turnOf.putAll(SettleReader.read(parts));
    parts.synapses().forEach(this::addLinks);
    for (Node list : parts.root().items("together")) {
      declared.add(
          list.items().stream().map(n -> n.choice("population", turnOf.keySet())).toList());
    }
  }

  private void addLinks(Synapses group) {
    SynapseDetails details = parts.details(group);
    for (SynapseDetails.Target target : details.targets()) {
      if (!target.isJump() && group.delay().shortest() == 0) {
        target
            .formula()
            .map(formula -> SynapseDetails.portsIn(formula, details.presynaptic()))
            .orElse(Stream.of(group.from()))
            .forEach(from -> links.add(new Link(group.name(), from, target.port())));
      }
    }
  }

  Order order(Set<Port> readByNeurons) {
    List<Link> binding = new ArrayList<>();
    for (Link link : links) {
      if (link.from().equals(link.to())) {
        throw parts.groupNode(link.group()).error("a dendrite cannot feed itself without a delay");
      }
      if (!(turn(link.to()) instanceof Order.Block block && block.equals(turn(link.from())))) {
        binding.add(link);
      }
    }
    Map<String, Set<String>> loops = graph(binding).loops();
    Set<Port> late = new LinkedHashSet<>();
    binding.stream()
        .filter(
            link ->
                loops
                    .getOrDefault(link.from().population(), Set.of())
                    .contains(link.to().population()))
        .map(Link::to)
        .filter(dendrite -> !readByNeurons.contains(dendrite))
        .forEach(late::add);
    binding.removeIf(link -> late.contains(link.to()));

    Graph coupled = graph(binding);
    declared.forEach(coupled::tie);
    turnOf.keySet().stream()
        .filter(this::hasStages)
        .forEach(name -> tieStages(name, name, binding, coupled, new HashSet<>()));
    Map<String, Set<String>> systems = coupled.loops();
    new HashSet<>(systems.values()).forEach(system -> couple(system, binding));
    return new Order(sorted(turnOf.values(), binding, this::turn), List.copyOf(links), late);
  }

  private Graph graph(List<Link> edges) {
    Graph graph = new Graph(turnOf.keySet());
    turnOf.values().stream().distinct().forEach(turn -> graph.tie(turn.populations()));
    edges.forEach(link -> graph.add(link.from().population(), link.to().population()));
    return graph;
  }

  /** A method of several stages reaches its order only if the senders take the stages too. */
  private void tieStages(String first, String at, List<Link> edges, Graph graph, Set<String> seen) {
    for (Link link : edges) {
      String next = link.to().population();
      if (link.from().population().equals(at) && isGraded(link) && seen.add(next)) {
        if (hasStages(next) && method(next).equals(method(first))) {
          graph.add(next, first);
        } else if (isRelay(next)) {
          tieStages(first, next, edges, graph, seen);
        }
      }
    }
  }

  /** Gives one turn to the populations on a loop, if they may update together. */
  private void couple(Set<String> system, List<Link> binding) {
    List<String> all =
        system.size() == 1
            ? List.copyOf(system)
            : turnOf.keySet().stream().filter(system::contains).toList();
    List<String> asked = declared.stream().flatMap(List::stream).filter(system::contains).toList();
    List<String> relays =
        all.stream().filter(name -> isRelay(name) && !asked.contains(name)).toList();
    List<String> members = all.stream().filter(name -> !relays.contains(name)).toList();
    if (all.stream().anyMatch(name -> turnOf.get(name) instanceof Order.Block)) {
      if (!asked.isEmpty()) {
        throw parts
            .root()
            .get("together")
            .error(
                "populations that update together cannot be in a settle block, or on a loop with one");
      }
      return;
    }
    boolean allowed =
        members.stream().anyMatch(this::hasStages)
            || members.stream()
                .allMatch(
                    name -> asked.contains(name) || !parts.population(name).equations().isEmpty());
    if (members.isEmpty() || !allowed) {
      return;
    }
    if (members.stream().filter(this::hasStages).map(this::method).distinct().count() > 1) {
      throw parts
          .root()
          .get("populations")
          .get(members.get(0))
          .error(
              "the coupled populations %s need the same \"method\""
                  .formatted(String.join(", ", members)));
    }
    List<Link> inner =
        binding.stream()
            .filter(
                link ->
                    system.contains(link.from().population())
                        && system.contains(link.to().population()))
            .toList();
    List<Link> amongRelays =
        inner.stream()
            .filter(
                link ->
                    relays.contains(link.from().population())
                        && relays.contains(link.to().population()))
            .toList();
    Turn together = new Together(sorted(relays, amongRelays, Port::population), members);
    all.forEach(name -> turnOf.put(name, together));
    // Spikes and dendrites have no value at the start of a step, so their loop remains.
    binding.removeAll(inner.stream().filter(this::isGraded).collect(Collectors.toSet()));
  }

  private boolean isGraded(Link link) {
    return !parts.isSpikes(link.from()) && !parts.isDendrite(link.from());
  }

  private boolean hasStages(String population) {
    return !parts.details(population).stages().trials().isEmpty();
  }

  private String method(String population) {
    return parts.details(population).stages().method();
  }

  /** Whether a population has no memory: its values follow from its dendrites at once. */
  private boolean isRelay(String name) {
    Population population = parts.population(name);
    List<String> updated = population.updates().stream().map(Assignment::variable).toList();
    return population.feed() instanceof Population.Unfed
        && !population.isSpiking()
        && population.draws().isEmpty()
        && parts.details(name).every() == 1
        && population.updates().stream()
            .allMatch(
                u -> !u.formula().isRandom() && Collections.disjoint(u.formula().names(), updated));
  }

  private Turn turn(Port port) {
    return Objects.requireNonNull(turnOf.get(port.population()));
  }

  /** Puts each item after those that it reads, and else keeps their order. */
  private <T> List<T> sorted(Collection<T> items, List<Link> edges, Function<Port, T> owner) {
    Map<T, List<Link>> waiting = new LinkedHashMap<>();
    Map<T, List<Link>> leaving = new HashMap<>();
    items.forEach(item -> waiting.put(item, new ArrayList<>()));
    for (Link link : edges) {
      Objects.requireNonNull(waiting.get(owner.apply(link.to()))).add(link);
      leaving.computeIfAbsent(owner.apply(link.from()), item -> new ArrayList<>()).add(link);
    }
    List<T> order = new ArrayList<>();
    while (!waiting.isEmpty()) {
      T ready =
          waiting.entrySet().stream()
              .filter(entry -> entry.getValue().isEmpty())
              .map(Map.Entry::getKey)
              .findFirst()
              .orElseThrow(() -> cycle(waiting, owner));
      order.add(ready);
      waiting.remove(ready);
      leaving
          .getOrDefault(ready, List.of())
          .forEach(
              link -> Objects.requireNonNull(waiting.get(owner.apply(link.to()))).remove(link));
    }
    return List.copyOf(order);
  }

  private <T> RuntimeException cycle(Map<T, List<Link>> waiting, Function<Port, T> owner) {
    List<T> visited = new ArrayList<>();
    List<Link> path = new ArrayList<>();
    T at = waiting.keySet().iterator().next();
    while (!visited.contains(at)) {
      visited.add(at);
      Link incoming = Objects.requireNonNull(waiting.get(at)).get(0);
      path.add(incoming);
      at = owner.apply(incoming.from());
    }
    List<Link> loop = new ArrayList<>(path.subList(visited.indexOf(at), path.size()));
    Collections.reverse(loop);
    List<String> names = new ArrayList<>();
    for (Link link : loop) {
      if (names.isEmpty() || !names.get(names.size() - 1).equals(link.from().population())) {
        names.add(link.from().population());
      }
      names.add(link.to().population());
    }
    String together =
        loop.stream().allMatch(this::isGraded)
            ? ", or under \"together\" to have them read each other's values from the start of the step"
            : "";
    return parts
        .groupNode(loop.get(loop.size() - 1).group())
        .error(
            "undelayed cycle %s (through %s): give one of these synapses a delay, or list the populations in one settle block%s"
                .formatted(
                    String.join(" -> ", names),
                    String.join(", ", loop.stream().map(Link::group).toList()),
                    together));
  }
}
