package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Population;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Stage;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Region;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A circuit's parts, each with its place in memory. It holds no values, so runs can share it. */
public final class Network {
  /** The counters of one settle block. */
  public record Block(
      Stage.Settle stage, Int.Cell iteration, Int.Cell unsettled, Region total, Region most) {}

  public final Circuit circuit;
  public final MemoryLayout layout = new MemoryLayout();
  public final Map<String, Neurons> neurons = new LinkedHashMap<>();
  public final Map<String, Pathway> pathways = new LinkedHashMap<>();
  public final Map<String, Learning> learning = new LinkedHashMap<>();
  public final List<Block> blocks = new ArrayList<>();
  final DelayLines lines;
  public final Region.Ints frozen = layout.ints(1);

  public Network(Circuit circuit) {
    this.circuit = circuit;
    for (Population population : circuit.populations()) {
      neurons.put(population.name(), new Neurons(population, circuit, layout));
    }
    lines = new DelayLines(circuit, this::region, layout);
    int unrolled = 0;
    for (Synapses group : circuit.synapses()) {
      SynapseTable table = SynapseTable.of(group, circuit, unrolled, layout);
      unrolled += table instanceof SynapseTable.Unrolled few ? few.wiring().size() : 0;
      Neurons sender = neurons(group.from().population());
      Neurons receiver = neurons(group.to().population());
      Pathway pathway = new Pathway(group, table, circuit, sender, receiver, lines, layout);
      pathways.put(group.name(), pathway);
      if (group.plasticity().isPresent()) {
        learning.put(
            group.name(), new Learning(pathway, this::region, circuit.parameters(), layout));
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
        cells.add(new Region(sample.array(), sample.offset() + i, 1, 1));
      }
    }
    return cells;
  }
}
