package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.circuit.Connectivity;
import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Fault;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** How a group's synapses are stored and walked. Every kind visits them in the same order. */
sealed interface SynapseTable
    permits SynapseTable.Unrolled, SynapseTable.Diagonal, SynapseTable.Dense, SparseTable {
  int MOST_UNROLLED = 256;

  /** Past this many unrolled synapses in a circuit, compiling costs more than it gains. */
  int MOST_UNROLLED_IN_ALL = 2048;

  /**
   * One synapse, as code sees it.
   *
   * @param own finds its cell in a region that holds a number for each synapse
   * @param perSender marks a value that is the same for all synapses of the sender
   */
  record Synapse(
      Int receiver,
      Int sender,
      Int delay,
      Function<Region, Real.Cell> own,
      UnaryOperator<Real> perSender) {
    /** The k-th synapse of a wiring. */
    static Synapse of(Wiring wiring, int k) {
      return new Synapse(
          Int.of(wiring.receivers[k]),
          Int.of(wiring.senders[k]),
          Int.of(wiring.delay(k)),
          region -> region.cell(k),
          value -> value);
    }
  }

  static SynapseTable of(
      Synapses group, Circuit circuit, Neurons receiver, int unrolledSoFar, MemoryLayout layout) {
    Connectivity.Shape shape = Wiring.shape(group, circuit);
    Connectivity connectivity = group.connectivity();
    boolean timesSpikes =
        group.plasticity().map(rule -> !rule.onPost().isEmpty()).orElse(false)
            || !circuit.model().details(group).onPost().isEmpty();
    boolean drawn =
        connectivity.isRandom()
            || (group.delay().steps() instanceof Synapses.Formula delay
                && delay.expression().isRandom());
    boolean moves = circuit.model().details(group).stateFormulas().findAny().isPresent();
    if (!drawn && !timesSpikes && !moves && !Pathway.isByEvent(group, circuit)) {
      if (layout.unrolls(2)
          && unrolledSoFar < MOST_UNROLLED_IN_ALL
          && Math.max(shape.receivers(), shape.senders()) <= MOST_UNROLLED) {
        Wiring wiring = new Wiring(group, circuit, 0);
        if (wiring.size() <= MOST_UNROLLED) {
          return new Unrolled(wiring);
        }
      }
      Int delay = Int.of(group.delay().longest());
      boolean oneDelay = group.delay().shortest() == group.delay().longest();
      if (oneDelay && connectivity == Connectivity.Pattern.ONE_TO_ONE) {
        return new Diagonal(receiver, delay);
      }
      if (oneDelay && connectivity == Connectivity.Pattern.ALL && receiver.isLarge()) {
        return new Dense(shape, delay, receiver);
      }
    }
    return new SparseTable(group, shape, receiver.slices, timesSpikes, layout);
  }

  /** Memory for one number a synapse. */
  Region allocate(MemoryLayout layout);

  /** Visits the synapses whose receivers are in the slice. */
  void forEach(Code code, Slice slice, Consumer<Synapse> body);

  /** The number of synapses. */
  Int count();

  /** Runs a body that writes some regions for every synapse, and checks that they stay finite. */
  default void update(
      Code code, List<Slice> slices, Consumer<Synapse> body, List<Region> written, Fault fault) {
    code.split(slices, slice -> forEach(code, slice, body));
    written.forEach(values -> code.requireFinite(values, count(), fault));
  }

  /** A few synapses that no seed changes, each with code of its own. */
  record Unrolled(Wiring wiring) implements SynapseTable {
    @Override
    public Region allocate(MemoryLayout layout) {
      return layout.reals(wiring.size());
    }

    @Override
    public void forEach(Code code, Slice slice, Consumer<Synapse> body) {
      IntStream.range(0, wiring.size()).forEach(k -> body.accept(Synapse.of(wiring, k)));
    }

    @Override
    public Int count() {
      return Int.of(wiring.size());
    }
  }

  /** One-to-one synapses with one delay. */
  record Diagonal(Neurons receiver, Int delay) implements SynapseTable {
    @Override
    public Region allocate(MemoryLayout layout) {
      return layout.reals(receiver.slices);
    }

    @Override
    public void forEach(Code code, Slice slice, Consumer<Synapse> body) {
      code.each(slice, k -> body.accept(new Synapse(k, k, delay, r -> r.at(k), value -> value)));
    }

    @Override
    public Int count() {
      return Int.of(receiver.size());
    }
  }

  /** All-to-all synapses with one delay. An array for each sender lets the inner loop vectorise. */
  record Dense(Connectivity.Shape shape, Int delay, Neurons receiver) implements SynapseTable {
    @Override
    public Region allocate(MemoryLayout layout) {
      return layout.rows(shape.senders(), receiver.slices);
    }

    @Override
    public void forEach(Code code, Slice slice, Consumer<Synapse> body) {
      code.loop(Int.zero(), Int.of(shape.senders()), j -> forEachOfSender(code, slice, j, body));
    }

    private void forEachOfSender(Code code, Slice slice, Int j, Consumer<Synapse> body) {
      code.each(slice, i -> body.accept(new Synapse(i, j, delay, r -> r.at(j, i), code::hoist)));
    }

    @Override
    public Int count() {
      return Int.of(shape.senders() * shape.receivers());
    }

    /** Each sender's values are checked while they are still in the cache. */
    @Override
    public void update(
        Code code, List<Slice> slices, Consumer<Synapse> body, List<Region> written, Fault fault) {
      boolean inTurn = !slices.equals(receiver.slices);
      if (inTurn) {
        forEach(code, slices.get(0), body);
      }
      code.split(
          receiver.slices,
          slice -> {
            VectorSearch search = receiver.search(slice);
            search.set(code, i -> Real.zero());
            code.loop(
                Int.zero(),
                Int.of(shape.senders()),
                j -> {
                  if (!inTurn) {
                    forEachOfSender(code, slice, j, body);
                  }
                  written.forEach(
                      values ->
                          search.set(
                              code,
                              i ->
                                  search
                                      .marks()
                                      .at(i)
                                      .plus(VectorSearch.unlessFinite(values.at(j, i)))));
                });
            search.forEach(code, i -> code.fail(fault));
          });
    }
  }
}
