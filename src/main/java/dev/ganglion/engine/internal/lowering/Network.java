package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.circuit.internal.Model;
import dev.ganglion.circuit.internal.model.Watch;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Region;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A circuit's parts, each with its place in memory. It holds no values, so runs can share it. The
 * circuits of an experiment's phases all get the same places.
 */
public final class Network {
  /** The counters of one settle block. */
  public record Block(
      Stage.Settle stage, Int.Cell iteration, Int.Cell unsettled, Region total, Region most) {}

  /** A watch, with a cell that says whether it has seen a bad value and one that holds that. */
  public record Watched(Neurons neurons, Watch watch, Region seen) {}

  public final Circuit circuit;
  public final MemoryLayout layout;
  public final Map<String, Neurons> neurons = new LinkedHashMap<>();
  public final Map<String, Pathway> pathways = new LinkedHashMap<>();
  public final Map<String, Learning> learning = new LinkedHashMap<>();
  public final List<Block> blocks = new ArrayList<>();
  public final List<Watched> watches = new ArrayList<>();
  public final Region.Ints frozen;
  final Map<String, SynapseState> synapseStates = new LinkedHashMap<>();
  final DelayLines lines;

  /** Whether the present phase has turned learning off. */
  final Int.Cell paused;

  Network(Circuit circuit, Strategy strategy) {
    this.circuit = circuit;
    layout = new MemoryLayout(strategy.mostUnrolled());
    frozen = layout.ints(1);
    paused = layout.counter();
    Model model = circuit.model();
    Set<Port> moved = new HashSet<>();
    model
        .synapseDetails()
        .values()
        .forEach(details -> details.targets().forEach(target -> moved.add(target.port())));
    model
        .neuronDetails()
        .forEach(
            (name, details) ->
                details.background().forEach(b -> moved.add(new Port(name, b.variable()))));
    Set<String> settling =
        circuit.settleBlocks().stream()
            .flatMap(block -> block.populations().stream())
            .collect(Collectors.toSet());
    for (Population population : circuit.populations()) {
      String name = population.name();
      Neurons own =
          new Neurons(population, circuit, moved, settling.contains(name), strategy, layout);
      neurons.put(name, own);
      model
          .notices()
          .watches()
          .getOrDefault(name, List.of())
          .forEach(watch -> watches.add(new Watched(own, watch, layout.reals(2))));
    }
    lines = new DelayLines(circuit, this::region, layout);
    int unrolled = 0;
    for (Synapses group : circuit.synapses()) {
      SynapseTable table =
          SynapseTable.of(group, circuit, neurons(group.to().population()), unrolled, layout);
      unrolled += table instanceof SynapseTable.Unrolled few ? few.wiring().size() : 0;
      Pathway pathway = new Pathway(group, table, this);
      pathways.put(group.name(), pathway);
      synapseStates.put(group.name(), new SynapseState(pathway, layout));
      if (group.plasticity().isPresent()) {
        learning.put(group.name(), new Learning(pathway, this));
      }
    }
    for (Stage.Settle block : circuit.settleBlocks()) {
      String name = block.populations().get(0);
      blocks.add(
          new Block(
              block,
              layout.counter(),
              layout.counter(),
              layout.saved("iterations/" + name, layout.reals(1)),
              layout.saved("mostIterations/" + name, layout.reals(1))));
    }
  }

  public Neurons neurons(String population) {
    return Objects.requireNonNull(neurons.get(population), population);
  }

  public Region region(Port port) {
    return neurons(port.population()).region(port.variable());
  }

  /** Where the numbers of a sample go, one region for each. */
  public List<Region> inputs() {
    List<Region> cells = new ArrayList<>();
    for (Neurons each : neurons.values()) {
      for (int i = 0; each.population.isInput() && i < each.size(); i++) {
        Region sample = each.region(Population.SAMPLE);
        cells.add(sample.only(i));
      }
    }
    return cells;
  }
}
