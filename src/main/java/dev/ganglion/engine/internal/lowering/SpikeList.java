package dev.ganglion.engine.internal.lowering;

import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import java.util.function.Consumer;

/** Neurons of one slice that have spiked, in ascending order. */
record SpikeList(Slice slice, Region.Ints neurons, Int.Cell count) {
  void forEach(Code code, Consumer<Int> body) {
    code.loop(Int.zero(), count, s -> body.accept(slice.neuron(code.let(neurons.at(s)))));
  }

  void append(Code code, Int neuron) {
    code.store(neurons.at(count), slice.place(neuron));
    code.increment(count);
  }
}
