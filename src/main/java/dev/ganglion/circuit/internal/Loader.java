package dev.ganglion.circuit.internal;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.Order;
import dev.ganglion.circuit.internal.model.Phase;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.circuit.internal.theory.Matrices;
import dev.ganglion.circuit.internal.theory.Quantity;
import dev.ganglion.circuit.internal.theory.Theory;
import dev.ganglion.circuit.internal.wiring.Chances;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a whole circuit, section by section, and checks what spans the sections. */
public final class Loader {
  private static final int FORMAT = 1;
  private static final List<String> KEYS =
      List.of(
          "$schema",
          "format",
          "name",
          "description",
          "parameters",
          "require",
          "neuronTypes",
          "populations",
          "synapses",
          "settle",
          "output",
          "forecast",
          "predictors",
          "closedForm",
          "matrices",
          "measures",
          "claims",
          "test",
          "segmenter",
          "methods",
          "together",
          "phases");

  private final Node root;
  private final Scope scope;
  private final Matrices matrices;
  private final Parts parts;
  private final Map<String, Population> populations;
  private final Map<String, Node> methods = new LinkedHashMap<>(BuiltIns.methods());
  private double storedValues;

  private Loader(Node root) {
    scope = Scope.of(Parameters.read(root));
    matrices = Matrices.read(root, scope.parameters());
    this.root = matrices.writeInto(root);
    parts = new Parts(this.root, scope);
    populations = parts.populations();
    root.members("methods").values().forEach(RungeKutta::rows);
    methods.putAll(root.members("methods"));
  }

  public static Model load(Node root) {
    checkFormat(root);
    return new Loader(root).model(root);
  }

  /** The populations that take the signal, as they are written. */
  static List<Node> inputs(Node root) {
    checkFormat(root);
    Map<String, Node> types = neuronTypes(root);
    return root.members("populations").values().stream()
        .filter(
            node ->
                PopulationReader.type(node, types)
                    .find("feed")
                    .filter(feed -> feed.text().equals("signal"))
                    .isPresent())
        .toList();
  }

  private static void checkFormat(Node root) {
    Node format =
        root.find("format")
            .orElseThrow(() -> root.error("a circuit file starts with \"format\": " + FORMAT));
    if (!format.value().equals(new Node.Numeral(FORMAT))) {
      throw format.value() instanceof Node.Numeral
          ? format.error("this release of Ganglion reads format " + FORMAT + " only")
          : format.expected("the number " + FORMAT);
    }
    root.allow(KEYS);
    root.find("name").ifPresent(Node::text);
  }

  private Model model(Node written) {
    readPopulations();
    readSynapses();
    Optional<Port> forecast = root.find("forecast").map(node -> Ports.existing(node, populations));
    Set<Port> read = Dendrites.readByNeurons(parts, forecast);
    Dendrites.checkRead(parts, read);
    Order order = new Schedule(parts).order(read);
    forecast.ifPresent(port -> checkForecast(port, order.links()));
    List<Phase> phases =
        root.has("phases") ? new PhaseReader(parts, written).read(root) : List.of();
    return new Model(
        scope.parameters(),
        Collections.unmodifiableMap(populations),
        parts.neuronDetails(),
        List.copyOf(parts.synapses()),
        parts.synapseDetails(),
        order,
        phases,
        root.find("output").map(output -> output.choice("population", populations.keySet())),
        forecast,
        root.find("predictors").map(this::predictors),
        root.find("closedForm").flatMap(form -> form.find("algorithm")).map(Node::text),
        Theory.read(
            root,
            scope.parameters(),
            matrices,
            populations,
            Quantity.all(
                scope.parameters(), populations, parts.synapses(), parts.synapseDetails(), phases)),
        Notices.of(parts, written)
            .plus(Phase.stretches(phases).stream().map(Phase.Stretch::circuit)));
  }

  private static Map<String, Node> neuronTypes(Node root) {
    Map<String, Node> types = new LinkedHashMap<>(BuiltIns.neuronTypes());
    // The file's own type wins, so that a later built-in of the same name breaks no circuit.
    root.members("neuronTypes").values().forEach(PopulationReader::checkType);
    types.putAll(root.members("neuronTypes"));
    return types;
  }

  private void readPopulations() {
    Map<String, Node> written = root.members("populations");
    if (written.isEmpty()) {
      throw root.error("a circuit needs \"populations\"");
    }
    written.forEach(Loader::checkName);
    Map<String, Node> types = neuronTypes(root);
    Map<String, double[]> vectors = matrices.vectors();
    Map<String, Map<String, Node>> ports = receivingPorts(written.keySet());
    double neurons = 0;
    for (Map.Entry<String, Node> entry : written.entrySet()) {
      String name = entry.getKey();
      Node node = entry.getValue();
      PopulationReader.Result result =
          new PopulationReader(node, types, scope)
              .read(name, ports.getOrDefault(name, Map.of()), methods, vectors);
      Population population = result.population();
      parts.neuronDetails().put(name, result.details());
      neurons += population.size();
      Limits.check(node, neurons, Limits.NEURONS, "neurons in all");
      store(node, (double) population.size() * population.variables().size());
      populations.put(name, population);
    }
  }

  private static void checkName(String name, Node node) {
    if (name.isBlank() || name.contains(".") || name.chars().anyMatch(Character::isISOControl)) {
      throw node.error("a name must not be blank, or hold a dot or a control character");
    }
  }

  /** Dendrites come into being here: population, then port, then the first synapse to name it. */
  private Map<String, Map<String, Node>> receivingPorts(Set<String> names) {
    Map<String, Map<String, Node>> ports = new HashMap<>();
    for (Node group : root.members("synapses").values()) {
      group.allow(SynapsesReader.KEYS);
      for (Node to : SynapsesReader.targets(group)) {
        Port port = Ports.split(to, names);
        if (!to.text().contains(".")) {
          throw to.error(
              "name a dendrite too, as in \"%1$s.input\", or for spikes a variable, as in \"%1$s.v\""
                  .formatted(to.text()));
        }
        ports
            .computeIfAbsent(port.population(), name -> new LinkedHashMap<>())
            .putIfAbsent(port.variable(), to);
      }
    }
    return ports;
  }

  private void readSynapses() {
    double tested = 0;
    double total = 0;
    Map<Port, Map.Entry<String, Synapses.Effect>> firstAtPort = new HashMap<>();
    for (Map.Entry<String, Node> entry : root.members("synapses").entrySet()) {
      Node node = entry.getValue();
      String name = entry.getKey();
      checkName(name, node);
      SynapsesReader reader = new SynapsesReader(node, populations, scope);
      Chances.Census census = reader.wiring.census();
      tested += census.tested();
      Limits.check(node, tested, Limits.TESTED_PAIRS, "pairs to test with a formula");
      total += census.synapses();
      Limits.check(node, total, Limits.SYNAPSES, "synapses in all");
      SynapsesReader.Result result = reader.read(name, methods);
      Synapses group = result.group();
      SynapseDetails details = result.details();

      int variables =
          details.variables().size()
              + group.plasticity().map(rule -> rule.traces().size()).orElse(0);
      int lines =
          1
              + details.presynaptic().size()
              + group.plasticity().map(rule -> rule.presynaptic().size()).orElse(0);
      double senders = Ports.owner(group.from(), populations).size();
      store(node, census.synapses() * (1 + variables) + senders * lines * group.delay().longest());

      for (SynapseDetails.Target target : details.targets()) {
        var first =
            firstAtPort.computeIfAbsent(target.port(), port -> Map.entry(name, target.effect()));
        if (first.getValue() != target.effect()) {
          throw node.error(
              "\"%s\" pools \"%s\" in another way; a dendrite takes either the sum or the maximum"
                  .formatted(first.getKey(), target.port()));
        }
      }
      parts.synapses().add(group);
      parts.synapseDetails().put(name, details);
    }
  }

  private void store(Node node, double values) {
    storedValues += values;
    Limits.check(node, storedValues, Limits.STORED_VALUES, "variables, weights and delayed values");
  }

  /** A forecast that could see the sample that it predicts would be no forecast. */
  private void checkForecast(Port forecast, List<Order.Link> links) {
    Node node = root.get("forecast");
    int size = Ports.owner(forecast, populations).size();
    int width =
        populations.values().stream().filter(Population::isInput).mapToInt(Population::size).sum();
    if (size != width) {
      throw node.error("the forecast has " + size + " neurons, but the input has " + width);
    }
    if (parts.synapseDetails().values().stream()
        .flatMap(details -> details.targets().stream())
        .anyMatch(target -> target.port().equals(forecast) && target.isJump())) {
      throw node.error("spikes move \"" + forecast + "\" after the sample; name an output instead");
    }
    Set<Port> seen = new HashSet<>(List.of(forecast));
    Deque<Port> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      Port port = open.pop();
      Population owner = Ports.owner(port, populations);
      boolean dendrite = owner.dendrites().contains(port.variable());
      if (owner.isInput() && !dendrite) {
        throw node.error(
            "the forecast reads \"" + owner.name() + "\" with no delay, so it sees its own answer");
      }
      for (Order.Link link : links) {
        boolean feeds =
            dendrite ? link.to().equals(port) : link.to().population().equals(owner.name());
        if (feeds && seen.add(link.from())) {
          open.push(link.from());
        }
      }
    }
  }

  private Circuit.Predictors predictors(Node node) {
    node.allow("synapses", "order", "lagStep");
    return new Circuit.Predictors(
        node.get("synapses").choice("synapse group", root.members("synapses").keySet()),
        scope.count(node.get("order"), 1, Limits.NEURONS, "coefficients"),
        node.find("lagStep").map(n -> scope.count(n, 0, Limits.DELAY, "steps of delay")).orElse(1));
  }
}
