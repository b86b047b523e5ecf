package dev.ganglion.report.internal.diagram;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.model.SynapseDetails;
import dev.ganglion.report.internal.page.Formats;
import java.util.ArrayList;
import java.util.List;

/**
 * What a diagram shows of a circuit, wherever things end up.
 *
 * @param nodes the populations in the order in which they update
 */
public record Graph(String name, List<Node> nodes, List<Link> links, List<Block> blocks) {
  private static final int LONGEST_LABEL = 24;

  /** A population. */
  record Node(String name, NeuronKind kind, String detail, boolean isMany, boolean isOutput) {
    String label() {
      return Formats.shorten(name, LONGEST_LABEL);
    }
  }

  /** A synapse group, with the notes under its name and the populations that gate its learning. */
  record Link(
      String name,
      String from,
      String to,
      Influence influence,
      boolean isPlastic,
      boolean isDelayed,
      List<String> notes,
      List<String> modulators) {
    String label() {
      return Formats.shorten(name, LONGEST_LABEL);
    }
  }

  /** A settle block, and how it ends. */
  record Block(List<String> members, String title) {}

  public static Graph of(Circuit circuit) {
    return new Graph(
        circuit.name(),
        circuit.stages().stream()
            .flatMap(stage -> stage.populations().stream())
            .map(name -> node(circuit, circuit.population(name)))
            .toList(),
        circuit.synapses().stream().map(group -> link(circuit, group)).toList(),
        circuit.settleBlocks().stream().map(Graph::block).toList());
  }

  private static Node node(Circuit circuit, Population population) {
    boolean isMany = population.size() > 1;
    return new Node(
        population.name(),
        NeuronKind.of(population),
        (isMany ? Formats.whole(population.size()) + " " : "")
            + Formats.shorten(population.type(), LONGEST_LABEL)
            + (circuit.model().details(population).background().isEmpty() ? "" : " + background"),
        isMany,
        circuit.output().filter(population.name()::equals).isPresent());
  }

  private static Link link(Circuit circuit, Synapses group) {
    List<String> notes = new ArrayList<>();
    boolean isDelayed = group.delay().longest() > 0;
    group.plasticity().ifPresent(p -> notes.add(p.rule().replace("formula", "own rule")));
    SynapseDetails details = circuit.model().details(group);
    if (details.stateFormulas().findAny().isPresent()) {
      notes.add("with state");
    }
    if (details.targets().size() > 1) {
      List<String> targets = details.targets().stream().map(t -> t.port().variable()).toList();
      notes.add(Formats.shorten("to " + String.join(", ", targets), LONGEST_LABEL));
    }
    if (isDelayed) {
      notes.add("delay " + Formats.range(group.delay().shortest(), "–", group.delay().longest()));
    }
    if (group.effect() == Synapses.Effect.MAX) {
      notes.add("maximum");
    }
    return new Link(
        group.name(),
        group.from().population(),
        group.to().population(),
        Signs.of(circuit, group),
        group.plasticity().isPresent(),
        isDelayed,
        notes,
        group.plasticity().stream()
            .flatMap(rule -> rule.modulators().values().stream())
            .map(Port::population)
            .distinct()
            .toList());
  }

  private static Block block(Stage.Settle block) {
    return new Block(
        block.populations(),
        block.tolerance().isPresent()
            ? "settle to " + Formats.number(block.tolerance().getAsDouble(), 3)
            : "settle × " + Formats.whole(block.iterations()));
  }
}
