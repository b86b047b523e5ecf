package dev.ganglion.engine.internal.lowering;

import dev.ganglion.circuit.Population.Spike;
import dev.ganglion.circuit.Population.SpikeTrain;
import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Statement;
import dev.ganglion.expression.Operator;
import java.util.List;

/** Feeds a population its listed spikes. */
final class SpikePlayer {
  private final List<Spike> spikes;
  private final Region steps;
  private final Region.Ints neurons;
  private final Int.Cell next;

  SpikePlayer(String population, SpikeTrain train, MemoryLayout layout) {
    spikes = train.spikes();
    steps = layout.reals(spikes.size() + 1);
    neurons = layout.ints(spikes.size());
    next = layout.saved("played/" + population, layout.ints(1)).first();
  }

  void load(Memory memory) {
    for (int k = 0; k < spikes.size(); k++) {
      steps.set(memory, k, (double) spikes.get(k).step());
      memory.ints[neurons.array()][neurons.offset() + k] = spikes.get(k).neuron();
    }
    // A step that never comes ends the list.
    steps.set(memory, spikes.size(), -1);
  }

  boolean isSound(Memory memory) {
    return next.get(memory) >= 0 && next.get(memory) <= spikes.size();
  }

  void play(Code code, Region sample, int size) {
    code.each(size, i -> code.store(sample.at(i), Real.zero()));
    code.repeat(
        new Statement.NonZero(Real.apply(Operator.EQUAL, steps.at(next), new Real.Time())),
        () -> {
          code.store(sample.at(neurons.at(next)), Real.one());
          code.increment(next);
        });
  }
}
