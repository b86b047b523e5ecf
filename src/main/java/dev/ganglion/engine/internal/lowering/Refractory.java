package dev.ganglion.engine.internal.lowering;

import dev.ganglion.engine.internal.program.Code;
import dev.ganglion.engine.internal.program.Int;
import dev.ganglion.engine.internal.program.Memory;
import dev.ganglion.engine.internal.program.MemoryLayout;
import dev.ganglion.engine.internal.program.Real;
import dev.ganglion.engine.internal.program.Region;
import dev.ganglion.engine.internal.program.Slice;
import dev.ganglion.expression.Operator;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * The neurons of one slice that may not spike yet. They are few, so they are listed: work on a held
 * variable runs over all neurons alike, and the listed ones' values are put back after it.
 */
final class Refractory {
  private final Neurons neurons;
  private final Slice slice;

  /** For each neuron, the steps until it may spike. */
  private final Region wait;

  private final Region.Ints waiting;
  private final Int.Cell count;
  private final Int.Cell kept;
  private final Map<String, Region> stashes = new LinkedHashMap<>();

  Refractory(Neurons neurons, Slice slice, Region wait, List<String> held, MemoryLayout layout) {
    this.neurons = neurons;
    this.slice = slice;
    this.wait = wait;
    waiting = layout.list(slice);
    count = layout.counter();
    kept = layout.counter();
    held.forEach(variable -> stashes.put(variable, layout.reals(slice.length())));
  }

  void reset(Code code) {
    code.each(slice, i -> code.store(wait.at(i), Real.zero()));
    code.store(count, Int.zero());
  }

  /** Lists the neurons by a checkpoint's times, and tells whether those are whole steps. */
  boolean resume(Memory memory) {
    int listed = 0;
    for (int i = 0; i < slice.length(); i++) {
      double steps = wait.get(memory, slice.from() + i);
      if (steps < 0 || steps % 1 != 0) {
        return false;
      }
      if (steps > 0) {
        waiting.set(memory, listed++, i);
      }
    }
    count.set(memory, listed);
    return true;
  }

  /** Starts a step: frees the neurons whose time or condition is over, and holds the others. */
  void countDown(Code code) {
    code.store(kept, Int.zero());
    code.loop(
        Int.zero(),
        count,
        entry -> {
          Int i = slice.neuron(code.let(waiting.at(entry)));
          Real left =
              neurons
                  .details
                  .refractoryWhile()
                  .map(c -> neurons.value(c, i))
                  .orElse(wait.at(i).minus(Real.one()));
          code.store(wait.at(i), left);
          neurons
              .details
              .refractoryWhile()
              .ifPresent(c -> code.requireFinite(wait.at(i), neurons.fault));
          code.when(
              wait.at(i),
              () -> {
                Int place = code.let(kept);
                stashes.forEach((name, s) -> code.store(s.at(place), neurons.region(name).at(i)));
                code.store(waiting.at(place), slice.place(i));
                code.store(kept, place.plus(Int.one()));
              });
        });
    code.store(count, kept);
  }

  /** Notes the values of those among some variables that are held. */
  void hold(Code code, Collection<String> variables) {
    forEachHeld(code, variables, (value, stash) -> code.store(stash, value));
  }

  /** Puts the noted values back. One that is not finite stays so, to be found. */
  void restore(Code code, Collection<String> variables) {
    forEachHeld(
        code,
        variables,
        (value, stash) -> code.store(value, stash.plus(VectorSearch.unlessFinite(value))));
  }

  private void forEachHeld(
      Code code, Collection<String> variables, BiConsumer<Real.Cell, Real.Cell> body) {
    stashes.forEach(
        (name, stash) -> {
          if (variables.contains(name)) {
            code.loop(
                Int.zero(),
                count,
                entry ->
                    body.accept(
                        neurons.region(name).at(slice.neuron(code.let(waiting.at(entry)))),
                        stash.at(entry)));
          }
        });
  }

  /** Starts the wait of a neuron that has just spiked, for a whole number of steps. */
  void start(Code code, Int i, Real steps) {
    code.store(wait.at(i), Real.apply(Operator.MAX, steps, Real.zero()));
    code.requireFinite(wait.at(i), neurons.fault);
    code.when(
        wait.at(i),
        () -> {
          code.store(waiting.at(count), slice.place(i));
          code.increment(count);
        });
  }
}
