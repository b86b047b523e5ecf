package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Port;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.lowering.SynapseTable.Synapse;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One synapse group's memory, and the code that carries activity through it. */
public final class Pathway {
  /** Less than half the spacing of the largest doubles. */
  private static final double CANNOT_OVERFLOW = 1e290;

  public final Synapses group;
  final SynapseTable table;
  public final Region weights;
  final Neurons sender;
  final Neurons receiver;
  private final Circuit circuit;
  private final DelayLines lines;
  private final boolean byEvent;
  private final List<Region> perSynapse = new ArrayList<>();
  private final @Nullable SpikeQueue queue;

  Pathway(
      Synapses group,
      SynapseTable table,
      Circuit circuit,
      Neurons sender,
      Neurons receiver,
      DelayLines lines,
      MemoryLayout layout) {
    this.group = group;
    this.circuit = circuit;
    this.sender = sender;
    this.receiver = receiver;
    this.lines = lines;
    byEvent = isByEvent(group, circuit);
    this.table = table;
    weights = allocate(layout);
    if (group.plasticity().isPresent()) {
      layout.saved("weights/" + group.name(), weights);
    }
    queue =
        byEvent && group.delay().longest() > 0
            ? new SpikeQueue(group, sender.size(), (SparseTable) table, layout)
            : null;
  }

  static boolean isByEvent(Synapses group, Circuit circuit) {
    return group.from().isOutput() && circuit.population(group.from().population()).isSpiking();
  }

  Region allocate(MemoryLayout layout) {
    Region region = table.allocate(layout);
    perSynapse.add(region);
    return region;
  }

  /** Draws the synapses and their weights for one seed. */
  public Wiring load(Memory memory, long seed) {
    Wiring wiring = new Wiring(group, circuit, seed);
    if (table instanceof SparseTable sparse) {
      sparse.load(memory, wiring);
      perSynapse.forEach(region -> memory.reals[region.array()] = new double[wiring.size()]);
    }
    if (queue != null) {
      queue.load(memory, wiring);
    }
    IntToDoubleFunction initial = wiring.weights();
    for (int k = 0; k < wiring.size(); k++) {
      weights.set(memory, k, initial.applyAsDouble(k));
    }
    return wiring;
  }

  public boolean isSound(Memory memory, Wiring wiring, long steps) {
    return queue == null || queue.isSound(memory, wiring, steps);
  }

  /** Whether this step's spikes may arrive in this step, and so must be queued first. */
  private boolean departsFirst() {
    return group.effect() == Synapses.Effect.JUMP || group.isImmediate();
  }

  /** Finds this step's arrivals. It runs once a step, before anything is delivered. */
  void advance(Code code) {
    if (queue != null) {
      if (departsFirst()) {
        queue.depart(code, sender.firing());
      }
      queue.collect(code);
    }
  }

  /** Runs once a step, after every population has updated. */
  void finish(Code code) {
    if (queue != null && !departsFirst()) {
      queue.depart(code, sender.firing());
    }
  }

  /** Hands each weighted input to the sink, with the neuron that receives it. */
  void deliver(Code code, BiConsumer<Int, Real> sink) {
    if (byEvent) {
      forEachArrival(code, synapse -> sink.accept(synapse.receiver(), weight(synapse)));
    } else {
      table.forEach(
          code, s -> sink.accept(s.receiver(), weight(s).times(presynaptic(group.from(), s))));
    }
  }

  /** Adds the weights of arriving spikes to the state variable that they aim at. */
  void jump(Code code) {
    String variable = group.to().variable();
    deliver(
        code,
        (i, weight) -> {
          Real.Cell target = receiver.region(variable).at(i);
          code.when(
              receiver.population.isSpiking() ? receiver.firing().isFree(variable, i) : Real.one(),
              () -> code.store(target, target.plus(weight)));
          if (!(weight instanceof Real.Constant fixed
              && Math.abs(fixed.value()) < CANNOT_OVERFLOW)) {
            code.requireFinite(target, receiver.fault());
          }
        });
  }

  void forEachArrival(Code code, Consumer<Synapse> body) {
    if (queue != null) {
      queue.forEachArrival(code, body);
    } else {
      sender.firing().forEachSpike(code, j -> ((SparseTable) table).forEachOfSender(code, j, body));
    }
  }

  Real presynaptic(Port port, Synapse synapse) {
    boolean mayBeZero = group.delay().shortest() == 0;
    return synapse
        .perSender()
        .apply(lines.read(port, synapse.sender(), synapse.delay(), mayBeZero));
  }

  private Real weight(Synapse synapse) {
    if (group.plasticity().isEmpty()
        && group.weight() instanceof Synapses.Formula formula
        && formula.expression().fold(circuit.parameters()) instanceof Expression.Constant fixed) {
      return new Real.Constant(fixed.value());
    }
    return synapse.own().apply(weights);
  }
}
