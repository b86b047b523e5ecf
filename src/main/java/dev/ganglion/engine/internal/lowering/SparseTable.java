package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Connectivity.Shape;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.engine.internal.program.Statement;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Synapses in compressed rows, one row a sender. The code is the same for every seed. */
final class SparseTable implements SynapseTable {
  /** A table of fewer stays in the cache. */
  private static final int FEWEST_PREFETCHED_PAIRS = 1_000_000;

  final Region.Ints starts;
  final Region.Ints senders;
  private final Region.Ints receivers;
  private final Region.Ints delays;
  private final Region.Ints incomingStarts;
  private final Region.Ints incoming;
  private final Region.Ints incomingSenders;

  /** Where each slice of the receivers begins in each row. */
  private final Region.Ints cuts;

  private final Synapses group;
  private final Shape shape;
  private final List<Slice> slices;
  private final boolean byReceiver;

  /** If it is walked by receiver too, it keeps an index for that. */
  SparseTable(
      Synapses group, Shape shape, List<Slice> slices, boolean byReceiver, MemoryLayout layout) {
    this.group = group;
    this.shape = shape;
    this.slices = slices;
    this.byReceiver = byReceiver;
    starts = layout.ints(Region.WIRED);
    senders = layout.ints(Region.WIRED);
    receivers = layout.ints(Region.WIRED);
    delays = layout.ints(Region.WIRED);
    incomingStarts = layout.ints(Region.WIRED);
    incoming = layout.ints(Region.WIRED);
    incomingSenders = layout.ints(Region.WIRED);
    cuts = layout.ints(Region.WIRED);
  }

  void load(Memory memory, Wiring wiring) {
    memory.ints[starts.array()] = wiring.starts;
    memory.ints[senders.array()] = wiring.senders;
    memory.ints[receivers.array()] = wiring.receivers;
    memory.ints[delays.array()] = wiring.delays;
    if (slices.size() > 1) {
      memory.ints[cuts.array()] = wiring.cuts(slices);
    }
    if (byReceiver) {
      memory.ints[incomingStarts.array()] = new int[shape.receivers() + 1];
      memory.ints[incoming.array()] = wiring.incoming(memory.ints[incomingStarts.array()]);
      memory.ints[incomingSenders.array()] =
          Arrays.stream(memory.ints[incoming.array()]).map(k -> wiring.senders[k]).toArray();
    }
  }

  @Override
  public Region allocate(MemoryLayout layout) {
    return layout.reals(Region.WIRED);
  }

  @Override
  public void forEach(Code code, Slice slice, Consumer<Synapse> body) {
    code.loop(
        Int.zero(),
        Int.of(shape.senders()),
        j -> forEachOfSender(code, slice, j, body, region -> {}));
  }

  /** Visits the synapses from the listed senders onto a slice. */
  void forEachOfSenders(Code code, Slice slice, SpikeList listed, Consumer<Synapse> body) {
    Set<Region> used = new LinkedHashSet<>();
    List<Statement> walk =
        code.nested(
            () -> listed.forEach(code, j -> forEachOfSender(code, slice, j, body, used::add)));
    Statement.Rows rows =
        slice.isWhole()
            ? new Statement.Rows(listed.neurons(), listed.count(), starts, 1, 0)
            : new Statement.Rows(
                listed.neurons(), listed.count(), cuts, slices.size(), slice.number());
    run(code, new Statement.Prefetch(rows, List.of(receivers), List.copyOf(used), false), walk);
  }

  private void forEachOfSender(
      Code code, Slice slice, Int j, Consumer<Synapse> body, Consumer<Region> used) {
    UnaryOperator<Real> perSender = delaysVary() ? value -> value : code::hoist;
    Region.Ints bounds = slice.isWhole() ? starts : cuts;
    Int row =
        slice.isWhole()
            ? j
            : code.let(j.times(slices.size()).plus(code.let(Int.of(slice.number()))));
    code.loop(
        bounds.at(row),
        bounds.at(row.plus(Int.one())),
        k ->
            body.accept(
                synapse(
                    k, slice.neuron(code.let(slice.place(receivers.at(k)))), j, perSender, used)));
  }

  /** Visits the synapses onto the listed receivers. */
  void forEachOfReceivers(Code code, SpikeList listed, Consumer<Synapse> body) {
    Set<Region> used = new LinkedHashSet<>();
    Consumer<Int> onto =
        i ->
            code.loop(
                incomingStarts.at(i),
                incomingStarts.at(i.plus(Int.one())),
                m ->
                    body.accept(
                        synapse(
                            code.let(incoming.at(m)),
                            i,
                            incomingSenders.at(m),
                            value -> value,
                            used::add)));
    List<Statement> walk = code.nested(() -> listed.forEach(code, onto));
    Statement.Rows rows =
        new Statement.Rows(
            listed.neurons(), listed.count(), incomingStarts, 1, listed.slice().from());
    run(
        code,
        new Statement.Prefetch(rows, List.of(incoming, incomingSenders), List.copyOf(used), true),
        walk);
  }

  private void run(Code code, Statement.Prefetch prefetch, List<Statement> walk) {
    if ((long) shape.senders() * shape.receivers() >= FEWEST_PREFETCHED_PAIRS
        && prefetch.rows().neurons().array() != 0) {
      code.add(prefetch);
    }
    walk.forEach(code::add);
  }

  Synapse synapse(Int k) {
    return synapse(k, receivers.at(k), senders.at(k), value -> value, region -> {});
  }

  private Synapse synapse(
      Int k, Int i, Int j, UnaryOperator<Real> perSender, Consumer<Region> used) {
    Int delay = delaysVary() ? delays.at(k) : Int.of(group.delay().longest());
    return new Synapse(
        i,
        j,
        delay,
        region -> {
          used.accept(region);
          return region.at(k);
        },
        perSender);
  }

  boolean delaysVary() {
    return group.delay().shortest() < group.delay().longest();
  }

  @Override
  public Int count() {
    return starts.at(Int.of(shape.senders()));
  }
}
