package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Synapses;
import dev.ganglion.engine.internal.lowering.SynapseTable.Synapse;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.engine.internal.program.Statement.Below;
import dev.ganglion.engine.internal.program.Statement.Both;
import dev.ganglion.engine.internal.program.Statement.Same;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The spikes on their way through delayed synapses. A sender's row is sorted by delay, so one spike
 * is one entry: the step at which it left, and the next synapse that it will reach.
 */
final class SpikeQueue {
  private final SparseTable table;
  private final Region.Ints nextSynapse;
  private final Region.Ints departure;
  private final Int.Cell length;

  /** The synapses that a spike reaches in this step; if all have one delay, their senders. */
  private final Region.Ints arrivals;

  private final Int.Cell arrivalCount;
  private final Int.Cell cursor;
  private final int delay;
  private final Slice allSenders;

  SpikeQueue(Synapses group, int senders, SparseTable table, MemoryLayout layout) {
    this.table = table;
    delay = group.delay().longest();
    allSenders = Slice.whole(senders);
    int capacity = senders * (group.delay().longest() + 1);
    nextSynapse = layout.saved("pendingSynapse/" + group.name(), layout.ints(capacity));
    departure = layout.saved("pendingSince/" + group.name(), layout.ints(capacity));
    length = layout.saved("pendingCount/" + group.name(), layout.ints(1)).first();
    arrivals = layout.ints(Region.WIRED);
    arrivalCount = layout.counter();
    cursor = layout.counter();
  }

  void load(Memory memory, Wiring wiring) {
    memory.ints[arrivals.array()] =
        new int[table.delaysVary() ? wiring.size() : wiring.shape.senders()];
  }

  /** Whether each restored entry is a different spike that is still on its way. */
  boolean isSound(Memory memory, Wiring wiring, long steps) {
    int pending = length.get(memory);
    Set<List<Integer>> spikes = new HashSet<>();
    for (int entry = 0; entry < Math.min(pending, nextSynapse.length()); entry++) {
      int synapse = nextSynapse.get(memory, entry);
      int age = (int) steps - departure.get(memory, entry);
      if (synapse >= 0 && synapse < wiring.size() && age > 0 && age <= wiring.delay(synapse)) {
        spikes.add(List.of(wiring.senders[synapse], age));
      }
    }
    return spikes.size() == pending;
  }

  void depart(Code code, Firing senders) {
    senders
        .spikes()
        .forEach(
            code,
            j -> {
              Int first = table.starts.at(j);
              Int end = table.starts.at(j.plus(Int.one()));
              code.when(new Below(first, end), () -> append(code, first, new Int.Tick()));
            });
  }

  /** Lists the synapses that a spike reaches in this step, and drops the spikes that are done. */
  void collect(Code code) {
    code.store(arrivalCount, Int.zero());
    if (!table.delaysVary()) {
      collectOldest(code);
      return;
    }
    code.loop(
        Int.zero(),
        length,
        entry -> {
          // The loop has read its bound, so the list can be rebuilt in place.
          code.when(new Same(entry, Int.zero()), () -> code.store(length, Int.zero()));
          Int left = code.let(departure.at(entry));
          code.store(cursor, nextSynapse.at(entry));
          Int end = code.let(table.starts.at(table.senders.at(cursor).plus(Int.one())));
          Same due = new Same(table.synapse(cursor).delay(), new Int.Tick().minus(left));
          code.repeat(
              new Both(new Below(cursor, end), due),
              () -> {
                code.store(arrivals.at(arrivalCount), cursor);
                code.increment(arrivalCount);
                code.increment(cursor);
              });
          code.when(new Below(cursor, end), () -> append(code, cursor, left));
        });
  }

  /** With one delay, spikes arrive whole and in the order in which they left. */
  private void collectOldest(Code code) {
    Same due = new Same(new Int.Tick().minus(departure.at(arrivalCount)), Int.of(delay));
    code.repeat(
        new Both(new Below(arrivalCount, length), due),
        () -> {
          code.store(arrivals.at(arrivalCount), table.senders.at(nextSynapse.at(arrivalCount)));
          code.increment(arrivalCount);
        });
    code.store(length, length.minus(arrivalCount));
    code.add(new Statement.Shift(nextSynapse, arrivalCount, length));
    code.add(new Statement.Shift(departure, arrivalCount, length));
  }

  void forEachArrival(Code code, Slice slice, Consumer<Synapse> body) {
    if (table.delaysVary()) {
      code.loop(
          Int.zero(), arrivalCount, a -> body.accept(table.synapse(code.let(arrivals.at(a)))));
    } else {
      table.forEachOfSenders(code, slice, senders(), body);
    }
  }

  /** The senders whose spikes arrive now, if all synapses have one delay. */
  SpikeList senders() {
    return new SpikeList(allSenders, arrivals, arrivalCount);
  }

  private void append(Code code, Int synapse, Int left) {
    code.store(nextSynapse.at(length), synapse);
    code.store(departure.at(length), left);
    code.increment(length);
  }
}
