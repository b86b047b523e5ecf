package dev.ganglion.report.internal.diagram;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import dev.ganglion.RandomCircuits;
import dev.ganglion.circuit.Circuit;
import dev.ganglion.report.Explanation;
import dev.ganglion.report.internal.diagram.Graph.Link;
import dev.ganglion.report.internal.diagram.Graph.Node;
import dev.ganglion.report.internal.diagram.GraphLayout.Box;
import dev.ganglion.report.internal.diagram.GraphLayout.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DiagramTest {
  @ParameterizedTest
  @MethodSource("dev.ganglion.circuit.Circuit#shippedNames")
  void nothingOverlapsInAShippedCircuit(String name) {
    Graph graph = Graph.of(Circuit.shipped(name));
    assertTidy(graph, GraphLayout.of(graph));
  }

  @Property(tries = 60, seed = "7")
  void nothingOverlapsInAnyGraph(
      @ForAll long seed, @ForAll boolean downwards, @ForAll boolean compact) {
    Graph graph = randomGraph(new Random(seed));
    assertTidy(graph, new GraphLayout(graph, downwards, compact));
  }

  @Property(tries = 30, seed = "8")
  void anyCircuitIsDrawnAndExplained(@ForAll long seed) {
    Circuit circuit = RandomCircuits.of(seed);
    Graph graph = Graph.of(circuit);
    assertTidy(graph, GraphLayout.of(graph));
    String text = Explanation.text(circuit);
    graph.nodes().forEach(node -> assertThat(text).contains("\n  " + node.name() + ": "));
    graph.links().forEach(link -> assertThat(text).contains("\n  " + link.name() + ": "));
  }

  @Test
  void aSignComesFromTheWeightAndFromWhatTheReceiverDoesWithIt() {
    assertThat(influences(Circuit.shipped("biowta")))
        .containsEntry("memory", Influence.EXCITATORY)
        .containsEntry("cost", Influence.INHIBITORY)
        .containsEntry("pool", Influence.INHIBITORY)
        .containsEntry("w", Influence.MIXED);
    assertThat(influences(Circuit.shipped("biowta").with("persistence", -1)))
        .containsEntry("memory", Influence.INHIBITORY);
    assertThat(influences(Circuit.shipped("autocorrelation")))
        .containsEntry("lateral", Influence.INHIBITORY)
        .containsEntry("variance", Influence.INHIBITORY);
    assertThat(influences(Circuit.shipped("biowta-plain")))
        .containsEntry("ties", Influence.INHIBITORY);
    for (String name : List.of("cuba", "izhikevich")) {
      assertThat(influences(Circuit.shipped(name)))
          .containsEntry("ei", Influence.EXCITATORY)
          .containsEntry("ie", Influence.INHIBITORY);
    }
  }

  @Test
  void aConductanceExcitesOrInhibitsByItsReversalPotential() {
    Circuit circuit =
        circuit(
            """
            'parameters': {'dt': 0.1},
            'neuronTypes': {'cell': {
              'state': {'v': -60, 'ge': 0, 'gi': 0},
              'equations': {'v': '(-60 - v - ge * v + gi * (-80 - v)) / 20', 'ge': '-ge', 'gi': '-gi'},
              'threshold': 'v > -50', 'reset': {'v': -60}}},
            'populations': {'a': {'neuron': 'cell'}},
            'synapses': {'e': {'from': 'a', 'to': 'a.ge'}, 'i': {'from': 'a', 'to': 'a.gi'}}
            """);
    assertThat(influences(circuit))
        .isEqualTo(Map.of("e", Influence.EXCITATORY, "i", Influence.INHIBITORY));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'weight': 0, 'plasticity': {'formula': 'pre', 'max': 0}                | INHIBITORY
      'weight': 0, 'plasticity': {'formula': 'pre', 'min': 0, 'max': 2}      | EXCITATORY
      'weight': 'normal(0, 1)', 'plasticity': {'formula': 'pre', 'max': '-g'} | INHIBITORY
      'weight': 'normal(0, 1)', 'plasticity': {'formula': 'pre', 'min': 'g'} | EXCITATORY
      'weight': 0, 'plasticity': {'formula': 'pre'}                          | MIXED
      'weight': 0, 'plasticity': {'formula': 'pre', 'min': -1, 'max': 1}     | MIXED
      'weight': '-(i == j)'                                                  | INHIBITORY
      'weight': '2 * (i == j) - 1', 'connect': 'others'                      | INHIBITORY
      """)
  void boundsDecideASignBeforeTheInitialWeightsDo(String weights, Influence expected) {
    Circuit circuit =
        circuit(
            """
            'parameters': {'g': 0.1},
            'populations': {'a': {'neuron': 'leaky', 'size': 500, 'rate': 0.1, 'drive': 'in'}},
            'synapses': {'w': {'from': 'a', 'to': 'a.in', 'delay': 1, %s}}
            """
                .formatted(weights));
    assertThat(influences(circuit)).containsEntry("w", expected);
  }

  @ParameterizedTest
  @MethodSource("dev.ganglion.circuit.Circuit#shippedNames")
  void aShippedCircuitFitsAScreen(String name) {
    Box bounds = GraphLayout.of(Graph.of(Circuit.shipped(name))).bounds();
    assertThat(bounds.width()).isLessThan(1520);
    assertThat(bounds.height()).isLessThan(1000);
  }

  @Test
  void aHopelessTangleIsRefused() {
    List<Node> nodes = IntStream.range(0, 200).mapToObj(k -> node("p" + k)).toList();
    List<Link> links = new ArrayList<>();
    for (int k = 1; k < nodes.size(); k++) {
      links.add(link("next" + k, "p" + (k - 1), "p" + k, List.of()));
      links.add(link("back" + k, "p" + k, "p0", List.of()));
    }
    assertThatThrownBy(() -> GraphLayout.of(new Graph("tangle", nodes, links, List.of())))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--dot");
  }

  private static Map<String, Influence> influences(Circuit circuit) {
    return Graph.of(circuit).links().stream()
        .collect(Collectors.toMap(Link::name, Link::influence));
  }

  private static void assertTidy(Graph graph, GraphLayout layout) {
    List<Box> boxes = new ArrayList<>();
    graph.nodes().forEach(node -> boxes.add(layout.box(node)));
    graph.links().stream().filter(layout::hasLabel).forEach(link -> boxes.add(layout.box(link)));
    for (int k = 0; k < graph.blocks().size(); k++) {
      Box frame = layout.frames().get(k);
      List<String> members = graph.blocks().get(k).members();
      for (Node node : graph.nodes()) {
        assertFramed(frame, layout.box(node), members.contains(node.name()));
      }
      for (Link link : graph.links()) {
        assertFramed(frame, layout.box(link), members.containsAll(List.of(link.from(), link.to())));
      }
      boxes.add(
          new Box(frame.x(), frame.y(), GraphLayout.TITLE.width(), GraphLayout.TITLE.height()));
    }
    for (Box box : boxes) {
      assertThat(holds(layout.bounds(), box)).isTrue();
      assertThat(boxes).filteredOn(other -> overlap(box, other)).containsExactly(box);
    }
    for (Link link : graph.links()) {
      for (List<Point> line : layout.routes(link)) {
        for (int k = 1; k < line.size(); k++) {
          Box stretch = between(line.get(k - 1), line.get(k));
          assertThat(boxes.stream().filter(box -> overlap(box, stretch))).as(link.name()).isEmpty();
        }
      }
    }
  }

  private static void assertFramed(Box frame, Box box, boolean inside) {
    assertThat(holds(frame, box)).isEqualTo(inside);
    assertThat(overlap(frame, box)).isEqualTo(inside);
  }

  private static Box between(Point a, Point b) {
    double left = Math.min(a.x(), b.x());
    double top = Math.min(a.y(), b.y());
    return new Box(left, top, Math.abs(a.x() - b.x()), Math.abs(a.y() - b.y()));
  }

  private static boolean overlap(Box a, Box b) {
    double touch = 1e-6;
    return a.x() + touch < b.x() + b.width()
        && b.x() + touch < a.x() + a.width()
        && a.y() + touch < b.y() + b.height()
        && b.y() + touch < a.y() + a.height();
  }

  private static boolean holds(Box outer, Box inner) {
    double touch = 1e-6;
    return outer.x() - touch <= inner.x()
        && outer.y() - touch <= inner.y()
        && inner.x() + inner.width() <= outer.x() + outer.width() + touch
        && inner.y() + inner.height() <= outer.y() + outer.height() + touch;
  }

  private static Graph randomGraph(Random random) {
    List<String> names =
        IntStream.rangeClosed(0, random.nextInt(16))
            .mapToObj(k -> "p".repeat(1 + random.nextInt(12)) + k)
            .toList();
    List<Link> links = new ArrayList<>();
    for (int k = random.nextInt(2 * names.size()); k > 0; k--) {
      List<String> three = random.ints(3, 0, names.size()).mapToObj(names::get).toList();
      List<String> modulators = random.nextInt(4) == 0 ? three.subList(2, 3) : List.of();
      links.add(link("s" + k, three.get(0), three.get(1), modulators));
    }
    List<Graph.Block> blocks = new ArrayList<>();
    for (int first = random.nextInt(8); first < names.size(); first += random.nextInt(6)) {
      int end = Math.min(names.size(), first + 1 + random.nextInt(3));
      blocks.add(new Graph.Block(names.subList(first, end), "× 2"));
      first = end;
    }
    return new Graph("random", names.stream().map(DiagramTest::node).toList(), links, blocks);
  }

  private static Node node(String name) {
    return new Node(name, NeuronKind.LEAKY, "leaky", false, false);
  }

  private static Link link(String name, String from, String to, List<String> modulators) {
    return new Link(
        name,
        from,
        to,
        Influence.EXCITATORY,
        !modulators.isEmpty() || name.hashCode() % 2 == 0,
        false,
        modulators,
        modulators);
  }
}
